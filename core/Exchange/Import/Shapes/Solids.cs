using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using static InfraTwin.Exchange.Import.Shapes.Evaluation;

namespace InfraTwin.Exchange.Import.Shapes;

/// <summary>Representation items as meshes, one for each solid or surface that they hold.</summary>
internal static class Solids
{
    public static List<TriangleMesh> Item(this Evaluation file, StepInstance item) =>
        file.Once(item, () => Bounded(item, Meshes(file, item)));

    public static List<StepInstance> MappedItems(StepInstance item) =>
        item.Needed("MappingSource").Needed("MappedRepresentation").AllNeeded("Items");

    public static Affine Mapping(this Evaluation file, StepInstance item) =>
        file.Operator(item.Needed("MappingTarget")) * file.Frame(item.Needed("MappingSource"), "MappingOrigin");

    /// <summary>Each of the meshes less each of the cutters.</summary>
    public static List<TriangleMesh> Cut(IEnumerable<TriangleMesh> meshes, StepInstance cutter, List<TriangleMesh> cutters) =>
        Guarded(cutter, () => meshes.Select(mesh => Closed(cutter, cutters).Aggregate(mesh, Booleans.Minus)).ToList());

    public static List<TriangleMesh> Bounded(StepInstance owner, IEnumerable<TriangleMesh> meshes) =>
        meshes.Where(mesh => mesh.Corners.Length > 0).AtMost(MostTriangles, "triangles", owner, mesh => mesh.Corners.Length / 3);

    private static List<TriangleMesh> Closed(StepInstance operand, List<TriangleMesh> meshes) =>
        meshes.TrueForAll(mesh => mesh.IsClosed()) ? meshes : throw new ShapeException(operand, "is not closed, so it cannot cut");

    private static IEnumerable<TriangleMesh> Meshes(Evaluation file, StepInstance item) => item.Entity.Name switch
    {
        "IfcMappedItem" => MappedItems(item).SelectMany(file.Item).Select(file.Mapping(item).Mesh),
        "IfcCsgSolid" => file.Item(item.Needed("TreeRootExpression")),
        "IfcBooleanResult" or "IfcBooleanClippingResult" => Combined(file, item),
        "IfcShellBasedSurfaceModel" => item.AllNeeded("SbsmBoundary").Select(file.Shell),
        "IfcFaceBasedSurfaceModel" => item.AllNeeded("FbsmFaces").Select(file.Shell),
        _ => [Single(file, item)],
    };

    private static TriangleMesh Single(Evaluation file, StepInstance item) => item switch
    {
        _ when item.IsA("IfcExtrudedAreaSolid") => file.Extruded(item),
        _ when item.IsA("IfcRevolvedAreaSolid") => file.Revolved(item),
        _ when item.IsA("IfcSweptAreaSolid") => file.AlongCurve(item),
        _ when item.IsA("IfcSweptDiskSolid") => file.Disk(item),
        _ when item.IsA("IfcSectionedSolidHorizontal") => file.Sectioned(item),
        _ when item.IsA("IfcSectionedSpine") => file.Spine(item),
        _ when item.IsA("IfcManifoldSolidBrep") => file.Brep(item),
        _ when item.IsA("IfcTessellatedFaceSet") => file.FaceSet(item),
        _ when item.IsA("IfcCsgPrimitive3D") => file.Frame(item).Mesh(Primitive(file, item)),
        _ => throw Unsupported(item),
    } is { Corners: [_, ..] } mesh ? mesh : throw new ShapeException(item, "has no extent");

    private static IEnumerable<TriangleMesh> Combined(Evaluation file, StepInstance result)
    {
        var (first, operand) = (file.Item(result.Needed("FirstOperand")), result.Needed("SecondOperand"));
        var second = operand.IsA("IfcHalfSpaceSolid") ? Bounded(operand, [HalfSpace(file, operand, first)]) : file.Item(operand);
        return result.Text("Operator") switch
        {
            "DIFFERENCE" => Cut(first, operand, second),
            "INTERSECTION" => Closed(operand, second).SelectMany(other => first.Select(mesh => mesh.Intersection(other))),
            "UNION" when first.Concat(second).All(mesh => mesh.IsClosed()) => [first.Concat(second).Aggregate(Booleans.Union)],
            "UNION" => [.. first, .. second],
            _ => throw new ShapeException(result, "lacks its Operator"),
        };
    }

    /// <summary>As much of it as can meet these meshes.</summary>
    private static TriangleMesh HalfSpace(Evaluation file, StepInstance space, List<TriangleMesh> meshes)
    {
        var surface = space.Needed("BaseSurface");
        var plane = surface.IsA("IfcPlane") ? file.Frame(surface) : throw Unsupported(surface);
        var box = Box.Around(meshes.SelectMany(mesh => mesh.Vertices).DefaultIfEmpty());
        var (reach, near) = (box.Size.Length + 1, plane.Inverse().Point(box.Centre));

        // The flag says that the normal points away from the material.
        var depth = (Math.Abs(near.Z) + reach) * (space["AgreementFlag"] is false ? 1 : -1);
        var solid = plane.Mesh(Prism(space, [.. Polygon.Rectangle(2 * reach, 2 * reach).Select(p => (p + near.Plan).WithZ(0))], 0, depth));
        if (!space.IsA("IfcPolygonalBoundedHalfSpace"))
        {
            return solid;
        }

        var frame = file.Frame(space);
        var level = frame.Inverse().Point(box.Centre).Z;
        return frame.Mesh(Prism(space, file.Curve(space.Needed("PolygonalBoundary")).Loop(), level - reach, level + reach))
            .Intersection(solid);
    }

    private static TriangleMesh Prism(StepInstance owner, Vec3[] outline, double from, double to) =>
        Sweeps.Skin(owner, new[] { from, to }.Select(z => new[] { Array.ConvertAll(outline, point => point with { Z = z }) }));

    private static TriangleMesh Primitive(Evaluation file, StepInstance solid)
    {
        double Size(string name) => file.Size(solid, name);
        Vec3[] Base(double x, double y) => [default, new(x, 0, 0), new(x, y, 0), new(0, y, 0)];
        TriangleMesh Pointed(Vec3[] outline, Vec3 tip) => Sweeps.Skin(solid, [[outline], [Array.ConvertAll(outline, _ => tip)]]);
        switch (solid.Entity.Name)
        {
            case "IfcBlock":
                return Prism(solid, Base(Size("XLength"), Size("YLength")), 0, Size("ZLength"));
            case "IfcRectangularPyramid":
                return Pointed(Base(Size("XLength"), Size("YLength")), new(Size("XLength") / 2, Size("YLength") / 2, Size("Height")));
            case "IfcRightCircularCylinder":
                return Prism(solid, Arcs.Ellipse(Size("Radius"), Size("Radius")), 0, Size("Height"));
            case "IfcRightCircularCone":
                return Pointed(Arcs.Ellipse(Size("BottomRadius"), Size("BottomRadius")), Vec3.Up * Size("Height"));
            default:
                var radius = Size("Radius");
                var meridian = Array.ConvertAll(Arcs.Angles(radius, 0, Math.PI), t => new Vec3(Math.Sin(t), 0, Math.Cos(t)) * radius);
                return Sweeps.Turned(solid, _ => [meridian], Affine.Identity, Math.Tau);
        }
    }
}

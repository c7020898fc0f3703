using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using static InfraTwin.Exchange.Import.Shapes.Evaluation;

namespace InfraTwin.Exchange.Import.Shapes;

/// <summary>Shapes that are given by their faces.</summary>
internal static class Faces
{
    public static TriangleMesh Brep(this Evaluation file, StepInstance solid) => TriangleMesh.Join(
        solid.Refs("Voids").Select(hollow => file.Shell(hollow).Reversed()).Prepend(file.Shell(solid.Needed("Outer"))));

    public static TriangleMesh Shell(this Evaluation file, StepInstance shell) =>
        Mesh(shell, shell.AllNeeded("CfsFaces").Select(face => Loops(file, face)));

    public static TriangleMesh FaceSet(this Evaluation file, StepInstance set)
    {
        var all = file.Points(set.Needed("Coordinates"));
        var points = set.Items("PnIndex") is [_, ..] indices ? set.Pick(all, indices) : all;

        // In a terrain, a negative flag makes a triangle a hole or a void.
        var flags = set.Numbers("Flags");
        var faces = set.IsA("IfcPolygonalFaceSet")
            ? set.AllNeeded("Faces").Select(face => face.Items("InnerCoordIndices").Prepend(face["CoordIndex"]))
            : set.Items("CoordIndex").Where((_, i) => flags.ElementAtOrDefault(i) >= 0).Select(triangle => new[] { triangle });
        return Mesh(set, faces.Select(loops => loops.Select(loop => set.Pick(points, loop))));
    }

    private static TriangleMesh Mesh(StepInstance owner, IEnumerable<IEnumerable<Vec3[]>> faces) => faces
        .Select(loops => loops.AtMost(MostPoints, "corners in one face", owner, loop => loop.Length))
        .SelectMany(loops => loops is [[var a, var b, var c]] ? [new(a, b, c)] : Triangulation.Of(loops))
        .AtMost(MostTriangles, "triangles", owner)
        .Welded()
        .Outward();

    private static IEnumerable<Vec3[]> Loops(Evaluation file, StepInstance face) =>
        face.Ref("FaceSurface") is { } surface && !surface.IsA("IfcPlane")
            ? throw Unsupported(surface)
            : face.AllNeeded("Bounds").Select(bound =>
                Loop(file, bound.Needed("Bound")) is var loop && bound["Orientation"] is false ? [.. Enumerable.Reverse(loop)] : loop);

    private static Vec3[] Loop(Evaluation file, StepInstance loop) => loop.Entity.Name switch
    {
        "IfcPolyLoop" => [.. loop.AllNeeded("Polygon").Select(file.Point)],
        "IfcEdgeLoop" => Curve.Joined(loop.AllNeeded("EdgeList").ConvertAll(edge => Edge(file, edge))).Loop(),
        _ => throw Unsupported(loop),
    };

    private static Curve Edge(Evaluation file, StepInstance oriented)
    {
        var edge = oriented.Needed("EdgeElement");
        Vec3 End(string name) => file.Point(edge.Needed(name).Needed("VertexGeometry"));
        var curve = edge.Ref("EdgeGeometry") is { } geometry
            ? file.Between(geometry, End("EdgeStart"), End("EdgeEnd"), edge["SameSense"] is not false)
            : Curve.Over([End("EdgeStart"), End("EdgeEnd")], 1);
        return oriented["Orientation"] is false ? curve.Reversed() : curve;
    }
}

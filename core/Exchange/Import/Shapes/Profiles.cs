using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Import.Shapes;

/// <summary>Profiles as loops in the XY plane: outlines counter-clockwise, and holes clockwise.</summary>
internal static class Profiles
{
    public static Vec3[][] Profile(this Evaluation file, StepInstance profile) => file.Once(profile, () => Loops(file, profile));

    private static Vec3[][] Loops(Evaluation file, StepInstance profile) => profile.Entity.Name switch
    {
        "IfcArbitraryClosedProfileDef" or "IfcArbitraryProfileDefWithVoids" =>
            Wound(profile, profile.Refs("InnerCurves").Prepend(profile.Needed("OuterCurve")).Select(curve => file.Curve(curve).Loop())),
        "IfcCenterLineProfileDef" =>
            Wound(profile, [Thickened(file.Curve(profile.Needed("Curve")).Path(), file.Size(profile, "Thickness"))]),
        "IfcCompositeProfileDef" => [.. Bounded(profile, profile.AllNeeded("Profiles").SelectMany(file.Profile))],
        "IfcMirroredProfileDef" => Moved(file.Profile(profile.Needed("ParentProfile")), Affine.Identity with { X = new(-1, 0, 0) }),
        "IfcDerivedProfileDef" => Moved(file.Profile(profile.Needed("ParentProfile")), file.Operator(profile.Needed("Operator"))),
        _ => Moved(Wound(profile, Parametric(file, profile)), file.Frame(profile)),
    };

    private static List<Vec3[]> Bounded(StepInstance profile, IEnumerable<Vec3[]> loops) =>
        loops.AtMost(Evaluation.MostPoints, "points", profile, loop => loop.Length);

    private static Vec3[][] Moved(Vec3[][] loops, Affine move) =>
        Array.ConvertAll(loops, loop => move.Points(move.Determinant < 0 ? Backwards(loop) : loop));

    /// <summary>It keeps its first corner, by which the sections of a taper are matched.</summary>
    private static Vec3[] Backwards(Vec3[] loop) => [loop[0], .. Enumerable.Reverse(loop[1..])];

    private static Vec3[][] Wound(StepInstance profile, IEnumerable<Vec3[]> loops) =>
    [
        .. Bounded(profile, loops).Select((loop, i) => Triangulation.Normal(loop).Z is var area && Math.Abs(area) > 1e-12
            ? area > 0 == (i == 0) ? loop : Backwards(loop)
            : throw new ShapeException(profile, "has an outline without area")),
    ];

    private static Vec3[] Thickened(Vec3[] path, double thickness)
    {
        Vec2 Left(int chord) =>
            (path[Math.Clamp(chord + 1, 1, path.Length - 1)] - path[Math.Clamp(chord, 0, path.Length - 2)]).Plan.Unit.Left;
        var mitres = path.Select((_, i) => ((Left(i - 1) + Left(i)) * (thickness / 2 / (1 + Left(i - 1).Dot(Left(i))))).WithZ(0)).ToList();
        return [.. path.Zip(mitres, (point, mitre) => point - mitre), .. path.Zip(mitres, (point, mitre) => point + mitre).Reverse()];
    }

    /// <summary>Corners that are given as X, Y and the radius that rounds them.</summary>
    private static Vec3[] Rounded(params Vec3[] corners)
    {
        // Two corners share the side between them as their radii do.
        static Vec3 Limit(Vec3 corner, Vec3 other) => Vec3.Lerp(corner, other, corner.Z / (corner.Z + other.Z)) with { Z = 0 };
        Vec3 At(int i) => corners[(i + corners.Length) % corners.Length];
        var points = corners.SelectMany((at, i) => Arcs.Fillet(Limit(at, At(i - 1)), at with { Z = 0 }, Limit(at, At(i + 1)), at.Z));
        return Curve.Over([.. points], 1).Loop();
    }

    private static Vec3[] Rectangle(double x, double y, double radius) =>
        Rounded(new(-x, -y, radius), new(x, -y, radius), new(x, y, radius), new(-x, y, radius));

    /// <summary>From one half, and its image under these factors.</summary>
    private static Vec3[] Symmetric(int x, int y, params Vec3[] half) =>
        Rounded([.. half, .. (x == y ? half : Enumerable.Reverse(half)).Select(corner => corner.Scaled(new(x, y, 1)))]);

    /// <summary>Each is centred on its bounding box. Flanges and legs are taken as parallel, at their stated thickness.</summary>
    private static Vec3[][] Parametric(Evaluation file, StepInstance profile)
    {
        string Named(string[] names) => Array.Find(names, name => profile[name] is not null) ?? names[0];
        double Size(params string[] names) => file.Size(profile, Named(names));
        double Half(params string[] names) => Size(names) / 2;
        double Radius(params string[] names) => file.Length(profile, Named(names));
        var (fillet, edge) = (Radius("FilletRadius", "BottomFlangeFilletRadius"), Radius("EdgeRadius", "FlangeEdgeRadius"));
        double x, y, web, flange;
        switch (profile.Entity.Name)
        {
            case "IfcRectangleProfileDef" or "IfcRoundedRectangleProfileDef":
                return [Rectangle(Half("XDim"), Half("YDim"), Radius("RoundingRadius"))];
            case "IfcRectangleHollowProfileDef":
                (x, y, web) = (Half("XDim"), Half("YDim"), Size("WallThickness"));
                return [Rectangle(x, y, Radius("OuterFilletRadius")), Rectangle(x - web, y - web, Radius("InnerFilletRadius"))];
            case "IfcCircleProfileDef" or "IfcEllipseProfileDef":
                return [Arcs.Ellipse(Size("Radius", "SemiAxis1"), Size("Radius", "SemiAxis2"))];
            case "IfcCircleHollowProfileDef":
                var (outer, bore) = (Arcs.Ellipse(Size("Radius"), Size("Radius")), 1 - Size("WallThickness") / Size("Radius"));
                return bore > 0 ? [outer, Array.ConvertAll(outer, point => point * bore)] : [outer];
            case "IfcTrapeziumProfileDef":
                (x, y, web) = (Half("BottomXDim"), Half("YDim"), Radius("TopXOffset"));
                return [[new(-x, -y, 0), new(x, -y, 0), new(web - x + Size("TopXDim"), y, 0), new(web - x, y, 0)]];
            case "IfcIShapeProfileDef" or "IfcAsymmetricIShapeProfileDef":
                (x, y, web) = (Half("OverallWidth", "BottomFlangeWidth"), Half("OverallDepth"), Half("WebThickness"));
                var (top, low) = (Half("TopFlangeWidth", "OverallWidth"), Size("FlangeThickness", "BottomFlangeThickness") - y);
                var high = y - Size("TopFlangeThickness", "FlangeThickness", "BottomFlangeThickness");
                return
                [
                    Symmetric(
                        -1, 1, new(x, -y, 0), new(x, low, edge), new(web, low, fillet),
                        new(web, high, Radius("TopFlangeFilletRadius", "FilletRadius")), new(top, high, edge), new(top, y, 0)),
                ];
            case "IfcTShapeProfileDef":
                (x, y, web, flange) = (Half("FlangeWidth"), Half("Depth"), Half("WebThickness"), Size("FlangeThickness"));
                var foot = new Vec3(web, -y, Radius("WebEdgeRadius"));
                return [Symmetric(-1, 1, foot, new(web, y - flange, fillet), new(x, y - flange, edge), new(x, y, 0))];
            case "IfcUShapeProfileDef":
                (x, y, web, flange) = (Half("FlangeWidth"), Half("Depth"), Size("WebThickness"), Size("FlangeThickness"));
                return [Symmetric(1, -1, new(-x, -y, 0), new(x, -y, 0), new(x, flange - y, edge), new(web - x, flange - y, fillet))];
            case "IfcZShapeProfileDef":
                (y, web, flange) = (Half("Depth"), Half("WebThickness"), Size("FlangeThickness"));
                x = Size("FlangeWidth") - web;
                return [Symmetric(-1, -1, new(-web, -y, 0), new(x, -y, 0), new(x, flange - y, edge), new(web, flange - y, fillet))];
            case "IfcCShapeProfileDef":
                (x, y, web, flange) = (Half("Width"), Half("Depth"), Size("WallThickness"), Size("Girth"));
                (fillet, edge) = (Radius("InternalFilletRadius"), Radius("InternalFilletRadius") is > 0 and var inner ? inner + web : 0);
                return
                [
                    Symmetric(
                        1, -1, new(-x, -y, edge), new(x, -y, edge), new(x, flange - y, 0),
                        new(x - web, flange - y, 0), new(x - web, web - y, fillet), new(web - x, web - y, fillet)),
                ];
            case "IfcLShapeProfileDef":
                (x, y, web) = (Half("Width", "Depth"), Half("Depth"), Size("Thickness"));
                return
                [
                    Rounded(
                        new(-x, -y, 0), new(x, -y, 0), new(x, web - y, edge),
                        new(web - x, web - y, fillet), new(web - x, y, edge), new(-x, y, 0)),
                ];
            default:
                throw Evaluation.Unsupported(profile);
        }
    }
}

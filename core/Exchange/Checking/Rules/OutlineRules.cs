using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Checking.Rules;

/// <summary>Polylines, loops, indexed curves, and the profiles that they outline.</summary>
internal static class OutlineRules
{
    /// <summary>No run of points is likely to lie square to it, so sorting along it keeps distinct points apart.</summary>
    private static readonly Vec3 Skew = new Vec3(1, Math.E, Math.PI).Unit;

    public static Rule[] All { get; } =
    [
        WithPrecision("GEM111", ["IfcPolyline", "IfcPolyLoop"], Repeats),
        WithPrecision("GEM112", ["IfcIndexedPolyCurve"], (curve, precision) => Pieces(curve)
            .SelectMany(piece => piece.Points.Zip(piece.Points.Skip(1)))
            .FirstReason(pair =>
                (pair.First - pair.Second).Length < precision ? $"Two neighbouring points are both at {At(pair.First)}." : null)),
        WithPrecision("GEM113", ["IfcIndexedPolyCurve"], (curve, precision) => Pieces(curve).FirstReason(piece =>
            piece is (true, [var a, var b, var c]) && (b - a).Cross(c - a).Length <= precision * (c - a).Length
                ? $"The three points of its arc from {At(a)} lie on a straight line."
                : null)),
        WithPrecision("SWE001", ["IfcArbitraryClosedProfileDef"], (profile, precision) =>
            profile.Refs("OuterCurve").Concat(profile.Refs("InnerCurves")).FirstReason(curve => Crossing(curve, precision))),
        new("SWE002", model => model.All("IfcDerivedProfileDef").Judge(Mirroring)),
    ];

    /// <summary>A demand on each instance of some entities, within the model's precision.</summary>
    public static Rule WithPrecision(string name, string[] entities, Func<StepInstance, double, string?> judge) => new(name, model =>
    {
        var precision = model.Precision();
        return entities.SelectMany(model.All).Judge(instance => judge(instance, precision));
    });

    public static string At(Vec3 point) => $"({point.X:G9}, {point.Y:G9}, {point.Z:G9})";

    /// <summary>The points of a list by their numbers from 1. A number outside the list gives a point of NaN.</summary>
    public static Vec3[] Indexed(object?[] list, object? indices) => Array.ConvertAll(
        StepInstance.NumbersOf(indices),
        index => Relations.VectorOf(index >= 1 && index <= list.Length ? list[(int)index - 1] : null));

    private static string? Repeats(StepInstance outline, double precision)
    {
        var points = outline.Refs("Points").Concat(outline.Refs("Polygon")).ToList();
        if (outline.IsA("IfcPolyline") && points is [var first, _, .., var last] && (first.Vector() - last.Vector()).Length < precision)
        {
            if (first != last)
            {
                return "It is closed, so it must end on the very instance that it begins with.";
            }

            points.RemoveAt(0);
        }

        var sorted = points.Select(Relations.Vector).OrderBy(Skew.Dot).ToList();
        for (var i = 0; i < sorted.Count; i++)
        {
            for (var j = i + 1; j < sorted.Count && Skew.Dot(sorted[j] - sorted[i]) < precision; j++)
            {
                if ((sorted[j] - sorted[i]).Length < precision)
                {
                    return $"It has the point {At(sorted[i])} twice.";
                }
            }
        }

        return null;
    }

    private static IEnumerable<(bool IsArc, Vec3[] Points)> Pieces(StepInstance curve)
    {
        var list = curve.Ref("Points")?.Items("CoordList") ?? [];
        return curve.IsA("IfcPolyline") ? [(false, [.. curve.Refs("Points").Select(Relations.Vector)])]
            : !curve.IsA("IfcIndexedPolyCurve") ? []
            : curve["Segments"] is null ? [(false, Array.ConvertAll(list, Relations.VectorOf))]
            : curve.Items("Segments").Select(segment => (segment is Typed { Type: "IfcArcIndex" }, Indexed(list, segment)));
    }

    /// <summary>Straight edges only, swept from left to right so that only those that overlap in x are compared.</summary>
    private static string? Crossing(StepInstance curve, double precision)
    {
        var edges = Pieces(curve).Where(piece => !piece.IsArc).SelectMany(piece => piece.Points.Zip(piece.Points.Skip(1)))
            .Select(edge => edge.First.X <= edge.Second.X ? (From: edge.First, To: edge.Second) : (From: edge.Second, To: edge.First))
            .OrderBy(edge => edge.From.X)
            .ToList();
        bool Straddles((Vec3 From, Vec3 To) edge, (Vec3 From, Vec3 To) line)
        {
            var left = (line.To - line.From).Plan.Unit.Left;
            var (from, to) = (left.Dot((edge.From - line.From).Plan), left.Dot((edge.To - line.From).Plan));
            return Math.Min(from, to) < -precision && Math.Max(from, to) > precision;
        }

        for (var i = 0; i < edges.Count; i++)
        {
            for (var j = i + 1; j < edges.Count && edges[j].From.X <= edges[i].To.X; j++)
            {
                if (Straddles(edges[i], edges[j]) && Straddles(edges[j], edges[i]))
                {
                    return $"Its outline {curve} crosses itself, on the edge from {At(edges[i].From)} to {At(edges[i].To)}.";
                }
            }
        }

        return null;
    }

    private static string? Mirroring(StepInstance profile)
    {
        if (profile.IsA("IfcMirroredProfileDef"))
        {
            return profile.UsedBy("IfcSweptAreaSolid", "EndSweptArea").FirstReason(solid => $"It mirrors the end of the tapered {solid}.");
        }

        var transform = profile.Ref("Operator");
        var x = transform?.Ref("Axis1")?.Vector().Plan;
        var y = transform?.Ref("Axis2")?.Vector().Plan;
        var scale = transform?.Number("Scale") ?? 1;
        return ((x is { } a && y is { } b ? a.Cross(b) : 1) * scale * (transform?.Number("Scale2") ?? scale)) < 0
            ? "Its operator mirrors, which is what IfcMirroredProfileDef is for."
            : null;
    }
}

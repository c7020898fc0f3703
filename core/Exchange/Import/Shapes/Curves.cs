using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;
using static InfraTwin.Exchange.Import.Shapes.Evaluation;

namespace InfraTwin.Exchange.Import.Shapes;

/// <summary>Curves as polylines. Their parameters are in the file's units, as those that trim them are.</summary>
internal static class Curves
{
    public static Curve Curve(this Evaluation file, StepInstance curve) => file.Once(curve, () => curve.Entity.Name switch
    {
        "IfcPolyline" => Straight([.. curve.AllNeeded("Points").Select(file.Point)]),
        "IfcIndexedPolyCurve" => Indexed(file, curve),
        "IfcCircle" or "IfcEllipse" => Conic(file, curve, 0, Math.Tau),
        "IfcTrimmedCurve" => Trimmed(file, curve),
        "IfcBSplineCurveWithKnots" or "IfcRationalBSplineCurveWithKnots" => Spline(file, curve),
        _ when Directrices.IsAlignment(curve) => Sampled(curve, file.Directrix(curve), file.Unit),
        _ when curve.IsA("IfcCompositeCurve") => Joined(curve, curve.AllNeeded("Segments").Select(segment =>
            file.Curve(segment.Needed("ParentCurve")) is var part && segment["SameSense"] is false ? part.Reversed() : part)),
        _ => throw Unsupported(curve),
    });

    /// <summary>A curve from one point on it to another, with its sense or against it.</summary>
    public static Curve Between(this Evaluation file, StepInstance curve, Vec3 from, Vec3 to, bool withSense)
    {
        var points = curve.IsA("IfcLine") || curve.IsA("IfcConic") || (to - from).Length > Sag
            ? Part(file, curve, ParameterAt(file, curve, from), ParameterAt(file, curve, to), withSense).Points
            : (withSense ? file.Curve(curve) : file.Curve(curve).Reversed()).Points;
        return Straight([from, .. points[1..^1], to]);
    }

    private static Curve Straight(Vec3[] points) => Shapes.Curve.Over(points, points.Length - 1);

    private static Curve Joined(StepInstance owner, IEnumerable<Curve> parts) =>
        Shapes.Curve.Joined(parts.AtMost(MostPoints, "points", owner, part => part.Points.Length));

    private static Curve Sampled(StepInstance owner, Directrix directrix, double unit)
    {
        var distances = Arcs.Refined(directrix.Joints, distance => [directrix.At(distance).Origin]).AtMost(MostPoints, "points", owner);
        return new([.. distances.Select(distance => directrix.At(distance).Origin)], [.. distances.Select(distance => distance / unit)]);
    }

    private static Curve Indexed(Evaluation file, StepInstance curve)
    {
        var all = file.Points(curve.Needed("Points"));
        Curve Arc(Vec3[] three)
        {
            var turn = Math.Acos(Math.Clamp((three[1] - three[0]).Unit.Dot((three[2] - three[1]).Unit), -1, 1));
            return Shapes.Curve.Over(Arcs.Through(three[0], three[1], three[2]), 2 * turn / file.Angle);
        }

        return curve.Items("Segments") is [_, ..] segments
            ? Joined(curve, segments.Select(each =>
                each is Typed { Type: "IfcArcIndex" } ? Arc(curve.Pick(all, each)) : Straight(curve.Pick(all, each))))
            : Straight(all);
    }

    private static (double A, double B) Radii(Evaluation file, StepInstance conic) => conic.IsA("IfcCircle")
        ? (file.Size(conic, "Radius"), file.Size(conic, "Radius"))
        : (file.Size(conic, "SemiAxis1"), file.Size(conic, "SemiAxis2"));

    private static Curve Conic(Evaluation file, StepInstance conic, double from, double to)
    {
        var ((a, b), frame) = (Radii(file, conic), file.Frame(conic));
        var points = Array.ConvertAll(Arcs.Angles(Math.Max(a, b), from, to), t => frame.Point(new(a * Math.Cos(t), b * Math.Sin(t), 0)));
        return Shapes.Curve.Over(points, Math.Abs(to - from) / file.Angle);
    }

    private static (Vec3 Start, Vec3 Step) Line(Evaluation file, StepInstance line) => (
        file.Point(line.Needed("Pnt")),
        line.Needed("Dir").NeededDirection("Orientation") * file.Size(line.Needed("Dir"), "Magnitude"));

    private static Curve Trimmed(Evaluation file, StepInstance curve)
    {
        var basis = curve.Needed("BasisCurve");

        // A point is preferred, because files often give angles in another unit than they declare.
        double End(string trim) => curve.Refs(trim).FirstOrDefault() is { } point ? ParameterAt(file, basis, file.Point(point))
            : curve.Numbers(trim) is [var parameter, ..] && double.IsFinite(parameter) ? parameter
            : throw new ShapeException(curve, $"lacks its {trim}");
        return Part(file, basis, End("Trim1"), End("Trim2"), curve["SenseAgreement"] is not false);
    }

    private static double ParameterAt(Evaluation file, StepInstance curve, Vec3 point)
    {
        if (curve.IsA("IfcConic"))
        {
            var ((a, b), local) = (Radii(file, curve), file.Frame(curve).Inverse().Point(point));
            return Math.Atan2(local.Y / b, local.X / a) / file.Angle;
        }

        return curve.IsA("IfcLine") && Line(file, curve) is var (start, step)
            ? (point - start).Dot(step) / step.Dot(step)
            : file.Curve(curve).ParameterNear(point);
    }

    private static Curve Part(Evaluation file, StepInstance curve, double from, double to, bool withSense)
    {
        if (curve.IsA("IfcConic"))
        {
            var sense = withSense ? 1 : -1;
            var sweep = ((to - from) * file.Angle * sense % Math.Tau + Math.Tau) % Math.Tau;
            return Conic(file, curve, from * file.Angle, from * file.Angle + sense * (sweep < 1e-7 ? Math.Tau : sweep));
        }

        return curve.IsA("IfcLine") && Line(file, curve) is var (start, step)
            ? Shapes.Curve.Over([start + step * from, start + step * to], Math.Abs(to - from))
            : file.Curve(curve).Between(from, to);
    }

    /// <summary>By de Boor's algorithm, on weighted points.</summary>
    private static Curve Spline(Evaluation file, StepInstance curve)
    {
        var (degree, weights) = ((int)(curve.Number("Degree") ?? 0), curve.Numbers("WeightsData"));
        var controls = curve.AllNeeded("ControlPointsList")
            .Select((point, i) => (Point: file.Point(point), Weight: weights is [] ? 1 : weights[i]))
            .ToArray();
        var knots = curve.Numbers("Knots").Zip(curve.Numbers("KnotMultiplicities"))
            .SelectMany(knot => Enumerable.Repeat(knot.First, (int)knot.Second))
            .AtMost(MostPoints, "knots", curve);
        Vec3 At(double u)
        {
            var span = Math.Clamp(knots.FindLastIndex(knot => knot <= u), degree, controls.Length - 1);
            var d = Array.ConvertAll(controls[(span - degree)..(span + 1)], c => (Point: c.Point * c.Weight, c.Weight));
            for (var round = 1; round <= degree; round++)
            {
                for (var j = degree; j >= round; j--)
                {
                    var share = (u - knots[span - degree + j]) / (knots[span + 1 + j - round] - knots[span - degree + j]);
                    d[j] = (Vec3.Lerp(d[j - 1].Point, d[j].Point, share), double.Lerp(d[j - 1].Weight, d[j].Weight, share));
                }
            }

            return d[degree].Point / d[degree].Weight;
        }

        var parameters = degree is > 0 and < 32 && knots.Count == controls.Length + degree + 1
            ? Arcs.Refined([.. knots[degree..(controls.Length + 1)].Distinct()], u => [At(u)]).AtMost(MostPoints, "points", curve)
            : throw new ShapeException(curve, "has a degree, knots and control points that do not agree");
        return new([.. parameters.Select(At)], [.. parameters]);
    }
}

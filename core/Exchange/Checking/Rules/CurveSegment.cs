using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Checking.Rules;

/// <summary>A position and a direction of travel, in radians from +X.</summary>
internal readonly record struct Pose(Vec2 Point, double Heading);

/// <summary>
/// An IfcCurveSegment in its plane: a piece of its parent, moved so that its start and the direction of travel there land on its
/// placement. So only the parent's shape matters, not where it lies. A negative length travels the parent backwards.
/// </summary>
internal sealed class CurveSegment
{
    private const int Panels = 24;

    /// <summary>A spiral's curvature has a term sign(A) s^n / |A|^(n+1) for each of these, n counting from 0.</summary>
    private static readonly string[] Terms =
        ["ConstantTerm", "LinearTerm", "QuadraticTerm", "CubicTerm", "QuarticTerm", "QuinticTerm", "SexticTerm", "SepticTerm"];

    private static readonly (double At, double Weight)[] Gauss =
    [
        (0.5 - 0.4305681557970263, 0.1739274225687269), (0.5 - 0.1699905217924281, 0.3260725774312731),
        (0.5 + 0.1699905217924281, 0.3260725774312731), (0.5 + 0.4305681557970263, 0.1739274225687269),
    ];

    /// <summary>The pose after a distance, for a start at the origin along +X.</summary>
    private readonly Func<double, Pose> _travel;

    private CurveSegment(Pose start, double length, Func<double, Pose> travel) => (Start, Length, _travel) = (start, length, travel);

    public Pose Start { get; }

    public double Length { get; }

    /// <summary>Null where the placement, the measures or the parent are of a kind that is not evaluated.</summary>
    public static CurveSegment? Of(StepInstance segment) => Of(segment, readsParameters: false);

    /// <summary>Exporters' parameters are radians on a circle, multiples of its vector on a line, and lengths on a spiral.</summary>
    public static CurveSegment? Of(StepInstance segment, bool readsParameters)
    {
        var step = !readsParameters ? null : segment.Ref("ParentCurve") is var curve && curve?.IsA("IfcSpiral") == true
            ? 1
            : curve?.Number("Radius") ?? curve?.Ref("Dir")?.Number("Magnitude");
        double? Measure(string attribute) => Distance(segment[attribute]) ?? segment.Number(attribute) * step;
        if (PoseOf(segment) is not { } pose || segment.Ref("ParentCurve") is not { } parent
            || Measure("SegmentStart") is not { } start || Measure("SegmentLength") is not { } length)
        {
            return null;
        }

        var sense = length < 0 ? -1 : 1;
        return parent.IsA("IfcPolynomialCurve") ? new(pose, Math.Abs(length), Polynomial(parent, start, sense))
            : Heading(parent, Math.Abs(length)) is { } heading
                ? new(pose, Math.Abs(length), Turning(s => heading(start + sense * s) - heading(start)))
            : null;
    }

    public static Pose? PoseOf(StepInstance segment) => segment.Ref("Placement") is { } placement && placement.Ref("Location") is { } point
        && point.Vector().IsFinite
            ? new(point.Vector().Plan, placement.Ref("RefDirection")?.Vector().Plan.Angle ?? 0)
            : null;

    /// <summary>Null for a parameter, whose meaning depends on the curve.</summary>
    public static double? Distance(object? measure) =>
        measure is Typed { Type: "IfcParameterValue" } ? null : StepInstance.NumberOf(measure);

    public Pose At(double distance)
    {
        var (point, heading) = _travel(distance);
        return new(Start.Point + Turned(point, Start.Heading), Start.Heading + heading);
    }

    private static Vec2 Turned(Vec2 vector, double angle) => Vec2.FromAngle(angle) * vector.X + Vec2.FromAngle(angle).Left * vector.Y;

    /// <summary>The parent's heading by its arc length.</summary>
    private static Func<double, double>? Heading(StepInstance parent, double length)
    {
        if (parent.IsA("IfcLine") || parent.IsA("IfcPolyline") && parent.Items("Points").Length == 2)
        {
            return _ => 0;
        }

        if (!parent.IsA("IfcCircle") && !parent.IsA("IfcSpiral"))
        {
            return null;
        }

        var terms = Array.ConvertAll(Terms, term => parent.Number(term) ?? 0);
        (terms[0], terms[1]) = (parent.Number("Radius") ?? terms[0], parent.Number("ClothoidConstant") ?? terms[1]);
        var powers = terms.Select((term, n) => (Factor: 1 / (term * Math.Pow(Math.Abs(term), n) * (n + 1)), Power: n + 1))
            .Where(term => double.IsFinite(term.Factor))
            .ToArray();
        double Wave(string term) => parent.Number(term) is { } value and not 0 ? length / Math.PI / value : 0;
        var (cosine, sine, phase) = (Wave("CosineTerm"), Wave("SineTerm"), length > 0 ? Math.PI / length : 0);
        return s => powers.Sum(term => term.Factor * Math.Pow(s, term.Power))
            + cosine * Math.Sin(phase * s) - sine / 2 * Math.Cos(2 * phase * s);
    }

    private static Func<double, Pose> Turning(Func<double, double> heading) =>
        distance => new(Integral(s => Vec2.FromAngle(heading(s)), distance), heading(distance));

    private static Func<double, Pose> Polynomial(StepInstance parent, double start, int sense)
    {
        var (x, y) = (parent.Numbers("CoefficientsX"), parent.Numbers("CoefficientsY"));
        Vec2 Velocity(double u) => new(Slope(x, u), Slope(y, u));

        // Newton's method on the arc length.
        double Parameter(double arc)
        {
            var u = 0.0;
            for (var (step, error) = (0, -arc); step < 30 && Math.Abs(error) > 1e-10; step++)
            {
                u -= error / Velocity(u).Length;
                error = Integral(v => new(Velocity(v).Length, 0), u).X - arc;
            }

            return u;
        }

        var first = Parameter(start);
        var heading = (Velocity(first) * sense).Angle;
        return distance =>
        {
            var u = Parameter(start + sense * distance);
            return new(Turned(Integral(v => Velocity(first + v), u - first), -heading), (Velocity(u) * sense).Angle - heading);
        };
    }

    private static double Slope(double[] coefficients, double u)
    {
        var slope = 0.0;
        for (var n = coefficients.Length - 1; n > 0; n--)
        {
            slope = slope * u + n * coefficients[n];
        }

        return slope;
    }

    private static Vec2 Integral(Func<double, Vec2> integrand, double end)
    {
        var (sum, width) = (default(Vec2), end / Panels);
        for (var panel = 0; panel < Panels; panel++)
        {
            foreach (var (at, weight) in Gauss)
            {
                sum += integrand((panel + at) * width) * weight;
            }
        }

        return sum * width;
    }
}

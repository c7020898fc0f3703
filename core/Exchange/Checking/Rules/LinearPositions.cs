using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Checking.Rules;

/// <summary>Finds points by distance in plan, on composite curves and the gradient curves above them.</summary>
internal sealed class LinearPositions(bool readsParameters = false)
{
    private readonly Dictionary<StepInstance, List<CurveSegment?>> _segments = [];

    /// <summary>Null where the curve is of a kind that is not evaluated.</summary>
    public Vec2? Of(StepInstance expression)
    {
        var curves = expression.Reach(each => each.Refs("BasisCurve").Concat(each.Refs("BaseCurve"))).ToList();
        double Offset(string kind) => expression.Number($"Offset{kind}") ?? 0;
        var (left, up, ahead) = (Offset("Lateral"), Offset("Vertical"), Offset("Longitudinal"));

        // Cant rolls the offsets about the axis.
        var isRolled = curves.Of("IfcSegmentedReferenceCurve").Any() && (left, up) != (0, 0);
        if (curves is [] || isRolled || !curves.TrueForAll(curve => curve.IsA("IfcCompositeCurve"))
            || CurveSegment.Distance(expression["DistanceAlong"]) is not { } distance || Along(curves[^1], distance) is not { } pose)
        {
            return null;
        }

        // The vertical offset is square to the sloping tangent, so it moves the point in plan as well.
        var slope = (up, ahead) != (0, 0) && curves.Of("IfcGradientCurve").FirstOrDefault() is { } gradient
            ? InProfile(gradient, distance)?.Heading
            : 0;
        var tangent = Vec2.FromAngle(pose.Heading);
        return slope is { } angle ? pose.Point + tangent.Left * left + tangent * (ahead * Math.Cos(angle) - up * Math.Sin(angle)) : null;
    }

    public List<CurveSegment?> Segments(StepInstance curve) => _segments.TryGetValue(curve, out var known)
        ? known
        : _segments[curve] = [.. curve.Refs("Segments").Select(segment => CurveSegment.Of(segment, readsParameters))];

    public Pose? Along(StepInstance curve, double distance)
    {
        var segments = Segments(curve);
        var i = 0;
        for (; i < segments.Count - 1 && distance > segments[i]?.Length; i++)
        {
            distance -= segments[i]!.Length;
        }

        return segments.ElementAtOrDefault(i)?.At(distance);
    }

    /// <summary>Distance and height, and the slope as an angle.</summary>
    public Pose? InProfile(StepInstance gradient, double distance)
    {
        var segments = Segments(gradient);
        if (segments.Contains(null)
            || (segments.FindLast(each => each!.Start.Point.X <= distance) ?? segments.FirstOrDefault()) is not { } segment)
        {
            return null;
        }

        // Newton's method for the sloping length that covers the distance.
        var (pose, length) = (segment.Start, 0.0);
        for (var step = 0; step < 4; step++)
        {
            length += (distance - pose.Point.X) / Math.Cos(pose.Heading);
            pose = segment.At(length);
        }

        return pose;
    }
}

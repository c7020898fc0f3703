using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Checking.Rules;

/// <summary>What follows from evaluating an alignment's curves: that segments meet, and that a fallback position is right.</summary>
internal static class ContinuityRules
{
    /// <summary>In the project's unit of length.</summary>
    private const double FallbackTolerance = 1e-4;

    public static Rule[] All { get; } =
    [
        new("ALS016", model => Joints(model, "IfcCompositeCurve"), Severity.Warning),
        new("ALS017", model => Joints(model, "IfcGradientCurve"), Severity.Warning),
        new("LIP002", Fallbacks, Severity.Warning),
    ];

    private static IEnumerable<Fault> Joints(StepModel model, string entity)
    {
        var precision = model.Precision();
        return from curve in AlignmentShapeRules.Composites(model)
               where curve.Entity.Name == entity
               let segments = curve.Refs("Segments").Of("IfcCurveSegment")
               from joint in segments.Zip(segments.Skip(1))
               let reason = Joint(joint.First, joint.Second, precision, isVertical: entity == "IfcGradientCurve")
               where reason is not null
               select new Fault(joint.First, reason);
    }

    private static string? Joint(StepInstance before, StepInstance after, double precision, bool isVertical)
    {
        if (CurveSegment.Of(before) is not { } segment || CurveSegment.PoseOf(after) is not { } next)
        {
            return $"Its joint with {after} was not checked, since it is of a form that cannot be evaluated.";
        }

        var end = segment.At(segment.Length);
        var gap = (end.Point - next.Point).Length;
        var (kink, allowed) = isVertical
            ? (Math.Abs(Math.Tan(end.Heading) - Math.Tan(next.Heading)), precision)
            : (Math.Abs(Math.IEEERemainder(end.Heading - next.Heading, Math.Tau)), Math.Atan2(precision, segment.Length));
        return !(gap <= precision) ? $"It ends {gap:G3} from the start of {after}, and the precision is {precision:G3}."
            : kink > allowed && before.Text("Transition") is "CONTSAMEGRADIENT" or "CONTSAMEGRADIENTSAMECURVATURE"
                ? $"It claims to be tangent to {after}, but their {(isVertical ? "gradients" : "directions")} differ by {kink:G3}."
            : null;
    }

    private static IEnumerable<Fault> Fallbacks(StepModel model)
    {
        var positions = new LinearPositions();
        return model.All("IfcLinearPlacement").Judge(placement =>
            placement.Ref("CartesianPosition")?.Ref("Location")?.Vector().Plan is not { } stated
                ? "It has no CartesianPosition for programs that cannot follow an alignment."
            : placement.Ref("RelativePlacement")?.Ref("Location") is not { } point || positions.Of(point) is not { } found
                ? "Its CartesianPosition was not checked, since its curve or distance is of a form that cannot be evaluated."
            : Math.Max(Math.Abs(stated.X - found.X), Math.Abs(stated.Y - found.Y)) > FallbackTolerance
                ? $"Its CartesianPosition is {(stated - found).Length:G3} from the point on the curve, ({found.X:F4}, {found.Y:F4})."
            : null);
    }
}

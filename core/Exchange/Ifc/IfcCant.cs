using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Ifc;

/// <summary>A cant layout and the segmented reference curve that draws it. The lower rail stays on the profile.</summary>
internal sealed class IfcCant
{
    private readonly StepWriter _step;

    /// <param name="model">The file.</param>
    /// <param name="knots">Station and the left rail's height above the right. No ramp passes through zero.</param>
    /// <param name="railHeadDistance">Metres.</param>
    /// <param name="unitLine">The parent of constant segments.</param>
    public IfcCant(IAlignmentFile model, Vec2[] knots, double railHeadDistance, StepRef unitLine)
    {
        (_step, Base) = (model.Step, Math.Round(railHeadDistance, 3));
        var ahead = _step.Add("IfcDirection", new Vec3(1, 0, 0));
        LayoutSegment Segment(Vec2 from, Vec2 to)
        {
            // The curve carries the middle of the track, which rises by half of the cant.
            var (length, rise, sine) = (to.X - from.X, (Math.Abs(to.Y) - Math.Abs(from.Y)) / 2, -from.Y / Base + 0.0);
            var placement = _step.Add(
                "IfcAxis2Placement3D",
                model.Point(new Vec3(from.X, Math.Abs(from.Y) / 2, 0)),
                _step.Add("IfcDirection", new Vec3(0, sine, Math.Sqrt(1 - sine * sine))),
                ahead);
            var curve = _step.Add(
                "IfcCurveSegment",
                length > 0 ? "CONTINUOUS" : "DISCONTINUOUS",
                placement,
                new Typed("IfcLengthMeasure", 0.0),
                new Typed("IfcLengthMeasure", length),
                rise == 0 ? unitLine : _step.Add("IfcClothoid", model.PlanOrigin, Math.Sign(rise) * length / Math.Sqrt(Math.Abs(rise))));
            static double Raised(double by) => by > 0 ? by : 0;
            StepRef Design() => _step.Add(
                "IfcAlignmentCantSegment", null, null, from.X, length, Raised(from.Y), Raised(to.Y), Raised(-from.Y), Raised(-to.Y),
                rise == 0 ? "CONSTANTCANT" : "LINEARTRANSITION");
            return new(Design, curve);
        }

        Segments = [.. knots.Zip([.. knots[1..], knots[^1]], Segment)];
    }

    /// <summary>Between the middles of the rails' heads.</summary>
    public double Base { get; }

    /// <summary>The last has no length.</summary>
    public List<LayoutSegment> Segments { get; }

    public StepRef Curve(StepRef gradient) =>
        _step.Add("IfcSegmentedReferenceCurve", Segments.ConvertAll(segment => segment.Curve), false, gradient);
}

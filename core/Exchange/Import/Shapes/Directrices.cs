using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Checking.Rules;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Import.Shapes;

/// <summary>A curve as frames by distance in metres, with X ahead and Y to the left.</summary>
/// <param name="At">Beyond its ends it runs on.</param>
/// <param name="Joints">The distances of its ends, and of where it changes its law, in order.</param>
internal sealed record Directrix(Func<double, Affine> At, double[] Joints);

/// <summary>Curves that things are placed or swept along. On an alignment's curves, distances are in plan.</summary>
internal static class Directrices
{
    public static bool IsAlignment(StepInstance curve) =>
        curve.IsA("IfcOffsetCurveByDistances") || curve.Refs("Segments").Of("IfcCurveSegment").Any();

    public static Directrix Directrix(this Evaluation file, StepInstance curve) => file.Once(curve, () => curve.Entity.Name switch
    {
        "IfcOffsetCurveByDistances" => Offset(file, curve),
        "IfcSegmentedReferenceCurve" => Canted(file, curve),
        "IfcGradientCurve" => Graded(file, curve),
        _ when IsAlignment(curve) => InPlan(file, curve),
        _ => Along(file.Curve(curve).ByLength()),
    });

    public static double Distance(this Evaluation file, StepInstance expression) =>
        CurveSegment.Distance(expression["DistanceAlong"]) * file.Unit
        ?? throw new ShapeException(expression, "gives no length for its distance along");

    /// <summary>Ahead, to the left and up.</summary>
    public static Vec3 Offsets(this Evaluation file, StepInstance expression) => new(
        file.Length(expression, "OffsetLongitudinal"), file.Length(expression, "OffsetLateral"), file.Length(expression, "OffsetVertical"));

    private static Affine Heading(Vec3 origin, Vec3 ahead)
    {
        var (left, up, along, _) = Affine.Frame(origin, ahead, Vec3.Up.Cross(ahead));
        return new(along, left, up, origin);
    }

    private static Directrix Along(Curve curve) => new(
        distance => Heading(curve.At(distance), curve.Points[curve.ChordAt(distance) + 1] - curve.Points[curve.ChordAt(distance)]),
        curve.Parameters);

    private static LinearPositions Positions(StepInstance curve)
    {
        var positions = new LinearPositions(readsParameters: true);
        var unknown = positions.Segments(curve).IndexOf(null);
        return unknown < 0 ? positions : throw Evaluation.Unsupported(curve.AllNeeded("Segments")[unknown]);
    }

    private static Directrix InPlan(Evaluation file, StepInstance curve)
    {
        var (positions, reached) = (Positions(curve), 0.0);
        Affine At(double distance)
        {
            var (point, heading) = positions.Along(curve, distance / file.Unit)!.Value;
            return Heading(point.WithZ(0) * file.Unit, Vec2.FromAngle(heading).WithZ(0));
        }

        return new(At, [0, .. positions.Segments(curve).Select(segment => reached += segment!.Length * file.Unit).Distinct()]);
    }

    private static Directrix Graded(Evaluation file, StepInstance curve)
    {
        var (plan, positions) = (file.Directrix(curve.Needed("BaseCurve")), Positions(curve));
        Affine At(double distance)
        {
            var (level, (point, slope)) = (plan.At(distance), positions.InProfile(curve, distance / file.Unit)!.Value);
            return Heading(level.Origin + Vec3.Up * (point.Y * file.Unit), level.X + Vec3.Up * Math.Tan(slope));
        }

        return new(At, Merged(plan, positions.Segments(curve).Select(segment => segment!.Start.Point.X * file.Unit)));
    }

    /// <summary>The lift and the roll of cant change linearly from the start of one segment to that of the next.</summary>
    private static Directrix Canted(Evaluation file, StepInstance curve)
    {
        var level = file.Directrix(curve.Needed("BaseCurve"));
        var starts = curve.AllNeeded("Segments").ConvertAll(segment => file.Frame(segment, "Placement"));
        var lifts = Held([.. starts.Select(start => start.Origin.Plan)]);
        var rolls = Held([.. starts.Select(start => new Vec2(start.Origin.X, Math.Atan2(start.Z.Y, start.Z.Z)))]);
        Affine At(double distance)
        {
            var (frame, (sin, cos)) = (level.At(distance), Math.SinCos(rolls.At(distance)));
            var origin = frame.Origin + Vec3.Up * lifts.At(distance);
            return new(frame.X, frame.Direction(new(0, cos, -sin)), frame.Direction(new(0, sin, cos)), origin);
        }

        return new(At, Merged(level, starts.Select(start => start.Origin.X)));
    }

    private static Directrix Offset(Evaluation file, StepInstance curve)
    {
        var basis = file.Directrix(curve.Needed("BasisCurve"));
        var given = curve.AllNeeded("OffsetValues").ConvertAll(value => file.Offsets(value) with { X = file.Distance(value) });
        var (lefts, ups) = (Held([.. given.Select(each => each.Plan)]), Held([.. given.Select(each => new Vec2(each.X, each.Z))]));
        Affine At(double distance) => basis.At(distance) * (Affine.Identity with { Origin = new(0, lefts.At(distance), ups.At(distance)) });
        return new(At, Merged(basis, given.Select(each => each.X)));
    }

    /// <summary>Knots whose first and last values hold beyond them.</summary>
    private static Vec2[] Held(Vec2[] knots) => [knots[0] - new Vec2(1, 0), .. knots, knots[^1] + new Vec2(1, 0)];

    private static double[] Merged(Directrix basis, IEnumerable<double> joints) =>
        [.. basis.Joints.Union(joints.Where(joint => joint > basis.Joints[0] && joint < basis.Joints[^1])).Order()];
}

using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments.Fitting;

namespace InfraTwin.Extraction.Concrete.Deck;

/// <summary>
/// Finds a deck's frame. It follows the direction of the parapets and edges and the slope of the top, then moves each metre until its
/// section lies on that of the others. Neither step asks which way the deck is longer, or how it ends.
/// </summary>
internal sealed class DeckTracer
{
    // Metres: to either side of a place from which its direction is taken; across; and within which faces are the same.
    private const double Window = 2.5, Widest = 30, SameFace = 0.1;
    private const int Fewest = 6, Rounds = 4;

    private readonly List<Surfel> _tops, _sides;
    private readonly ILookup<Cell, Surfel> _supports;

    public DeckTracer(Surfels surfels, Footprint deck)
    {
        _tops = [.. deck.Tops.Values];
        var upright = surfels.All.Where(surfel => surfel.Mean.IsUpright)
            .Select(each => (each, Height: each.At.Z - deck.TopNear(each.At)))
            .ToList();
        _sides = [.. upright.Where(wall => wall.Height is > -1 and < 3).Select(wall => wall.each)];
        _supports = upright.Where(wall => wall.Height is > -3.3 and < -3).ToLookup(wall => Cell.At(wall.each.At), wall => wall.each);
    }

    public static FitOptions Tolerance { get; } = new() { LeastTolerance = 0.004, ToleranceLength = 20 };

    /// <summary>The same on lines, arcs and parabolas, so that what is straight comes out as a prism.</summary>
    public static DeckFrame Faired(DeckFrame measured)
    {
        var points = measured.Route.Vertices.ToArray();
        var alignment = AlignmentFitter.Fit(points, Array.ConvertAll(points, _ => 1.0), Tolerance).Alignment;
        var rolls = measured.Roll.Quantile(0.95) - measured.Roll.Quantile(0.05) > 0.002;
        return new(new([.. points.Select((_, i) => alignment.PointAt(i))]), rolls ? measured.Roll : new double[points.Length]);
    }

    public DeckFrame Trace()
    {
        var middle = Moments.Of(_tops.Select(top => top.At)).Mean;
        var start = _tops.MinBy(top => (top.At - middle).Plan.Length)!.At;
        var heading = FirstHeading(start);
        var route = new Route([.. Follow(start, heading * -1).Reverse(), start, .. Follow(start, heading)]);
        var frame = new DeckFrame(route, new double[route.Vertices.Length]);
        for (var round = 0; round < Rounds; round++)
        {
            frame = Straightened(frame);
        }

        return frame;
    }

    /// <summary>Radians by which an upright face is turned from a heading, from -π/2 to π/2.</summary>
    private static double Turn(Vec2 heading, Surfel side) =>
        Math.Atan(heading.Left.Cross(side.Mean.Normal.Plan) / heading.Left.Dot(side.Mean.Normal.Plan));

    /// <summary>
    /// How far each lies from the usual place of its face, by whole station. A strip holds faces that differ only in one value.
    /// </summary>
    private static ILookup<int, (double Offset, double Away)> Misfits(
        List<Placed> faces,
        Func<Vec3, int> strip,
        Func<Vec3, double> value) =>
        faces.GroupBy(face => strip(face.At), face => face.At).SelectMany(group =>
        {
            var (sorted, low, high) = (group.OrderBy(value).ToList(), 0, 0);
            return sorted.ConvertAll(at =>
            {
                low = sorted.FindIndex(low, other => value(other) > value(at) - SameFace);
                high = sorted.FindIndex(high, other => value(other) > value(at) + SameFace) is >= 0 and var next ? next : sorted.Count;
                return (At: at, Away: value(at) - value(sorted[(low + high) / 2]), IsUsual: high - low > sorted.Count / 12 + 2);
            });
        })
        .Where(each => each.IsUsual)
        .ToLookup(each => (int)Math.Round(each.At.X), each => (each.At.Y, each.Away));

    private Vec2 FirstHeading(Vec3 start)
    {
        // A face that runs on down to the ground belongs to a support.
        var near = _sides.OrderBy(side => (side.At - start).Plan.Length)
            .Where(side =>
                !Cell.At(side.At)
                    .Around(3)
                    .Any(cell => _supports[cell].Any(wall => Math.Abs(wall.Mean.Normal.Dot(side.Mean.Normal)) > 0.95)))
            .TakeWhile((side, i) => i < 500 || (side.At - start).Plan.Length < 15)
            .ToList();

        var turns = near.ConvertAll(side => Turn(new(1, 0), side));
        double Support(double angle)
        {
            var sum = 0.0;
            foreach (var turn in turns)
            {
                var apart = Math.Abs(turn - angle);
                sum += Math.Max(0, 0.15 - Math.Min(apart, Math.PI - apart));
            }

            return sum;
        }

        // Stations grow eastward, whatever the order of the points.
        return near.Count < Fewest
            ? Moments.Of(_tops.Select(top => top.At)).InPlan().Direction
            : Vec2.FromAngle(new Interval(-Math.PI / 2, Math.PI / 2).Steps(0.035).MaxBy(Support));
    }

    /// <summary>A point each metre, up to the deck's end.</summary>
    private IEnumerable<Vec3> Follow(Vec3 at, Vec2 heading)
    {
        for (var (steps, slope) = (0, 0.0); steps < _tops.Count; steps++)
        {
            var frame = new PlanFrame(at + heading.WithZ(slope) / 2, heading);
            bool IsNear(Surfel surfel) =>
                frame.Local(surfel.At) is { X: > -Window and < Window, Y: > -Widest and < Widest, Z: > -5 and < 5 };
            var (tops, turns) = (_tops.FindAll(IsNear), _sides.Where(IsNear).Select(side => Turn(frame.Heading, side)).ToList());
            if (steps > 1 && !tops.Exists(top => frame.Local(top.At).X > -1))
            {
                break;
            }

            turns.RemoveAll(turn => Math.Abs(turn) > 0.2);
            heading = turns.Count < Fewest ? heading : heading.Turned(turns.Median());

            // Where only the underside was seen, the highest part of it is the slab's; girders may be haunched.
            var high = tops.Select(top => top.At.Z).Quantile(0.75) - 1.2;
            var slopes = tops.Where(top => top.At.Z > high).Select(top => frame.LocalDirection(top.Mean.Normal)).Select(n => -n.X / n.Z);
            slope = tops.Count < 3 * Fewest ? slope : slopes.Median();
            yield return at += heading.WithZ(slope);
        }
    }

    private DeckFrame Straightened(DeckFrame frame)
    {
        var (sides, tops) = (frame.Place(_sides).FindAll(side => Math.Abs(side.Local.Normal.X) < 0.15), frame.Place(_tops));
        var (level, middle) = (tops.Select(top => top.At.Z).Median(), tops.Select(top => top.At.Y).Median());
        var sideways = Misfits(sides, at => (int)Math.Floor(at.Z / 0.15), at => at.Y);
        var upward = Misfits(tops, at => (int)Math.Floor(at.Y / 0.25), at => at.Z);
        double Tilt(int i)
        {
            var halves = upward[i].GroupBy(each => each.Offset > middle).Where(half => half.Count() >= Fewest).ToList();
            return halves is [var a, var b]
                ? (a.Select(each => each.Away).Median() - b.Select(each => each.Away).Median())
                    / (a.Average(each => each.Offset) - b.Average(each => each.Offset))
                : double.NaN;
        }

        double[] Along(Func<int, double> value, double scale) => Array.ConvertAll(
            Smoothing.Smooth([.. frame.Roll.Select((_, i) => value(i))], scale), smooth => double.IsNaN(smooth) ? 0 : smooth);
        static double Usual(IEnumerable<double> values) => values.Skip(Fewest).Any() ? values.Median() : double.NaN;
        var tilt = Along(Tilt, 5);
        var left = Along(i => Usual(sideways[i].Select(each => each.Away)), 2);
        var up = Along(i => Usual(upward[i].Select(each => each.Away - tilt[i] * (each.Offset - middle))), 2);
        var route = Route.Through([.. left.Select((_, i) => frame.OnMap(new(i, middle + left[i], level + up[i])))]);
        var roll = frame.Roll.Zip(tilt, (a, b) => a + b).ToArray();
        return new(route, [.. Enumerable.Range(0, route.Vertices.Length).Select(i => Smoothing.Interpolate(roll, i))]);
    }
}

using System.Runtime.CompilerServices;
using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Concrete.Fitting;

/// <summary>An outline, counter-clockwise in X and Y, whose corners may move evenly with Z.</summary>
/// <param name="Corners">Where Z is 0.</param>
/// <param name="Rates">Of each corner.</param>
internal sealed record Walls(Vec2[] Corners, Vec2[] Rates)
{
    // Metres: at each end of a side, where points may be the next side's; and the least reach.
    private const double Margin = 0.02, Close = 0.02;

    public Walls(Vec2[] corners)
        : this(corners, new Vec2[corners.Length])
    {
    }

    public bool IsPrism => Array.TrueForAll(Rates, rate => rate == default);

    public Vec2[] At(double z) => [.. Corners.Zip(Rates, (corner, rate) => corner + rate * z)];

    public double DistanceTo(Vec3 point) => Nearest(new(point, default)).Distance;

    /// <summary>A root mean square in which no point counts for more than a limit.</summary>
    public double Misfit(IEnumerable<Sample> samples, double limit)
    {
        var (sum, count) = (0.0, 0);
        foreach (var sample in samples)
        {
            var distance = Math.Min(limit, DistanceTo(sample.At));
            (sum, count) = (sum + distance * distance, count + 1);
        }

        return Math.Sqrt(sum / Math.Max(1, count));
    }

    /// <summary>Each side moved onto the points that face its way, from within a reach that shrinks. A side without points stays.</summary>
    public Walls Fitted(IReadOnlyList<Sample> samples, double reach, bool tapers = false)
    {
        var walls = this;
        for (var last = 2; last > 0; last -= reach <= Close ? 1 : 0, reach = Math.Max(Close, 0.6 * reach))
        {
            walls = walls.Step(samples, reach, tapers);
        }

        return walls;
    }

    /// <summary>
    /// The least move of a corner that shifts its two sides by so much. Sides that are nearly in line leave it where it is.
    /// </summary>
    private static Vec2 Move(Vec2 first, double byFirst, Vec2 second, double bySecond)
    {
        var (cosine, damped) = (first.Dot(second), 1.003);
        return (first * (damped * byFirst - cosine * bySecond) + second * (damped * bySecond - cosine * byFirst))
            / (damped * damped - cosine * cosine);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Side, double Distance, double Along, double Out, double Length) Nearest(Sample sample)
    {
        var best = (Side: -1, Distance: double.PositiveInfinity, Along: 0.0, Out: 0.0, Length: 0.0);
        var (from, isFlat) = (Corners.Length > 0 ? Corners[0] + Rates[0] * sample.At.Z : default, sample.IsFlat);
        for (var i = 0; i < Corners.Length; i++)
        {
            var next = i + 1 < Corners.Length ? i + 1 : 0;
            var to = Corners[next] + Rates[next] * sample.At.Z;
            var (side, away) = (to - from, sample.At.Plan - from);
            from = to;

            // The distance from its line rules most sides out, without a root.
            if (away.Cross(side) * away.Cross(side) > best.Distance * best.Distance * side.Dot(side))
            {
                continue;
            }

            var length = side.Length + 1e-12;
            var (along, outward) = (away.Dot(side) / length - length / 2, away.Cross(side) / length);
            var distance = new Vec2(double.MaxNative(0, Math.Abs(along) - length / 2), outward).Length;
            if (distance < best.Distance && (!isFlat || Math.Abs(sample.Normal.Plan.Cross(side)) > 0.7 * length))
            {
                best = (i, distance, along, outward, length);
            }
        }

        return best;
    }

    private Walls Step(IReadOnlyList<Sample> samples, double reach, bool tapers)
    {
        var fits = Array.ConvertAll(Corners, _ => new LeastSquares(3));
        foreach (var sample in samples)
        {
            if (Nearest(sample) is var (side, distance, along, outward, length)
                && distance < reach
                && Math.Abs(along) < length / 2 - Margin)
            {
                fits[side].Add([1, along, tapers ? sample.At.Z : 0], outward);
            }
        }

        // Points that spread less than a few centimetres hardly turn a side.
        var sides = fits.Select((fit, i) => (
            Side: Corners[(i + 1) % Corners.Length] - Corners[i],
            By: fit.Count < 3 ? new double[3] : fit.Solve(0, 0.03, 0.05))).ToArray();
        Vec2[] Moved(Vec2[] values, Func<double[], double, double> shift) => [.. values.Select((value, i) =>
        {
            var (before, after) = (sides[(i + sides.Length - 1) % sides.Length], sides[i]);
            static Vec2 Outward(Vec2 side) => side.Left / -(side.Length + 1e-12);
            return value
                + Move(
                    Outward(before.Side),
                    shift(before.By, before.Side.Length / 2),
                    Outward(after.Side),
                    shift(after.By, after.Side.Length / -2));
        })];
        var moved = new Walls(Moved(Corners, (by, along) => by[0] + by[1] * along), Moved(Rates, (by, _) => by[2]));
        return Polygon.IsSimple(moved.Corners) && Polygon.Area(moved.Corners) > 0 ? moved : this;
    }
}

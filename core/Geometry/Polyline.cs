namespace InfraTwin.Geometry;

internal static class Polyline
{
    // Leaves room for rounding to millimetres.
    private const double LongestChord = 0.995;

    // However steep a curve is, it must come to its end.
    private const double ShortestStep = 0.01;

    /// <summary>Parameters, from start to end, at which a curve's points are at most a metre apart.</summary>
    public static List<double> Parameters(Interval range, Func<double, Vec3> curve)
    {
        var parameters = new List<double> { range.Start };
        var last = curve(range.Start);
        while (parameters[^1] < range.End)
        {
            // The last two steps share what is left, so that neither is a sliver.
            var left = range.End - parameters[^1];
            var step = left > 2 * LongestChord ? LongestChord : left > LongestChord ? left / 2 : left;
            var next = curve(parameters[^1] + step);
            while ((next - last).Length > LongestChord && step > ShortestStep)
            {
                step = Math.Max(ShortestStep, step * 0.999 * LongestChord / (next - last).Length);
                next = curve(parameters[^1] + step);
            }

            parameters.Add(step == left ? range.End : parameters[^1] + step);
            last = next;
        }

        return parameters;
    }

    /// <summary>A curve's points, at most a metre apart.</summary>
    public static Vec3[] Of(Interval range, Func<double, Vec3> curve) => [.. Parameters(range, curve).Select(curve)];

    public static double Length(IReadOnlyList<Vec3> points) => points.Zip(points.Skip(1), (a, b) => (b - a).Length).Sum();

    /// <summary>The fewest of the points, near enough, that keep the rest within a tolerance (Douglas and Peucker).</summary>
    public static List<Vec3> Simplified(IReadOnlyList<Vec3> points, double tolerance)
    {
        var kept = new List<Vec3> { points[0] };
        var ends = new Stack<int>(points.Count > 1 ? [points.Count - 1] : []);
        for (var start = 0; ends.TryPeek(out var end);)
        {
            var (furthest, most, direction) = (0, tolerance, (points[end] - points[start]).Unit);
            for (var i = start + 1; i < end; i++)
            {
                var distance = (points[i] - points[start]).Cross(direction).Length;
                (furthest, most) = distance > most ? (i, distance) : (furthest, most);
            }

            if (furthest > 0)
            {
                ends.Push(furthest);
            }
            else
            {
                kept.Add(points[start = ends.Pop()]);
            }
        }

        return kept;
    }

    /// <summary>The plan distance from a point to the nearest place on the polyline.</summary>
    public static double DistanceInPlan(IReadOnlyList<Vec3> points, Vec2 point)
    {
        var least = (points[0].Plan - point).Length;
        for (var i = 1; i < points.Count; i++)
        {
            var (chord, away) = ((points[i] - points[i - 1]).Plan, point - points[i - 1].Plan);
            var share = Math.Clamp(away.Dot(chord) / (chord.Dot(chord) + double.Epsilon), 0, 1);
            least = Math.Min(least, (away - chord * share).Length);
        }

        return least;
    }
}

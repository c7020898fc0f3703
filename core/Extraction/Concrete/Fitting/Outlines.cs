using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Concrete.Fitting;

/// <summary>First guesses at a section, with few corners, counter-clockwise.</summary>
internal static class Outlines
{
    public static Vec2[] Rectangle(Interval x, Interval y) =>
        [.. Polygon.Rectangle(x.Length, y.Length).Select(corner => corner + new Vec2(x.Middle, y.Middle))];

    /// <summary>Without the outermost, which may be stray.</summary>
    public static Interval Extent(this IEnumerable<double> values, double share = 0.002)
    {
        var all = values.ToArray();
        return new(Statistics.QuantileShuffling(all, share), Statistics.QuantileShuffling(all, 1 - share));
    }

    /// <summary>From the least to the greatest Y of an outline at an X, or at the nearest that it has.</summary>
    public static Interval Cut(this Vec2[] outline, double x)
    {
        var width = outline.Select(corner => corner.X).Extent(0).Widened(-1e-6);
        x = Math.Min(Math.Max(x, width.Start), width.End);
        return outline.Zip([.. outline[1..], outline[0]])
            .Where(side => side.First.X <= x != side.Second.X <= x)
            .Select(side => double.Lerp(side.First.Y, side.Second.Y, (x - side.First.X) / (side.Second.X - side.First.X)))
            .Extent(0);
    }

    public static List<Vec2> Simplified(IEnumerable<Vec2> line, double tolerance) =>
        Polyline.Simplified([.. line.Select(point => point.WithZ(0))], tolerance).ConvertAll(point => point.Plan);

    /// <summary>The convex hull, with the corners restored that a scan rounds off.</summary>
    public static Vec2[] Around(IEnumerable<Vec2> points, double tolerance)
    {
        var sorted = points.OrderBy(point => point.X).ThenBy(point => point.Y).ToList();
        var ring = Reduced([.. Chain(sorted), .. Chain(Enumerable.Reverse(sorted))], tolerance).ToList();
        for (var i = ring.Count - 1; i >= 0 && ring.Count > 4; i--)
        {
            var (before, from, to, after) = (
                ring[(i + ring.Count - 1) % ring.Count],
                ring[i],
                ring[(i + 1) % ring.Count],
                ring[(i + 2) % ring.Count]);
            var corner = from + (from - before) * ((to - from).Cross(after - to) / (from - before).Cross(after - to));
            if ((from - before).Unit.Cross((after - to).Unit) > 0.5 && (corner - from).Cross((to - from).Unit) < 3 * tolerance)
            {
                ring[(i + 1) % ring.Count] = corner;
                ring.RemoveAt(i);
            }
        }

        return [.. ring];
    }

    /// <summary>Without the corners that lie within a tolerance of the line between their neighbours.</summary>
    public static Vec2[] Reduced(List<Vec2> ring, double tolerance)
    {
        double Height(int i)
        {
            var before = ring[(i + ring.Count - 1) % ring.Count];
            var chord = ring[(i + 1) % ring.Count] - before;
            return Math.Abs(chord.Cross(ring[i] - before)) / (chord.Length + 1e-12);
        }

        while (ring.Count > 4 && Enumerable.Range(0, ring.Count).MinBy(Height) is var least && Height(least) < tolerance)
        {
            ring.RemoveAt(least);
        }

        return [.. ring];
    }

    /// <summary>One half of Andrew's hull, without its last point.</summary>
    private static List<Vec2> Chain(IEnumerable<Vec2> sorted)
    {
        var chain = new List<Vec2>();
        foreach (var point in sorted)
        {
            while (chain is [.., var a, var b] && (b - a).Cross(point - a) <= 0)
            {
                chain.RemoveAt(chain.Count - 1);
            }

            chain.Add(point);
        }

        return chain[..^1];
    }
}

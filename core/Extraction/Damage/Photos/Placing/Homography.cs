using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Damage.Photos.Placing;

/// <summary>How a pinhole camera maps one plane to another: the three rows of a matrix.</summary>
internal sealed record Homography(double[] Rows)
{
    // Of a triangle's longest side. With less height, its corners are on one line.
    private const double LeastHeight = 0.02;

    /// <summary>By least squares. Null unless four of the pairs have no three on a line, on either side.</summary>
    public static Homography? Fit(IReadOnlyList<(Vec2 From, Vec2 To)> pairs)
    {
        if (!Spans([.. pairs.Select(pair => pair.From)]) || !Spans([.. pairs.Select(pair => pair.To)]))
        {
            return null;
        }

        // About their centres, at unit size, the equations are well conditioned and the last entry cannot be zero.
        var ((a, s), (b, t)) = (Spread(pairs.Select(pair => pair.From)), Spread(pairs.Select(pair => pair.To)));
        var fit = new LeastSquares(8);
        foreach (var ((x, y), (u, v)) in pairs.Select(pair => ((pair.From - a) / s, (pair.To - b) / t)))
        {
            fit.Add([x, y, 1, 0, 0, 0, -u * x, -u * y], u);
            fit.Add([0, 0, 0, x, y, 1, -v * x, -v * y], v);
        }

        return new(
            Product([t, 0, b.X, 0, t, b.Y, 0, 0, 1], Product([.. fit.Solve(), 1], [1 / s, 0, -a.X / s, 0, 1 / s, -a.Y / s, 0, 0, 1])));
    }

    /// <summary>Null beyond the horizon.</summary>
    public Vec2? Map(Vec2 point)
    {
        double Row(int row) => Rows[3 * row] * point.X + Rows[3 * row + 1] * point.Y + Rows[3 * row + 2];
        return Row(2) > 1e-3 ? new Vec2(Row(0), Row(1)) / Row(2) : null;
    }

    private static (Vec2 Centre, double Size) Spread(IEnumerable<Vec2> points)
    {
        var centre = new Vec2(points.Average(point => point.X), points.Average(point => point.Y));
        return (centre, points.Average(point => (point - centre).Length));
    }

    private static double[] Product(double[] outer, double[] inner) =>
        [.. Enumerable.Range(0, 9).Select(i => Enumerable.Range(0, 3).Sum(k => outer[i / 3 * 3 + k] * inner[3 * k + i % 3]))];

    /// <summary>Four such points exist unless one line holds all but one. That line would hold two corners of a wide triangle.</summary>
    private static bool Spans(Vec2[] points)
    {
        if (points.Length < 4)
        {
            return false;
        }

        var a = points.MaxBy(point => (point - points[0]).Length);
        var b = points.MaxBy(point => (point - a).Length);
        var c = points.MaxBy(point => Math.Abs((b - a).Cross(point - a)));
        var tolerance = LeastHeight * Math.Max(Math.Abs((b - a).Unit.Cross(c - a)), (b - a).Length / 10);
        return new[] { (a, b), (b, c), (c, a) }.All(side =>
            points.Distinct().Count(point => Math.Abs((side.Item2 - side.Item1).Unit.Cross(point - side.Item1)) > tolerance) >= 2);
    }
}

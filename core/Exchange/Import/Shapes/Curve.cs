using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Import.Shapes;

/// <summary>A curve as a polyline, with the curve's own parameter at each point. That never falls.</summary>
internal sealed record Curve(Vec3[] Points, double[] Parameters)
{
    public Interval Range => new(Parameters[0], Parameters[^1]);

    /// <summary>With a parameter that runs evenly over its points.</summary>
    public static Curve Over(Vec3[] points, double range) =>
        new(points, [.. Enumerable.Range(0, points.Length).Select(i => range * i / Math.Max(1, points.Length - 1))]);

    public static Curve Joined(IReadOnlyList<Curve> parts)
    {
        var (parameters, reached) = (new List<double>(), 0.0);
        foreach (var part in parts)
        {
            parameters.AddRange(part.Parameters.Select(parameter => reached + parameter - part.Range.Start));
            reached += part.Range.Length;
        }

        return new([.. parts.SelectMany(part => part.Points)], [.. parameters]);
    }

    public Curve Reversed() => new([.. Enumerable.Reverse(Points)], [.. Enumerable.Reverse(Parameters).Select(parameter => -parameter)]);

    /// <summary>Without points that repeat the one before.</summary>
    public Vec3[] Path() => [.. Points.Where((point, i) => i == 0 || (point - Points[i - 1]).Length > Booleans.Flush)];

    /// <summary>Nor does it end on its first.</summary>
    public Vec3[] Loop() => Path() is [var first, .., var last] path && (last - first).Length <= Booleans.Flush ? path[..^1] : Path();

    /// <summary>The same with its length for a parameter.</summary>
    public Curve ByLength()
    {
        var (path, length) = (Path(), 0.0);
        return new(path, [.. path.Select((point, i) => length += (point - path[Math.Max(0, i - 1)]).Length)]);
    }

    /// <summary>The chord that holds a parameter, or else the first or the last.</summary>
    public int ChordAt(double parameter) =>
        Math.Clamp(Array.BinarySearch(Parameters, parameter) is var found && found >= 0 ? found : ~found - 1, 0, Points.Length - 2);

    public Vec3 At(double parameter)
    {
        var i = ChordAt(parameter);
        var span = Parameters[i + 1] - Parameters[i];
        return Vec3.Lerp(Points[i], Points[i + 1], span > 0 ? (parameter - Parameters[i]) / span : 0);
    }

    public double ParameterNear(Vec3 point) => Enumerable.Range(0, Points.Length - 1)
        .Select(i => (i, Along: Points[i + 1] - Points[i]))
        .Select(c => double.Lerp(
            Parameters[c.i], Parameters[c.i + 1], Math.Clamp((point - Points[c.i]).Dot(c.Along) / (c.Along.Dot(c.Along) + 1e-30), 0, 1)))
        .MinBy(parameter => (At(parameter) - point).Length);

    /// <summary>It runs backwards if the second parameter is the lesser.</summary>
    public Curve Between(double from, double to)
    {
        var (low, high) = Range.Intersect(new(Math.Min(from, to), Math.Max(from, to)));
        double[] parameters = [low, .. Parameters.Where(parameter => parameter > low && parameter < high), high];
        var part = new Curve(Array.ConvertAll(parameters, At), parameters);
        return from <= to ? part : part.Reversed();
    }
}

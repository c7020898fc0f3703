using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Import.Shapes;

/// <summary>Turns curves into chords that keep within <see cref="Evaluation.Sag"/> of them.</summary>
internal static class Arcs
{
    /// <summary>Chords of a whole circle.</summary>
    public const int Fewest = 24, Most = 4096;

    /// <summary>From the first to the last, whichever is greater. A whole circle has a corner on each of its axes.</summary>
    public static double[] Angles(double radius, double from, double to)
    {
        var chords = Math.Clamp(Math.PI / Math.Acos(Math.Max(0, 1 - Evaluation.Sag / radius)), Fewest, Most);
        var count = (int)Math.Clamp(Math.Ceiling(Math.Ceiling(chords / 4) * 4 * Math.Abs(to - from) / Math.Tau - 1e-6), 1, Most);
        return [.. Enumerable.Range(0, count + 1).Select(i => double.Lerp(from, to, (double)i / count))];
    }

    public static Vec3[] Ellipse(double a, double b) =>
        Array.ConvertAll(Angles(Math.Max(a, b), 0, Math.Tau)[..^1], angle => new Vec3(a * Math.Cos(angle), b * Math.Sin(angle), 0));

    /// <summary>From the first point by the second to the third. Three in a line stay as they are.</summary>
    public static Vec3[] Through(Vec3 start, Vec3 middle, Vec3 end)
    {
        var (a, b) = (middle - start, end - start);
        var normal = a.Cross(b);
        if (normal.Length <= 1e-9 * a.Length * b.Length)
        {
            return [start, middle, end];
        }

        var x = (b * a.Dot(a) - a * b.Dot(b)).Cross(normal) / (-2 * normal.Dot(normal));
        var y = normal.Unit.Cross(x);
        var sweep = (Math.Atan2((b + x).Dot(y), (b + x).Dot(x)) + Math.Tau) % Math.Tau;
        return [.. Angles(x.Length, 0, sweep)[..^1].Select(angle => start + x * (Math.Cos(angle) - 1) + y * Math.Sin(angle)), end];
    }

    /// <summary>What takes the place of a corner that is rounded, as far as the points before and after it allow.</summary>
    public static Vec3[] Fillet(Vec3 before, Vec3 corner, Vec3 after, double radius)
    {
        var (back, on) = ((before - corner).Unit, (after - corner).Unit);
        var half = Math.Acos(Math.Clamp(back.Dot(on), -1, 1)) / 2;
        var cut = Math.Min(radius / Math.Tan(half), Math.Min((before - corner).Length, (after - corner).Length));
        return cut > 1e-6
            ? Through(corner + back * cut, corner + (back + on).Unit * (cut * (1 - Math.Sin(half)) / Math.Cos(half)), corner + on * cut)
            : [corner];
    }

    /// <summary>Parameters of a curve, or of several that run together: the given ones, and as many between them as it takes.</summary>
    public static IEnumerable<double> Refined(IReadOnlyList<double> given, Func<double, Vec3[]> curves)
    {
        IEnumerable<double> Between(double from, Vec3[] first, double to, Vec3[] last, int halvings)
        {
            bool Strays(double share) => curves(double.Lerp(from, to, share)).Index()
                .Any(point => (point.Item - Vec3.Lerp(first[point.Index], last[point.Index], share)).Length > Evaluation.Sag);
            if (halvings == 0 || !Strays(0.5) && !Strays(0.25))
            {
                return [to];
            }

            var (half, middle) = ((from + to) / 2, curves((from + to) / 2));
            return Between(from, first, half, middle, halvings - 1).Concat(Between(half, middle, to, last, halvings - 1));
        }

        return given.Zip(given.Skip(1)).SelectMany(span => Between(span.First, curves(span.First), span.Second, curves(span.Second), 10))
            .Prepend(given[0]);
    }
}

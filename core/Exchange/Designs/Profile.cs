using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;

namespace InfraTwin.Exchange.Designs;

/// <summary>A point at which two grades meet, with the lengths of its parabola before and after it, or the radius of its circle.</summary>
internal readonly record struct Pvi(double Station, double Height, double Before = 0, double After = 0, double Radius = 0);

internal static class Profile
{
    // Metres: by which parabolas may stray from a circle; and the shortest segment worth having.
    private const double Tolerance = 0.0002, Shortest = 1e-5;

    /// <summary>A plan with a profile of grades and parabolas, cut or carried on to the plan's length. None makes it level.</summary>
    public static Alignment Over(IReadOnlyList<HorizontalSegment> plan, List<Pvi> points)
    {
        var length = plan.Count > 0 ? plan.Sum(segment => segment.Length) : throw new InvalidDataException("it has no element in plan");
        points = [.. points.Where((point, i) => i + 1 == points.Count || Math.Abs(points[i + 1].Station - point.Station) > Shortest)];
        points = points.Count < 2 ? [new(0, points.FirstOrDefault().Height), new(length, points.FirstOrDefault().Height)] : points;
        static bool Follows(Pvi a, Pvi b) => b.Station > a.Station && Math.Abs(Grade(a, b)) <= 1;
        static bool IsSane(Pvi p) => new[] { p.Station, p.Height, p.Before, p.After, p.Radius }.All(value => Math.Abs(value) < 1e9);
        if (points.Zip(points.Skip(1), Follows).Contains(false) || !points.TrueForAll(IsSane))
        {
            throw new InvalidDataException("its profile runs backward, is steeper than 100%, or has a value that is no number");
        }

        Pvi Carried(Pvi end, Pvi next, double station) => new(station, end.Height + Grade(end, next) * (station - end.Station));
        List<Pvi> plain =
        [
            Carried(points[0], points[1], Math.Min(points[0].Station, -1)),
            .. points[1..^1].SelectMany((point, i) => point.Radius == 0 ? [point] : Parabolas(points[i], point, points[i + 2])),
            Carried(points[^1], points[^2], Math.Max(points[^1].Station, length + 1)),
        ];
        return new(plan, new Alignment(plan, Segments(plain)).Part(new(0, length)).Vertical);
    }

    private static double Grade(Pvi a, Pvi b) => (b.Height - a.Height) / (b.Station - a.Station);

    private static List<VerticalSegment> Segments(List<Pvi> points)
    {
        var (segments, reached) = (new List<VerticalSegment>(), points[0].Station);
        for (var i = 1; i < points.Count; i++)
        {
            // Rounding may make neighbouring curves overlap a little.
            var (point, next) = (points[i], points[Math.Min(i + 1, points.Count - 1)]);
            var before = Math.Clamp(point.Before, 0, Math.Max(0, point.Station - reached));
            var after = Math.Clamp(point.After, 0, Math.Max(0, next.Station - point.Station));
            var (arriving, leaving) = (Grade(points[i - 1], point), after > 0 ? Grade(point, next) : 0);
            var grade = new VerticalSegment(
                reached,
                point.Station - before - reached,
                point.Height - arriving * (point.Station - reached),
                arriving,
                arriving);
            var first = grade.Then(before, (arriving * before + leaving * after) / (before + after));
            VerticalSegment[] curve = before + after <= Shortest ? []
                : Math.Abs(before - after) < 1e-4 ? [grade.Then(before + after, leaving)]
                : [first, first.Then(after, leaving)];
            segments.AddRange(curve.Prepend(grade).Where(segment => segment.Length > Shortest));
            reached = point.Station + after;
        }

        return segments;
    }

    /// <summary>As few parabolas as follow a circle, each over an equal part of its turn.</summary>
    private static List<Pvi> Parabolas(Pvi previous, Pvi point, Pvi next)
    {
        var (from, to) = (Math.Atan(Grade(previous, point)), Math.Atan(Grade(point, next)));
        var radius = Math.CopySign(point.Radius, to - from);
        var touch = new Vec2(point.Station, point.Height) - Vec2.FromAngle(from) * (radius * Math.Tan((to - from) / 2));
        Vec2 On(double slope) => touch + (Vec2.FromAngle(from).Left - Vec2.FromAngle(slope).Left) * radius;
        for (var count = 1; ; count *= 2)
        {
            var (turn, pieces, error) = ((to - from) / count, new List<Pvi>(), 0.0);
            for (var i = 0; i < count; i++)
            {
                var (a, b, tangent) = (from + i * turn, from + (i + 1) * turn, radius * Math.Tan(turn / 2));
                var (meet, half) = (On(a) + Vec2.FromAngle(a) * tangent, tangent * Math.Min(Math.Cos(a), Math.Cos(b)));
                var parabola = new VerticalSegment(meet.X - half, 2 * half, meet.Y - half * Math.Tan(a), Math.Tan(a), Math.Tan(b));
                error = new Interval(0, 1).Steps(0.125).Select(share => On(a + share * turn))
                    .Select(on => Math.Abs(parabola.HeightAt(on.X - parabola.Station) - on.Y)).Append(error).Max();
                pieces.Add(new(meet.X, meet.Y, half, half));
            }

            if (!(error > Tolerance) || count == 64)
            {
                return pieces;
            }
        }
    }
}

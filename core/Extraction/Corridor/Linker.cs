using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Corridor;

/// <summary>How a line along a corridor may run on. Lengths are metres.</summary>
/// <param name="Aside">By which its next point may miss the line's course sideways.</param>
/// <param name="Up">Likewise in height.</param>
/// <param name="Bending">What both gain with each metre to that point.</param>
/// <param name="Steepest">Its greatest slope against the route.</param>
/// <param name="Gaps">The longest gap after a single point, and after a line of any length.</param>
internal sealed record LinkRule(double Aside, double Up, double Bending, double Steepest, Interval Gaps);

/// <summary>Links points that were found row by row into lines, such as rails, tracks and wires.</summary>
internal static class Linker
{
    // Metres behind a line's end from which its course is taken.
    private const double Baseline = 4;

    /// <param name="items">Those of one row have the same station.</param>
    /// <param name="place">Station, offset and height.</param>
    /// <param name="rule">What may be linked.</param>
    public static List<List<T>> Link<T>(IEnumerable<T> items, Func<T, Vec3> place, LinkRule rule)
    {
        var (lines, open) = (new List<List<T>>(), new List<List<T>>());
        foreach (var row in items.GroupBy(item => place(item).X).OrderBy(row => row.Key))
        {
            open.RemoveAll(line =>
                row.Key - place(line[^1]).X > Math.Min(rule.Gaps.End, rule.Gaps.Start + place(line[^1]).X - place(line[0]).X));
            var (points, offers) = (row.ToList(), new List<(bool IsYoung, double Miss, int Line, int Point)>());
            var places = points.ConvertAll(point => place(point));
            foreach (var (i, line) in open.Index())
            {
                var last = place(line[^1]);
                var course = last - place(line[Math.Max(0, line.FindLastIndex(item => last.X - place(item).X >= Baseline))]);
                var gap = row.Key - last.X;
                var expected = course.X > 0 ? last + course * (gap / course.X) : last;
                var leeway = gap * Math.Min(rule.Steepest, rule.Bending + rule.Aside / (2 * course.X));
                for (var j = 0; j < places.Count; j++)
                {
                    var miss = places[j] - expected;
                    if (Math.Abs(miss.Y) < rule.Aside + leeway && Math.Abs(miss.Z) < rule.Up + leeway)
                    {
                        offers.Add((course.X < Baseline, double.Hypot(miss.Y, miss.Z), i, j));
                    }
                }
            }

            var (served, taken) = (new bool[open.Count], new bool[points.Count]);
            foreach (var (_, _, line, point) in offers.Order().Where(offer => !served[offer.Line] && !taken[offer.Point]))
            {
                open[line].Add(points[point]);
                served[line] = taken[point] = true;
            }

            var begun = points.Where((_, j) => !taken[j]).Select(point => new List<T> { point }).ToList();
            lines.AddRange(begun);
            open.AddRange(begun);
        }

        return lines;
    }
}

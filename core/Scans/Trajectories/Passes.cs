using InfraTwin.Geometry;

namespace InfraTwin.Scans.Trajectories;

/// <summary>Finds the longest part of a drive that covers no road twice. All lengths are in metres.</summary>
internal static class Passes
{
    // Two passes of one road lie within these of each other. The legs of a hairpin soon part in height.
    private const double Beside = 25, Above = 2.5;

    // Running beside an earlier pass for less than this is a junction or a bend.
    private const double ShortestRepeat = 40;

    // Less road than this between two opposite passes is the turn itself.
    private const double LongestTurn = 150;
    private const double Spacing = 4;

    public static double Length(List<Vec3> path) => path.Zip(path.Skip(1), (a, b) => (b - a).Plan.Length).Sum();

    /// <summary>Of two that are about as long, the earlier.</summary>
    public static List<Vec3> Longest(IEnumerable<List<Vec3>> runs) =>
        runs.SelectMany(Within).Select(pass => (Path: pass, Length: Length(pass)))
            .Aggregate((best, next) => next.Length > 1.1 * best.Length ? next : best).Path;

    private static IEnumerable<List<Vec3>> Within(List<Vec3> run)
    {
        var marks = Marks(run);
        var repeats = Repeats(marks);
        var (start, best) = (0, (First: 0, Last: 0));
        double Span((int First, int Last) pass) => marks[pass.Last].Station - marks[pass.First].Station;
        void Offer(int last) => best = Span((start, last)) > 1.1 * Span(best) ? (start, last) : best;
        for (var i = 0; i < marks.Count; i++)
        {
            if (repeats[i] >= start)
            {
                var isTurn = marks[i].Heading.Dot(marks[repeats[i]].Heading) < 0 && Span((repeats[i], i)) < LongestTurn;
                Offer(isTurn ? repeats[i] : i - 1);
                start = isTurn ? i : repeats[i] + 1;
            }
        }

        if (marks.Count > 0)
        {
            Offer(marks.Count - 1);
        }

        yield return marks.Count == 0
            ? run
            : run[marks[best.First].Index..(best.Last == marks.Count - 1 ? run.Count : marks[best.Last].Index + 1)];
    }

    private static List<Mark> Marks(List<Vec3> run)
    {
        var (marks, station) = (new List<Mark>(), 0.0);
        for (var i = 0; i + 1 < run.Count; station += (run[i + 1] - run[i]).Plan.Length, i++)
        {
            if (marks.Count == 0 || station - marks[^1].Station >= Spacing)
            {
                marks.Add(new(i, station, run[i], (run[i + 1] - run[i]).Plan.Unit));
            }
        }

        return marks;
    }

    /// <summary>For each mark, the latest earlier one that it runs beside, in either direction; -1 for none.</summary>
    private static int[] Repeats(List<Mark> marks)
    {
        var (repeats, cells) = (new int[marks.Count], new Dictionary<(long, long), List<int>>());
        foreach (var (i, mark) in marks.Index())
        {
            var (x, y) = ((long)Math.Floor(mark.Place.X / Beside), (long)Math.Floor(mark.Place.Y / Beside));
            repeats[i] = Enumerable.Range(0, 9)
                .SelectMany(near => cells.GetValueOrDefault((x + near % 3 - 1, y + near / 3 - 1))?.TakeLast(200) ?? [])
                .Where(earlier => mark.RunsBeside(marks[earlier]))
                .Append(-1)
                .Max();
            (cells[(x, y)] = cells.GetValueOrDefault((x, y)) ?? []).Add(i);
        }

        for (var (first, end) = (0, 0); first < marks.Count; first = ++end)
        {
            while (end < marks.Count && repeats[end] >= 0)
            {
                end++;
            }

            if (end > first && marks[end - 1].Station - marks[first].Station < ShortestRepeat)
            {
                Array.Fill(repeats, -1, first, end - first);
            }
        }

        return repeats;
    }

    private readonly record struct Mark(int Index, double Station, Vec3 Place, Vec2 Heading)
    {
        public bool RunsBeside(Mark earlier)
        {
            var (apart, agreement) = (Place - earlier.Place, Heading.Dot(earlier.Heading));
            return (agreement < -0.9 || agreement > 0.9 && Station - earlier.Station > 3 * Beside)
                && Math.Abs(apart.Plan.Dot(Heading)) < 2 * Spacing
                && apart.Plan.Length < Beside
                && Math.Abs(apart.Z) < Above;
        }
    }
}

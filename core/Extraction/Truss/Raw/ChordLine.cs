using InfraTwin.Extraction.Corridor;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Truss.Raw;

/// <summary>What may be a chord in an elevation: the corners of its middle line, and its depth in metres.</summary>
internal sealed record ChordLine(Vec2[] Corners, double Depth)
{
    // Metres: the shallowest and deepest chord; the shortest clear stretch between two joints; and the longest that is hidden.
    private const double Shallowest = 0.09, Deepest = 1.3, Shortest = 0.5, LongestGap = 15;

    // Rise over run of the steepest chord, and the most that it changes at a joint.
    private const double Steepest = 0.6, Sharpest = 0.45;

    // A run's thickness takes the place of the offset, so that a line ends where a gusset or a diagonal begins.
    private static readonly LinkRule Even = new(Aside: 0.06, Up: 0.04, Bending: 0.02, Steepest: 0.5, Gaps: new(0.15, 0.35));

    public Interval Along => new(Corners[0].X, Corners[^1].X);

    public Vec2 At(double along) => new(along, Corners.At(along));

    /// <summary>The likeliest first: chains of straight, evenly deep stretches, weighed by their area.</summary>
    public static IEnumerable<ChordLine> In(Elevation elevation)
    {
        var stretches = Linker.Link(elevation.Runs().Where(run => run.Y is > Shallowest and < Deepest), run => run, Even)
            .Where(line => line[^1].X - line[0].X >= Shortest)
            .Select(Stretch.Of)
            .Where(stretch => Math.Abs(stretch.Slope) < Steepest)
            .OrderBy(stretch => stretch.Start.X)
            .ToList();
        while (stretches.Count > 0)
        {
            var best = new (double Area, int Before)[stretches.Count];
            foreach (var (i, stretch) in stretches.Index())
            {
                best[i] = Enumerable.Range(0, i)
                    .Where(j => stretch.Continues(stretches[j]))
                    .Select(j => (best[j].Area, j))
                    .Append((0, -1))
                    .Max();
                best[i].Area += (stretch.End.X - stretch.Start.X) * stretch.Depth;
            }

            var chain = new List<Stretch>();
            for (var i = Array.IndexOf(best, best.Max()); i >= 0; i = best[i].Before)
            {
                chain.Insert(0, stretches[i]);
            }

            var ends = chain.SelectMany(stretch => new[] { stretch.Start.WithZ(0), stretch.End.WithZ(0) }).ToList();
            var line = new ChordLine(
                [.. Polyline.Simplified(ends, 1.5 * Elevation.Cell).Select(corner => corner.Plan)],
                Statistics.WeightedMedian(chain.ConvertAll(stretch => (stretch.Depth, stretch.End.X - stretch.Start.X))));
            stretches.RemoveAll(other => chain.Contains(other)
                || line.Along.Contains(other.Start.X) && Math.Abs(line.At(other.Start.X).Y - other.Start.Y) < line.Depth);
            yield return line;
        }
    }

    private sealed record Stretch(Vec2 Start, Vec2 End, double Depth)
    {
        public double Slope => (End.Y - Start.Y) / (End.X - Start.X);

        public static Stretch Of(List<Vec3> runs)
        {
            var moments = Moments.Of(runs.Select(run => new Vec3(run.X - runs[0].X, run.Z, 0)));
            var course = moments.InPlan().Direction;
            Vec2 At(double along) => new(along, moments.Mean.Y + (along - runs[0].X - moments.Mean.X) * course.Y / course.X);
            return new(At(runs[0].X), At(runs[^1].X), runs.Select(run => run.Y).Median());
        }

        /// <summary>The line across the gap must lie between the two slopes, as it does at a corner.</summary>
        public bool Continues(Stretch before)
        {
            var (gap, rise) = Start - before.End;
            var slopes = new Interval(Math.Min(Slope, before.Slope) * gap, Math.Max(Slope, before.Slope) * gap);
            return gap is > 0 and < LongestGap && Math.Abs(Slope - before.Slope) < Sharpest && Math.Abs(Depth - before.Depth) < 0.12
                && slopes.Widened(0.08 + 0.01 * gap).Contains(rise);
        }
    }
}

using InfraTwin.Extraction.Corridor;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Paint;

/// <summary>
/// Chains the peaks of neighbouring windows, then goes back to the grid for where the paint begins and ends and how wide it is.
/// </summary>
internal static class StrokeTracer
{
    private const int MostSkippedWindows = 2;

    // Metres between a peak and where its chain was heading.
    private const double Gate = 0.12;

    // A row that is wholly paint or wholly bare scores a half, so a stroke or a gap in one needs three such rows.
    private const double SwitchCost = 0.75;

    /// <param name="grid">The pavement's intensity.</param>
    /// <param name="widths">Metres. Each filter finds paint from half to one and a half times its width.</param>
    /// <param name="options">The thresholds.</param>
    public static List<Stroke> Trace(PaintGrid grid, IReadOnlyList<double> widths, PaintOptions options) =>
    [
        .. Chains(Ridges.Find(grid, widths, options), Math.Max(Gate / grid.CellSize.Y, 2))
            .Where(chain => chain.Count > 1)
            .SelectMany(chain => Measure(grid, chain, options))
            .Where(stroke => stroke.Along.Length >= options.ShortestStroke && stroke.Contrast >= options.LeastContrast),
    ];

    private static List<List<Peak>> Chains(List<Peak>[] windows, double gate)
    {
        var (chains, open) = (new List<List<Peak>>(), new List<List<Peak>>());
        for (var window = 0; window < windows.Length; window++)
        {
            open.RemoveAll(chain => window - chain[^1].Window > MostSkippedWindows + 1);
            var free = windows[window];
            foreach (var chain in open.OrderByDescending(chain => chain.Count))
            {
                var (last, earlier) = (chain[^1], chain[Math.Max(0, chain.Count - 8)]);
                var expected = last.Column + (last.Column - earlier.Column) / (last.Window - earlier.Window + 2) * (window - last.Window);
                if (free.Count > 0
                    && free.MinBy(peak => Math.Abs(peak.Column - expected)) is var nearest
                    && Math.Abs(nearest.Column - expected) <= gate)
                {
                    chain.Add(nearest);
                    free.Remove(nearest);
                }
            }

            foreach (var peak in free)
            {
                chains.Add([peak]);
                open.Add(chains[^1]);
            }
        }

        return chains;
    }

    private static IEnumerable<Stroke> Measure(PaintGrid grid, List<Peak> chain, PaintOptions options)
    {
        double[] Series(Func<Peak, double> value)
        {
            var series = Enumerable.Repeat(double.NaN, chain[^1].Window - chain[0].Window + 1).ToArray();
            chain.ForEach(peak => series[peak.Window - chain[0].Window] = value(peak));
            return series;
        }

        var columns = Smoothing.Smooth(Series(peak => peak.Column), scale: 1.5);
        var background = Smoothing.FillGaps(Series(peak => peak.Background));

        // Windows at the ends of a dash are only partly painted, so the full rise is among the highest nearby.
        var rise = Smoothing.FillGaps(Statistics.RunningQuantile(Series(peak => peak.Rise), reach: 4, share: 0.7));
        var reach = chain.Select(peak => (double)peak.Reach).Median() + 0.5;
        var step = Ridges.RowsAStep(grid);
        double At(double[] series, double row) => Smoothing.Interpolate(series, row / step - 1 - chain[0].Window);

        var seen = new List<(int Row, double Paint)>();
        for (var row = Math.Max(0, (chain[0].Window - 1) * step); row < Math.Min(grid.Cells.Rows, (chain[^1].Window + 3) * step); row++)
        {
            var (tally, middle) = (default(Tally), At(columns, row + 0.5));
            for (
                var column = Math.Max(0, (int)Math.Round(middle - reach));
                column < Math.Min(grid.Cells.Columns, Math.Round(middle + reach));
                column++)
            {
                tally += grid.Cells[row, column];
            }

            if (tally.Count > 0)
            {
                seen.Add((row, Math.Clamp((tally.Mean - At(background, row)) / At(rise, row) - 0.5, -0.5, 1)));
            }
        }

        foreach (var (first, last) in PaintedRuns([.. seen.Select(row => row.Paint)]))
        {
            // The paint ends somewhere between its last row of points and the next.
            double Beyond(int from, int to) =>
                (uint)to < seen.Count ? Math.Min(Math.Abs(seen[to].Row - seen[from].Row) - 1, step) / 2.0 : 0;
            var rows = new Interval(seen[first].Row - Beyond(first, first - 1), seen[last].Row + 1 + Beyond(last, last + 1));
            var inside = chain.FindAll(peak => rows.Widened(step / 2.0).Contains((peak.Window + 1) * step));
            if (inside.Select(peak => peak.Prominence / peak.Background).Median() >= options.LeastContrast / 2)
            {
                var (width, paint) = Profile(grid, rows, reach + 3, row => (At(columns, row), At(background, row)));
                var stroke = new Stroke(
                    default,
                    [],
                    Math.Round(width * grid.CellSize.Y, 3),
                    Math.Round(inside.Select(peak => peak.Significance).Quantile(0.7), 2),
                    Math.Round(paint / Math.Max(0.5, inside.Average(peak => peak.Background)), 3));
                yield return stroke.Over(
                    new(grid.Origin.X + rows.Start * grid.CellSize.X, grid.Origin.X + rows.End * grid.CellSize.X),
                    along => grid.Origin.Y + At(columns, (along - grid.Origin.X) / grid.CellSize.X) * grid.CellSize.Y);
            }
        }
    }

    /// <summary>The runs that hold the most score, less a cost for each start and end (Viterbi's algorithm with two states).</summary>
    private static List<(int First, int Last)> PaintedRuns(double[] scores)
    {
        // How much better it is to be painted than bare at each row.
        var lead = new double[scores.Length];
        for (var i = 0; i < scores.Length; i++)
        {
            lead[i] = scores[i] + (i == 0 ? -SwitchCost : Math.Clamp(lead[i - 1], -SwitchCost, SwitchCost));
        }

        var (runs, painted) = (new List<(int First, int Last)>(), false);
        for (var i = scores.Length - 1; i >= 0; i--)
        {
            var wasPainted = painted;
            painted = lead[i] > (painted ? -SwitchCost : SwitchCost);
            if (painted && !wasPainted)
            {
                runs.Insert(0, (i, i));
            }
            else if (painted)
            {
                runs[0] = (i, runs[0].Last);
            }
        }

        return runs;
    }

    /// <summary>The width in cells and the rise of the box that matches the stroke's mean cross-profile.</summary>
    private static (double Width, double Rise) Profile(
        PaintGrid grid,
        Interval rows,
        double reach,
        Func<double, (double Column, double Background)> course)
    {
        // The course crosses the cells at a slant, which resolves the profile finer than a cell.
        const int BinsACell = 2;
        var bins = new (double Rise, int Count)[(int)(2 * reach * BinsACell) + 1];
        for (var row = (int)Math.Max(0, rows.Start); row < Math.Min(grid.Cells.Rows, rows.End); row++)
        {
            var (middle, background) = course(row + 0.5);
            for (
                var column = Math.Max(0, (int)Math.Ceiling(middle - reach));
                column < Math.Min(grid.Cells.Columns, middle + reach - 0.5);
                column++)
            {
                ref var bin = ref bins[(int)((column + 0.5 - middle + reach) * BinsACell)];
                var cell = grid.Cells[row, column];
                bin = (bin.Rise + cell.Sum - background * cell.Count, bin.Count + cell.Count);
            }
        }

        var profile = Smoothing.FillGaps([.. bins.Select(bin => bin.Rise / bin.Count)]);

        // Only the hump at the course counts: the other half of a double line may be in the profile too.
        var (first, last) = (bins.Length / 2, bins.Length / 2);
        var floor = 0.2 * profile[(first - BinsACell)..(first + BinsACell + 1)].Max();
        while (first > 0 && profile[first] > floor)
        {
            first--;
        }

        while (last + 1 < profile.Length && profile[last] > floor)
        {
            last++;
        }

        var hump = profile[first..(last + 1)];
        var rise = hump.Where(value => value >= 0.7 * hump.Max()).Median();
        return rise > 0 ? (hump.Sum(value => Math.Max(0, value)) / rise / BinsACell, rise) : (0, 0);
    }
}

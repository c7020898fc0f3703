using System.Runtime.CompilerServices;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Paint;

/// <summary>A place where one window of the grid is brighter than on both sides of it.</summary>
/// <param name="Window">Windows are a metre long, and start every half metre.</param>
/// <param name="Column">Of its middle; cell i spans i to i + 1.</param>
/// <param name="Reach">The filter that found it took this many cells to each side of the middle one.</param>
/// <param name="Background">The intensity beside it.</param>
/// <param name="Rise">Its intensity above the background.</param>
/// <param name="Significance">Its rise above the brighter side, in standard deviations of the surface's texture.</param>
/// <param name="Prominence">Its rise above the trend of the brighter side, which is none at the top of a ramp.</param>
internal readonly record struct Peak(
    int Window,
    double Column,
    int Reach,
    double Background,
    double Rise,
    double Significance,
    double Prominence);

/// <summary>
/// Finds intensity ridges. A ridge must be brighter than both of its flanks, which the edge of a patch is not. Its rise is
/// judged against the same filter's scatter at the same distance from the scanner, so no scale, offset or fall-off matters.
/// </summary>
internal static class Ridges
{
    public const double WindowStep = 0.5;

    // Columns that share one estimate of the scatter: wide enough that most of them are not paint.
    private const int BandColumns = 60;

    // Beyond this many points, the texture of the surface outweighs the noise of the scanner.
    private const double EnoughPoints = 50;

    // A ridge must be this plain for a dip in it to mean anything.
    private const double PartingSignificance = 8;

    // The 30% quantile of a normal distribution's magnitudes. A low quantile is not raised by the paint itself.
    private const double QuietShare = 0.3, QuietSigmas = 0.385;

    /// <summary>The peaks of each window.</summary>
    public static List<Peak>[] Find(PaintGrid grid, IReadOnlyList<double> widths, PaintOptions options)
    {
        using var sums = WindowSums(grid);
        var peaks = Enumerable.Range(0, sums.Rows).Select(_ => new List<Peak>()).ToArray();
        foreach (var width in widths)
        {
            var reach = (int)(width / grid.CellSize.Y / 2);
            var scatter = Scatter(sums, reach);
            for (var window = 0; window < sums.Rows; window++)
            {
                AddPeaks(sums.Row(window), window, reach, scatter, options, peaks[window]);
            }
        }

        return [.. peaks.Select(window => Strongest(window).SelectMany(peak => Parted(sums.Row(peak.Window), peak)).ToList())];
    }

    public static int RowsAStep(PaintGrid grid) => (int)Math.Round(WindowStep / grid.CellSize.X);

    /// <summary>For each window, the running sum over its columns.</summary>
    private static Raster<Tally> WindowSums(PaintGrid grid)
    {
        var step = RowsAStep(grid);
        var sums = new Raster<Tally>(Math.Max(0, grid.Cells.Rows / step - 1), grid.Cells.Columns + 1);
        for (var window = 0; window < sums.Rows; window++)
        {
            var running = sums.Row(window)[1..];
            for (var row = window * step; row < (window + 2) * step; row++)
            {
                var cells = grid.Cells.Row(row);
                for (var column = 0; column < cells.Length; column++)
                {
                    running[column] += cells[column];
                }
            }

            for (var column = 1; column < running.Length; column++)
            {
                running[column] += running[column - 1];
            }
        }

        return sums;
    }

    /// <summary>The standard deviation of <see cref="Filter.Score"/> on bare surface, in overlapping bands of columns.</summary>
    private static double[] Scatter(Raster<Tally> sums, int reach)
    {
        const int Stride = 3, Half = BandColumns / 2;
        var strips = Enumerable.Range(0, sums.Columns / Half + 1).Select(_ => new List<double>()).ToArray();
        for (var window = 0; window < sums.Rows; window += 2)
        {
            for (var column = window % Stride; column < sums.Columns - 1; column += Stride)
            {
                if (Filter.At(sums.Row(window), column, reach) is { IsSeen: true } filter)
                {
                    strips[column / Half].Add(Math.Abs(filter.Score(filter.Background)));
                }
            }
        }

        // The floor is for intensities so coarse that most cells are equal.
        return
        [
            .. Enumerable
                .Range(0, strips.Length + 1)
                .Select(band =>
                    double.MaxNumber(
                        PaintGrid.Level / 100,
                        strips[Math.Max(0, band - 1)..Math.Min(strips.Length, band + 1)].SelectMany(strip => strip).Quantile(QuietShare)
                            / QuietSigmas)),
        ];
    }

    private static void AddPeaks(ReadOnlySpan<Tally> sums, int window, int reach, double[] scatter, PaintOptions options, List<Peak> peaks)
    {
        for (var column = 0; column < sums.Length - 1; column++)
        {
            var filter = Filter.At(sums, column, reach);
            if (!filter.IsSeen || !filter.IsRidge(options.LeastContrast))
            {
                continue;
            }

            var significance = filter.Score(filter.Brighter) / Smoothing.Interpolate(scatter, column / (BandColumns / 2.0));
            if (significance >= options.LeastSignificance)
            {
                var (centroid, rise) = (Centroid(sums, column, reach + 1, filter.Brighter), filter.Middle.Mean - filter.Background);
                peaks.Add(new(window, centroid, reach, filter.Background, rise, significance, filter.Prominence(sums, column, reach)));
            }
        }
    }

    private static double Centroid(ReadOnlySpan<Tally> sums, int middle, int reach, double background)
    {
        double weight = 0, moment = 0;
        for (var column = Math.Max(0, middle - reach); column <= Math.Min(sums.Length - 2, middle + reach); column++)
        {
            var rise = double.MaxNumber(0, (sums[column + 1] - sums[column]).Mean - background);
            (weight, moment) = (weight + rise, moment + rise * (column + 0.5));
        }

        return moment / weight;
    }

    private static List<Peak> Strongest(List<Peak> peaks)
    {
        var kept = new List<Peak>();
        foreach (var peak in peaks.OrderByDescending(peak => peak.Significance))
        {
            if (kept.TrueForAll(other => Math.Abs(other.Column - peak.Column) > other.Reach + peak.Reach + 1))
            {
                kept.Add(peak);
            }
        }

        return kept;
    }

    /// <summary>The two lines of a double line spoil each other's flanks, so they are found as one wide ridge with a dark middle.</summary>
    private static Peak[] Parted(ReadOnlySpan<Tally> sums, Peak peak)
    {
        var (middle, reach) = ((int)Math.Round(peak.Column), peak.Reach + 2);
        if (peak.Reach < 2 || peak.Significance < PartingSignificance || middle < reach + 1 || middle + reach + 1 >= sums.Length)
        {
            return [peak];
        }

        // The rise of each two neighbouring cells, by the boundary between them.
        var rises = new double[2 * reach + 1];
        for (var i = 0; i < rises.Length; i++)
        {
            rises[i] = (sums[middle - reach + i + 1] - sums[middle - reach + i - 1]).Mean - peak.Background;
        }

        int Brightest(int first) => Enumerable.Range(first, reach).MaxBy(i => rises[i]);
        var (right, left) = (Brightest(0), Brightest(reach + 1));
        var (dimmer, gap) = (Math.Min(rises[right], rises[left]), rises[right..(left + 1)].Min());
        if (!(dimmer > peak.Rise && gap < 0.4 * dimmer))
        {
            return [peak];
        }

        Peak Line(int at)
        {
            var near = Enumerable.Range(at - 1, 3).Where(i => (uint)i < rises.Length && rises[i] > 0).ToList();
            return peak with
            {
                Column = middle - reach + near.Sum(i => i * rises[i]) / near.Sum(i => rises[i]),
                Reach = 1,
                Rise = rises[at],
            };
        }

        return [Line(right), Line(left)];
    }

    /// <summary>A middle and two flanks, with one cell between them that paint may partly cover.</summary>
    private readonly record struct Filter(Tally Right, Tally Middle, Tally Left)
    {
        public bool IsSeen => Middle.Count > 0 && Right.Count > 0 && Left.Count > 0;

        public double Background => (Right.Mean + Left.Mean) / 2;

        public double Brighter => double.MaxNative(Right.Mean, Left.Mean);

        public static Filter At(ReadOnlySpan<Tally> sums, int column, int reach)
        {
            var (near, far) = (reach + 1, reach + 1 + FlankWidth(reach));
            return new(
                Sum(sums, column - far, column - near),
                Sum(sums, column - reach, column + reach + 1),
                Sum(sums, column + near + 1, column + far + 1));
        }

        /// <summary>
        /// A middle that is only a little brighter than one flank, and far brighter than the other, is the top of a step.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool IsRidge(double leastContrast)
        {
            var (right, left) = (Right.Mean, Left.Mean);
            var brighter = double.MaxNative(right, left);
            return Middle.Mean - brighter > double.MaxNative(brighter * leastContrast / 2, Math.Abs(right - left) / 2);
        }

        /// <summary>The middle's rise above a level, scaled so that its noise does not depend on how many points there are.</summary>
        public double Score(double level) =>
            (Middle.Mean - level) / Math.Sqrt(1.0 / Middle.Count + 0.25 / Right.Count + 0.25 / Left.Count + 1 / EnoughPoints);

        /// <summary>The middle's rise above the line through the brighter flank and the cells beyond that.</summary>
        public double Prominence(ReadOnlySpan<Tally> sums, int column, int reach)
        {
            var (width, far) = (FlankWidth(reach), reach + 1 + FlankWidth(reach));
            var beyond =
                Left.Mean > Right.Mean
                    ? Sum(sums, column + far + 1, column + far + 1 + width)
                    : Sum(sums, column - far - width, column - far);
            return Middle.Mean - Brighter - (beyond.Count > 0 ? (Brighter - beyond.Mean) * (reach + 1.5 + width / 2.0) / width : 0);
        }

        private static int FlankWidth(int reach) => 4 + reach / 2;

        private static Tally Sum(ReadOnlySpan<Tally> sums, int first, int end) =>
            sums[Math.Clamp(end, 0, sums.Length - 1)] - sums[Math.Clamp(first, 0, sums.Length - 1)];
    }
}

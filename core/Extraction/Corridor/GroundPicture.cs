using InfraTwin.Assets;
using InfraTwin.Geometry;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Corridor;

/// <summary>Draws a tile's intensity so that the ground under the scanner is the same dark grey at any intensity scale.</summary>
internal static class GroundPicture
{
    private const int FineRowsAPixel = (int)(PlanImage.RowLength * Ground.FineRows);
    private const double Dark = 85;

    /// <param name="ground">The tile.</param>
    /// <param name="offsets">The part of it to draw, in metres.</param>
    public static PlanImage Draw(Ground ground, Interval offsets)
    {
        var first = Math.Max(0, Ground.ColumnAt(offsets.Start));
        var columns = Math.Min(ground.Heights.Columns, Ground.ColumnAt(offsets.End)) - first;
        var under = Enumerable.Range(0, 20 * PlanImage.Rows / 4).Select(i => Mean(ground, i / 20 * 4, Ground.ColumnAt(-1) + i % 20, 0))
            .Where(double.IsFinite).ToArray();
        var level = under.Median();
        var spread = Math.Max(0.5, 3 * (level - under.Quantile(0.16)));

        var greys = new byte[PlanImage.Rows * columns];
        for (var i = 0; i < greys.Length; i++)
        {
            var mean = Mean(ground, i / columns, first + i % columns, 0);
            mean = double.IsNaN(mean) ? Mean(ground, i / columns, first + i % columns, 3) : mean;
            var contrast = (mean - level) / spread;
            greys[i] = double.IsNaN(contrast)
                ? (byte)0
                : (byte)(Dark + (contrast > 0 ? 255 - Dark : Dark - 15) * contrast / (2 + Math.Abs(contrast)));
        }

        return new(Ground.OffsetOf(first), greys);
    }

    /// <summary>The mean intensity of a pixel and <paramref name="margin"/> fine rows before and after it.</summary>
    private static double Mean(Ground ground, int row, int column, int margin)
    {
        var (tally, start) = (default(Tally), TileGrid.Overlap * Ground.FineRows + row * FineRowsAPixel);
        for (var fine = start - margin; fine < start + FineRowsAPixel + margin; fine++)
        {
            tally += ground.Intensity[fine, column * Ground.FineColumns] + ground.Intensity[fine, column * Ground.FineColumns + 1];
        }

        return tally.Mean;
    }
}

using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Road.Surface;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Paint;

/// <summary>
/// The intensity of the pavement alone. Paint is sought along its rows' direction; transposed, it serves for paint across the road.
/// </summary>
/// <param name="Cells">Empty off the pavement.</param>
/// <param name="Origin">Along (X) and across (Y) of the first cell's corner, in metres.</param>
/// <param name="CellSize">Along (X) and across (Y), in metres.</param>
internal sealed record PaintGrid(Raster<Tally> Cells, Vec2 Origin, Vec2 CellSize) : IDisposable
{
    /// <summary>The intensity that bare pavement is scaled to.</summary>
    public const double Level = 2000;

    // Columns to each side over which the fall-off is taken: far wider than any line.
    private const int FallOffReach = 16;

    /// <summary>Null if the tile has no pavement.</summary>
    public static PaintGrid? Of(Ground ground, SurfaceRow?[] rows, double firstStation)
    {
        var paved = rows.OfType<SurfaceRow>().ToList();
        if (paved.Count == 0)
        {
            return null;
        }

        var (first, end) = (paved.Min(row => row.FirstColumn), paved.Max(row => row.FirstColumn + row.Heights.Length));
        var cells = new Raster<Tally>(ground.Intensity.Rows, (end - first) * Ground.FineColumns);
        for (var fine = 0; fine < cells.Rows; fine++)
        {
            if (rows[fine / Ground.FineRows] is not { } row)
            {
                continue;
            }

            for (var i = 0; i < row.Heights.Length * Ground.FineColumns; i++)
            {
                if (row.Heights[i / Ground.FineColumns] != SurfaceRow.Unseen)
                {
                    cells[fine, (row.FirstColumn - first) * Ground.FineColumns + i] = ground.Intensity[
                        fine,
                        row.FirstColumn * Ground.FineColumns + i
                    ];
                }
            }
        }

        Flatten(cells);
        return new(cells, new(firstStation, Ground.OffsetOf(first)), new(1.0 / Ground.FineRows, Ground.CellWidth / Ground.FineColumns));
    }

    public PaintGrid Transposed() => new(Cells.Transposed(), new(Origin.Y, Origin.X), new(CellSize.Y, CellSize.X));

    public void Dispose() => Cells.Dispose();

    /// <summary>Takes out the fall-off with range. Left in, it makes the near edge of every bright patch a ridge.</summary>
    private static void Flatten(Raster<Tally> cells)
    {
        const int RowsABlock = 2 * Ground.FineRows;
        var blocks = new Tally[cells.Columns, cells.Rows / RowsABlock + 1];
        for (var row = 0; row < cells.Rows; row++)
        {
            for (var column = 0; column < cells.Columns; column++)
            {
                blocks[column, row / RowsABlock] += cells[row, column];
            }
        }

        var levels = Enumerable.Range(0, cells.Columns)
            .Select(column =>
                Enumerable.Range(0, blocks.GetLength(1)).Select(block => blocks[column, block].Mean).Where(double.IsFinite).Median());

        // The median drops the lines. The smoothing leaves a long patch in place, because dividing out a step would draw a ridge beside it.
        var bare = Smoothing.FillGaps(Statistics.RunningQuantile([.. levels], FallOffReach, 0.5));
        var gains = Array.ConvertAll(
            Smoothing.Smooth([.. bare.Select(level => Math.Log(double.MaxNumber(level, 1)))], 1.5 * FallOffReach),
            logLevel => Level / Math.Exp(logLevel));
        for (var row = 0; row < cells.Rows; row++)
        {
            for (var column = 0; column < cells.Columns; column++)
            {
                cells[row, column] = cells[row, column].Scaled(gains[column]);
            }
        }
    }
}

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

    // Metres to each side over which the gain is taken, and the factor by which it must differ to be another.
    private const int GainReach = 3;
    private const double GainChange = 3;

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

    /// <summary>
    /// Takes out changes of gain along the road, as between files, and then the fall-off with range, which would make the near
    /// edge of every bright patch a ridge.
    /// </summary>
    private static void Flatten(Raster<Tally> cells)
    {
        var metres = new Tally[cells.Rows / Ground.FineRows, cells.Columns];
        for (var row = 0; row < cells.Rows; row++)
        {
            for (var column = 0; column < cells.Columns; column++)
            {
                metres[row / Ground.FineRows, column] += cells[row, column];
            }
        }

        static double[] Levels(int count, int across, int reach, Func<int, int, double> mean) =>
            Smoothing.FillGaps(
                Statistics.RunningQuantile(
                    [
                        .. Enumerable
                            .Range(0, count)
                            .Select(i => Enumerable.Range(0, across / 2).Select(j => mean(i, 2 * j)).Where(double.IsFinite).Median()),
                    ],
                    reach,
                    0.5));

        // Only a real change of gain counts: patches and shadows move a row's level too, and must not become steps in it.
        var (length, width) = (metres.GetLength(0), cells.Columns);
        var along = Levels(length, width, GainReach, (metre, column) => metres[metre, column].Mean);
        var usual = along.Median();
        along = Array.ConvertAll(along, level => level > GainChange * usual || level < usual / GainChange ? level : usual);
        along = Array.ConvertAll(along, level => double.MaxNumber(level, 1));

        // The median drops the lines. The smoothing leaves a long patch in place, because dividing out a step would draw a ridge beside it.
        var bare = Levels(width, length, FallOffReach, (column, metre) => metres[metre, column].Mean / along[metre]);
        var logs = Smoothing.Smooth([.. bare.Select(level => Math.Log(double.MaxNumber(level, 0.02)))], 1.5 * FallOffReach);
        var gains = Array.ConvertAll(logs, log => Level / Math.Exp(log));
        for (var row = 0; row < cells.Rows; row++)
        {
            var gain = 1 / along[row / Ground.FineRows];
            for (var column = 0; column < cells.Columns; column++)
            {
                cells[row, column] = cells[row, column].Scaled(gain * gains[column]);
            }
        }
    }
}

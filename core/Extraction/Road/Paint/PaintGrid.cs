using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Road.Surface;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Paint;

/// <summary>The intensity of the pavement alone. Paint is sought along its rows' direction; transposed, it serves for paint across the road.</summary>
/// <param name="Cells">Empty off the pavement.</param>
/// <param name="Origin">Along (X) and across (Y) of the first cell's corner, in metres.</param>
/// <param name="CellSize">Along (X) and across (Y), in metres.</param>
internal sealed record PaintGrid(Raster<Tally> Cells, Vec2 Origin, Vec2 CellSize) : IDisposable
{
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
                    cells[fine, (row.FirstColumn - first) * Ground.FineColumns + i] = ground.Intensity[fine, row.FirstColumn * Ground.FineColumns + i];
                }
            }
        }

        return new(cells, new(firstStation, Ground.OffsetOf(first)), new(1.0 / Ground.FineRows, Ground.CellWidth / Ground.FineColumns));
    }

    public PaintGrid Transposed() => new(Cells.Transposed(), new(Origin.Y, Origin.X), new(CellSize.Y, CellSize.X));

    public void Dispose() => Cells.Dispose();
}

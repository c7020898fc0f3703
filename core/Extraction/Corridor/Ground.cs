using System.Runtime.CompilerServices;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Corridor;

/// <summary>The points of a cell's lowest layer. Sums are of millimetres above <see cref="Floor"/>.</summary>
internal struct GroundCell
{
    public short Floor;
    public short SecondLowest;
    public int Count;

    /// <summary>Points that stand as high above the floor as a rail or a kerb does, whether in the layer or not.</summary>
    public int Raised;
    public long Sum;
    public long Squares;

    /// <summary>Metres above the route; NaN for an empty cell.</summary>
    public readonly double Height => (Floor + (double)Sum / Count) / 1000;

    /// <summary>The standard deviation of the layer's heights in metres; 0 for fewer than two points.</summary>
    public readonly double Roughness => Count < 2 ? 0 : Math.Sqrt(Math.Max(0, Squares - (double)Sum * Sum / Count) / (Count - 1)) / 1000;
}

/// <summary>
/// The lowest layer of a tile as two rasters: its heights, in cells that are long along the route, where the ground changes
/// slowly, and narrow across it, to place kerbs; and its intensity, in finer cells. Two passes over the points make both.
/// </summary>
internal sealed class Ground : IDisposable
{
    /// <summary>Metres to each side: five lanes and a shoulder, seen from the furthest lane.</summary>
    public const int HalfWidth = 20;

    /// <summary>Metres. A height cell is one metre long.</summary>
    public const double CellWidth = CellWidthMm / 1000.0;

    /// <summary>Intensity cells along and across one height cell.</summary>
    public const int FineRows = 10, FineColumns = 2;

    private const int CellWidthMm = 100;
    private const int Columns = 2 * HalfWidth * 1000 / CellWidthMm;

    // Millimetres. Holds the whole of a surface that a noisy scanner makes 10 cm thick, but not the underside of a car.
    private const int Layer = 200;
    private const uint LeastRaised = 120;

    public Ground(IEnumerable<ArraySegment<TilePoint>> points)
    {
        foreach (var block in CellGrid.Batches(points))
        {
            FindLowest(block);
        }

        // One point far below all others is multipath.
        foreach (ref var cell in Heights.Cells)
        {
            cell.Floor = cell.Count > 2 && cell.SecondLowest - cell.Floor > Layer / 4 ? cell.SecondLowest : cell.Floor;
            cell.Count = 0;
        }

        foreach (var block in CellGrid.Batches(points))
        {
            Accumulate(block);
        }
    }

    /// <summary>That of the heights.</summary>
    public static CellGrid Grid => new(1000, CellWidthMm);

    public Raster<GroundCell> Heights { get; } =
        new(TileGrid.Span, Columns, new() { Floor = short.MaxValue, SecondLowest = short.MaxValue });

    public Raster<Tally> Intensity { get; } = new(TileGrid.Span * FineRows, Columns * FineColumns);

    /// <summary>Metres left of the route of a height column's right side.</summary>
    public static double OffsetOf(double column) => column * CellWidth - HalfWidth;

    public static int ColumnAt(double offset) => (int)Math.Floor((offset + HalfWidth) / CellWidth + 1e-9);

    public void Dispose()
    {
        Heights.Dispose();
        Intensity.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindLowest(ReadOnlySpan<TilePoint> points)
    {
        var cells = Heights.Cells;
        var indices = Grid.CellsOf(points, stackalloc int[CellGrid.Batch]);
        for (var i = 0; i < indices.Length; i++)
        {
            if (indices[i] >= 0)
            {
                ref var cell = ref cells[indices[i]];
                cell.Count++;
                if (points[i].Height is var height && height < cell.SecondLowest)
                {
                    (cell.Floor, cell.SecondLowest) = height < cell.Floor ? (height, cell.Floor) : (cell.Floor, height);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate(ReadOnlySpan<TilePoint> points)
    {
        var cells = Heights.Cells;
        var fine = Intensity.Cells;
        var indices = Grid.CellsOf(points, stackalloc int[CellGrid.Batch]);
        var fineIndices = new CellGrid(1000 / FineRows, CellWidthMm / FineColumns).CellsOf(points, stackalloc int[CellGrid.Batch]);
        for (var i = 0; i < indices.Length; i++)
        {
            if (indices[i] < 0)
            {
                continue;
            }

            ref var cell = ref cells[indices[i]];
            var above = (uint)(points[i].Height - cell.Floor);
            cell.Raised += above - LeastRaised < LeastRaised * 2 ? 1 : 0;
            if (above <= Layer)
            {
                cell.Count++;
                cell.Sum += above;
                cell.Squares += above * above;
                fine[fineIndices[i]] += Tally.Of(points[i].Intensity);
            }
        }
    }
}

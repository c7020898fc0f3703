using System.Runtime.CompilerServices;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Geometry;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Rail.Heads;

/// <summary>A place, in its tile's frame, that stands as high above the bed on both sides as a rail does.</summary>
internal readonly record struct Ridge(Vec3 Top, double AboveBed);

/// <summary>Finds narrow ridges in the top of whatever lies near the ground. Kerbs and platforms are steps, and are passed over.</summary>
internal static class RailRidges
{
    /// <summary>Metres: short enough for a rail that leaves through a turnout to stay narrow.</summary>
    public const double RowLength = RowMm / 1000.0;

    // Millimetres: a cell; how far above its floor points count; and how far below a ridge's top its crown reaches.
    private const int RowMm = 500, ColumnMm = 20, Ceiling = 400, Crown = 30;

    // Columns: half a head; from the middle of a rail to the bed beside it; to the end of that; and across the longest shadow.
    private const int Half = 3, Near = 5, Far = 15, Shadow = 70;

    public static List<Ridge> Find(Ground ground, IEnumerable<ArraySegment<TilePoint>> points, Interval heights)
    {
        using var cells = new Raster<Cell>(
            TileGrid.Span * 1000 / RowMm,
            2 * Ground.HalfWidth * 1000 / ColumnMm,
            new() { First = short.MinValue, Second = short.MinValue });
        foreach (var block in CellGrid.Batches(points))
        {
            Accumulate(block, ground.Heights.Cells, cells.Cells);
        }

        var ridges = new List<Ridge>();
        for (var row = 0; row < cells.Rows; row++)
        {
            Search(cells.Row(row), (row + 0.5) * RowLength, heights, ridges);
        }

        return ridges;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Accumulate(ReadOnlySpan<TilePoint> points, ReadOnlySpan<GroundCell> ground, Span<Cell> cells)
    {
        var under = Ground.Grid.CellsOf(points, stackalloc int[CellGrid.Batch]);
        var indices = new CellGrid(RowMm, ColumnMm).CellsOf(points, stackalloc int[CellGrid.Batch]);
        for (var i = 0; i < under.Length; i++)
        {
            int height = points[i].Height;
            if (under[i] >= 0 && height - ground[under[i]].Floor < Ceiling)
            {
                ref var cell = ref cells[indices[i]];
                var first = Greater(cell.First, height);
                cell.Second = (short)Greater(cell.Second, cell.First + height - first);
                cell.First = (short)first;
                cell.Count++;
            }
        }

        // In a loop, Math.Max is a branch, and noise decides it.
        static int Greater(int a, int b) => a - ((a - b) & (a - b) >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Search(ReadOnlySpan<Cell> row, double along, Interval heights, List<Ridge> ridges)
    {
        for (var column = Shadow + Near; column < row.Length - Shadow - Near; column++)
        {
            var top = row[column].Top;
            if (row[column].Count == 0
                || !IsSummit(row, column)
                || top - Lowest(row.Slice(column - Far, 2 * Far + 1)) < 1000 * heights.Start)
            {
                continue;
            }

            var (sum, weight) = (0.0, 0.0);
            for (var i = column - Near; i <= column + Near; i++)
            {
                var share = Math.Abs(row[i].Top - top) <= Crown ? Math.Sqrt(row[i].Count) : 0;
                (sum, weight) = (sum + i * share, weight + share);
            }

            var middle = (int)Math.Round(sum / weight);
            var enough = Math.Max(Count(row[(middle - Far)..(middle - Near)]), Count(row[(middle + Near + 1)..(middle + Far + 1)])) / 2;
            var (right, left) = ((top - Bed(row, middle, -1, enough)) / 1000, (top - Bed(row, middle, 1, enough)) / 1000);

            // Ballast may be heaped on one side.
            var (less, more) = (Math.Min(right, left), Math.Max(right, left));
            if (more >= heights.Start && less >= 0.6 * heights.Start && less <= heights.End)
            {
                var offset = (sum / weight + 0.5) * ColumnMm / 1000 - Ground.HalfWidth;
                ridges.Add(new(new(along, offset, top / 1000.0), Math.Min(more, heights.End)));
                column += Half;
            }
        }
    }

    private static bool IsSummit(ReadOnlySpan<Cell> row, int column)
    {
        for (var i = 1; i <= Half; i++)
        {
            if (row[column - i].Top >= row[column].Top || row[column + i].Top > row[column].Top)
            {
                return false;
            }
        }

        return true;
    }

    private static int Lowest(ReadOnlySpan<Cell> cells)
    {
        var lowest = int.MaxValue;
        foreach (var cell in cells)
        {
            lowest = cell.Count > 0 ? Math.Min(lowest, cell.Top) : lowest;
        }

        return lowest;
    }

    private static int Count(ReadOnlySpan<Cell> cells)
    {
        var count = 0;
        foreach (var cell in cells)
        {
            count += cell.Count;
        }

        return count;
    }

    /// <summary>The median top to one side, reaching across a shadow until there are enough points. NaN if there are none.</summary>
    private static double Bed(ReadOnlySpan<Cell> row, int middle, int side, int enough)
    {
        // A top in the upper half and a count in the lower, which sorts far faster than a pair.
        Span<long> met = stackalloc long[Shadow];
        var (cells, points) = (0, 0);
        for (var i = Near; i < Shadow && (i <= Far || points <= enough); i++)
        {
            var cell = row[middle + side * i];
            (met[cells++], points) = (((long)cell.Top << 32) + cell.Count, points + cell.Count);
        }

        met[..cells].Sort();
        var remaining = (points + 1) / 2;
        foreach (var cell in met[..cells])
        {
            if ((int)cell > 0 && (remaining -= (int)cell) <= 0)
            {
                return cell >> 32;
            }
        }

        return double.NaN;
    }

    /// <summary>The two greatest heights in millimetres. Where there are points to spare, the greatest may be a stray.</summary>
    private struct Cell
    {
        public short First;
        public short Second;
        public int Count;

        public readonly short Top => Count > 3 ? Second : First;
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Corridor;

/// <summary>Finds the cells of a tile's points in a raster as wide as the <see cref="Ground"/>. Sizes are millimetres.</summary>
/// <param name="RowLength">Along the route.</param>
/// <param name="ColumnWidth">Across it.</param>
/// <param name="Lead">By which the first row begins before the tile.</param>
internal readonly record struct CellGrid(int RowLength, int ColumnWidth, int Lead = 0)
{
    /// <summary>So few points stay in the processor's nearest cache, with their cells.</summary>
    public const int Batch = 1024;

    private const int HalfWidth = Ground.HalfWidth * 1000;

    public int Columns => 2 * HalfWidth / ColumnWidth;

    public static IEnumerable<ArraySegment<TilePoint>> Batches(IEnumerable<ArraySegment<TilePoint>> blocks)
    {
        foreach (var block in blocks)
        {
            for (var start = 0; start < block.Count; start += Batch)
            {
                yield return block.Slice(start, Math.Min(Batch, block.Count - start));
            }
        }
    }

    /// <summary>Counted row after row; -1 beside the raster.</summary>
    public int CellOf(TilePoint point) => point.Offset + HalfWidth is >= 0 and < 2 * HalfWidth and var across
        ? (point.Along + Lead) / RowLength * Columns + across / ColumnWidth
        : -1;

    /// <summary>Fills the start of <paramref name="cells"/> with each point's, and gives that part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> CellsOf(ReadOnlySpan<TilePoint> points, Span<int> cells)
    {
        var words = MemoryMarshal.Cast<TilePoint, Vector256<ulong>>(points);
        var found = MemoryMarshal.Cast<int, Vector256<int>>(cells);
        var (perRow, perColumn, done) = (Vector256.Create(1f / RowLength), Vector256.Create(1f / ColumnWidth), 0);
        var (lead, columns) = (Vector256.Create(Lead), Vector256.Create(Columns));
        for (; Vector128.IsHardwareAccelerated && done < words.Length / 2; done++)
        {
            // The lower half of a point is its distance along, and then its offset.
            var plan = Vector256.Narrow(words[2 * done], words[2 * done + 1]).AsInt32();
            var (along, across) = ((plan & Vector256.Create(0xFFFF)) + lead, (plan >> 16) + Vector256.Create(HalfWidth));
            var beside = Vector256.GreaterThanOrEqual(across.AsUInt32(), Vector256.Create(2u * HalfWidth)).AsInt32();
            found[done] = (Divided(along, perRow) * columns + Divided(across, perColumn)) | beside;
        }

        for (var i = done * Vector256<int>.Count; i < points.Length; i++)
        {
            cells[i] = CellOf(points[i]);
        }

        return cells[..points.Length];
    }

    /// <summary>Exact, because half a millimetre is far more than a float loses of a tile's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Divided(Vector256<int> millimetres, Vector256<float> reciprocal) =>
        Vector256.ConvertToInt32Native((Vector256.ConvertToSingle(millimetres) + Vector256.Create(0.5f)) * reciprocal);
}

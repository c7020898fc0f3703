using System.Buffers;
using System.Collections;
using System.Runtime.InteropServices;

namespace InfraTwin.Scans.Tiles;

/// <summary>
/// A tile's points, in blocks and in no particular order, to be passed over as often as needed. An ordinary tile is read
/// once and kept. One that is too large for that, as where the scanner stood at a red light, is read again for each pass.
/// </summary>
internal sealed class TilePoints(IReadOnlyList<(Func<Stream> Open, TileRun Run)> runs, int blockPoints = TilePoints.DefaultBlockPoints)
    : IEnumerable<ArraySegment<TilePoint>>, IDisposable
{
    private const int DefaultBlockPoints = 1 << 23;

    private readonly long _count = runs.Sum(item => (long)item.Run.Count);
    private TilePoint[]? _block;
    private bool _whole;

    public IEnumerator<ArraySegment<TilePoint>> GetEnumerator()
    {
        _block ??= ArrayPool<TilePoint>.Shared.Rent((int)Math.Min(_count, blockPoints));
        var filled = _whole ? (int)_count : 0;
        foreach (var (open, run) in _whole ? [] : runs)
        {
            using var stream = open();
            stream.Position = run.Position;
            for (var left = run.Count; left > 0;)
            {
                if (filled == blockPoints)
                {
                    yield return new(_block, 0, filled);
                    filled = 0;
                }

                var count = Math.Min(left, blockPoints - filled);
                stream.ReadExactly(MemoryMarshal.AsBytes(_block.AsSpan(filled, count)));
                (filled, left) = (filled + count, left - count);
            }
        }

        _whole = filled == _count;
        yield return new(_block, 0, filled);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public void Dispose()
    {
        if (_block is not null)
        {
            ArrayPool<TilePoint>.Shared.Return(_block);
            (_block, _whole) = (null, false);
        }
    }
}

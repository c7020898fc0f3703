using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using InfraTwin.Geometry;

namespace InfraTwin.Scans.Tiles;

/// <summary>Where one tile's points lie among those that a <see cref="Tiler"/> wrote: a byte position and a count of points.</summary>
internal readonly record struct TileRun(int Tile, long Position, int Count);

/// <summary>Sorts a few million points into the tiles along a route, and writes them tile after tile.</summary>
internal sealed class Tiler(Route route, Vec3 toMetres) : IDisposable
{
    private const int ChunkPoints = 8192;
    private const int Millimetres = 1000;

    private readonly RouteIndex _index = new(route, TileGrid.Reach);
    private readonly Bin?[] _bins = new Bin[TileGrid.Count(route)];

    /// <summary>The points that fell into no tile.</summary>
    public long Outside { get; private set; }

    private static ReadOnlySpan<byte> Signature => "ITTILE01"u8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(PointBatch batch)
    {
        for (var i = 0; i < batch.Count; i++)
        {
            var point = batch[i].Scaled(toMetres);
            var kept = false;
            foreach (var pass in _index.Passes(point.Plan))
            {
                var (station, offset) = route.Locate(point.Plan, pass);
                var height = point.Z - route.HeightAt(station);
                if (Math.Abs(offset) < TileGrid.Reach && Math.Abs(height) < TileGrid.Reach && station > -TileGrid.Overlap && station < route.Length + TileGrid.Overlap)
                {
                    // Counted from the first tile's origin, so the last tile that holds the point is a plain division.
                    var along = (ulong)ToMillimetres(station + TileGrid.Overlap);
                    var (tile, rest) = Math.DivRem(along, TileGrid.Length * Millimetres);
                    var stored = new TilePoint((ushort)rest, (short)ToMillimetres(offset), (short)ToMillimetres(height), batch.Intensity[i]);
                    kept |= Put((int)tile, stored);
                    if (rest < 2 * TileGrid.Overlap * Millimetres)
                    {
                        kept |= Put((int)tile - 1, stored with { Along = (ushort)(rest + TileGrid.Length * Millimetres) });
                    }
                }
            }

            Outside += kept ? 0 : 1;
        }
    }

    public List<TileRun> WriteTo(Stream stream)
    {
        stream.Write(Signature);
        var (runs, position) = (new List<TileRun>(), (long)Signature.Length);
        for (var tile = 0; tile < _bins.Length; tile++)
        {
            if (_bins[tile] is { } bin)
            {
                bin.Full.ForEach(chunk => stream.Write(MemoryMarshal.AsBytes(chunk.AsSpan(0, ChunkPoints))));
                stream.Write(MemoryMarshal.AsBytes(bin.Open.AsSpan(0, bin.Used)));
                runs.Add(new(tile, position, bin.Full.Count * ChunkPoints + bin.Used));
                position += (long)runs[^1].Count * TilePoint.Size;
            }
        }

        return runs;
    }

    public void Dispose()
    {
        foreach (var chunk in _bins.OfType<Bin>().SelectMany(bin => bin.Full.Append(bin.Open)))
        {
            Bin.Pool.Return(chunk);
        }

        Array.Clear(_bins);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long ToMillimetres(double metres) => double.ConvertToIntegerNative<long>(Math.Round(metres * Millimetres));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Put(int tile, TilePoint point)
    {
        if ((uint)tile >= _bins.Length)
        {
            return false;
        }

        var bin = _bins[tile] ??= new();
        if (bin.Used == ChunkPoints)
        {
            bin.Extend();
        }

        bin.Open[bin.Used++] = point;
        return true;
    }

    private sealed class Bin
    {
        // The shared pool keeps too few arrays of one size.
        public static ArrayPool<TilePoint> Pool { get; } = ArrayPool<TilePoint>.Create(ChunkPoints, maxArraysPerBucket: 2048);

        public List<TilePoint[]> Full { get; } = [];

        public TilePoint[] Open { get; private set; } = Pool.Rent(ChunkPoints);

        public int Used { get; set; }

        public void Extend()
        {
            Full.Add(Open);
            (Open, Used) = (Pool.Rent(ChunkPoints), 0);
        }
    }
}

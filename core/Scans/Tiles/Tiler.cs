using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using InfraTwin.Geometry;

namespace InfraTwin.Scans.Tiles;

/// <summary>Where one tile's points lie among those that a <see cref="Tiler"/> wrote: a byte position and a count of points.</summary>
internal readonly record struct TileRun(int Tile, long Position, int Count);

/// <summary>
/// Sorts a few million points into the tiles along a route, and writes them tile after tile. Their intensities must fit 16 bits.
/// </summary>
internal sealed class Tiler(Route route, Vec3 toMetres) : IDisposable
{
    private const int ChunkPoints = 8192;
    private const int Millimetres = 1000;

    private readonly RouteIndex _index = new(route, TileGrid.Reach);
    private readonly Bin?[] _bins = new Bin[TileGrid.Count(route)];
    private Pass[] _passes = new Pass[PointBatch.Capacity];

    /// <summary>The points that fell into no tile.</summary>
    public long Outside { get; private set; }

    private static ReadOnlySpan<byte> Signature => "ITTILE01"u8;

    /// <summary>Three short loops rather than one long one, so that the processor works on several points at a time.</summary>
    public void Add(PointBatch batch)
    {
        var count = FindPasses(batch);
        Locate(_passes.AsSpan(0, count));
        Outside += batch.Count - Store(_passes.AsSpan(0, count), batch);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindPasses(PointBatch batch)
    {
        var count = 0;
        for (var i = 0; i < batch.Count; i++)
        {
            var plan = new Vec2(batch.X[i] * toMetres.X, batch.Y[i] * toMetres.Y);
            foreach (var near in _index.Passes(plan))
            {
                if (count == _passes.Length)
                {
                    Array.Resize(ref _passes, 2 * count);
                }

                ref var pass = ref _passes[count++];
                (pass.Point, pass.Near, pass.Plan) = (i, near, plan);
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Locate(Span<Pass> passes)
    {
        foreach (ref var pass in passes)
        {
            pass.Place = route.Locate(pass.Plan, pass.Near);
        }
    }

    /// <summary>The number of points that fell into a tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Store(ReadOnlySpan<Pass> passes, PointBatch batch)
    {
        var (kept, lastKept, end) = (0, -1, route.Length + TileGrid.Overlap);
        foreach (ref readonly var pass in passes)
        {
            var (station, offset) = (pass.Place.Station, pass.Place.Offset);
            var height = batch.Z[pass.Point] * toMetres.Z - route.HeightAt(station);
            if (!(Math.Abs(offset) < TileGrid.Reach && Math.Abs(height) < TileGrid.Reach && station > -TileGrid.Overlap && station < end))
            {
                continue;
            }

            // Counted from the first tile's origin, so the last tile that holds the point is a plain division.
            var along = (uint)ToMillimetres(station + TileGrid.Overlap);
            var tile = along / (TileGrid.Length * Millimetres);
            along -= tile * TileGrid.Length * Millimetres;
            var point = new TilePoint(
                (ushort)along,
                (short)ToMillimetres(offset),
                (short)ToMillimetres(height),
                (ushort)float.ConvertToIntegerNative<int>(batch.Intensity[pass.Point]));
            Put((int)tile, point);
            if (along < 2 * TileGrid.Overlap * Millimetres)
            {
                Put((int)tile - 1, point with { Along = (ushort)(along + TileGrid.Length * Millimetres) });
            }

            (kept, lastKept) = (kept + (pass.Point == lastKept ? 0 : 1), pass.Point);
        }

        return kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int tile, TilePoint point)
    {
        if ((uint)tile >= _bins.Length)
        {
            return;
        }

        var bin = _bins[tile] ??= new();
        if (bin.Used == ChunkPoints)
        {
            bin.Extend();
        }

        bin.Open[bin.Used++] = point;
    }

    /// <summary>A point of the batch at one place where the route passes it.</summary>
    private struct Pass
    {
        public int Point;
        public int Near;
        public Vec2 Plan;
        public StationOffset Place;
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

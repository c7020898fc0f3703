using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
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
    private const int Millimetres = 1000, TileLength = TileGrid.Length * Millimetres;
    private const int Lanes = RoutePlaces.Lanes;

    // Added to this, a number is rounded to a whole one, which stands in the sum's lowest bits.
    private const double Rounder = 1.5 * (1L << 52);

    // By a bit for each of four points, the order of their halves that brings those points to the front.
    private static readonly Vector256<int>[] ToFront =
    [
        .. Enumerable.Range(0, 1 << Lanes).Select(lanes =>
            Vector256.Create(Enumerable.Range(0, 2 * Lanes).OrderByDescending(half => lanes >> half / 2 & 1).ToArray())),
    ];

    private readonly RoutePlaces _places = new(route, TileGrid.Reach, PointBatch.Capacity);
    private readonly Bin?[] _bins = new Bin[TileGrid.Count(route)];

    // Of each four points of a batch, with a bit for each that has fallen into a tile.
    private readonly Four[] _fours = new Four[PointBatch.Capacity / Lanes];
    private readonly byte[] _kept = new byte[PointBatch.Capacity / Lanes];

    /// <summary>The points that fell into no tile.</summary>
    public long Outside { get; private set; }

    private static ReadOnlySpan<byte> Signature => "ITTILE01"u8;

    public void Add(PointBatch batch)
    {
        var fours = _fours.AsSpan(0, (batch.Count + Lanes - 1) / Lanes);
        Array.Clear(_kept);
        Outside += batch.Count;
        for (var (pass, hasMore) = (0, true); hasMore; pass++)
        {
            hasMore = _places.Find(batch.X.AsSpan(0, batch.Count), batch.Y, toMetres.Plan, pass);
            Outside -= Pack(batch, fours);
            Store(fours);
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
                ArraySegment<TilePoint>[] chunks = [.. bin.Chunks];
                Array.ForEach(chunks, chunk => stream.Write(MemoryMarshal.AsBytes(chunk.AsSpan())));
                runs.Add(new(tile, position, chunks.Sum(chunk => chunk.Count)));
                position += (long)runs[^1].Count * TilePoint.Size;
            }
        }

        return runs;
    }

    public void Dispose()
    {
        foreach (var chunk in _bins.OfType<Bin>().SelectMany(bin => bin.Chunks))
        {
            Bin.Pool.Return(chunk.Array!);
        }

        Array.Clear(_bins);
    }

    /// <summary>Their lowest 16 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<long> ToMillimetres(Vector256<double> metres) =>
        (metres * Millimetres + Vector256.Create(Rounder)).AsInt64() & Vector256.Create((long)ushort.MaxValue);

    /// <summary>The number of points that fall into a tile for the first time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Pack(PointBatch batch, Span<Four> fours)
    {
        var stations = RoutePlaces.Fours(_places.Stations);
        var offsets = RoutePlaces.Fours(_places.Offsets);
        var levels = RoutePlaces.Fours(_places.Levels);
        var z = RoutePlaces.Fours(batch.Z);
        var intensities = MemoryMarshal.Cast<float, Vector128<float>>(batch.Intensity.AsSpan());
        var (reach, overlap) = (Vector256.Create((double)TileGrid.Reach), Vector256.Create((double)TileGrid.Overlap));
        var (end, unit, kept, count) = (Vector256.Create(route.Length + TileGrid.Overlap), Vector256.Create(toMetres.Z), _kept, 0);
        for (var i = 0; i < fours.Length; i++)
        {
            var (station, offset, height) = (stations[i], offsets[i], z[i] * unit - levels[i]);
            var inside = Vector256.LessThan(Vector256.Abs(offset), reach) & Vector256.LessThan(Vector256.Abs(height), reach)
                & Vector256.GreaterThan(station, -overlap) & Vector256.LessThan(station, end);

            // Counted from the first tile's origin, so the last tile that holds the point is a plain division.
            var along = Vector256.Round((station + overlap) * Millimetres);
            var tile = Vector256.Floor((along + Vector256.Create(0.5)) * (1.0 / TileLength));
            along -= tile * TileLength;
            ref var four = ref fours[i];
            four.Points = (along + Vector256.Create(Rounder)).AsInt64() & Vector256.Create((long)ushort.MaxValue)
                | ToMillimetres(offset) << 16 | ToMillimetres(height) << 32
                | Vector256.WidenLower(Vector128.ConvertToInt32Native(intensities[i]).ToVector256Unsafe()) << 48;
            four.Tiles = Vector128.ConvertToInt32Native(Vector256.Narrow(tile, tile).GetLower());
            four.Inside = inside.ExtractMostSignificantBits();
            four.Shared = four.Inside & Vector256.LessThan(along, overlap * (2 * Millimetres)).ExtractMostSignificantBits();
            count += BitOperations.PopCount(four.Inside & ~(uint)kept[i]);
            kept[i] |= (byte)four.Inside;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(ReadOnlySpan<Four> fours)
    {
        foreach (ref readonly var four in fours)
        {
            Put(four.Tiles, four.Points, four.Inside);
            Put(four.Tiles - Vector128<int>.One, four.Points + Vector256.Create((long)TileLength), four.Shared);
        }
    }

    /// <summary>Puts the points that <paramref name="lanes"/> has a bit for into their tiles, a tile at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(Vector128<int> tiles, Vector256<long> points, uint lanes)
    {
        while (lanes != 0)
        {
            var tile = tiles[BitOperations.TrailingZeroCount(lanes)];
            var together = lanes & Vector128.Equals(tiles, Vector128.Create(tile)).ExtractMostSignificantBits();
            lanes ^= together;
            if ((uint)tile < _bins.Length)
            {
                (_bins[tile] ??= new()).Add(Vector256.ShuffleNative(points.AsInt32(), ToFront[together]), BitOperations.PopCount(together));
            }
        }
    }

    /// <summary>Four points as they are stored, each in the last tile that holds it.</summary>
    private struct Four
    {
        public Vector256<long> Points;
        public Vector128<int> Tiles;

        /// <summary>A bit for each that is in the corridor, and for each that is also in the tile before.</summary>
        public uint Inside, Shared;
    }

    private sealed class Bin
    {
        private readonly List<ArraySegment<TilePoint>> _full = [];
        private TilePoint[] _open = Pool.Rent(ChunkPoints);
        private int _used;

        // The shared pool keeps too few arrays of one size.
        public static ArrayPool<TilePoint> Pool { get; } = ArrayPool<TilePoint>.Create(ChunkPoints, maxArraysPerBucket: 2048);

        public IEnumerable<ArraySegment<TilePoint>> Chunks => _full.Append(new(_open, 0, _used));

        /// <summary>Adds the first few of four points.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector256<int> points, int count)
        {
            if (_used > ChunkPoints - Lanes)
            {
                Extend();
            }

            MemoryMarshal.Write(MemoryMarshal.AsBytes(_open.AsSpan(_used, Lanes)), in points);
            _used += count;
        }

        private void Extend()
        {
            _full.Add(new(_open, 0, _used));
            (_open, _used) = (Pool.Rent(ChunkPoints), 0);
        }
    }
}

using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using InfraTwin.Geometry;

namespace InfraTwin.Scans.Structures;

/// <summary>
/// A structure's points, one in each cube of 32 mm, in millimetres from an origin. A hash chooses the one, so clouds can be
/// thinned in parts and joined in any order. Stored, each is eight bytes: the cube's place, then the scrambled place within it.
/// </summary>
/// <param name="origin">In metres.</param>
/// <param name="fineness">Divides the cubes, the millimetres and the reach.</param>
internal sealed class ThinCloud(Vec3 origin, double fineness = 1) : IReadOnlyList<Vec3>
{
    /// <summary>Metres.</summary>
    public const double Cube = 0.032;

    /// <summary>Metres from the origin, in plan and in height, beyond which points are left out.</summary>
    public const int Reach = 1000, HeightReach = 250;

    public const int MostPoints = 60_000_000;

    private const int CubeBits = 5, Within = 3 * CubeBits, PlaceBits = 16, SaltBits = 24, Half = 1 << (PlaceBits + CubeBits - 1);
    private const uint WithinMask = (1 << Within) - 1;

    // Each other's inverse, modulo two to the power of Within.
    private const uint Scramble = 20_021, Unscramble = 5_149;

    // Enough cubes for the last few lines of a scanner.
    private const int RecentBits = 14;

    private readonly List<ulong> _points = [];
    private readonly double _unit = 0.001 / fineness;

    // By a cube's hash, where in the points it may be already. That drops most of a dense scan before it has to be sorted.
    private int[]? _recent;

    public long Outside { get; private set; }

    public int Count => _points.Count;

    private static ReadOnlySpan<byte> Signature => "ITTHIN01"u8;

    /// <summary>Metres from the origin.</summary>
    public Vec3 this[int i]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var cube = _points[i] >> Within;
            var within = ((uint)_points[i] * Unscramble ^ Salt(cube)) & WithinMask;
            return new Vec3(Axis(cube, within, 2), Axis(cube, within, 1), Axis(cube, within, 0)) * _unit;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(PointBatch batch, Vec3 toMetres)
    {
        for (var i = 0; i < batch.Count; i++)
        {
            Add(batch[i].Scaled(toMetres));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vec3 point)
    {
        var away = (point - origin) * fineness;
        if (!(Math.Abs(away.X) < Reach && Math.Abs(away.Y) < Reach && Math.Abs(away.Z) < HeightReach))
        {
            Outside++;
            return;
        }

        var (x, y, z) = (Millimetres(away.X), Millimetres(away.Y), Millimetres(away.Z));
        var cube = (ulong)(x >> CubeBits) << 2 * PlaceBits | (ulong)(y >> CubeBits) << PlaceBits | z >> CubeBits;
        var within = (x & 31) << 2 * CubeBits | (y & 31) << CubeBits | z & 31;
        var packed = cube << Within | (within ^ Salt(cube)) * Scramble & WithinMask;
        var points = CollectionsMarshal.AsSpan(_points);
        ref var recent = ref (_recent ??= new int[1 << RecentBits])[Salt(cube) >> SaltBits - RecentBits];
        if (recent < points.Length && points[recent] >> Within == cube)
        {
            points[recent] = Math.Min(points[recent], packed);
        }
        else
        {
            recent = points.Length;
            _points.Add(packed);
        }
    }

    /// <summary>Takes in what another has written.</summary>
    /// <returns>False once there are more points than <see cref="MostPoints"/>.</returns>
    public bool Add(ReadOnlySpan<byte> written)
    {
        _points.AddRange(MemoryMarshal.Cast<byte, ulong>(written[Signature.Length..]));
        return Count <= MostPoints || Thin().Count <= MostPoints;
    }

    public void WriteTo(Stream stream)
    {
        stream.Write(Signature);
        stream.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(Thin()._points)));
    }

    /// <summary>Leaves one point in each cube, in order of the cubes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ThinCloud Thin()
    {
        var points = CollectionsMarshal.AsSpan(_points);
        var kept = 0;
        Radix.Sort(points, Within);
        foreach (var point in points)
        {
            if (kept == 0 || point >> Within != points[kept - 1] >> Within)
            {
                points[kept++] = point;
            }

            points[kept - 1] = Math.Min(points[kept - 1], point);
        }

        CollectionsMarshal.SetCount(_points, kept);
        return this;
    }

    public IEnumerator<Vec3> GetEnumerator() => Enumerable.Range(0, Count).Select(i => this[i]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Millimetres(double metres) => (uint)(double.ConvertToIntegerNative<int>(Math.Round(metres * 1000)) + Half);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Axis(ulong cube, uint within, int at) =>
        ((int)(ushort)(cube >> at * PlaceBits) << CubeBits | (int)(within >> at * CubeBits & 31)) - Half;

    private static uint Salt(ulong cube) => (uint)(cube * 0x9E37_79B9_7F4A_7C15 >> 64 - SaltBits);
}

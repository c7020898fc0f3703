using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Extraction.Corridor.Objects;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Extraction.Damage.Surfaces;

/// <summary>The points over one small cell of a surface, told by the one of middle height. Heights are positive outward.</summary>
internal sealed class Gauge(Cube cube, Vec3 foot, int triangle, double height, ArraySegment<int> points)
{
    public Cube Cube => cube;

    public Vec3 Foot => foot;

    public int Triangle => triangle;

    public double Height => height;

    /// <summary>Indices into the element's points.</summary>
    public ArraySegment<int> Points => points;

    /// <summary>The height of the sound surface here.</summary>
    public double Sound { get; set; }

    /// <summary>One standard deviation of the height, on sound concrete like this.</summary>
    public double Noise { get; set; }

    /// <summary>Whether it is known to tell nothing of the sound surface.</summary>
    public bool IsUnsound { get; set; }

    public double Depth => Sound - Height;
}

/// <summary>A scan's heights over an element's surface. Dense parts count for no more than their area, and stray points drop out.</summary>
internal sealed class Gauges
{
    /// <summary>Metres. A spall the size of a palm covers a dozen.</summary>
    public const double Cell = 0.025;

    private readonly CubeIndex _cubes = new();

    /// <param name="surface">Near the origin.</param>
    /// <param name="points">Likewise.</param>
    /// <param name="stride">Every so many are used.</param>
    /// <param name="proud">The height beyond which a point is something else.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Gauges(DistanceField surface, IReadOnlyList<Vec3> points, int stride, double proud)
    {
        const int Bits = 17, Levels = 1 << 12;
        var least = CubeAt(surface.Corner);
        var (keys, order, count) = (new ulong[points.Count / stride + 1], new int[points.Count / stride + 1], 0);
        for (var i = 0; i < points.Count; i += stride)
        {
            var point = points[i];
            if (surface.Nearest(point) is { } foot && HeightOf(surface, point, foot) is var height && height < proud)
            {
                // By cell, then by height in steps of an eighth of a millimetre.
                var (x, y, z) = CubeAt(foot.Point);
                var cell = (long)(x - least.X) << 2 * Bits | (long)(y - least.Y) << Bits | (long)(z - least.Z);
                (keys[count], order[count++]) = ((ulong)(cell * Levels + Math.Clamp((int)(height * 8000) + Levels / 2, 0, Levels - 1)), i);
            }
        }

        Radix.Sort(keys.AsSpan(0, count), 0, order.AsSpan(0, count));
        for (int first = 0, end = 1; end <= count; end++)
        {
            if (end == count || keys[end] / Levels != keys[first] / Levels)
            {
                // Of two middles, the lower and the upper take turns, so that neither side is favoured.
                var point = points[order[(first + end - 1 + All.Count % 2) / 2]];
                var foot = surface.Nearest(point)!.Value;
                All.Add(new(CubeAt(foot.Point), foot.Point, foot.Triangle, HeightOf(surface, point, foot), new(order, first, end - first)));
                _cubes.Add(All[^1].Cube);
                first = end;
            }
        }
    }

    public List<Gauge> All { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Cube CubeAt(Vec3 point)
    {
        static int Whole(double metres) => double.ConvertToIntegerNative<int>(Math.Floor(metres / Cell + 0.37));
        return new(Whole(point.X), Whole(point.Y), Whole(point.Z));
    }

    /// <summary>Null if that cell has none.</summary>
    public Gauge? At(Cube cube) => _cubes.Find(cube) is >= 0 and var index ? All[index] : null;

    /// <summary>Those within up to three cells of one.</summary>
    public List<Gauge> Around(Cube cube, int cells) => _cubes.Around<Gauge>(cube, cells, CollectionsMarshal.AsSpan(All)!);

    /// <summary>A point that is nearest to an outer edge is outside, whichever of its two faces was found.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double HeightOf(DistanceField surface, Vec3 point, Foot foot) =>
        (point - foot.Point).Dot(surface.Normal(foot.Triangle)) < -0.7 * foot.Distance ? -foot.Distance : foot.Distance;
}

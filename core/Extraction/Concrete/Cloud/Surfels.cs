using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using InfraTwin.Extraction.Corridor.Objects;
using InfraTwin.Geometry;
using InfraTwin.Scans.Structures;

namespace InfraTwin.Extraction.Concrete.Cloud;

/// <summary>A point with the normal of its surface, which may face either way. That is zero where the surface is not flat.</summary>
internal readonly record struct Sample(Vec3 At, Vec3 Normal)
{
    public bool IsFlat => Normal != default;

    /// <summary>Within about 30 degrees.</summary>
    public bool IsLevel => Math.Abs(Normal.Z) > 0.85;

    /// <summary>Within about 17 degrees, which allows for a batter but not for a bank.</summary>
    public bool IsUpright => IsFlat && Math.Abs(Normal.Z) < 0.3;

    /// <summary>Within about 40 degrees of upright, as the ends of a flared pier are.</summary>
    public bool IsSteep => IsFlat && Math.Abs(Normal.Z) < 0.65;

    public Sample In(PlanFrame frame) => new(frame.Local(At), frame.LocalDirection(Normal));
}

/// <summary>The points of one cube, as a small piece of surface.</summary>
internal sealed class Surfel(Cube cube, Sample mean, ArraySegment<int> points)
{
    public Cube Cube => cube;

    public Sample Mean => mean;

    public Vec3 At => mean.At;

    /// <summary>Indices into the cloud.</summary>
    public ArraySegment<int> Points => points;
}

/// <summary>A scan as pieces of surface, in metres from its cloud's origin. Stray points are left out.</summary>
internal sealed class Surfels
{
    /// <summary>Metres. Under the thickness of a web or a slab, so that a cube holds one face.</summary>
    public const double Size = 0.16;

    /// <summary>Square metres that one stands for, about: an oblique face cuts more cubes.</summary>
    public const double Area = 0.85 * Size * Size;

    private const int FewestAlone = 10, FewestTogether = 6, FewestNotStray = 3;

    // The share of its width by which a piece of a round column departs from a plane.
    private const double Curved = 0.12;

    private readonly ThinCloud _cloud;
    private readonly CubeIndex _cubes = new();
    private readonly Surfel?[] _byIndex;

    public Surfels(ThinCloud cloud)
    {
        _cloud = cloud;
        var (cubes, moments, members) = Gather();
        var shapes = new (Spread Spread, int Count)[moments.Count];
        Parallel.For(0, shapes.Length, i => shapes[i] = Shape(cubes[i], moments[i], moments, members));

        // Of upright faces, since most level ones may be grass.
        Noise = shapes.Where(shape => shape.Count >= FewestAlone && Math.Abs(shape.Spread.Normal.Z) < 0.05)
            .Select(shape => shape.Spread.Minor).DefaultIfEmpty(0).Quantile(0.3);
        _byIndex = new Surfel?[shapes.Length];
        foreach (var (i, (spread, count)) in shapes.Index().Where(shape => shape.Item.Count >= FewestNotStray))
        {
            var isFlat = count >= FewestTogether && spread.Middle > Size / 8
                && spread.Minor < Math.Min(Math.Max(3 * Noise, Math.Max(0.006, Curved * spread.Middle)), 0.4 * spread.Middle);
            _byIndex[i] = new(cubes[i], new(moments[i].Mean, isFlat ? spread.Normal : default), members[i]);
        }

        All = [.. _byIndex.OfType<Surfel>()];
    }

    public List<Surfel> All { get; }

    /// <summary>Metres by which points scatter about a smooth face.</summary>
    public double Noise { get; }

    /// <summary>Metres between the points of the flat surfaces, as a median.</summary>
    public double Spacing =>
        Math.Sqrt(Area / All.Where(surfel => surfel.Mean.IsFlat).Select(surfel => (double)surfel.Points.Count).Median());

    /// <summary>Metres within which a point lies on a face.</summary>
    public double Skin => Math.Max(0.025, 4 * Noise);

    public IEnumerable<Sample> Points(Surfel surfel) => surfel.Points.Select(i => surfel.Mean with { At = _cloud[i] });

    /// <summary>Those within some cubes of a place.</summary>
    public List<Surfel> Around(Vec3 point, int cubes) => _cubes.Around<Surfel>(CubeAt(point), cubes, _byIndex);

    /// <summary>The points of some surfels, and of those that border them.</summary>
    public IEnumerable<Sample> WithEdges(IReadOnlyCollection<Surfel> faces) =>
        faces.Union(faces.SelectMany(face => Around(face.At, 1))).SelectMany(Points);

    /// <summary>The groups that hang together, the largest first.</summary>
    /// <param name="among">Only these are looked at.</param>
    /// <param name="cubes">How far apart neighbours may be.</param>
    /// <param name="joins">Whether a neighbour belongs with a group's first surfel.</param>
    public List<List<Surfel>> Patches(IReadOnlyCollection<Surfel> among, int cubes, Func<Surfel, Surfel, bool>? joins = null) =>
        Flood.Groups(among, (first, surfel) =>
            joins is null ? Around(surfel.At, cubes) : Around(surfel.At, cubes).FindAll(near => joins(first, near)));

    private static Cube CubeAt(Vec3 point) =>
        new((int)Math.Floor(point.X / Size), (int)Math.Floor(point.Y / Size), (int)Math.Floor(point.Z / Size));

    private static bool Shows(Spread spread) => spread.Middle > Size / 8;

    /// <summary>A cube that only clips a surface, or has few points of it, needs those around it to show its slope.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Spread Spread, int Count) Shape(Cube cube, Moments own, List<Moments> moments, ArraySegment<int>[] members)
    {
        if (own.Count >= FewestAlone && own.InSpace() is var alone && Shows(alone))
        {
            return (alone, own.Count);
        }

        var (middle, near, all) = (own.Mean, default(Moments), default(Moments));
        foreach (var other in _cubes.Around(cube, 1, stackalloc int[27]))
        {
            all += moments[other];
            foreach (var point in members[other].AsSpan())
            {
                if (_cloud[point] is var at && (at - middle).Dot(at - middle) < 0.8 * Size * (0.8 * Size))
                {
                    near += Moments.Of(at);
                }
            }
        }

        return near.Count >= FewestTogether && near.InSpace() is var together && Shows(together)
            ? (together, near.Count)
            : (all.InSpace(), all.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (List<Cube> Cubes, List<Moments> Moments, ArraySegment<int>[] Members) Gather()
    {
        var (cubes, moments, owners) = (new List<Cube>(), new List<Moments>(), new int[_cloud.Count]);
        for (var i = 0; i < owners.Length; i++)
        {
            var point = _cloud[i];
            if ((owners[i] = _cubes.Add(CubeAt(point))) == moments.Count)
            {
                cubes.Add(CubeAt(point));
                moments.Add(default);
            }

            CollectionsMarshal.AsSpan(moments)[owners[i]] += Moments.Of(point);
        }

        var (order, members, next) = (new int[owners.Length], new ArraySegment<int>[moments.Count], new int[moments.Count]);
        for (var (i, first) = (0, 0); i < members.Length; first += moments[i++].Count)
        {
            (members[i], next[i]) = (new(order, first, moments[i].Count), first);
        }

        for (var i = 0; i < owners.Length; i++)
        {
            order[next[owners[i]]++] = i;
        }

        return (cubes, moments, members);
    }
}

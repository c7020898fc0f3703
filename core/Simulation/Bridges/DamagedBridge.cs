using InfraTwin.Assets.Bridges;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Simulation.Bridges;

/// <summary>A bowl out of an element, by its index. Its centre is on the surface, and its Z is the depth, outward.</summary>
internal sealed record TrueSpall(int Element, Affine Bowl)
{
    private const int Around = 28, Rings = 13;

    /// <summary>Twice the bowl, as an ellipsoid whose lumps keep it from being any neat shape.</summary>
    public TriangleMesh Solid() => Bowl.Mesh(TriangleMesh.Loft(
    [
        .. new Interval(-1.45, 1.45).Steps(2.9 / Rings).Select(Vec2.FromAngle).Select(ring => Polygon.Circle(2 * ring.X, Around)
            .Select(at => (at * (1 + 0.12 * Math.Sin(3 * at.Angle) + 0.06 * Math.Cos(5 * at.Angle))).WithZ(ring.Y))
            .ToArray()),
    ]));

    public TrueSpall Grown(double by) => this with { Bowl = Bowl * Affine.Turn(default, by) };
}

/// <summary>A simulated bridge as it was built, a little off its design, and as it spalls.</summary>
internal sealed class DamagedBridge
{
    // Metres: by which formwork may be off, and within which a spall is well seen from a tripod.
    private const double Formwork = 0.02, Close = 6.5;

    private readonly BridgeSpec _spec;

    public DamagedBridge(BridgeSpec spec)
    {
        var noise = new Noise(spec.Seed, stream: -3);
        (_spec, Design) = (spec, new(spec));
        var across = Design.Site.Across(Design.Site.Axis.Length / 2).WithZ(0);
        TriangleMesh Cast(TriangleMesh mesh)
        {
            var (middle, offsets) = (mesh.Bounds().Centre, mesh.Vertices.Select(vertex => vertex.Dot(across)).ToList());
            var gain = noise.Between(-Formwork, Formwork) / (offsets.Max() - offsets.Min());
            return mesh.Moved(vertex => vertex + across * ((vertex - middle).Dot(across) * gain));
        }

        Built =
        [
            .. Design.Elements.Select(element => element.Type == ElementType.Deck ? element : element with { Mesh = Cast(element.Mesh) }),
        ];
    }

    public BridgeScene Design { get; }

    public IReadOnlyList<TrueElement> Built { get; }

    /// <summary>Some that a tripod sees, apart from each other and from other elements. More begin with the same ones.</summary>
    public List<TrueSpall> Spalls(int count)
    {
        var owners = Built.SelectMany((element, i) => element.Mesh.Triangles().Select(_ => i)).ToArray();
        var (tree, noise, spalls) = (
            new TriangleTree(Built.SelectMany(e => e.Mesh.Triangles())),
            new Noise(_spec.Seed, -4),
            new List<TrueSpall>());
        while (spalls.Count < count)
        {
            var aim = new Vec3(noise.Normal(), noise.Normal(), 0.7 * Math.Abs(noise.Normal())).Unit;
            var (size, depth) = (noise.Between(0.12, 0.3), noise.Between(0.025, 0.06));
            if (tree.Cast(noise.Pick([.. Design.Stations]), aim, Close) is { } hit && tree[hit.Triangle].Normal is var normal
                && normal.Dot(aim) < -0.6
                && spalls.TrueForAll(other => (other.Bowl.Origin - hit.Point).Length > 1.5 && other.Element != owners[hit.Triangle])
                && tree.Within(hit.Point, 1.7 * size, int.MaxValue)!.TrueForAll(near => owners[near.Triangle] == owners[hit.Triangle]))
            {
                var frame = Affine.Frame(hit.Point, normal, aim);
                spalls.Add(new(owners[hit.Triangle], frame with { X = frame.X * size, Y = frame.Y * (0.7 * size), Z = normal * depth }));
            }
        }

        return spalls;
    }

    /// <summary>What a spall has taken of its element.</summary>
    public TriangleMesh Lost(TrueSpall spall) => Built[spall.Element].Mesh.Intersection(spall.Solid());

    /// <summary>Each visit has its own noise.</summary>
    public StaticSurvey Survey(IReadOnlyList<TrueSpall> spalls, int visit) => Design.Scan(
        Built.Select((element, i) => element with
        {
            Mesh = spalls.Where(spall => spall.Element == i).Aggregate(element.Mesh, (mesh, spall) => mesh.Minus(spall.Solid())),
        }),
        _spec.Seed + 1000 * visit);
}

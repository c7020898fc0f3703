using InfraTwin.Geometry;

namespace InfraTwin.Simulation.Bridges;

/// <summary>Builds a concrete bridge between embankments, among bushes, and scans it from below, from beside and from the deck.</summary>
internal sealed class BridgeScene
{
    // Metres: between tripods, and the scanner's height on one; and of the land around the bridge.
    private const double Spacing = 10, Tripod = 1.7, Margin = 16;

    private static readonly Material Grass = Material.Plain(0.38, roughness: 0.03), Asphalt = Material.Plain(0.14, roughness: 0.002);

    private readonly BridgeSpec _spec;
    private readonly Lazy<StaticSurvey> _survey;

    public BridgeScene(BridgeSpec spec)
    {
        (_spec, Site) = (spec, new(spec));
        Elements = new BridgeLayout(spec, Site).Elements();
        Stations = Tripods();
        _survey = new(() => Scan(Elements, spec.Seed));
    }

    public BridgeSite Site { get; }

    public IReadOnlyList<TrueElement> Elements { get; }

    /// <summary>Where the scanner stands.</summary>
    public IReadOnlyList<Vec3> Stations { get; }

    public StaticSurvey Survey => _survey.Value;

    private double Half => _spec.Width / 2;

    /// <summary>Of other elements in place of its own.</summary>
    public StaticSurvey Scan(IEnumerable<TrueElement> elements, int seed)
    {
        var mesh = new Mesh();
        mesh.Facets.AddRange(elements.SelectMany(
            element => element.Mesh.Triangles(),
            (element, triangle) => new Facet(new(triangle.A), new(triangle.B), new(triangle.C), element.Material)));
        var offsets = new Interval(-Half, Half).Widened(Margin).Steps(1.5);
        mesh.Loft(
            Site.Axis.Stations.Widened(Margin).Steps(1.5)
                .Select(station => Array.ConvertAll(offsets, offset => new Vertex(Site.OnGround(Site.At(station, offset))))),
            _ => Grass);
        AddEmbankment(mesh, 0, -1);
        AddEmbankment(mesh, Site.Axis.Length, 1);
        AddBushes(mesh);
        return new(new(mesh), Stations, _spec.Step, seed);
    }

    private List<Vec3> Tripods()
    {
        var below = Site.Supports.Zip(Site.Supports[1..], (from, to) => new Interval(from, to).Widened(-(to - from) / 4))
            .SelectMany(span => span.Steps(Spacing));
        IEnumerable<Vec3> feet =
        [
            .. below.Select((station, i) => Site.OnGround(Site.At(station, (i % 2 - 0.5) * 0.9 * Half))),
            .. new Interval(2, Site.Axis.Length - 2).Steps(1.5 * Spacing)
                .SelectMany(_ => new[] { -Half - 8, Half + 8 }, (station, offset) => Site.OnGround(Site.At(station, offset))),
            .. Site.Axis.Stations.Widened(4).Steps(Spacing).Select((station, i) => Site.Under(Site.At(station, (i % 2 - 0.5) * Half), 0)),
        ];
        return [.. feet.Select(foot => foot + Vec3.Up * Tripod)];
    }

    /// <summary>It carries the road on. Its slopes, of 2 in 3, rise from the abutment's foot to the tips of the wing walls.</summary>
    private void AddEmbankment(Mesh mesh, double station, int away)
    {
        var rise = (_spec.HasWingWalls ? BridgeLayout.WingTip - 0.5 : BridgeLayout.Back + 1) - BridgeLayout.Back;
        Vertex[] Side(double behind, int side)
        {
            var at = station + away * behind;
            var edge = Site.Under(Site.At(at, side * (Half - 0.05)), 0.02);
            var shoulder = Vec3.Lerp(Site.OnGround(edge.Plan), edge, Math.Min(1, (behind - BridgeLayout.Back) / rise));
            var toe = Site.At(at, side * (Half + 1.5 * (shoulder.Z - Site.OnGround(edge.Plan).Z)));
            return [new(edge), new(shoulder), new(Site.OnGround(toe) - Vec3.Up * 0.1)];
        }

        mesh.Loft(
            new Interval(BridgeLayout.Back, Margin).Steps(1).Select(Vertex[] (behind) =>
                [.. Enumerable.Reverse(Side(behind, -1)), new(Site.Under(Site.At(station + away * behind, 0), 0.02)), .. Side(behind, 1)]),
            band => band is 2 or 3 ? Asphalt : Grass);
    }

    private void AddBushes(Mesh mesh)
    {
        var noise = new Noise(_spec.Seed, stream: -1);
        Vec3 Near(Vec3 point, double spread) => point + new Vec3(noise.Normal(), noise.Normal(), noise.Normal()) * spread;
        for (var i = 0; i < _spec.Bushes; i++)
        {
            var place = Site.At(noise.Between(1, Site.Axis.Length - 1), noise.Pick(-1, 1) * (Half + noise.Between(0, 4)));
            mesh.Facets.AddRange(Enumerable.Range(0, 900)
                .Select(_ => Near(Site.OnGround(place) + Vec3.Up, 0.6))
                .Select(leaf => new Facet(new(Near(leaf, 0.06)), new(Near(leaf, 0.06)), new(Near(leaf, 0.06)), Grass)));
        }
    }
}

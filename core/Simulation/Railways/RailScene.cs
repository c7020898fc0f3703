using InfraTwin.Geometry;

namespace InfraTwin.Simulation.Railways;

/// <summary>Builds a railway with its bed, overhead line and obstacles, and surveys it.</summary>
internal sealed class RailScene
{
    // Metres below the rails' tops, and between sleepers.
    private const double Bed = -0.19, Formation = -0.8, SleeperSpacing = 0.6;

    private static readonly Material Steel = Material.Plain(0.15), Galvanised = Material.Plain(0.4);
    private static readonly Material Grass = Material.Plain(0.38, roughness: 0.03), Concrete = Material.Plain(0.45, roughness: 0.002);
    private static readonly Material Ballast = new(at => Math.Abs(Math.IEEERemainder(at.X, SleeperSpacing)) < 0.13 ? 0.5 : 0.28, 0.012);

    // One side of a rail from the middle of its top down.
    private static readonly Vec2[] HalfRail =
    [
        new(0.012, -0.0003), new(0.026, -0.0023), new(0.033, -0.007), new(0.036, -0.014), new(0.036, -0.038), new(0.008, -0.051),
        new(0.008, -0.14), new(0.075, -0.16), new(0.075, Bed),
    ];

    private readonly RailSpec _spec;
    private readonly Mesh _mesh = new();

    public RailScene(RailSpec spec)
    {
        (_spec, Layout) = (spec, new(spec));
        AddGround();
        foreach (var track in Layout.Tracks)
        {
            AddRails(Layout.Built, _ => track, track == 0 ? Layout.Fault : _ => default);
            AddOverheadLine(track);
        }

        if (spec is { Crossover: { } crossover, SecondTrack: { } second })
        {
            AddRails(crossover, s => second * Math.Pow(Math.Sin(Math.PI / 2 * (s - crossover.Start) / crossover.Length), 2), _ => default);
        }

        AddObstacles();
        Drive = new(new(_mesh), spec.Scanner, ScannerAt, spec.Length, spec.Seed);
    }

    public RailLayout Layout { get; }

    public MobileSurvey Drive { get; }

    /// <summary>A road vehicle wanders more than one on rails sways.</summary>
    private Vec3 ScannerAt(double station) => Layout.Level(
        station, _spec.ScannerOffset + Math.Sin(station / 11) * (_spec.ScannerOffset == 0 ? 0.05 : 0.3), _spec.Scanner.Height);

    private void Extrude(Interval stations, Func<double, IEnumerable<Vec3>> outline, Func<int, Material> bands) => _mesh.Loft(
        stations.Steps(1).Select(station => outline(station).Select(point => new Vertex(point, new(station, 0))).ToArray()), bands);

    private void AddGround()
    {
        var (half, last) = (_spec.Gauge / 2 + 0.9, Layout.Tracks[^1]);
        Extrude(
            Layout.Built,
            s =>
            [
                Layout.Level(s, -16, Formation), Layout.Level(s, -half - 1, Formation),
                .. Layout.Tracks.SelectMany(track => new[] { Layout.At(s, track, new(-half, Bed)), Layout.At(s, track, new(half, Bed)) }),
                Layout.Level(s, last + half + 1, Formation), Layout.Level(s, last + 14, Formation + 1.5),
            ],
            band => band == 0 || band == 2 * Layout.Tracks.Length + 2 ? Grass : Ballast);
    }

    private void AddRails(Interval stations, Func<double, double> track, Func<double, Vec2> fault)
    {
        Vec2[] section = [.. HalfRail.Reverse(), .. HalfRail.Select(corner => corner with { X = -corner.X })];
        foreach (var side in new[] { -1, 1 })
        {
            Vec2 Middle(double s) =>
                new Vec2(side * (_spec.Gauge + RailLayout.HeadWidth) / 2, 0) + (side > 0 ? new(fault(s).X, -fault(s).Y) : default(Vec2));
            Extrude(stations, s => section.Select(corner => Layout.At(s, track(s), Middle(s) + corner)), _ => Steel);
        }
    }

    private void AddOverheadLine(double track)
    {
        foreach (var station in Layout.MastStations)
        {
            var offset = RailLayout.MastOffsetOf(track);
            var corners = Polygon.Rectangle(0.24, 0.24)
                .Select(corner => Layout.Level(station + corner.X, offset + corner.Y, Formation - 0.1));
            _mesh.Prism([.. corners], 8.4, Galvanised);
            foreach (var height in new[] { 5.4, 7 })
            {
                AddRod([Layout.Level(station, offset, height), Layout.Wire(station, track, isMessenger: true)], 0.05);
            }
        }

        foreach (var isMessenger in _spec.IsElectrified ? [false, true] : Array.Empty<bool>())
        {
            var masts = Layout.MastStations;
            AddRod([.. new Interval(masts[0], masts[^1]).Steps(2).Select(station => Layout.Wire(station, track, isMessenger))], 0.013);
        }
    }

    private void AddRod(Vec3[] path, double diameter)
    {
        Vec2[] ring = [.. Polygon.Circle(diameter, 4), Polygon.Circle(diameter, 4)[0]];
        Vertex[] Around(Vec3 point, int i)
        {
            var left = (path[Math.Max(i, 1)] - path[Math.Max(i, 1) - 1]).Plan.Unit.Left;
            return Array.ConvertAll(ring, corner => new Vertex(point + (left * corner.X).WithZ(corner.Y)));
        }

        _mesh.Loft(path.Select(Around), _ => Galvanised);
    }

    private void AddObstacles()
    {
        var (face, noise) = (_spec.Gauge / 2, new Noise(_spec.Seed, stream: -1));
        void Slab(Interval stations, double track, double right, double left, double top) => Extrude(
            stations,
            s =>
                new Vec2[] { new(right, Formation), new(right, top), new(left, top), new(left, Formation) }.Select(p =>
                    Layout.At(s, track, p)),
            _ => Concrete);
        if (_spec.Platform is { } platform)
        {
            Slab(platform, 0, -4.5, -1.68, 0.55);
        }

        foreach (var track in _spec.LevelCrossing is null ? [] : Layout.Tracks)
        {
            var (crossing, field) = (_spec.LevelCrossing!.Value, face + RailLayout.HeadWidth);
            Slab(crossing, track, -2, -field, -0.002);
            Slab(crossing, track, -face + 0.06, face - 0.06, -0.002);
            Slab(crossing, track, field, 2, -0.002);
        }

        void Leaves(int count, Func<Vec3> place)
        {
            Vertex Near(Vec3 middle) => new(middle + new Vec3(noise.Normal(), noise.Normal(), noise.Normal()) * 0.03);
            _mesh.Facets.AddRange(Enumerable.Range(0, count).Select(_ => place()).Select(p => new Facet(Near(p), Near(p), Near(p), Grass)));
        }

        if (_spec.Weeds is { } weeds)
        {
            Leaves((int)(1500 * weeds.Length), () =>
                Layout.At(noise.Between(weeds.Start, weeds.End), 0, new(-face + noise.Between(-0.3, 0.3), noise.Between(-0.15, 0.03))));
        }

        if (_spec.Branch is { } branch)
        {
            Leaves(3000, () => Layout.At(branch + noise.Between(-0.7, 0.7), 0, new(noise.Between(-4, -1.27), noise.Between(2.7, 3.3))));
        }
    }
}

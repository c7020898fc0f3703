using InfraTwin.Geometry;

namespace InfraTwin.Simulation.Roads;

/// <summary>Builds a road with its borders, traffic and trees, and surveys it.</summary>
internal sealed class RoadScene
{
    private const double Asphalt = 0.16, BucketLength = 10, PatchLength = 17;

    private static readonly Material Grass = Material.Plain(0.38, roughness: 0.03);
    private static readonly Material Concrete = Material.Plain(0.3, roughness: 0.002);

    private readonly RoadSpec _spec;
    private readonly PaintStripe[][] _paint;

    public RoadScene(RoadSpec spec)
    {
        (_spec, Layout) = (spec, new(spec));
        _paint =
        [
            .. Enumerable.Range(0, Bucket(Layout.Built.End) + 1)
                .Select(bucket =>
                    Layout.Stripes.Where(stripe => Bucket(stripe.Stations.Start) <= bucket && bucket <= Bucket(stripe.Stations.End))
                        .ToArray()),
        ];
        var mesh = new Mesh();
        var (stations, pavement) = (Layout.Built.Steps(1), new Material(Reflectance, Roughness: 0.001));
        mesh.Loft(
            stations.Select(s => new[] { RightLimit(s), 0, LeftLimit }.Select(t => new Vertex(Layout.At(s, t), new(s, t))).ToArray()),
            _ => pavement);
        AddBorder(mesh, stations, spec.Borders.Right, (s, beyond) => RightLimit(s) - beyond);
        AddBorder(mesh, stations, spec.Borders.Left, (_, beyond) => LeftLimit + beyond);
        foreach (var vehicle in spec.Traffic)
        {
            AddBlock(
                mesh,
                new(vehicle.Station, vehicle.Station + vehicle.Length),
                Layout.LaneCentre(vehicle.Lane),
                vehicle.Length > 6 ? 2.5 : 1.8,
                new(0.25, vehicle.Height),
                Material.Plain(0.5));
        }

        new RoadsideScene(spec, Layout).AddTo(mesh);
        Drive = new(new(mesh), spec.Scanner, ScannerAt, spec.Length, spec.Seed);
    }

    public RoadLayout Layout { get; }

    public MobileSurvey Drive { get; }

    private double LeftLimit => Layout.LeftEdge + _spec.Shoulders.Left;

    private static int Bucket(double station) => Math.Max(0, (int)((station + RoadLayout.RunUp) / BucketLength));

    private double RightLimit(double station) => Layout.RightEdge(station) - _spec.Shoulders.Right;

    private Vec3 ScannerAt(double station)
    {
        var sway = 0.15 * Math.Sin(station / 23 + _spec.Seed) + 0.05 * Math.Sin(station / 9);
        return Layout.At(
            station,
            Layout.LaneCentre(0) + sway + _spec.LaneWidth * RoadLayout.Within(_spec.Overtaking, station, 55),
            _spec.Scanner.Height);
    }

    /// <summary>Paint that fades and recovers along the road, on asphalt that has been patched lane by lane.</summary>
    private double Reflectance(Vec2 place)
    {
        var (station, offset) = place;
        foreach (var stripe in _paint[Math.Min(Bucket(station), _paint.Length - 1)])
        {
            if (stripe.Stations.Contains(station)
                && Math.Abs(offset - stripe.Offset(station)) <= stripe.Width / 2
                && !_spec.Worn.Any(worn => worn.Contains(station)))
            {
                var side = Math.Abs(offset) < Layout.LeftEdge - 1 ? 0 : Math.Sign(offset);
                var left = _spec.Faded.Where(each => each.Side == side && each.Stations.Contains(station)).Select(each => each.Share);
                return Asphalt * (1 + (_spec.PaintContrast - 1) * left.FirstOrDefault(1) * (0.8 + 0.2 * Math.Cos(station / 19 + offset)));
            }
        }

        var patch = new Noise(_spec.Seed, (long)Math.Floor(station / PatchLength) * 64 + (long)Math.Floor(offset / 2.7)).Next();
        return Asphalt * (patch < 0.06 ? 0.6 : patch > 0.94 ? 1.4 : 1);
    }

    private void AddBorder(Mesh mesh, double[] stations, Border border, Func<double, double, double> offset)
    {
        // Metres beyond the pavement and above it, and how many bands of that are concrete.
        var (profile, hard) = border switch
        {
            Border.Kerb => ([new(0, 0), new(0.02, 0.12), new(2.2, 0.17), new(2.3, 0.15), new(9, 0.4)], 2),
            Border.Barrier => ([new(0, 0), new(0.03, 0.1), new(0.2, 0.3), new(0.25, 0.9), new(0.45, 0.9), new(0.7, 0), new(9, -0.2)], 5),
            _ => (new Vec2[] { new(0, 0), new(1.5, -0.08), new(3.5, -0.6), new(9, 0.8) }, 0),
        };
        mesh.Loft(stations.Select(s => Array.ConvertAll(profile, p => new Vertex(Layout.At(s, offset(s, p.X), p.Y)))), band =>
            band < hard ? Concrete : Grass);

        var noise = new Noise(_spec.Seed, (long)offset(0, 0));
        for (var station = noise.Between(0, 30); station < _spec.Length; station += noise.Between(12, 60))
        {
            var (place, crown) = (offset(station, noise.Between(3, 6)), noise.Between(1, 2.2));
            AddBlock(mesh, new Interval(station, station).Widened(0.15), place, 0.3, new(-1, 4), Material.Plain(0.25, 0.01));
            AddBlock(
                mesh,
                new Interval(station, station).Widened(crown),
                place,
                2 * crown,
                new(4, 4 + 2 * crown),
                Material.Plain(0.35, 0.3));
        }
    }

    private void AddBlock(Mesh mesh, Interval stations, double offset, double width, Interval heights, Material material) => mesh.Prism(
        [
            Layout.At(stations.Start, offset - width / 2, heights.Start), Layout.At(stations.End, offset - width / 2, heights.Start),
            Layout.At(stations.End, offset + width / 2, heights.Start), Layout.At(stations.Start, offset + width / 2, heights.Start),
        ],
        heights.Length,
        material);
}

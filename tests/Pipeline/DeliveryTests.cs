using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Trajectories;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Roads;
using InfraTwin.Tests.Scans;

namespace InfraTwin.Tests.Pipeline;

/// <summary>One survey, delivered in other ways than clean LAS with its trajectory, gives the same road.</summary>
public sealed class DeliveryTests(SampleSurvey sample) : IDisposable
{
    private static readonly Projection Map = Projection.Of(MobileSurvey.Crs)!;

    private readonly TempFolder _temp = new();

    private List<ScanPoint> Points => [.. sample.Scans.SelectMany(scan => Inputs.Points(InputFile.At(scan)))];

    private IEnumerable<Fix> Fixes => TrajectoryFile.Read(InputFile.At(sample.Trajectory)).Fixes;

    [Theory]
    [InlineData("pcd binary")]
    [InlineData("obj")]
    public async Task In_another_format_with_intensity_or_only_colour(string format) =>
        await Same(Saved("scan", ScanFiles.Of(format, Points)), "--trajectory", sample.Trajectory);

    [Fact]
    public async Task As_a_coarse_mesh_with_a_picture()
    {
        var road = new RoadLayout(SampleSurvey.Spec);
        var (stations, offsets) = (new Interval(0, 340).Steps(2), new[] { -8, -4.7, 0, 4.1, 8 });
        var vertices = stations.SelectMany(s => offsets.Select(t => (Place: road.At(s, t, Math.Abs(t) > 5 ? -0.8 : 0), s, t)));
        var faces = Enumerable.Range(1, 5 * (stations.Length - 1)).Where(i => i % 5 > 0).Select(i => new[] { i, i + 5, i + 6, i + 1 });
        Directory.CreateDirectory(_temp["mesh"]);
        File.WriteAllLines(_temp["mesh/road.obj"],
        [
            "mtllib road.mtl",
            .. vertices.Select(v => $"v {v.Place.X:F4} {v.Place.Y:F4} {v.Place.Z:F4}\nvt {v.s / 340} {(8 - v.t) / 16}"),
            "usemtl top",
            .. faces.Select(face => $"f {string.Join(' ', face.Select(i => $"{i}/{i}"))}"),
        ]);
        File.WriteAllText(_temp["mesh/road.mtl"], "newmtl top\nmap_Kd maps/top.png\n");
        var noise = new Noise(1);
        bool IsPaint(double s, double t) =>
            road.Stripes.Any(paint => paint.Stations.Contains(s) && Math.Abs(paint.Offset(s) - t) < paint.Width / 2);
        Saved("mesh/maps/top.png", MeshTests.Png(680, 800, (x, y) =>
            0xFF000000 + 0x010101 * (uint)((IsPaint((x + 0.5) / 2, (y + 0.5) / 50 - 8) ? 200 : 80) + noise.Between(0, 20))));
        await Same(_temp["mesh/road.obj"], "--trajectory", sample.Trajectory);
    }

    [Fact]
    public void Text_in_a_folder_is_a_scan_or_a_trajectory_by_its_content()
    {
        var points = Inputs.Points(InputFile.At(sample.Scans[1]))[..30_000];
        Saved("text/a.csv", ScanFiles.Of("csv", points));
        File.WriteAllLines(
            _temp["text/b.txt"],
            points.Select(point => $"{point.Position.X:F3} {point.Position.Y:F3} {point.Position.Z:F3}"));
        File.WriteAllLines(_temp["text/drive.csv"], Enumerable.Range(0, 30_000).Select(i => $"{5e5 + i / 10.0},5000000,{i / 500.0}"));
        File.WriteAllLines(_temp["text/log.txt"], Enumerable.Repeat("The scanner is warming up.", 30_000));
        Assert.Equal(["a.csv", "b.txt"], DeliveryFolder.ScansAt(_temp["text"]).Select(Path.GetFileName));
    }

    [Fact]
    public async Task A_scanner_that_stood_still_shows_no_route()
    {
        var noise = new Noise(2);
        var disc = Enumerable.Range(0, 200_000).Select(_ => Vec2.FromAngle(noise.Between(0, 7)) * noise.Between(2, 40));
        var scan = Saved("disc.las", Inputs.Las(disc.Select(place => new ScanPoint(place.WithZ(0) + new Vec3(5e5, 5e6, 0), 9, 0))));
        Assert.Contains("show no route", (await Infratwin.Run("ingest", "road", scan, "--store", _temp["store"])).Refusal());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task In_map_squares_without_a_trajectory(bool timed)
    {
        foreach (var square in Points.GroupBy(point => ((int)(point.Position.X / 100), (int)(point.Position.Y / 100))))
        {
            Saved($"squares/{square.Key}.las", Inputs.Las(square, new(2, timed ? 1 : 0), MobileSurvey.Crs));
        }

        await Same(_temp["squares"]);
    }

    [Fact]
    public async Task Driven_there_and_back_without_a_trajectory()
    {
        var (points, end) = (Points, Points.Max(point => point.Time));
        var both = points.Select((point, i) => i % 2 == 0 ? point : point with { Time = 2 * end + 30 - point.Time });
        await Same(Saved("both.las", Inputs.Las(both, crs: MobileSurvey.Crs)));
    }

    [Fact]
    public async Task In_degrees_with_an_SBET_in_week_seconds_and_heights_above_the_ellipsoid()
    {
        var rows = Points.Select(point => (Place: Map.ToDegrees(point.Position.Plan), point.Position.Z, point.Intensity))
            .Select(point => $"{point.Place.Y:F9},{point.Place.X:F9},{point.Z:F3},{point.Intensity}");
        File.WriteAllLines(_temp["scan.csv"], rows.Prepend("Latitude,Longitude,Height,Intensity"));
        var sbet = Fixes.Select(fix =>
                (Time: (fix.Time + 1e9) % GpsTime.Week, Place: Map.ToDegrees(fix.Position.Plan) * (Math.PI / 180), fix.Position.Z))
            .SelectMany(IEnumerable<double> (fix) => [fix.Time, fix.Place.Y, fix.Place.X, fix.Z + 48, .. new double[13]]);
        Saved("sbet_1.out", MemoryMarshal.AsBytes(sbet.ToArray().AsSpan()).ToArray());
        await Same(_temp["scan.csv"], "--crs", "EPSG:4258");
    }

    [Fact]
    public async Task With_a_GPX_that_covers_the_road_twice()
    {
        var points = Fixes.Concat(Fixes).Select(fix => (Place: Map.ToDegrees(fix.Position.Plan), fix.Position.Z))
            .Select(fix => $"""<trkpt lat="{fix.Place.Y}" lon="{fix.Place.X}"><ele>{fix.Z}</ele></trkpt>""");
        File.WriteAllText(
            _temp["drive.gpx"],
            $"""<gpx xmlns="http://www.topografix.com/GPX/1/1"><trk><trkseg>{string.Concat(points)}</trkseg></trk></gpx>"""
        );
        await Same(sample.Folder, "--trajectory", _temp["drive.gpx"]);
    }

    public void Dispose() => _temp.Dispose();

    private static List<Vec3> Line(JsonNode alignment) =>
        [.. alignment["points"]!.AsArray().Select(point => new Vec3((double)point![0]!, (double)point[1]!, (double)point[2]!))];

    private string Saved(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(_temp[name])!);
        File.WriteAllBytes(_temp[name], bytes);
        return _temp[name];
    }

    private async Task Same(params string[] arguments)
    {
        (
            await Infratwin.Run(["ingest", "road", .. arguments, "--asset", "A", "--store", _temp["store"], "--out", _temp["out"]])
        ).Succeeded();
        var expected = JsonNode.Parse(await sample.Expected)!["alignments"]!.AsArray();
        var found = JsonNode.Parse(File.ReadAllText(_temp["out/result.json"]))!["alignments"]!.AsArray();
        var (clean, line) = (new Route([.. Line(expected[0]!)]), Line(found[0]!));
        Assert.Equal(expected.Count, found.Count);
        Assert.InRange(line.Count, clean.Length - 15, clean.Length + 15);
        Assert.InRange((line[0] - clean.Vertices[0]).Length, 0, 10);
        Assert.InRange(line.Select((point, i) => Math.Abs(clean.Locate(point.Plan, i).Offset)).Quantile(0.95), 0, 0.02);
    }
}

using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Trajectories;
using InfraTwin.Simulation;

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

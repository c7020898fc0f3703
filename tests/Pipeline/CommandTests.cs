using System.Text.Json.Nodes;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Silo.Embedded;
using InfraTwin.Simulation;

namespace InfraTwin.Tests.Pipeline;

public sealed class CommandTests(SampleSurvey sample) : IDisposable
{
    private readonly TempFolder _temp = new();

    [Fact]
    public async Task A_folder_becomes_an_asset_that_can_be_listed_shown_and_exported()
    {
        const string Name = "../Rue de l'Église; \"nord\"";
        Assert.Contains("2 lanes", (await Ingest(sample.Folder, "--asset", Name)).Succeeded().Out);
        Assert.Equal(["model.ifc", "report.html", "result.json"], Directory.GetFiles(_temp["out"]).Select(Path.GetFileName).Order());

        var assets = JsonNode.Parse((await Infratwin.Run("assets", "--json", "--store", _temp["store"])).Succeeded().Out)!;
        Assert.Equal((Name, "EPSG:25832"), ((string?)assets[0]!["name"], (string?)assets[0]!["summary"]!["crs"]));
        Assert.Contains("2026-05-12", (await Infratwin.Run("show", Name, "--store", _temp["store"])).Succeeded().Out);

        (await Infratwin.Run("export", Name, "--out", _temp["copy"], "--store", _temp["store"])).Succeeded();
        Assert.Equal(File.ReadAllBytes(_temp["out/model.ifc"]), File.ReadAllBytes(_temp["copy/model.ifc"]));
        File.WriteAllText(Twins.Blobs(_temp["store"]).Single(path => path.EndsWith("model.ifc", StringComparison.Ordinal)), "cut");
        var damaged = await Infratwin.Run("export", Name, "--out", _temp["copy"], "--store", _temp["store"]);
        Assert.Equal((1, true), (damaged.ExitCode, damaged.Error.Contains("model.ifc is damaged in the store. Run `infratwin verify`")));
        Assert.Contains("no revision 2", (await Infratwin.Run("export", Name, "--revision", "2", "--store", _temp["store"])).Refusal());
        Assert.Contains("no asset named B7", (await Infratwin.Run("show", "B7", "--store", _temp["store"])).Refusal());
    }

    [Fact]
    public async Task A_survey_in_feet_gives_the_same_road_in_metres()
    {
        const double Foot = 1200.0 / 3937;
        var points = sample.Scans.SelectMany(scan => Inputs.Points(InputFile.At(scan)))
            .Select(point => point with { Position = point.Position / Foot });
        File.WriteAllBytes(_temp["feet.las"], Inputs.Las(points, crs: new() { Epsg = 2227, Unit = CoordinateUnit.UsSurveyFoot }));
        var start = await StartOf(sample.Folder);
        var inFeet = await StartOf(_temp["feet.las"], "--trajectory", Trajectory((column, value) => column > 0 ? value / Foot : value));
        Assert.InRange((inFeet - start).Length, 0, 0.005);

        async Task<Vec3> StartOf(params string[] arguments)
        {
            (await Ingest(arguments)).Succeeded();
            var point = JsonNode.Parse(File.ReadAllText(_temp["out/result.json"]))!["alignments"]![0]!["points"]![0]!;
            return new((double)point[0]!, (double)point[1]!, (double)point[2]!);
        }
    }

    [Fact]
    public async Task An_earlier_date_corrects_that_of_the_same_scans_and_a_fresh_start_with_one_is_warned_of()
    {
        Assert.DoesNotContain("older", (await Ingest(sample.Folder)).Succeeded().Error);
        Assert.DoesNotContain("older", (await Ingest(sample.Folder, "--date", "2020-01-01")).Succeeded().Error);
        Assert.Contains("older than revision 2", (await Ingest(sample.Folder, "--date", "2019-01-01", "--replace")).Succeeded().Error);
    }

    [Fact]
    public async Task Info_prints_JSON_alone()
    {
        var info = JsonNode.Parse((await Infratwin.Run("info", sample.Scans[0], "--json")).Succeeded().Out)!;
        var points = Inputs.Points(InputFile.At(sample.Scans[0]));
        Assert.Equal((points.Count, points.Sum(point => (long)point.Intensity)), ((int)info["points"]!, (long)info["intensitySum"]!));
        Assert.Equal(points.Max(point => point.Position.Z), (double)info["max"]![2]!, 1e-6);
        Assert.Equal(("EPSG:25832", "metre"), ((string?)info["crs"], (string?)info["unit"]));
    }

    [Fact]
    public async Task The_demo_says_where_its_results_are()
    {
        var demo = (await Infratwin.Run("demo", "road", "--out", _temp["demo"])).Succeeded();
        Assert.Contains("3 lanes", demo.Out);
        Assert.Contains(_temp[Path.Combine("demo", "report.html")], demo.Out);
    }

    [Fact]
    public async Task A_truncated_scan_is_named_and_no_store_is_made()
    {
        File.WriteAllBytes(_temp["cut.las"], File.ReadAllBytes(sample.Scans[1])[..100_000]);
        Assert.StartsWith(
            $"{_temp["cut.las"]}: the file is truncated",
            (await Ingest(sample.Scans[0], _temp["cut.las"], "--trajectory", sample.Trajectory)).Refusal());
        Assert.Equal([_temp["cut.las"]], Directory.GetFileSystemEntries(_temp.Root));
    }

    [Theory]
    [InlineData(0, 3600, "from another time")]
    [InlineData(1, 5000, "from another place")]
    [InlineData(3, 298, "runs 300 m above")]
    public async Task A_trajectory_of_another_survey_is_refused(int shifted, double by, string cause) =>
        Assert.Matches(
            $"moved.csv: the trajectory (is )?{cause}",
            (await Ingest(sample.Folder, "--trajectory", Trajectory((column, value) => column == shifted ? value + by : value))).Refusal());

    [Fact]
    public async Task Scans_in_different_datums_are_refused_by_name()
    {
        File.WriteAllBytes(_temp["other.las"], Inputs.Las([default], crs: MobileSurvey.Crs with { Epsg = 31467 }));
        Assert.Matches(
            "other.las: it is in EPSG:31467.*EPSG:25832",
            (await Ingest(sample.Scans[0], _temp["other.las"], "--trajectory", sample.Trajectory)).Refusal());
    }

    [Fact]
    public async Task A_scan_without_a_road_leaves_nothing_in_the_store()
    {
        var noise = new Noise(1);
        File.WriteAllBytes(
            _temp["meadow.las"],
            Inputs.Las(
                Enumerable.Range(0, 300_000)
                    .Select(_ => new ScanPoint(new(noise.Between(0, 60), noise.Between(-9, 9), 0.03 * noise.Normal()), 9, 0))));
        File.WriteAllLines(_temp["trajectory.csv"], Enumerable.Range(0, 60).Select(x => $"{x},0,2"));
        Assert.StartsWith($"{_temp["meadow.las"]}: no road was found", (await Ingest(_temp["meadow.las"])).Refusal());
        Assert.Empty(Twins.Blobs(_temp["store"]));
    }

    [Fact]
    public async Task A_store_that_is_in_use_newer_or_no_store_is_left_alone()
    {
        using (StoreFolder.Open(_temp["store"]))
        {
            Assert.Contains("in use", (await Ingest(sample.Folder)).Refusal());
        }

        File.WriteAllText(_temp["store/state.db"], "This is no database, and it is long enough for SQLite to say so.");
        Assert.Contains("damaged", (await Ingest(sample.Folder)).Refusal());
        File.WriteAllText(_temp["store/store.json"], """{ "format": 99 }""");
        Assert.Contains("has format 99", (await Ingest(sample.Folder)).Refusal());
        File.Delete(_temp["store/store.json"]);
        Assert.Contains("is not a store", (await Ingest(sample.Folder)).Refusal());
    }

    [Theory]
    [InlineData("ingest road", "SCAN")]
    [InlineData("ingest road a.las --date 01/02/2026", "such as 2026-06-01")]
    [InlineData("ingest road a.las --trajctory t.csv", "no option --trajctory")]
    [InlineData("ingest road missing.las", "missing.las: there is no such file")]
    [InlineData("assets --store nowhere", "no store here")]
    public async Task Bad_usage_gets_one_line(string command, string expected) =>
        Assert.Contains(expected, (await Infratwin.Run(command.Split(' '))).Refusal());

    public void Dispose() => _temp.Dispose();

    private Task<Ran> Ingest(params string[] arguments) =>
        Infratwin.Run(["ingest", "road", .. arguments, "--store", _temp["store"], "--out", _temp["out"]]);

    private string Trajectory(Func<int, double, double> change)
    {
        File.WriteAllLines(_temp["moved.csv"], File.ReadLines(sample.Trajectory).Select((line, row) =>
            row == 0 ? line : string.Join(',', line.Split(',').Select((value, column) => change(column, double.Parse(value))))));
        return _temp["moved.csv"];
    }
}

using System.Text.Json;
using System.Text.Json.Nodes;
using InfraTwin.Client;
using InfraTwin.Silo;
using InfraTwin.Simulation.Roads;

namespace InfraTwin.Tests.Pipeline;

public sealed class CorrectionTests(SampleSurvey sample) : IDisposable
{
    private readonly TempFolder _temp = new();

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Corrections_make_a_revision_outlive_a_survey_and_leave_no_trace_when_withdrawn()
    {
        await using var server = await TestServer.Start();
        var twin = server.Client;
        await twin.Ingest(sample.For("A52"));
        var first = await Result(twin, 1);
        var (sign, rail) = ((string)first["signs"]![0]!["id"]!, (string)first["guardrails"]![0]!["id"]!);
        NewCorrection[] corrections =
        [
            new("edge") { Side = "right", From = 100, To = 160, Offsets = [-3.1] },
            new("delete") { Id = sign },
            new("retype") { Id = rail, As = "other" },
            new("station") { Station = 12_000 },
            new("property") { Name = "DesignSpeed", Value = JsonSerializer.SerializeToElement(100) },
        ];
        Assert.Equal(2, (await twin.CorrectAsync("A52", corrections, Stop)).Number);
        Assert.Equal(2, (await twin.CorrectAsync("A52", corrections, Stop)).Number);

        // Another survey, with other noise, that starts 20 m further on.
        var files = new RoadScene(
            SampleSurvey.Spec with
            {
                Scanner = SampleSurvey.Spec.Scanner with { ProfileSpacing = 0.22 },
            }
        ).Drive.Write(_temp["again"], null, Stop);
        File.WriteAllLines(files.Trajectory, File.ReadAllLines(files.Trajectory).Where((_, i) => i is 0 or > 22));
        await twin.Ingest(new("A52", "road", files.Scans, files.Trajectory));
        foreach (var result in new[] { await Result(twin, 2), await Result(twin, 3) })
        {
            var lane = result["alignments"]![1]!;
            double WidthAt(double station) => (double)lane["width"]![lane["station"]!.AsArray().Count(at => (double)at! < station)]!;
            Assert.Equal(3.1, WidthAt(12_130), 0.03);
            Assert.Equal(3.5, WidthAt(12_200), 0.03);
            Assert.Equal(
                12_100,
                (double)Assert.Single(result["edges"]!.AsArray(), edge => (string?)edge!["source"] == "person")!["stations"]![0]!,
                1.5);
            Assert.Empty(result["signs"]!.AsArray());
            Assert.Equal((rail, "other"), ((string?)result["guardrails"]![0]!["id"], (string?)result["guardrails"]![0]!["type"]));
            Assert.Equal(
                12_000 + (double)first["guardrails"]![0]!["stations"]![0]!,
                (double)result["guardrails"]![0]!["stations"]![0]!,
                0.4);
            Assert.Contains("DesignSpeed", await twin.Text("A52", (int)result["revision"]!, "model-ifc4.ifc"));
        }

        await twin.WithdrawAsync("A52", 2, Stop);
        Assert.Equal(sign, (string?)(await Result(twin, 4))["signs"]![0]!["id"]);
        Assert.Equal([1, 3, 4, 5], (await twin.GetCorrectionsAsync("A52", Stop)).Select(correction => correction.Number));
        Assert.Equal(4, (await twin.WithdrawAsync("A52", 2, Stop)).Number);

        var backup = new MemoryStream();
        await twin.BackupAsync(backup, Stop);
        await using var copy = new LocalTwin(_temp["copy"]);
        await copy.RestoreAsync(new MemoryStream(backup.ToArray()), Stop);
        await copy.PruneAsync(0, cancellation: Stop);
        Assert.Equal(5, (await copy.WithdrawAsync("A52", 1, Stop)).Number);
        Assert.DoesNotContain("drawn", await copy.Text("A52", 5, "result.json"));
        Assert.Empty(await copy.VerifyAsync(Stop).SelectMany(revision => revision.Faults).ToListAsync(Stop));
    }

    [Fact]
    public async Task A_file_with_one_bad_entry_changes_nothing_and_withdrawing_restores_the_result()
    {
        await Run("ingest", "road", sample.Folder, "--asset", "A52");
        (string Json, string Cause)[] faults =
        [
            (
                """[{"type":"station","station":5},{"type":"delete","id":"sign-999"}]""",
                "Entry 2: the latest revision has no object 'sign-999'"),
            ("""{"type":"edge","side":"right","from":10,"to":50,"offsets":[3.5]}""", "offsets are positive to the left"),
            ("""{"type":"edge","side":"left","from":900,"to":950,"offsets":[3.5]}""", "must be stations of"),
            ("""{"type":"retype","id":"lane-1","as":"x"}""", "has no type"),
            ("""{"type":"property","name":"DesignSpeed","value":"fast"}""", "km/h"),
            ("""[{"type":"station","staton":5}]""", "$[0].staton"),
            ("type,station", "not a list of corrections"),
        ];
        foreach (var (json, cause) in faults)
        {
            File.WriteAllText(_temp["bad.json"], json);
            var refusal = (await Infratwin.Run("correct", "A52", _temp["bad.json"], "--store", _temp["store"])).Refusal();
            Assert.StartsWith(_temp["bad.json"], refusal);
            Assert.Contains(cause, refusal);
        }

        File.WriteAllText(_temp["good.json"], """{"type":"edge","side":"left","from":10,"to":50,"offsets":[3.9, 3.7]}""");
        Assert.Contains("revision 2", (await Run("correct", "A52", _temp["good.json"])).Out);
        await Run("correct", "A52", "--withdraw", "1");
        Assert.Equal((await sample.Expected).Replace("\"revision\":1", "\"revision\":3"), File.ReadAllText(_temp["out/result.json"]));
    }

    [Fact]
    public async Task A_design_makes_an_asset_and_then_gives_its_survey_stations()
    {
        var design = new Assets.Design(
            "Plan",
            new RoadLayout(SampleSurvey.Spec).Design.Part(new(0, 400)),
            Assets.Chainage.From(7000),
            true,
            Simulation.MobileSurvey.Crs);
        File.WriteAllBytes(
            _temp["plan.xml"],
            Exchange.ExportTests.Export("alignment.xml", design.Applied(design.ToModel(Assets.AssetKind.Road))!));
        await Run("import", _temp["plan.xml"], "--asset", "A52");
        await Run("export", "A52", "--ifc", "all", "--format", "all");
        Assert.Contains("0 errors", (await Infratwin.Run("check", _temp["out/model-alignment.ifc"], "--rules", "road")).Out);
        Assert.Contains("all there is", (await Infratwin.Run("correct", "A52", "--withdraw", "1", "--store", _temp["store"])).Refusal());

        Assert.DoesNotContain("warning", (await Run("ingest", "road", sample.Folder, "--asset", "A52")).Error);
        var result = JsonNode.Parse(File.ReadAllText(_temp["out/result.json"]))!;
        Assert.Equal(7000 + RoadLayout.RunUp, (double)result["alignments"]![0]!["stations"]![0]!, 1.0);
        Assert.All(result["design"]!["plan"]!.AsArray(), deviation => Assert.InRange((double)deviation!, -0.02, 0.02));

        File.WriteAllText(_temp["far.csv"], "x,y,z\n0,0,0\n50,0,0\n100,0,0\n");
        Assert.Contains(
            "nowhere runs within",
            (await Infratwin.Run("import", _temp["far.csv"], "--asset", "A52", "--store", _temp["store"])).Refusal());
    }

    public void Dispose() => _temp.Dispose();

    private static async Task<JsonNode> Result(TwinClient twin, int revision) =>
        JsonNode.Parse(await twin.Text("A52", revision, "result.json"))!;

    private async Task<Ran> Run(params string[] arguments) =>
        (await Infratwin.Run([.. arguments, "--store", _temp["store"], "--out", _temp["out"]])).Succeeded();
}

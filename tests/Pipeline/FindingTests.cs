using System.Text.Json;
using System.Text.Json.Nodes;
using InfraTwin.Cli;
using InfraTwin.Client;
using SkiaSharp;

namespace InfraTwin.Tests.Pipeline;

/// <summary>On <see cref="ImportTests.Bridge"/>, whose girder G1 has its outer face at y = -2.25 from z = 5.1 to 6.3.</summary>
public sealed class FindingTests : IDisposable
{
    private const string Findings = """
        date,inspector,defect,type,element,x,y,z,width (mm),area (m2),code,group,process,cause,photos
        2022-05-01,Team A,c,crack,G1,1,-2.3,5.5,0.2,,1201,Joint,Chlorides,w,p.png
        2022-05-01,Team A,w,moisture,,4,0,6.55,,1.5,,Joint,,,p.png;page.html
        2024-05-01,Team B,c,,,,,,0.4,,,,,,
        """;

    private readonly TempFolder _temp = new();

    public FindingTests()
    {
        using var picture = new SKBitmap(8, 8);
        picture.Erase(SKColors.Gray);
        File.WriteAllBytes(_temp["p.png"], picture.Encode(SKEncodedImageFormat.Png, 100).ToArray());
        File.WriteAllText(_temp["page.html"], "<p>A report</p>");
        File.WriteAllText(_temp["b.ifc"], ImportTests.Bridge("IFC2X3"));
        File.WriteAllText(_temp["f.csv"], Findings);
    }

    [Fact]
    public async Task A_sheet_and_corrections_last_through_an_import_a_prune_and_a_backup()
    {
        await Change("import", _temp["b.ifc"], "--asset", "B7");
        Assert.Contains("2 defects", (await Change("findings", "B7", _temp["f.csv"])).Out);
        Assert.Contains("nothing has changed", (await Change("findings", "B7", _temp["f.csv"])).Error);
        Assert.Contains("nothing has changed", (await Change("import", _temp["b.ifc"], "--asset", "B7")).Error);
        var crack = (await Defects())[0];
        Assert.Equal(("G1", "grown", "1201", "defect-2"), (crack.ElementName, crack.Status, crack.Code, crack.Causes.Single()));
        Assert.Equal(0.0001, crack.Growth["width"], 1e-6);
        Assert.Equal([1, -2.25, 5.5], crack.History[1].Position!);
        Assert.Equal(("Chlorides", 2), (crack.Groups.Single().Process, crack.Groups.Single().Defects.Count));

        // The sheet gains a row, whose label is known from the rows that are not new.
        File.AppendAllText(_temp["f.csv"], "\n2025-05-01,Team B,c,,,,,,0.41,,,,,,");
        await Change("findings", "B7", _temp["f.csv"]);
        var one = await Change(
            "findings",
            "B7",
            "--type",
            "foreign object",
            "--element",
            "a1",
            "--date",
            "2021-01-01",
            "--attach",
            _temp["p.png"]);
        Assert.Contains("It is defect-3.", one.Out);
        File.WriteAllText(_temp["core.txt"], "Chloride 0.4 %");
        File.WriteAllText(_temp["fixes.json"], """
            [{ "type": "reject", "id": "defect-3" }, { "type": "group", "name": "Joint", "condition": "3" },
             { "type": "edit", "id": "defect-2", "as": "efflorescence", "repaired": "2023-01-01", "attachments": ["core.txt"] }]
            """);
        await Change("correct", "B7", _temp["fixes.json"]);
        Assert.Contains("nothing has changed", (await Change("correct", "B7", _temp["fixes.json"])).Error);
        File.WriteAllText(_temp["b.ifc"], ImportTests.Bridge("IFC2X3").Replace("'G1'", "'Outer'").Replace("1G1'", "2G1'"));
        await Change("import", _temp["b.ifc"], "--asset", "B7");
        Assert.Equal(3, Twins.Blobs(_temp["store"]).Count(path => path.Contains("attachments")));

        await Run("prune", "--older-than", "0");
        await Run("backup", _temp["b.tar"]);
        Directory.Delete(_temp["store"], recursive: true);
        await Run("restore", _temp["b.tar"]);
        await Run("verify");
        var defects = await Defects("--attachments", _temp["saved"]);
        Assert.Equal(
            ["Outer crack unchanged confirmed", "Fahrbahn ä efflorescence repaired confirmed", "A1 foreignobject notseen rejected"],
            defects.Select(each => $"{each.ElementName} {each.Type} {each.Status} {each.Verdict}"));
        Assert.Equal("3", defects[0].Groups[0].Condition);
        Assert.Equal("Chloride 0.4 %", File.ReadAllText(Directory.GetFiles(_temp["saved/defect-2"], "*core.txt").Single()));

        await Change("export", "B7", "--inspection", "2022-05-01");
        Assert.Equal(2, JsonNode.Parse(File.ReadAllText(_temp["out/result.json"]))!["defects"]!.AsArray().Count);
        await Change("correct", "B7", "--withdraw", "1");
        Assert.True((await Defects())[2].IsPresent);
    }

    [Fact]
    public async Task Every_bad_row_is_told_at_once_and_nothing_is_kept()
    {
        await Change("import", _temp["b.ifc"], "--asset", "B7");
        File.WriteAllText(_temp["bad.png"], "No picture");
        (string Row, string Cause)[] rows =
        [
            ("2022-05-01,,,dent,G1,,,,,,,,,,", "none of"), ("2022-05-01,,,crack,G9,,,,,,,,,,", "no element"),
            ("2022-05-01,,,crack,G1,1,9,5,,,,,,,", "more than 0.5 m"), ("2022-05-01,,,crack,G1,,,,wide,,,,,,", "needs a number"),
            ("2022-05-01,,defect-9,,,,,,,,,,,,", "no defect-9"), ("2022-05-01,,s,crack,G1,,,,,,,,,s,", "its own cause"),
            ("2022-05-01,,,crack,G1,,,,,,,,,,gone.jpg", "no such file"), ("2022-05-01,,,crack,G1,,,,,,,,,,bad.png", "cannot be read"),
            ("2222-05-01,,,crack,G1,,,,,,,,,,", "future"), ("2022-05-01,,,crack,G1,,,,-1,,,,,,", "negative"),
            ("2022-05-01,,,crack,,,,,,,,,,,", "an element or a position"), ("2024-05-01,Team B,c,,G2,,,,,,,,,,", "c is on"),
        ];
        File.AppendAllLines(_temp["f.csv"], ["", .. rows.Select(each => each.Row)]);
        var ran = await Infratwin.Run("findings", "B7", _temp["f.csv"], "--store", _temp["store"]);
        var lines = ran.Error.TrimEnd().Split('\n');
        Assert.Equal((CommandLine.BadInput, rows.Length), (ran.ExitCode, lines.Length));
        Assert.All(rows.Index(), row => Assert.Matches($@"f\.csv: Row {row.Index + 5}: .*{row.Item.Cause}", lines[row.Index]));
        Assert.Empty(await Defects());
    }

    [Fact]
    public async Task A_server_takes_traced_cracks_and_serves_attachments_only_as_downloads()
    {
        await using var server = await TestServer.Start();
        var twin = server.Client;
        await twin.ImportFilesAsync("B7", new([_temp["b.ifc"]]));
        NewExamination Photos(int year, double length) => new(new(year, 5, 1), [
            new()
            {
                Type = "crack",
                Lines = [[[0, -2.25, 5.1], [0, -2.25, 5.1 + length]]],
                Texture = new(_temp["p.png"])
                {
                    Surface = new([[0, -2.25, 5.1], [1, -2.25, 5.1], [0, -2.25, 6]], [[0, 1, 2]]),
                    Coordinates = [[0, 0], [1, 0], [0, 1]],
                },
                Measurements = [Reading.Of("length", length, 0.02)],
                Attachments = [_temp["page.html"]],
            },
        ])
        { Method = "photos" };
        await twin.RecordFilesAsync("B7", [Photos(2024, 0.9)]);
        var revision = await twin.RecordFilesAsync("B7", [Photos(2022, 0.4)]);
        Assert.Equal(new DamageSummary(1, 1, new(2024, 5, 1)), (await twin.GetAssetAsync("B7")).Summary.Damage);
        var defect = await twin.GetDefectAsync("B7", "defect-1");
        Assert.Equal(["new", "grown"], defect.History.Select(state => state.Status));
        Assert.Equal("new", (await twin.GetDefectsAsync("B7", new(new(2022, 5, 1)))).Single().Status);
        Assert.Equal(1, (await twin.GetInspectionsAsync("B7"))[1].Defects["grown"]);
        Assert.Equal(
            ["", "new", "grown"],
            (await twin.GetElementAsync("B7", defect.Element)).Select(change => string.Concat(change.Defects.Select(d => d.Status))));
        Assert.Equal(
            3,
            (await twin.GetRecordsAsync("B7", revision.Number, default)).Model.Damage.Defects[0].Latest().Texture!.Coordinates!.Length);

        using var page = await server.Http.GetAsync($"assets/B7/attachments/{defect.History[0].Attachments[0].Hash}");
        Assert.Equal(
            ("<p>A report</p>", "application/octet-stream", "attachment", "nosniff"),
            (await page.Content.ReadAsStringAsync(), page.Content.Headers.ContentType!.MediaType,
                page.Content.Headers.ContentDisposition!.DispositionType, page.Headers.GetValues("X-Content-Type-Options").Single()));

        async Task<int> Status(Func<Task> call) => (await Assert.ThrowsAsync<TwinException>(call)).Status;
        Assert.Equal(404, await Status(() => twin.DownloadAsync("B7", 3, new(2023, 1, 1), "model.ifc", Stream.Null)));
        Assert.Equal(422, await Status(() => twin.RecordAsync("B7", [Photos(2020, 0.4)])));
        Assert.Equal(422, await Status(() => twin.CorrectAsync("B7", [new("edit") { Id = "defect-1", Causes = ["defect-1"] }])));
        Assert.Equal(0, (await twin.CorrectAsync("B7", [new("confirm") { Id = "defect-1" }])).Summary.Damage!.Open);
    }

    [Fact]
    public void Records_from_before_there_were_inspections_have_no_damage()
    {
        using var stream = new MemoryStream();
        Assets.RevisionFile.Write(stream, DrawnBridges.Bare([DrawnBridges.Block(0, 0, 0, 9, 1, 1)]));
        var old = JsonNode.Parse(stream.ToArray())!.AsObject();
        Assert.True(old.Remove("damage"));
        Assert.Empty(Assets.RevisionFile.ReadModel(new MemoryStream(JsonSerializer.SerializeToUtf8Bytes(old))).Damage.Defects);
    }

    public void Dispose() => _temp.Dispose();

    private async Task<Ran> Run(params string[] arguments) => (await Infratwin.Run([.. arguments, "--store", _temp["store"]])).Succeeded();

    private Task<Ran> Change(params string[] arguments) => Run([.. arguments, "--out", _temp["out"]]);

    private async Task<AssetDefect[]> Defects(params string[] options) =>
        JsonSerializer.Deserialize<AssetDefect[]>((await Run(["defects", "B7", "--json", .. options])).Out, JsonSerializerOptions.Web)!;
}

using System.IO.Compression;
using System.Text.Json.Nodes;
using InfraTwin.Assessment.Inspections;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Step;
using InfraTwin.Scans;

namespace InfraTwin.Tests.Pipeline;

/// <summary>An inspected model's way from one store to another.</summary>
public sealed class RestoredDefectsTests : IDisposable
{
    private readonly TempFolder _temp = new();

    [Theory]
    [InlineData(null)]
    [InlineData("IFC2X3")]
    public async Task An_archive_restores_defects_with_all_that_was_said_of_them_and_nothing_doubles(string? schema)
    {
        var bridge = Judged(schema is null ? DrawnRevision.Scanned : DrawnRevision.Imported(schema));
        File.WriteAllBytes(_temp["b.ifczip"], bridge.File("model.ifczip"));
        await Run("import", _temp["b.ifczip"], "--asset", "Copy");
        var (before, after) = (JsonNode.Parse(bridge.File("result.json"))!, Result());
        Assert.Equal(Digest(before), Digest(after));
        Assert.Equal(("rejected", 3), ((string?)after["closedDefects"]!.AsArray()[^1]!["verdict"], after["corrections"]!.AsArray().Count));

        // The element is whole again, and has not lost its spall twice.
        double Volume(JsonNode result) =>
            (double)
                result["elements"]!.AsArray().Single(each => (string?)each!["id"] == (string?)result["defects"]![0]!["elementId"])![
                    "volume"
                ]!;
        Assert.Equal(Volume(before), Volume(after), 0.0011);

        var entities = Entities();
        await Run("export", "Copy", "--format", "ifczip");
        using (var zip = ZipFile.OpenRead(_temp["out/model.ifczip"]))
        {
            Assert.Equal(DrawnDamage.Picture.Length, zip.Entries.Single(entry => entry.Name != "model.ifc").Length);
        }

        await Run("import", _temp["out/model.ifczip"], "--asset", "Copy");
        Assert.Equal(Digest(before), Digest(Result()));
        Assert.Equal((entities, 3), (Entities(), Result()["corrections"]!.AsArray().Count));
        (await Infratwin.Run("verify", "--store", _temp["store"])).Succeeded();
    }

    [Fact]
    public async Task An_asset_keeps_its_own_defects_apart_from_those_that_a_file_brings()
    {
        var theirs = Judged(DrawnRevision.Imported("IFC4"));
        var model = theirs.Revision.Model;
        var own = new Examination(
            "own",
            new(2020, 1, 1),
            Method.Hand,
            [new(DefectType.Moisture, model.Bridge.Elements[1].Id, default, 1) { Defect = "defect-4" }]);
        var ours = theirs with { Revision = theirs.Revision with { Model = Tracker.Apply(model, [own], []), Corrections = [] } };
        File.WriteAllBytes(_temp["ours.ifc"], ours.File("model.ifc"));
        File.WriteAllBytes(_temp["theirs.ifc"], theirs.File("model.ifc"));
        await Run("import", _temp["ours.ifc"], "--asset", "B7");
        Assert.Contains("lacks 1 of its photos", (await Run("import", _temp["theirs.ifc"], "--asset", "B7")).Error);
        var defects = Result()["defects"]!.AsArray();
        Assert.Equal(
            ("defect-4", "moisture", "open"),
            ((string?)defects[0]!["id"], (string?)defects[0]!["type"], (string?)defects[0]!["verdict"]));
        Assert.Equal(model.Damage.Present().Count() + 1, defects.Count);
        Assert.Equal((string?)defects.Single(each => (string?)each!["type"] == "jointdefect")!["id"], (string?)defects[1]!["causes"]![0]);
    }

    [Fact]
    public async Task The_command_and_the_API_give_each_export_also_as_at_an_inspection()
    {
        var bridge = Judged(DrawnRevision.Imported("IFC4"));
        var spalled = bridge.Revision.Model.Damage.Defects[0].Element;
        File.WriteAllBytes(_temp["b.ifczip"], bridge.File("model.ifczip"));
        await Run("import", _temp["b.ifczip"], "--asset", "B7");
        await Run("export", "B7", "--ifc", "contexts", "--format", "bcf,stl", "--inspection", "2022-06-01");
        await Run("export", "B7", "--format", "obj", "--element", "g1");
        string[] names = ["model-contexts.ifc", "defects.bcf", $"{spalled}-damaged.stl", "element-2.obj"];
        Assert.All(names, name => Assert.True(File.Exists(_temp[$"out/{name}"]), name));
        using (var zip = ZipFile.OpenRead(_temp["out/defects.bcf"]))
        {
            Assert.Equal(2, zip.Entries.Count(entry => entry.Name == "markup.bcf"));
        }

        var refused = await Infratwin.Run("export", "B7", "--format", "obj", "--element", "G9", "--store", _temp["store"]);
        Assert.Contains("no element 'G9'", refused.Refusal());

        await using var server = await TestServer.Start();
        await server.Client.ImportFilesAsync("B7", new([_temp["b.ifczip"]]), TestContext.Current.CancellationToken);
        var mesh = new MemoryStream();
        await server.Client.DownloadAsync("B7", 1, "element-2.obj", mesh, TestContext.Current.CancellationToken);
        Assert.Equal(File.ReadAllBytes(_temp["out/element-2.obj"]), mesh.ToArray());
    }

    public void Dispose() => _temp.Dispose();

    /// <summary>With its damage worked out from its log and from a person's word.</summary>
    private static DrawnRevision Judged(DrawnRevision bridge)
    {
        static Correction Said(int number, CorrectionType type, string? subject) =>
            new(type, $"{type} {subject}") { Number = number, Author = "Team A", Request = $"{number}", Subject = subject };
        Correction[] corrections =
        [
            Said(1, CorrectionType.Reject, "defect-4"),
            Said(2, CorrectionType.Edit, "defect-1") with { Edit = new() { Code = "2101", Causes = ["defect-6"] } },
            Said(3, CorrectionType.Group, null) with { Group = new("South", "chloride attack", ["defect-1", "defect-5"]) },
        ];
        var model = bridge.Revision.Model;
        return bridge with
        {
            Revision = bridge.Revision with
            {
                Model = Tracker.Apply(model, model.Damage.Examinations, corrections),
                Corrections = corrections,
            },
        };
    }

    private static List<string> Digest(JsonNode result)
    {
        string[] keys = ["id", "type", "element", "status", "verdict", "code", "group", "causes", "growth", "history", "attachments"];
        return
        [
            .. result["defects"]!
                .AsArray()
                .Concat(result["closedDefects"]!.AsArray())
                .SelectMany(_ => keys, (defect, key) => $"{defect![key]}"),
            $"{result["groups"]}",
        ];
    }

    private JsonNode Result() => JsonNode.Parse(File.ReadAllText(_temp["out/result.json"]))!;

    private int Entities() => StepModel.Read(InputFile.At(_temp["out/model.ifc"])).Instances.Count;

    private async Task<Ran> Run(params string[] arguments) =>
        (await Infratwin.Run([.. arguments, "--store", _temp["store"], "--out", _temp["out"]])).Succeeded();
}

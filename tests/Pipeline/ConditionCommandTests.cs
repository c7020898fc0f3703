using System.Text.Json;
using System.Text.Json.Nodes;
using InfraTwin.Client;

namespace InfraTwin.Tests.Pipeline;

/// <summary>On <see cref="ImportTests.Bridge"/>.</summary>
public sealed class ConditionCommandTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public ConditionCommandTests() => File.WriteAllText(_temp["f.csv"], """
        date,defect,type,element,crack class,width (mm),group
        2022-05-01,c,crack,G1,flexural,0.4,Joint
        2024-05-01,c,,,,0.8,
        """);

    [Theory]
    [InlineData("IFC2X3")]
    [InlineData("IFC4X3_ADD2")]
    public async Task Ratings_reach_every_output_and_follow_a_scheme_and_an_override(string schema)
    {
        File.WriteAllText(_temp["b.ifc"], ImportTests.Bridge(schema));
        await Change("import", _temp["b.ifc"], "--asset", "B7");
        Assert.Matches("(?s)grade unknown.*never inspected", (await Run("condition", "B7")).Out);
        await Change("findings", "B7", _temp["f.csv"]);
        Assert.Matches("(?s)grade 3 defective.*in a bending zone.*routine +2026-05-01", (await Run("condition", "B7")).Out);
        var result = JsonNode.Parse(File.ReadAllText(_temp["out/result.json"]))!;
        Assert.Equal(
            (3, "bending"),
            ((int)result["condition"]!["summary"]!["grade"]!, (string?)result["condition"]!["defects"]![0]!["zone"]));
        Assert.Contains("'AssessmentCondition',$,IFCLABEL('3 defective')", File.ReadAllText(_temp["out/model.ifc"]));
        File.Copy(_temp["out/model.ifc"], _temp["export.ifc"]);

        File.WriteAllText(_temp["own.jsonc"], (await Infratwin.Run("scheme")).Out.Replace("width > 1 mm", "width > 0.5 mm"));
        await Run("scheme", _temp["own.jsonc"], "--all");
        Assert.Contains("revision 3", (await Run("scheme", _temp["own.jsonc"], "--asset", "B7")).Out);
        Assert.Contains("width > 0.5 mm", (await Run("scheme", "--asset", "B7")).Out);
        var own = await Condition();
        Assert.Equal((4, "own.jsonc", new DateOnly(2025, 5, 1)), (own.Grade, own.Scheme, own.Due[0].Date));
        Assert.Equal((3, 3), ((await Condition("--inspection", "2022-05-01")).Grade, (await Condition("--revision", "2")).Grade));

        File.WriteAllText(_temp["fixes.json"], """
            [{ "type": "rate", "name": "Joint", "grade": 2, "note": "Shrinkage <b>only</b>" },
             { "type": "rate", "name": "expansion joints", "rating": 8, "note": "Leaking" }]
            """);
        await Change("correct", "B7", _temp["fixes.json"]);
        var set = await Condition();
        Assert.Equal((2, 45.2), (set.Groups.Single().Grade, set.Numbers[1].Value));
        Assert.Contains("Shrinkage &lt;b&gt;only", File.ReadAllText(_temp["out/report.html"]));
        await Change("correct", "B7", "--withdraw", "2");
        Assert.Equal(4, (await Condition()).Grade);

        // The ratings that an export carries give way to those of the asset that imports it.
        await Change("import", _temp["export.ifc"], "--asset", "B7");
        Assert.DoesNotContain("3 defective", File.ReadAllText(_temp["out/model.ifc"]));
    }

    [Fact]
    public async Task A_server_rates_and_refuses_what_makes_no_sense()
    {
        File.WriteAllText(_temp["b.ifc"], ImportTests.Bridge("IFC4"));
        await using var server = await TestServer.Start();
        var twin = server.Client;
        await twin.ImportFilesAsync("B7", new([_temp["b.ifc"]]));
        await twin.CorrectAsync("B7", [new("rate") { Grade = 4, Note = "Scour" }]);
        var report = await twin.GetConditionAsync("B7");
        Assert.Equal((4, "set by correction 1: Scour"), (report.Grade, report.Basis));
        Assert.Equal("built-in", (await twin.GetSchemeAsync("B7")).Name);
        NewCorrection[] bad =
        [
            new("rate") { Grade = 2 },
            new("rate") { Grade = 6, Note = "Why" },
            new("rate") { Id = "defect-1", Grade = 2, Note = "Why" },
            new("rate") { State = 2, Note = "Why" },
            new("rate") { Name = "Moat", Rating = 2, Note = "Why" },
            new("rate") { Name = "Drainage", Rating = 21, Note = "Why" },
            new("rate") { Name = "Railings", Rating = 6, Note = "Why" },
            new("scheme") { Value = JsonSerializer.SerializeToElement("{}") },
        ];
        foreach (var correction in bad)
        {
            Assert.Equal(422, (await Assert.ThrowsAsync<TwinException>(() => twin.CorrectAsync("B7", [correction]))).Status);
        }
    }

    public void Dispose() => _temp.Dispose();

    private async Task<Ran> Run(params string[] arguments) => (await Infratwin.Run([.. arguments, "--store", _temp["store"]])).Succeeded();

    private Task<Ran> Change(params string[] arguments) => Run([.. arguments, "--out", _temp["out"]]);

    private async Task<ConditionReport> Condition(params string[] options) =>
        JsonSerializer.Deserialize<ConditionReport>((await Run(["condition", "B7", "--json", .. options])).Out, JsonSerializerOptions.Web)!;
}

using System.Text.Json.Nodes;
using InfraTwin.Exchange.Step;
using InfraTwin.Scans;
using InfraTwin.Simulation.Trusses;
using InfraTwin.Tests.Exchange;

namespace InfraTwin.Tests.Pipeline;

public sealed class TrussPipelineTests : IDisposable
{
    private const string Hostile = "T_\"x')__Post_*END";

    private readonly TempFolder _temp = new();

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_table_becomes_an_asset_that_is_analysed_and_exported_with_its_names_as_text()
    {
        var members = SurveyedTruss.Showcase.Segments();
        members[2] = members[2] with { Name = Hostile };
        var rows = Enumerable.Range(0, members.Max(member => member.Points.Count))
            .Select(i =>
                string.Join(';', members.Select(m => i < m.Points.Count && m.Points[i] is var (x, y, z) ? $"{x:F3};{y:F3};{z:F3}" : ";;")));
        File.WriteAllLines(
            _temp["b12.csv"],
            rows.Prepend(string.Join(';', members.Select(member => $"\"{member.Name.Replace("\"", "\"\"")}\";;"))));
        File.WriteAllText(_temp["loads.json"], """{ "bottom": 30, "nodes": [{ "node": 12, "force": [0, 5, -100] }] }""");
        Assert.Contains($"Pratt, {members.Count} members", (await Run("ingest", "truss", _temp["b12.csv"])).Succeeded().Out);
        Assert.Contains("t of steel", (await Run("analyse", "b12", "--loads", _temp["loads.json"])).Succeeded().Out);
        var supports = JsonNode.Parse(File.ReadAllText(_temp["out/analysis.json"]))!["supports"]!.AsArray();
        Assert.Equal(-5, supports.Sum(support => (double)support!["reaction"]![1]!), 0.01);
        Assert.Contains("15 loads on joints", File.ReadAllText(_temp["out/report.html"]));

        (await Run("export", "b12", "--format", "diana,inp,frame", "--divisions", "3", "--loads", _temp["loads.json"])).Succeeded();
        var beams = JsonNode.Parse(File.ReadAllText(_temp["out/frame.json"]))!["beams"]!.AsArray();
        Assert.Equal(3 * (members.Count + 4 * 5), beams.Count);
        Assert.Equal(beams.Count, File.ReadLines(_temp["out/diana.dat"]).Count(line => line.Contains(" L12BE ")));
        Assert.Single(File.ReadLines(_temp["out/frame.inp"]), line => line.Contains("*END"));
        Assert.Contains(@"x\u0027)__Post_*END"", [", File.ReadAllText(_temp["out/diana.py"]));

        File.WriteAllText(_temp["loads.json"], """{ "nodes": [{ "node": 99, "force": [0, 0, 1] }] }""");
        Assert.Contains("numbered from 0 to 27", (await Run("analyse", "b12", "--loads", _temp["loads.json"])).Refusal());
    }

    [Fact]
    public async Task A_raw_scan_and_one_with_ids_give_the_same_members_and_each_has_its_history()
    {
        await using var server = await TestServer.Start();
        var (twin, bridge) = (server.Client, new SurveyedTruss(new(8, WebPattern.Pratt, 3) { Step = 0.006 }));
        await twin.Ingest(new("B/12", "truss", bridge.Scene.Survey.Write(_temp["scans"], null, Stop).Scans, null));
        var lines = bridge.Segments().SelectMany((member, i) => member.Points.Select(p => $"{p.X:F3} {p.Y:F3} {p.Z:F3} {i + 1}"));
        File.WriteAllLines(_temp["ids.xyz"], lines.Prepend("x y z member"));
        Assert.Null((await twin.Ingest(new("B/12", "truss", [_temp["ids.xyz"]], null))).Error);
        async Task<IEnumerable<string?>> Ids(int revision) =>
            JsonNode.Parse(await twin.Text("B/12", revision, "result.json"))!["members"]!
                .AsArray()
                .Select(member => (string?)member!["id"])
                .Order();
        Assert.Equal(await Ids(1), await Ids(2));

        await twin.CorrectAsync("B/12", [new("retype") { Id = "member-9", As = "I" }], Stop);
        await twin.CorrectAsync("B/12", [new("delete") { Id = "member-9" }], Stop);
        var history = await twin.GetElementAsync("B/12", "member-9", Stop);
        Assert.Equal(["measured", "measured", "person", null], history.Select(change => change.Member?.Source));
    }

    [Theory]
    [InlineData("model.ifc")]
    [InlineData("model-alignment.ifc")]
    [InlineData("model-ifc4.ifc")]
    public async Task Every_form_of_IFC_has_profiles_connections_and_an_analysis_model(string name)
    {
        var model = SurveyedTruss.Showcase.Model;
        File.WriteAllBytes(_temp[name], ExportTests.Export(name, model));
        string[] rules = name.Contains('4') ? [] : ["--rules", "truss"];
        Assert.Contains("0 errors and 0 warnings", (await Infratwin.Run(["check", _temp[name], .. rules])).Out);
        var ifc = StepModel.Read(InputFile.At(_temp[name]));
        Assert.Equal(model.Truss.Edges().Count(), ifc.All("IfcStructuralCurveMember").Count);
        Assert.Equal(model.Truss.Connections().Count(), ifc.All("IfcRelConnectsElements").Count);
        Assert.Equal(4, ifc.All("IfcBoundaryNodeCondition").Count);
        Assert.Contains(ifc.All("IfcIShapeProfileDef"), profile =>
            (profile.Text("ProfileName"), profile.Number("OverallDepth")) == ("IPE 330", 0.33));
    }

    public void Dispose() => _temp.Dispose();

    private Task<Ran> Run(params string[] arguments) => Infratwin.Run([.. arguments, "--store", _temp["store"], "--out", _temp["out"]]);
}

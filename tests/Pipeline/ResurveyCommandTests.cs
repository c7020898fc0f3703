using System.Text.Json.Nodes;
using InfraTwin.Simulation;

namespace InfraTwin.Tests.Pipeline;

public sealed class ResurveyCommandTests : IDisposable
{
    private readonly TempFolder _temp = new();

    [Fact]
    public async Task A_revision_lists_its_changes_and_diff_compares_any_two()
    {
        var pair = SurveyPair.Road(5, 2);
        pair.First.Write(_temp["first"]);
        pair.Second.Write(_temp["second"]);
        pair.First.Again(new(30, 190), 2, 0.03).Write(_temp["between"]);
        await Ingest("first", "2020-05-01");
        Assert.Contains("nothing to compare", (await Run("diff", "A1")).Succeeded().Out);
        var length = (double)Result()["alignments"]![0]!["length"]!;

        await Ingest("second", "2024-05-01");
        string[] expected = ["marking faded", "sign gone"];
        static string[] Words(JsonNode? changes) => [.. changes!.AsArray().Select(each => $"{each!["kind"]} {each["type"]}")];
        Assert.Equal(expected, Words(Result()["changes"]));
        Assert.Equal(length, (double)Result()["alignments"]![0]!["length"]!);
        Assert.Contains("Changes since revision 1", File.ReadAllText(_temp["out/report.html"]));
        (await Infratwin.Run("check", _temp["out/model.ifc"], "--rules", "road")).Succeeded();
        Assert.Matches("(?s)Marking without its fading of .*Sign new", (await Run("diff", "A1", "2", "1")).Succeeded().Out);
        (await Run("export", "A1", "--format", "csv,geojson")).Succeeded();
        Assert.Matches("(?s),faded,marking,.*,gone,sign,.*,Sign gone,2024-05-01", File.ReadAllText(_temp["out/changes.csv"]));
        Assert.Contains("Sign gone", File.ReadAllText(_temp["out/model.geojson"]));
        Assert.Contains("2 changes at the last survey: marking faded, sign gone", (await Query()).Out);

        // Neither an older survey nor a correction that assembles them all again brings the sign back.
        Assert.Contains("older than that of 2024", (await Ingest("between", "2022-05-01")).Error);
        File.WriteAllText(_temp["edge.json"], """{ "type": "edge", "side": "left", "from": 60, "to": 80, "offsets": [3.7] }""");
        (await Run("correct", "A1", _temp["edge.json"])).Succeeded();
        Assert.Equal(expected, Words(JsonNode.Parse((await Run("diff", "A1", "1", "4", "--json")).Succeeded().Out)!["changes"]));
        Assert.Contains("Sign gone", File.ReadAllText(_temp["out/diff-1-4.html"]));
        Assert.Contains("revision 2 to 4: 0 changes", (await Run("diff", "A1")).Succeeded().Out);
        Assert.Contains("9", (await Run("diff", "A1", "1", "9")).Refusal());
        (await Infratwin.Run("prune", "--older-than", "0", "--store", _temp["store"])).Succeeded();
        (await Infratwin.Run("verify", "--store", _temp["store"])).Succeeded();

        await Ingest("between", "2025-05-01", "--replace");
        Assert.Equal(160, (double)Result()["alignments"]![0]!["length"]!, 3.0);

        // A finding is no survey.
        File.WriteAllText(_temp["f.csv"], $"date,type,element\n2025-11-01,moisture,{Result()["markings"]![0]!["id"]}");
        (await Run("findings", "A1", _temp["f.csv"])).Succeeded();
        Assert.Contains("24 months after 2025-05-01", (await Query()).Out);
    }

    [Fact]
    public async Task The_same_scans_with_an_earlier_date_correct_their_first()
    {
        var pair = SurveyPair.Road(5, 2);
        pair.First.Write(_temp["first"]);
        pair.Second.Write(_temp["second"]);
        await Ingest("first", "2026-05-01");
        Assert.Contains("older than", (await Ingest("second", "2024-05-01")).Error);
        var signs = Result()["signs"]!.AsArray().Count;

        await Ingest("first", "2020-05-01");
        Assert.Equal(signs - 1, Result()["signs"]!.AsArray().Count);
        Assert.Contains("24 months after 2024-05-01", (await Query()).Out);
    }

    public void Dispose() => _temp.Dispose();

    private JsonNode Result() => JsonNode.Parse(File.ReadAllText(_temp["out/result.json"]))!;

    private Task<Ran> Run(params string[] arguments) => Infratwin.Run([.. arguments, "--store", _temp["store"], "--out", _temp["out"]]);

    private Task<Ran> Query() => Infratwin.Run("query", "--json", "--store", _temp["store"]);

    private async Task<Ran> Ingest(string folder, string date, params string[] more) =>
        (await Run(["ingest", "road", _temp[folder], "--asset", "A1", "--date", date, .. more])).Succeeded();
}

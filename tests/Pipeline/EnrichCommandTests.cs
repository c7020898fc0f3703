using System.Text;
using InfraTwin.Simulation.Bridges;

namespace InfraTwin.Tests.Pipeline;

public sealed class EnrichCommandTests : IDisposable
{
    private readonly TempFolder _temp = new();

    [Fact]
    public async Task Own_rules_and_corrections_of_elements_last_through_revisions_until_withdrawn()
    {
        new BridgeScene(new(3, Superstructure.Slab) { Spans = [9, 10], Width = 8, Cantilever = 1.2, Step = 0.007 })
            .Survey.Write(_temp["scans"]);
        await Run("ingest", "bridge", _temp["scans"], "--asset", "b7");
        File.WriteAllText(_temp["own.rules"], "rule stütze: if COLUMN or pier\r\n then as STEM", Encoding.Unicode);
        Assert.Matches("Pier 2.1 +pier +STEM +2 +scanned-pier, stütze", await Run("enrich", "b7", "--rules", _temp["own.rules"]));

        var rows = (await Run("enrich", "b7")).Split('\n');
        string Id(string name) => rows.First(row => row.Contains($"  {name}")).Split(' ')[0];
        File.WriteAllText(_temp["fixes.json"], $$"""
            [
              { "type": "retype", "id": "{{Id("Pier 2.2")}}", "as": "footing" },
              { "type": "delete", "id": "{{Id("Bearing 1.1")}}" },
              { "type": "property", "id": "{{Id("Bearing 1.2")}}", "name": "Maker", "value": "Pads & Co" }
            ]
            """);
        await Run("correct", "b7", _temp["fixes.json"]);
        Assert.Contains("Pads & Co", File.ReadAllText(_temp["out/model.ifc"]));
        var listed = await Run("enrich", "b7");
        Assert.Matches("Footing 2 +footing .* retyped", listed);
        Assert.Contains("STEM", listed);
        Assert.DoesNotContain(Id("Bearing 1.1"), listed);

        File.WriteAllText(_temp["own.rules"], "rule stütze: if pier then as SHAFT");
        await Run("enrich", "b7", "--rules", _temp["own.rules"]);
        Assert.Matches(@"1 +\(overruled by 5\) enrich with.*(\n.*){3}\n *5 +enrich with", await Run("correct", "b7"));

        await Run("correct", "b7", "--withdraw", "5");
        await Run("correct", "b7", "--withdraw", "1");
        Assert.DoesNotContain("STEM", await Run("enrich", "b7"));

        File.WriteAllText(_temp["fixes.json"], """{ "type": "rules", "name": "sent.rules", "value": "\nrule a if" }""");
        Assert.Contains("sent.rules, line 2: expected ':'", (await Try("correct", "b7", _temp["fixes.json"])).Refusal());
    }

    [Fact]
    public async Task The_printed_rules_with_a_slip_are_refused_by_file_and_line()
    {
        var text = (await Infratwin.Run("rules")).Succeeded().Out;
        File.WriteAllText(_temp["own.rules"], text + "rule mine: if tall then pier");
        Assert.StartsWith(
            $"{_temp["own.rules"]}, line {text.Split('\n').Length}: 'tall' is no fact",
            (await Try("enrich", "b7", "--rules", _temp["own.rules"])).Refusal());
    }

    public void Dispose() => _temp.Dispose();

    private Task<Ran> Try(params string[] arguments) => Infratwin.Run([.. arguments, "--store", _temp["store"], "--out", _temp["out"]]);

    private async Task<string> Run(params string[] arguments) => (await Try(arguments)).Succeeded().Out;
}

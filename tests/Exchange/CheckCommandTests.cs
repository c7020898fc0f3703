using System.Text.Json.Nodes;
using InfraTwin.Assets;
using InfraTwin.Exchange.Ifc;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Tests.Exchange;

public sealed class CheckCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("EPSG:25832")]
    [InlineData("EPSG:2903")]
    [InlineData("unknown")]
    public async Task Our_own_road_passes_with_the_shipped_requirements(string crs)
    {
        var ran = await Infratwin.Run("check", Road(Epsg.Parse(crs) ?? CoordinateSystem.Unknown), "--rules", "road");
        Assert.StartsWith($"{_folder["model.ifc"]} passes: 0 errors and 0 warnings", ran.Out);
        ran.Succeeded();
    }

    [Fact]
    public async Task The_shipped_requirements_notice_a_missing_property()
    {
        var path = Road(CoordinateSystem.Unknown);
        File.WriteAllText(path, File.ReadAllText(path).Replace("'Confidence'", "'Certainty'"));
        var ran = await Infratwin.Run("check", path, "--rules", "road");
        Assert.Equal(1, ran.ExitCode);
        Assert.Matches(@"error \[road: Lanes .*\] #\d+ IfcRoadPart 'lane-1': It needs the property 'Confidence'", ran.Out);
    }

    [Fact]
    public async Task JSON_stands_alone_and_gives_the_entity_the_rule_and_the_reason()
    {
        var model = Write("rail.ifc", Fragments.File(IdsTests.Guardrail));
        var ids = Write("owner.ids", IdsTests.Ids(IdsTests.Property("Width", "")));
        var mvd = Write("view.xml", MvdTests.Sample);
        var ran = await Infratwin.Run("check", "--rules", ids, model, "--rules", mvd, "--json", "--skip", "schema", "--skip", "standard");
        var report = JsonNode.Parse(ran.Out)!;
        Assert.Equal((1, "", false, 3), (ran.ExitCode, ran.Error, (bool)report["passed"]!, report["rules"]!.AsArray().Count));
        Assert.Equal(
            [
                "severity error", $"source {ids}", "rule Guardrails", "id 10", "entity IfcRailing",
                "globalId 0000000000000000000002", "name Left",
                "reason It needs the property 'Width' in 'Barrier', but Barrier has no such property.",
            ],
            Assert.Single(report["findings"]!.AsArray())!.AsObject().Select(pair => $"{pair.Key} {pair.Value}"));
    }

    [Fact]
    public async Task Warnings_pass_and_a_name_cannot_steer_the_terminal()
    {
        var model = Write(
            "set.ifc",
            Fragments.File(@"#1=PropertySet(@'pset\X\1B[2J\X\0A\X2\D800\X0\',(#2)); #2=PropertySingleValue('a',$,$,$);"));
        var ran = (await Infratwin.Run("check", model)).Succeeded();
        Assert.Contains("warning [standard: PSE002] #1 IfcPropertySet 'pset [2J ", ran.Out);
        Assert.DoesNotContain("PSE002", (await Infratwin.Run("check", model, "--skip", "pse002")).Out);
        Assert.Equal(2, (int)JsonNode.Parse((await Infratwin.Run("check", model, "--json")).Out)!["warnings"]!);
    }

    [Fact]
    public async Task Bad_input_is_refused_by_name()
    {
        var (model, text) = (Write("empty.ifc", Fragments.File("")), Write("notes.txt", "Dear colleague"));
        Assert.StartsWith($"{text}: it does not begin with ISO-10303-21", (await Infratwin.Run("check", text, "--json")).Refusal());
        Assert.StartsWith($"{text}: its XML cannot be read", (await Infratwin.Run("check", model, "--rules", text)).Refusal());
        Assert.StartsWith("canal: there is no such file", (await Infratwin.Run("check", model, "--rules", "canal")).Refusal());
        Assert.StartsWith("--skip ABC1: there is no such rule", (await Infratwin.Run("check", model, "--skip", "ABC1")).Refusal());
    }

    private string Write(string name, string text)
    {
        File.WriteAllText(_folder[name], text);
        return _folder[name];
    }

    private string Road(CoordinateSystem crs)
    {
        using var file = File.Create(_folder["model.ifc"]);
        IfcRoad.Write(
            file,
            new Revision("A52", 1, new(2026, 5, 12), SurveyedRoad.Showcase.Model with { Crs = crs }, [], 1, []),
            IfcForm.Default);
        return _folder["model.ifc"];
    }
}

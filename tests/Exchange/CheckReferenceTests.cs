using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Checking.Rules;
using InfraTwin.Exchange.Step;
using InfraTwin.Scans;

namespace InfraTwin.Tests.Exchange;

/// <summary>The checker against buildingSMART's cases, whose names give the verdict, and its tables.</summary>
public class CheckReferenceTests
{
    [Fact]
    public async Task Every_IDS_case_gets_its_verdict()
    {
        var wrong = new List<string>();
        var cases = Files("ifc/samples/ids-testcases", "*.ids");
        foreach (var ids in cases)
        {
            // The models are fragments, which the built-in rules would fail whatever the IDS says.
            var model = Path.ChangeExtension(ids, "ifc");
            var ran = await Infratwin.Run("check", model, "--rules", ids, "--skip", "schema", "--skip", "standard");
            if ((Verdict(ids), ran.ExitCode) is not (("pass", 0) or ("fail", 1) or ("invalid", 1 or 2)))
            {
                wrong.Add($"{Path.GetFileName(ids)}: {ran.Out}{ran.Error}");
            }
        }

        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
        Assert.Equal(314, cases.Length);
    }

    [Fact]
    public void Every_case_of_a_covered_rule_gets_its_verdict()
    {
        var cases = Files("ifc/samples/rule-cases", "*.ifc").ToLookup(path => new FileInfo(path).Directory!.Name.ToUpperInvariant());
        var wrong = from rule in RuleSets.Standard.Rules
                    from path in cases[rule.Name]
                    let findings = CheckReport.Of(StepModel.Read(InputFile.At(path)), [new("", [rule])]).Findings
                    where findings.Count > 0 != (Verdict(path) == "fail")
                    select $"{Path.GetFileName(path)}: {findings.ElementAtOrDefault(0)?.Id} {findings.ElementAtOrDefault(0)?.Reason}";
        Assert.True(!wrong.Any(), string.Join('\n', wrong));

        // The others only detect that a concept is used, or are disabled at their source.
        Assert.Equal(
            ["ALB000", "ALB005", "ALS000", "LIP000", "PJS000", "QTY000", "SPS004", "SPS006"],
            cases.Select(group => group.Key).Except(RuleSets.Standard.Rules.Select(rule => rule.Name)).Order());
    }

    [Theory]
    [InlineData("probe.ifc")]
    [InlineData("probe-cant.ifc")]
    public async Task A_model_that_other_validators_accept_passes_without_a_warning(string name) =>
        Assert.Contains("0 errors and 0 warnings", (await Infratwin.Run("check", ReferenceData.At($"ifc/samples/worked/{name}"))).Out);

    [Theory]
    [InlineData("BlossCurve")]
    [InlineData("Clothoid")]
    [InlineData("CosineCurve")]
    [InlineData("HelmertCurve")]
    [InlineData("SineCurve")]
    [InlineData("VienneseBend")]
    public void A_spiral_ends_where_another_writer_puts_the_next_segment(string kind)
    {
        var files = Files("ifc/samples/alignment-unit/IFC-WithGeneratedGeometry", $"*HorizontalAlignment_{kind}_*.ifc");
        Assert.NotEmpty(files);
        Assert.All(files, path =>
        {
            var segments = StepModel.Read(InputFile.At(path)).All("IfcCompositeCurve")[0].Refs("Segments").ToList();
            var spiral = CurveSegment.Of(segments[^2])!;
            Assert.InRange((spiral.At(spiral.Length).Point - CurveSegment.PoseOf(segments[^1])!.Value.Point).Length, 0, 1e-5);
        });
    }

    [Fact]
    public void The_standard_sets_agree_with_their_tables()
    {
        var rows = Table("pset_definitions").Skip(1).Concat(Table("qto_definitions").Skip(1)).ToList();
        Assert.Equal(760, rows.Count);
        Assert.All(rows, row =>
        {
            var set = StandardSets.Find(StepSchema.Ifc4X3, row[..row.IndexOf(',')])!;
            var members = row.Split("{'property_name': '")[1..];
            Assert.Equal(row.Contains("OCCURRENCEDRIVEN"), set.IsForOccurrences);
            Assert.Contains(string.Join(',', set.Hosts), row);
            Assert.Equal(members.Length, set.Members.Sum(group => group.Count()));
            Assert.All(members, text => Assert.Contains(
                set.Members[text[..text.IndexOf('\'')]],
                member => text.Contains($"y{member.Kind}") && member.Allowed.All(item => text.Contains($"'{item}'"))));
        });
    }

    [Fact]
    public void The_allowed_values_agree_with_their_tables()
    {
        static IEnumerable<string> Names(string table) => Table(table).Select(row => row.Split(',')[0]);
        Assert.Equal(Names("valid_ShapeRepresentationIdentifier"), ShapeRules.Identifiers);
        Assert.Equal(Names("valid_ShapeRepresentationType"), ShapeRules.Types);
        Assert.Equal(Names("valid_TopologyRepresentationType"), ShapeRules.TopologyTypes);
        Assert.Equal(Names("valid_ConversionBasedUnits").Skip(1), ProjectRules.UnitSizes.Keys);
        Assert.All(Table("valid_ConversionBasedUnits").Skip(1).Select(row => row.Split(',')), cells =>
        {
            var size = double.Parse(cells[2]) * (cells[3..5] is ["MILLI", _] or ["", "GRAM"] ? 0.001 : 1);
            Assert.Equal(1, ProjectRules.UnitSizes[cells[0]] / size, 12);
        });
    }

    private static string[] Table(string name) => File.ReadAllLines(ReferenceData.At($"ifc/schemas/validation-tables/{name}.csv"));

    private static string[] Files(string folder, string pattern) =>
        Directory.GetFiles(ReferenceData.At(folder), pattern, SearchOption.AllDirectories);

    private static string Verdict(string path) => Path.GetFileName(path).Split('-')[0];
}

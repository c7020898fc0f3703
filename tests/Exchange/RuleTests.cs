using System.Text;
using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Checking.Rules;
using InfraTwin.Exchange.Step;

namespace InfraTwin.Tests.Exchange;

public class RuleTests
{
    private const string AnyValue = @"(?<=[(,])(#\d+|\$|-?[\d.]+|\.\w+\.|\([^()']*\))(?=[,)])|(?<=Ifc\w+\()(?=\))";

    private static readonly Rule[] Rules = [.. RuleSets.Schema.Rules, .. RuleSets.Standard.Rules];

    public static TheoryData<string, int> Cases => [.. RuleFragments.All.Select((line, i) => (line.Split(' ')[0], i))];

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_rule_fails_what_breaks_it_and_passes_it_once_mended(string rule, int line)
    {
        Assert.NotEmpty(Findings(rule, File(RuleFragments.All[line], good: false)));
        Assert.Empty(Findings(rule, File(RuleFragments.All[line], good: true)));
    }

    [Theory]
    [InlineData("[ReferenceView]", "[CoordinationView]", "model view")]
    [InlineData("2026-05-04T12:00:00", "04.05.2026", "time stamp")]
    [InlineData("Maker - Tool", "Ma-ker - Tool", "originating system")]
    public void The_header_is_checked(string good, string bad, string reason)
    {
        Assert.Empty(Findings("HEADER", Fragments.File("")));
        Assert.Contains(reason, Assert.Single(Findings("HEADER", Fragments.File("").Replace(good, bad))).Reason);
    }

    [Fact]
    public void Every_rule_has_a_case_and_is_in_the_manual()
    {
        var manual = System.IO.File.ReadAllText(Path.Combine(Repository.Root, "docs", "checking.md"));
        Assert.Equal(["HEADER"], Rules.Select(rule => rule.Name).Except(RuleFragments.All.Select(line => line.Split(' ')[0])));
        Assert.All(Rules, rule => Assert.Contains(rule.Name + (rule.Severity == Severity.Warning ? " (W)" : ""), manual));
    }

    [Fact]
    public void What_is_deprecated_is_in_its_schema() => Assert.All([StepSchema.Ifc2X3, StepSchema.Ifc4, StepSchema.Ifc4X3], schema =>
        Assert.All(Deprecations.Of(schema), entry =>
        {
            var entity = schema.Entities[entry[0]];
            Assert.All(entry.Skip(1).Take(1), attribute => Assert.NotEqual(-1, entity.IndexOf(attribute)));
        }));

    [Fact]
    public void No_model_that_can_be_read_upsets_a_rule()
    {
        RuleSet[] sets = [RuleSets.Schema, RuleSets.Standard, RuleSets.Named("road"), RuleSets.Read(MvdTests.Sample.AsFile())];
        string[] extremes = ["$", "*", "()", "(())", "0", "-1", "1.E308", "0.", "''", ".U.", "#1", "(#1,#1)", "IfcReal(#1)", ")"];
        Mutations.Survive(
            5000,
            random =>
            {
                var file = File(RuleFragments.All[random.Next(RuleFragments.All.Length)], good: random.Next(2) == 0);
                return random.Next(8) == 0
                    ? Mutations.OfBytes(Encoding.UTF8.GetBytes(file), random)
                    : Mutations.OfTokens(file, AnyValue, random, extremes);
            },
            file => CheckReport.Of(StepModel.Read(file), sets));
    }

    private static string File(string line, bool good) => Fragments.Choose(line.Split(' ', 2)[1], good) is var text
        && text.StartsWith("IFC", StringComparison.Ordinal)
            ? Fragments.File(text.Split(':', 2)[1], text.Split(':')[0])
            : Fragments.File(text);

    private static IReadOnlyList<Finding> Findings(string rule, string file) =>
        CheckReport.Of(StepModel.Read(file.AsFile()), [new("", [Rules.Single(each => each.Name == rule)])]).Findings;
}

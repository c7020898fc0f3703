using InfraTwin.Assessment.Enrichment.Rules;

namespace InfraTwin.Tests.Assessment;

public class RuleWarningTests
{
    [Theory]
    [InlineData("occurs \"girder bridge\": footing", "no rule concludes the bridge type \"girder bridge\"")]
    [InlineData("rule a: if bridge is \"slab\", \"arch\" then flag \"x\"", "no rule concludes the bridge type \"arch\"")]
    [InlineData("define tall: COLUM and height > 9", "no rule concludes the object type COLUM")]
    [InlineData("contact pier: CAP", "no rule concludes the object type CAP")]
    [InlineData("rule a: if carries COLUMN then footing", "the object type COLUMN is concluded only after")]
    [InlineData("rule a: if bridge has \"box\" then as CELL", "the bridge type \"box\" is concluded only after")]
    public void A_type_that_no_rule_gives_in_time_is_named_with_its_line(string rule, string warning) =>
        Assert.StartsWith($"own.rules, line 2: {warning}", Assert.Single(RuleSet.BuiltIn.Extended("own.rules", $"\n{rule}").Warnings));

    [Fact]
    public void The_built_in_rules_and_types_that_are_concluded_further_down_are_in_order()
    {
        const string Own = """
            occurs "Arch": RIB
            rule rib:  if name has "rib" then girder as RIB
            rule arch: if RIB then bridge "arch"
            """;
        Assert.Empty(RuleSet.BuiltIn.Warnings.Concat(RuleSet.BuiltIn.Extended("own.rules", Own).Warnings));
    }
}

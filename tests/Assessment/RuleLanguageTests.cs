using InfraTwin.Assessment.Enrichment.Rules;
using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Scans;
using InfraTwin.Simulation;
using static InfraTwin.Tests.Support.DrawnBridges;

namespace InfraTwin.Tests.Assessment;

public sealed class RuleLanguageTests
{
    // A deck on an abutment, a column and another abutment.
    private static readonly AssetModel Slab =
        Bare([Block(10, 0, 7, 21, 8, 0.6), Block(0, 0, 0, 1, 8, 7), Block(10, 0, 0, 1, 1, 7), Block(20, 0, 0, 1, 8, 7)]);

    [Theory]
    [InlineData("rule a: if deck\n\nthen decks", "line 3: expected 'as', 'bridge', 'bearings', 'flag' or a type (other, deck,")]
    [InlineData("# note\r\nrule a: if hieght > 2\r\nthen deck", "line 2: 'hieght' is no fact, relation or type")]
    [InlineData("rule a: if height > 2,5 then deck", "line 1: expected 'then', but found ','")]
    [InlineData("rule a: if height = 2 then deck", "line 1: expected <, <=, > or >=")]
    [InlineData("rule a: if name has \"x\nthen deck", "line 1: expected a text in quotes")]
    [InlineData("rule a: if (deck", "line 1: expected ')', but found the end of the file")]
    [InlineData("rule a: if on 0 deck then pier", "line 1: a count is a whole number")]
    [InlineData("rule a: if deck then as Slab", "line 1: expected an object type in capitals")]
    [InlineData("rule a: if deck then deck\nrule a: if deck\nthen pier", "line 2: 'a' is there twice")]
    [InlineData("\e[0mrule", "line 1: expected 'rule', 'define', 'occurs' or 'contact', but found the control character U+001B")]
    [InlineData("define loop: not loop", "line 1: 'loop' is no fact")]
    [InlineData("define height: deck", "line 1: 'height' has a meaning already")]
    public void A_fault_is_named_by_file_and_line(string text, string message) =>
        Assert.StartsWith($"own.rules, {message}",
            Assert.Throws<InputException>(() => RuleSet.BuiltIn.Extended("own.rules", text)).Message);

    [Fact]
    public void Conditions_that_are_too_deep_or_double_with_each_line_are_refused() => Assert.All(
        [
            $"define a: {new string('(', 50_000)}",
            $"define a: {string.Join(" or ", Enumerable.Repeat("deck", 5000))}",
            $"define a: deck {string.Concat(Enumerable.Repeat("define a: a or a\n", 60))}",
        ],
        text => Assert.Contains("500 terms", Assert.Throws<InputException>(() => RuleSet.BuiltIn.Extended("own.rules", text)).Message));

    [Fact]
    public void Random_conditions_hold_for_the_elements_that_logic_says() => Assert.All(Enumerable.Range(0, 60), seed =>
    {
        // Bit i stands for element i. The deck, bit 0, is on the three others.
        var noise = new Noise(seed);
        (string Text, int Bits) Term(int depth) => (depth > 3 ? 0 : noise.Pick(0, 1, 2, 3, 4, 5), depth + 1) switch
        {
            (0, _) =>
                noise.Pick(("top>-0.1", 1), ("height >= 6.5", 14), ("across < 0.5 * height", 4), ("abutment", 10), ("never", 0)),
            (1, var next) when Term(next) is var (text, bits) => ($"not {text}", ~bits & 15),
            (2, var next) when Term(next) is var (text, bits) => ($"carries {text}", (bits & 1) * 14),
            (3, var next) when Term(next) is var (text, bits) => ($"on 2 {text}", int.PopCount(bits & 14) >= 2 ? 1 : 0),
            (4, var next) when Term(next) is var (text, bits) => ($"some\n{text}", bits > 0 ? 15 : 0),
            (_, var next) => new[] { Term(next), Term(next), Term(next) } is var t
                ? ($"({t[0].Text} or {t[1].Text} # and\n and {t[2].Text})", t[0].Bits | t[1].Bits & t[2].Bits)
                : default,
        };
        var (condition, expected) = Term(0);
        var elements = Slab.Enriched(OwnRules($"rule r: if {condition} then as HIT")).Bridge.Elements;
        Assert.Equal((condition, expected), (condition, elements.Select((e, i) => e.Role.ObjectType == "HIT" ? 1 << i : 0).Sum()));
    });

    [Fact]
    public void A_damaged_file_is_refused_with_its_line_or_else_runs_to_an_end() => Assert.All(Enumerable.Range(0, 300), seed =>
    {
        var (noise, words) = (new Noise(seed), RuleSet.BuiltInText.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        words[(int)(noise.Next() * words.Length)] = noise.Pick("", noise.Pick(words), "not", "\"", "(", "-", "1e999", "\0", "99999999999");
        var fault = Record.Exception(() => Slab.Enriched(OwnRules(string.Join(' ', words))));
        Assert.True(fault is null || (fault is InputException && fault.Message.StartsWith("own.rules, line ", StringComparison.Ordinal)),
            $"{fault}");
    });

    [Fact]
    public void Rules_that_contradict_each_other_end_with_the_earlier()
    {
        var rules = OwnRules("rule a: if pier then footing  rule b: if footing then pier");
        var column = Slab.Enriched(rules).Bridge.Elements[2];
        Assert.Equal((ElementType.Footing, "a"), (column.Type, column.Role.Rules[0]));
    }

    [Fact]
    public void A_rule_with_a_built_in_name_takes_its_place_and_a_copy_of_the_file_changes_nothing()
    {
        var renamed = Slab.Enriched(OwnRules("rule column: if not deck then as STEM")).Bridge.Elements;
        Assert.Equal(["DECK_SLAB", "STEM", "STEM", "STEM"], renamed.Select(element => element.Role.ObjectType));
        Assert.Equal(RuleSet.BuiltIn.Rules.Select(r => r.Name),
            RuleSet.BuiltIn.Extended("copy", RuleSet.BuiltInText).Rules.Select(r => r.Name));
    }

    [Fact]
    public void The_manual_defines_every_fact_and_its_example_is_sound()
    {
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "enrichment.md"));
        Assert.All([.. Facts.Numbers.Keys, .. Facts.Texts.Keys, .. Facts.Relations.Keys], word => Assert.Contains($"`{word}`", page));
        var review = Slab.Enriched(OwnRules(page.Split("```rules")[1].Split("```")[0])).Review;
        Assert.Equal("Pier 2: check for buckling (rule slender-column).", Assert.Single(review).Reason);
    }
}

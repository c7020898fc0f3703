using InfraTwin.Scans;
using static InfraTwin.Assessment.Enrichment.Rules.ConditionParser;

namespace InfraTwin.Assessment.Enrichment.Rules;

/// <summary>Rules in their order of precedence, and the definitions that a further file may use.</summary>
internal sealed record RuleSet(IReadOnlyList<Rule> Rules, IReadOnlyDictionary<string, (Condition Holds, int Terms)> Defined)
{
    public const int LongestFile = 1 << 16;

    private const int MostWarnings = 20;

    private const string FileName = "bridges.rules";

    public static string BuiltInText { get; } = ReadBuiltIn();

    public static RuleSet BuiltIn { get; } = new RuleSet([], new Dictionary<string, (Condition, int)>()).Extended(FileName, BuiltInText);

    /// <summary>Where the last file asks for a type that no rule gives in time, which is usually a slip.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <summary>A rule of the file takes the place of one with its name. Its other rules come before all of these.</summary>
    public RuleSet Extended(string file, string text)
    {
        if (text.Length > LongestFile)
        {
            throw new InputException(file, $"it has more than {LongestFile:N0} characters", "Give a file of rules");
        }

        var (tokens, defined, added) = (new Tokens(file, text), Defined.ToDictionary(), new OrderedDictionary<string, Rule>());
        var (conditions, mentions) = (new ConditionParser(tokens, defined), new List<(Mention Mention, Rule? Asker)>());
        while (tokens.Next != "")
        {
            var (start, stated) = (tokens.Position, Statement(tokens, conditions).ToList());
            mentions.AddRange(conditions.Mentions.Skip(mentions.Count).Select(mention => (mention, stated.FirstOrDefault())));
            foreach (var rule in stated.Where(rule => !added.TryAdd(rule.Name, rule)))
            {
                throw tokens.Fault($"'{rule.Name}' is there twice", back: tokens.Position - start);
            }
        }

        var kept = Rules.Select(rule => added.GetValueOrDefault(rule.Name, rule)).ToList();
        List<Rule> rules = [.. added.Values.Except(kept), .. kept];
        var warnings = mentions.Select(each => each.Mention.Warning(each.Asker, rules)).OfType<string>();
        return new(rules, defined) { Warnings = [.. warnings.Distinct().Take(MostWarnings)] };
    }

    private static string ReadBuiltIn()
    {
        using var reader = new StreamReader(typeof(RuleSet).Assembly.GetManifestResourceStream(FileName)!);
        return reader.ReadToEnd();
    }

    private static IEnumerable<Rule> Statement(Tokens tokens, ConditionParser conditions)
    {
        (Condition Holds, string Text) Cell()
        {
            var start = tokens.Position;
            return (conditions.Read(), tokens.Since(start));
        }

        if (tokens.Take("define"))
        {
            conditions.Define();
            return [];
        }

        if (tokens.Take("occurs"))
        {
            var type = tokens.Text();
            conditions.Mentions.Add(Mention.OfBridgeType(tokens.Place(back: 1), type, string.Equals));
            var isOfType = Each((structure, _) => type.Equals(structure.Type, StringComparison.OrdinalIgnoreCase));
            tokens.Expect(":");
            return tokens.List(Cell).Select(cell => new FlagRule(
                $"occurs {type}: {cell.Text}",
                And(isOfType, Not(Some(cell.Holds))),
                $"Every {type} bridge has this, but the model has none: {cell.Text}",
                IsOfBridge: true));
        }

        if (tokens.Take("contact"))
        {
            var subject = Cell();
            tokens.Expect(":");
            return tokens.List(Cell).Select(cell => new FlagRule(
                $"contact {subject.Text}: {cell.Text}",
                And(subject.Holds, Not(Related("meets", 1, cell.Holds))),
                $"in contact with no {cell.Text}"));
        }

        var name = tokens.Take("rule") ? tokens.Word("the rule's name") : throw tokens.Expected("'rule', 'define', 'occurs' or 'contact'");
        tokens.Expect(":");
        tokens.Expect("if");
        var condition = conditions.Read();
        tokens.Expect("then");
        return [Conclusion(name, condition, tokens, conditions)];
    }

    private static Rule Conclusion(string name, Condition condition, Tokens tokens, ConditionParser conditions)
    {
        string ObjectType() =>
            IsObjectType(tokens.Next) ? tokens.Take() : throw tokens.Expected("an object type in capitals, such as EDGE_BEAM");
        if (tokens.Take("bearings"))
        {
            tokens.Expect("on");
            return new BearingRule(name, condition, conditions.Read());
        }

        return tokens.Take("as") ? new ObjectTypeRule(name, condition, ObjectType())
            : tokens.Take("bridge") ? new BridgeRule(name, condition, tokens.Text())
            : tokens.Take("flag") ? new FlagRule(name, condition, tokens.Text())
            : Facts.Types.ContainsKey(tokens.Next)
                ? new TypeRule(name, condition, Facts.Types[tokens.Take()], tokens.Take("as") ? ObjectType() : null)
            : throw tokens.Expected($"'as', 'bridge', 'bearings', 'flag' or a type ({string.Join(", ", Facts.Types.Keys)})");
    }
}

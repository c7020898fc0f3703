using InfraTwin.Assets;
using InfraTwin.Geometry;

namespace InfraTwin.Assessment.Enrichment.Rules;

/// <summary>Draws the conclusions of rules about a structure.</summary>
internal sealed class Inference(Structure structure, IReadOnlyList<Rule> rules)
{
    private const int MostNamed = 4;

    /// <summary>
    /// Chains forward: the first rule that concludes anything does so, and the search starts again. A part's type gives way only to an
    /// earlier rule's, so it changes at most once for each rule, and the chaining ends.
    /// </summary>
    public void TypeParts()
    {
        var (typing, ranks) = (rules.OfType<TypeRule>().ToList(), structure.Parts.ConvertAll(part => part.Rules is [] ? int.MaxValue : -1));
        for (var rank = 0; rank < typing.Count; rank++)
        {
            var (rule, gained) = (typing[rank], typing[rank].Matches(structure).FindAll(part => ranks[part.Index] > rank));
            foreach (var part in gained)
            {
                (part.Type, part.ObjectType, ranks[part.Index]) = (rule.Type, rule.ObjectType, rank);
                part.Rules.Clear();
                part.Rules.Add(rule.Name);
            }

            rank = gained is [] ? rank : -1;
        }

        // Here too the earlier rule wins, so a user's can rename what a built-in one has both typed and named.
        var order = rules.Index().ToDictionary(each => each.Item.Name, each => each.Index);
        var named = structure.Parts.ConvertAll(part => part.ObjectType is null ? int.MaxValue : order[part.Rules[0]]);
        foreach (var (rank, rule) in rules.Index().Where(each => each.Item is ObjectTypeRule))
        {
            foreach (var part in rule.Matches(structure).Where(part => named[part.Index] > rank))
            {
                (part.ObjectType, named[part.Index]) = (((ObjectTypeRule)rule).ObjectType, rank);
                part.Rules.Add(rule.Name);
            }
        }
    }

    /// <summary>By the first rule that any part meets. Gives its name, and those of the rules behind such parts.</summary>
    public string[] TypeBridge()
    {
        var rule = rules.OfType<BridgeRule>().FirstOrDefault(rule => rule.Matches(structure) is not []);
        string[] names = rule is null ? [] : [rule.Name, .. rule.Matches(structure).SelectMany(part => part.Rules).Distinct()];
        structure.Type = rule?.Type;
        return names;
    }

    /// <summary>One item for each rule and stretch.</summary>
    public IEnumerable<ReviewItem> Flags() =>
        from rule in rules.OfType<FlagRule>()
        let parts = rule.Matches(structure)
        from stretch in Interval.Merge(parts.Select(part => part.Element.Station), rule.IsOfBridge ? double.PositiveInfinity : 1)
        let names = parts.Where(part => stretch.Contains(part.Element.Station.Middle)).Select(part => part.Name).ToList()
        let named = names.Distinct().Order(StringComparer.Ordinal).Take(MostNamed).ToList()
        let more = names.Count > named.Count ? $" and {names.Count - named.Count} more" : ""
        let subject = rule.IsOfBridge ? "" : $"{string.Join(", ", named)}{more}: "
        select new ReviewItem(stretch, $"{subject}{rule.Text.TrimEnd('.')} (rule {rule.Name.Split(' ')[0]}).");
}

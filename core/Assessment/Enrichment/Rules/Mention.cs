namespace InfraTwin.Assessment.Enrichment.Rules;

/// <summary>A place in a file where a condition asks for a type that only another rule can give.</summary>
/// <param name="Place">The file and the line.</param>
/// <param name="Type">An object type, or a bridge's.</param>
/// <param name="Answers">Whether a rule concludes it.</param>
internal sealed record Mention(string Place, string Type, Func<Rule, bool> Answers)
{
    public static Mention OfObjectType(string place, string type) =>
        new(place, $"the object type {type}", rule => type == ((rule as TypeRule)?.ObjectType ?? (rule as ObjectTypeRule)?.ObjectType));

    public static Mention OfBridgeType(string place, string type, Func<string, string, StringComparison, bool> meets) => new(
        place,
        $"the bridge type \"{type}\"",
        rule => rule is BridgeRule bridge && meets(bridge.Type, type, StringComparison.OrdinalIgnoreCase));

    /// <summary>Null if it can be met.</summary>
    /// <param name="asker">The rule that it stands in; null in a definition.</param>
    /// <param name="rules">All that are in force.</param>
    public string? Warning(Rule? asker, IEnumerable<Rule> rules) => rules.Where(Answers).ToList() switch
    {
        [] => $"{Place}: no rule concludes {Type}, so nothing has it.",
        var answers when !answers.Exists(answer => IsInTime(answer, asker)) =>
            $"{Place}: {Type} is concluded only after rules of this kind have run, so nothing has it yet.",
        _ => null,
    };

    private static bool IsInTime(Rule answer, Rule? asker) => asker switch
    {
        TypeRule => answer is TypeRule,
        ObjectTypeRule or BridgeRule => answer is not BridgeRule,
        _ => true,
    };
}

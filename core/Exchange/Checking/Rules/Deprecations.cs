using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Checking.Rules;

/// <summary>What a schema still has but may no longer be exported, from Tables/deprecated.txt.</summary>
internal static class Deprecations
{
    public static Rule Rule { get; } = new("IFC102", model => Of(model.Schema).SelectMany(entry => Uses(model, entry)));

    /// <summary>An entity, perhaps an attribute of it, and perhaps values of that.</summary>
    public static IEnumerable<string[]> Of(StepSchema schema) =>
        from line in Resources.Text("deprecated.txt").Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1)
        let halves = line.Split(": ")
        where halves[0].Split(' ').Contains(schema.Name)
        from entry in halves[1].Split(' ')
        select entry.Split('.', '=', '|');

    private static IEnumerable<Fault> Uses(StepModel model, string[] entry) => model.All(entry[0]).Judge(instance => entry switch
    {
        [var entity] when instance.Entity.Name == entity => $"{entity} is deprecated.",
        [_, var attribute] when instance[attribute] is not null => $"{attribute} is deprecated, and must be left unset.",
        [_, var attribute, .. var values] when values.Contains(instance.Text(attribute)) =>
            $"The {attribute} {instance.Text(attribute)} is deprecated.",
        _ => null,
    });
}

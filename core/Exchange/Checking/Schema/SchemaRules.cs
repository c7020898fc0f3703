using System.Collections.Frozen;
using InfraTwin.Exchange.Step;
using static InfraTwin.Exchange.Checking.Reasons;

namespace InfraTwin.Exchange.Checking.Schema;

/// <summary>What a schema's declarations demand: entities, the types and bounds of attributes, inverses and unique keys.</summary>
internal static class SchemaRules
{
    private static readonly FrozenDictionary<string, Range> Ranges = new Dictionary<string, Range>
    {
        ["IfcPositiveLengthMeasure"] = new(value => value > 0, "above 0"),
        ["IfcPositivePlaneAngleMeasure"] = new(value => value > 0, "above 0"),
        ["IfcPositiveRatioMeasure"] = new(value => value > 0, "above 0"),
        ["IfcPositiveInteger"] = new(value => value > 0, "above 0"),
        ["IfcHeatingValueMeasure"] = new(value => value > 0, "above 0"),
        ["IfcCardinalPointReference"] = new(value => value > 0, "above 0"),
        ["IfcNonNegativeLengthMeasure"] = new(value => value >= 0, "0 or more"),
        ["IfcNormalisedRatioMeasure"] = new(value => value is >= 0 and <= 1, "0 to 1"),
        ["IfcSpecularRoughness"] = new(value => value is >= 0 and <= 1, "0 to 1"),
        ["IfcDimensionCount"] = new(value => value is >= 1 and <= 3, "1 to 3"),
        ["IfcPHMeasure"] = new(value => value is >= 0 and <= 14, "0 to 14"),
        ["IfcDayInWeekNumber"] = new(value => value is >= 1 and <= 7, "1 to 7"),
        ["IfcDayInMonthNumber"] = new(value => value is >= 1 and <= 31, "1 to 31"),
        ["IfcMonthInYearNumber"] = new(value => value is >= 1 and <= 12, "1 to 12"),
    }.ToFrozenDictionary();

    public static Rule[] All { get; } =
    [
        new("SYNTAX", model => model.Flaws.Select(flaw => new Fault(flaw.Id is { } id ? model[id] : null, flaw.Reason, !flaw.LosesData))),
        new("ENTITY", model => model.Instances.Judge(instance => Entity(model.Schema, instance))),
        new("ATTRIBUTE", Attributes),
        new("INVERSE", Inverses),
        new("UNIQUE", Keys),
    ];

    private static string? Entity(StepSchema schema, StepInstance instance) => instance.Entity switch
    {
        { IsKnown: false } => $"{schema.Name} has no such entity.",
        { IsAbstract: true } => "The entity is abstract; only its subtypes can have instances.",
        { Attributes.Count: var count } when count != instance.Values.Count =>
            $"It has {Wording.Count(instance.Values.Count, "attribute")}, and {schema.Name} gives it {count}.",
        _ => null,
    };

    /// <summary>Where the count is wrong the values cannot be matched to attributes, and the entity has failed already.</summary>
    private static IEnumerable<Fault> Attributes(StepModel model)
    {
        foreach (var instance in model.Instances.Where(instance => instance.Values.Count == instance.Entity.Attributes.Count))
        {
            for (var i = 0; i < instance.Values.Count; i++)
            {
                var (attribute, value) = (instance.Entity.Attributes[i], instance.Values[i]);
                var reason = attribute.IsDerived ? (value == StepInstance.Derived ? null : "is derived, and must be written as *")
                    : value is null ? (attribute.IsOptional ? null : "is required, but not set")
                    : Mismatch(model.Schema, value, attribute.Type, attribute.Bounds);
                if (reason is not null)
                {
                    yield return new(instance, $"{attribute.Name} {reason}.");
                }
            }
        }
    }

    private static string? Mismatch(StepSchema schema, object? value, StepType type, ReadOnlySpan<Bounds> bounds)
    {
        if (bounds is [var outer, ..])
        {
            if (value is not object?[] items)
            {
                return $"needs a list where it has {Show(value)}";
            }

            foreach (var item in items)
            {
                if (Mismatch(schema, item, type, bounds[1..]) is { } reason)
                {
                    return reason;
                }
            }

            return !outer.Allows(items.Length) ? $"has a list of {items.Length}, and needs {outer}"
                : outer.IsUnique && items.Length > 1 && items.DistinctBy(Identity).Count() < items.Length ? "holds an item twice"
                : null;
        }

        return (value, type.Kind) switch
        {
            _ when type is { Bounds: [_, ..], Base: { } item } => Mismatch(schema, value, item, type.Bounds),
            (double, StepKind.Real or StepKind.Number) or (long, StepKind.Integer or StepKind.Number) =>
                Ranges.TryGetValue(type.Name, out var range) && !range.Allows(StepInstance.NumberOf(value) ?? 0)
                    ? $"has {Show(value)}, but an {type.Name} is {range.Text}"
                    : null,
            (StepInstance other, _) when type.Admits(other.Entity) || !other.Entity.IsKnown => null,
            (StepDangling missing, _) => $"refers to #{missing.Id}, which is not in the file",
            (long, StepKind.Real) => $"has the integer {value}, but an {type.Name} is written with a point",
            (string text, StepKind.String) =>
                type.Width is { } width && text.EnumerateRunes().Count() is var length && !width.Allows(length)
                ? $"has {length} characters, and an {type.Name} has {width}"
                : null,
            (bool, StepKind.Boolean or StepKind.Logical) or (StepWord { Text: "U" }, StepKind.Logical) => null,
            (StepBinary, StepKind.Binary) => null,
            (StepWord word, StepKind.Enumeration) =>
                type.Items.Contains(word.Text) ? null : $"is {word.Text}, which {type.Name} does not list",
            (Typed typed, StepKind.Select)
                when schema.FindType(typed.Type) is { Kind: not StepKind.Entity } chosen && type.Items.Any(chosen.IsA) =>
                Mismatch(schema, typed.Value, chosen, []),
            _ => $"needs an {type.Name} where it has {(value is null ? "$" : Show(value))}",
        };
    }

    private static object? Identity(object? value) => value is object?[] or Typed ? StepText.Of(value) : value;

    private static IEnumerable<Fault> Inverses(StepModel model) =>
        from instance in model.All(entity => entity.Inverses.Any(IsBounded))
        from inverse in instance.Entity.Inverses
        where IsBounded(inverse)
        let count = instance.UsedBy(inverse.Entity, inverse.Attribute).Count()
        where !inverse.Bounds.Allows(count)
        select new Fault(
            instance,
            $"It is the {inverse.Attribute} of {count} {inverse.Entity}, and {inverse.Name} needs {inverse.Bounds}.");

    private static bool IsBounded(StepInverse inverse) => inverse.Bounds is not { Least: 0, Most: int.MaxValue };

    private static IEnumerable<Fault> Keys(StepModel model) =>
        from entity in model.Schema.Entities.Values
        from key in entity.Name == "IfcRoot" ? [["GlobalId"]] : entity.Keys // The table of IFC2X3 has no keys.
        from alike in model.All(entity.Name)
            .Where(instance => key.All(attribute => instance[attribute] is not null))
            .GroupBy(instance => key is [var only] ? Identity(instance[only]) : Identity(Array.ConvertAll(key, name => instance[name])))
        from later in alike.Skip(1)
        select new Fault(later, $"It has the same {string.Join(" and ", key)} as {alike.First()}.");

    private sealed record Range(Func<double, bool> Allows, string Text);
}

using InfraTwin.Exchange.Step;
using static InfraTwin.Exchange.Checking.Reasons;

namespace InfraTwin.Exchange.Checking.Rules;

/// <summary>A set that is named like a standard one must be that set, on an object that it is meant for.</summary>
internal static class SetRules
{
    private static readonly string[] ValueAttributes =
        ["NominalValue", "ListValues", "UpperBoundValue", "LowerBoundValue", "SetPointValue", "DefiningValues", "DefinedValues"];

    public static Rule[] All { get; } =
    [
        new("PSE001", model => Named(model, "IfcPropertySet", "Pset_").SelectMany(set => Faults(model.Schema, set))),
        Rule.Each("PSE002", "IfcPropertySet", set => set.Text("Name") is { } name
            && name.StartsWith("pset", StringComparison.OrdinalIgnoreCase) && !name.StartsWith("Pset_", StringComparison.Ordinal)
                ? "Its name begins like that of a standard set."
                : null).AsWarning(),
        new Rule("QTY001", model => Named(model, "IfcElementQuantity", "Qto_").SelectMany(set => Faults(model.Schema, set)))
            .In("IFC4", "IFC4X3_ADD2"),
    ];

    private static IEnumerable<StepInstance> Named(StepModel model, string entity, string prefix) =>
        model.All(entity).Where(set => set.Text("Name")?.StartsWith(prefix, StringComparison.Ordinal) == true);

    private static IEnumerable<Fault> Faults(StepSchema schema, StepInstance set)
    {
        if (StandardSets.Find(schema, set.Text("Name")!) is not { } standard)
        {
            return [new(set, $"{schema.Name} defines no such set; a set of your own needs another prefix.")];
        }

        var hosts = set.Via("IfcRelDefinesByProperties", "RelatingPropertyDefinition", "RelatedObjects")
            .Concat(set.UsedBy("IfcTypeObject", "HasPropertySets"));
        string?[] reasons =
        [
            set.IsA("IfcElementQuantity") && set.Text("MethodOfMeasurement") != "BaseQuantities"
                ? $"Its MethodOfMeasurement is {Show(set["MethodOfMeasurement"])}, and must be 'BaseQuantities'."
                : null,
            .. hosts.Select(host =>
                standard.IsForOccurrences && host.IsA("IfcTypeObject") ? $"It is for occurrences, not for the type {host}."
                : standard.Hosts.Any(allowed => Suits(schema, host, allowed.Split('/'))) ? null
                : $"It describes {host}, but is meant for {standard.Hosts.Either()}."),
            .. set.Members().Select(member => standard.Members[member.Text("Name") ?? ""].FirstOrDefault() is { } defined
                ? Mismatch(schema, member, defined)
                : $"The standard set has no {Show(member["Name"])}."),
        ];
        return reasons.OfType<string>().Select(reason => new Fault(set, reason));
    }

    /// <summary>The older schemas name only one of an occurrence and its type, and mean both.</summary>
    private static bool Suits(StepSchema schema, StepInstance host, string[] allowed) =>
        (host.IsA(allowed[0]) || host.TypeObject()?.IsA(allowed[0]) == true || OccurrenceOf(schema, host)?.IsA(allowed[0]) == true)
        && (allowed is not [_, var predefined] || host.PredefinedTypeHolder() is var holder
            && (holder.Text("PredefinedType") == predefined || holder.UserDefinedType() == predefined));

    private static StepEntity? OccurrenceOf(StepSchema schema, StepInstance type) =>
        type.IsA("IfcTypeObject") ? schema.Entities.GetValueOrDefault(type.Entity.Name.Replace("Type", "").Replace("Style", "")) : null;

    private static string? Mismatch(StepSchema schema, StepInstance member, StandardMember defined)
    {
        var entity = member.IsA("IfcProperty") ? $"IfcProperty{defined.Kind}Value" : $"IfcQuantity{defined.Kind}";
        var name = member.Text("Name");
        return defined.Kind == "Any" ? null
            : !member.IsA(entity) ? $"{name} is an {member.Entity}, and must be an {entity}."
            : defined.Allowed is [] ? null
            : member.Items("EnumerationValues").FirstReason(value =>
                defined.Allowed.Contains(StepInstance.TextOf(value), StringComparer.OrdinalIgnoreCase)
                    ? null
                    : $"{name} is {Show(StepInstance.Bare(value))}, and must be {defined.Allowed.Either()}.")
            ?? ValueAttributes.SelectMany(member.Items).OfType<Typed>().FirstReason(value =>
                schema.FindType(value.Type) is { } type && defined.Allowed.Any(type.IsA)
                    ? null
                    : $"{name} holds an {value.Type}, and must hold an {defined.Allowed.Either()}.");
    }
}

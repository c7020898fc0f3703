using InfraTwin.Exchange.Step;
using static InfraTwin.Exchange.Checking.Reasons;

namespace InfraTwin.Exchange.Checking.Ids;

/// <summary>Every set and every property that the names select must comply; of a property's several values, one is enough.</summary>
internal sealed class PropertyFacet(Restriction setName, Restriction name, string? dataType, Restriction? value) : Facet
{
    /// <summary>Those of IfcRoot, which come before the properties of a predefined set.</summary>
    private const int RootAttributes = 4;

    /// <summary>The attributes that hold a property's or a quantity's values, and the one that holds their unit.</summary>
    private static readonly (string Values, string Unit)[] Slots =
    [
        .. "Nominal UpperBound LowerBound SetPoint Length Area Volume Count Weight Time Number".Split(' ')
            .Select(kind => ($"{kind}Value", "Unit")),
        ("ListValues", "Unit"), ("EnumerationValues", "Unit"), ("DefiningValues", "DefiningUnit"), ("DefinedValues", "DefinedUnit"),
    ];

    public override Verdict Judge(StepInstance instance, IdsContext context)
    {
        // The occurrence's come first, and hide those of the same name on its type.
        var verdicts = Sets(instance).Concat(Sets(instance.TypeObject()))
            .Where(set => setName.Allows(set.Text("Name")))
            .GroupBy(set => set.Text("Name"))
            .SelectMany(sets => sets.SelectMany(set => Properties(set, context)).DistinctBy(property => property.Name)
                .Select(property => Judge($"{sets.Key}.{property.Name}", property.Values))
                .DefaultIfEmpty(new(null, () => $"{sets.Key} has no such property")))
            .DefaultIfEmpty(new(null, () => "it has no such set"));
        return verdicts.MinBy(verdict => verdict.Matches switch { false => 0, null => 1, true => 2 });
    }

    public override string ToString() =>
        $"the property {name} in {setName}{(dataType is null ? "" : $" as an {dataType}")}{With("with the value", value)}";

    private static IEnumerable<StepInstance> Sets(StepInstance? owner) => owner is null ? [] :
        owner.Via("IfcRelDefinesByProperties", "RelatedObjects", "RelatingPropertyDefinition")
            .Concat(owner.Refs("HasPropertySets"))
            .Concat(owner.UsedBy("IfcMaterialProperties", "Material"))
            .Concat(owner.UsedBy("IfcProfileProperties", "ProfileDefinition"));

    private Verdict Judge(string property, List<(object? Value, StepType? Type)> values) => values is []
        ? new(null, () => $"{property} has no value")
        : new(
            values.Exists(each => !IdsContext.IsEmpty(each.Value) && value?.Allows(each.Value) != false
                && (dataType is null || dataType.Equals(each.Type?.Name, StringComparison.OrdinalIgnoreCase))),
            () => $"{property} is {values.Select(each => $"{each.Type?.Name} {Show(each.Value)}").Either()}");

    private IEnumerable<(string? Name, List<(object? Value, StepType? Type)> Values)> Properties(StepInstance set, IdsContext context)
    {
        IEnumerable<(object?, StepType?)> Values(StepInstance holder, string attribute, StepInstance? unit) =>
            from item in holder.Items(attribute)
            let type = context.TypeOf(item, holder.Entity.Attributes[holder.Entity.IndexOf(attribute)].Type)
            select (context.Comparable(item, type, unit), type);

        List<(object?, StepType?)> Of(StepInstance member) =>
        [
            .. Slots.SelectMany(slot =>
                Values(member, slot.Values, member.Ref(slot.Unit) ?? member.Ref("EnumerationReference")?.Ref("Unit"))),
        ];

        return set.IsA("IfcPropertySetDefinition") && !set.IsA("IfcPropertySet") && !set.IsA("IfcElementQuantity")
            ? set.Entity.Attributes.Skip(RootAttributes).Where(attribute => name.Allows(attribute.Name))
                .Select(attribute => ((string?)attribute.Name, Values(set, attribute.Name, null).ToList()))
            : set.Members().Where(member => name.Allows(member.Text("Name"))).Select(member => (member.Text("Name"), Of(member)));
    }
}

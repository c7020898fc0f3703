using InfraTwin.Exchange.Step;
using static InfraTwin.Exchange.Checking.Reasons;

namespace InfraTwin.Exchange.Checking.Ids;

/// <summary>How an instance stands to a facet.</summary>
/// <param name="Matches">True if it has what the facet describes, false if it has something else, null if it has nothing.</param>
/// <param name="Found">What it has, as a clause. It is worded only for a failure.</param>
internal readonly record struct Verdict(bool? Matches, Func<string> Found);

/// <summary>What facets need to know of the whole model.</summary>
internal sealed record IdsContext(StepSchema Schema, Units Units)
{
    /// <summary>As IDS compares it: bare, a measure in SI, and a real number a double however it was written.</summary>
    public object? Comparable(object? value, StepType? type, StepInstance? unit = null) =>
        type?.Kind is StepKind.Real or StepKind.Number && StepInstance.NumberOf(value) is { } number
            ? Units.ToSI(number, type.Name, unit)
            : StepInstance.Bare(value);

    public StepType? TypeOf(object? value, StepType? declared) => value is Typed typed ? Schema.FindType(typed.Type) : declared;

    /// <summary>Set, but to something that says nothing.</summary>
    public static bool IsEmpty(object? value) => StepInstance.Bare(value) is "" or object?[] { Length: 0 } or StepWord { Text: "U" };
}

/// <summary>One of the six ways in which an IDS describes instances. Its text names what it describes.</summary>
internal abstract class Facet
{
    public abstract Verdict Judge(StepInstance instance, IdsContext context);

    protected static string With(string words, Restriction? value) => value is null ? "" : $" {words} {value}";

    protected static string Listed(IEnumerable<string?> names) =>
        Shortened(string.Join(", ", names.OfType<string>().Distinct().Select(Show)));
}

internal sealed class EntityFacet(Restriction name, Restriction? predefinedType) : Facet
{
    public bool MayMatch(StepEntity entity, StepSchema schema) => name.Allows(entity.Keyword) || schema == StepSchema.Ifc2X3;

    public override Verdict Judge(StepInstance instance, IdsContext context)
    {
        if (!name.Allows(instance.Entity.Keyword) && !(context.Schema == StepSchema.Ifc2X3 && name.Allows(LaterName(instance))))
        {
            return new(false, () => $"it is an {instance.Entity.Keyword}");
        }

        var holder = instance.PredefinedTypeHolder();
        var type = holder.Text("PredefinedType");
        string?[] names = type is null or "USERDEFINED" ? [type, holder.UserDefinedType()] : [type];
        return new(predefinedType is null || names.Any(predefinedType.Allows), () => $"its predefined type is {Show(names[^1] ?? type)}");
    }

    public override string ToString() => $"the entity {name}{With("with the predefined type", predefinedType)}";

    /// <summary>IFC2X3 has types such as IfcPumpType whose occurrences came only with IFC4, and an IDS may name those.</summary>
    private static string? LaterName(StepInstance occurrence) =>
        occurrence.TypeObject()?.Entity.Keyword is [.. var later, 'T', 'Y', 'P', 'E'] && !StepSchema.Ifc2X3.Entities.ContainsKey(later)
            ? later
            : null;
}

internal sealed class AttributeFacet(Restriction name, Restriction? value) : Facet
{
    public override Verdict Judge(StepInstance instance, IdsContext context)
    {
        var set = instance.Entity.Attributes
            .Where(each => !each.IsDerived && name.Allows(each.Name) && instance[each.Name] is not null)
            .ToList();
        object? Of(StepAttribute each) => context.Comparable(instance[each.Name], context.TypeOf(instance[each.Name], each.Type));
        return set is []
            ? new(null, () => "it is not set")
            : new(
                set.Exists(each => !IdsContext.IsEmpty(Of(each)) && value?.Allows(Of(each)) != false),
                () => string.Join(" and ", set.Select(each => $"{each.Name} is {Show(Of(each))}")));
    }

    public override string ToString() => $"the attribute {name}{With("with the value", value)}";
}

internal sealed class PartOfFacet(EntityFacet whole, string? relation) : Facet
{
    public static IReadOnlyDictionary<string, Func<StepInstance, IEnumerable<StepInstance>>> Steps { get; } =
        new Dictionary<string, Func<StepInstance, IEnumerable<StepInstance>>>
        {
            ["IFCRELAGGREGATES"] = Relations.Wholes,
            ["IFCRELASSIGNSTOGROUP"] = Relations.Groups,
            ["IFCRELNESTS"] = Relations.Nesters,
            ["IFCRELVOIDSELEMENT IFCRELFILLSELEMENT"] = part => part.Voided().Concat(part.Filled()),

            // A part is where its assembly is.
            ["IFCRELCONTAINEDINSPATIALSTRUCTURE"] =
                part => part.Reach(Relations.Wholes).Of("IfcElement").Prepend(part).SelectMany(Relations.Containers),
        };

    public override Verdict Judge(StepInstance instance, IdsContext context)
    {
        var wholes = instance.Reach(relation is null ? part => Steps.Values.SelectMany(step => step(part)) : Steps[relation]).ToList();
        return wholes is []
            ? new(null, () => "it is a part of nothing")
            : new(
                wholes.Exists(each => whole.Judge(each, context).Matches == true),
                () => $"it is a part of {Shortened(string.Join(", ", wholes))}");
    }

    public override string ToString() => $"a whole of {whole}{(relation is null ? "" : $", by {relation}")}";
}

internal sealed class ClassificationFacet(Restriction? system, Restriction? value) : Facet
{
    public override Verdict Judge(StepInstance instance, IdsContext context)
    {
        // An occurrence overrides its type, system by system.
        var own = Of(instance);
        var all = own.Concat(Of(instance.TypeObject()).Where(inherited => !own.Exists(each => each.System == inherited.System))).ToList();
        return all is []
            ? new(null, () => "it has none")
            : new(
                all.Exists(each => system?.Allows(each.System) != false && (value is null || each.Codes.Exists(value.Allows))),
                () => $"it has {Listed(all.Select(each => $"{each.System} {each.Codes.FirstOrDefault()}".Trim()))}");
    }

    public override string ToString() => $"a classification{With("in", system)}{With("as", value)}";

    /// <summary>A reference also counts as each reference above it.</summary>
    private static List<(string? System, List<string?> Codes)> Of(StepInstance? instance) => instance is null ? [] :
    [
        .. from reference in instance.Via("IfcRelAssociatesClassification", "RelatedObjects", "RelatingClassification")
               .Concat(instance.Via("IfcExternalReferenceRelationship", "RelatedResourceObjects", "RelatingReference")
                   .Of("IfcClassificationReference"))
           let chain = reference.Reach(each => each.Refs("ReferencedSource")).Prepend(reference).ToList()
           select (
               chain.Of("IfcClassification").FirstOrDefault()?.Text("Name"),
               chain.Select(each => each.Text("Identification") ?? each.Text("ItemReference")).ToList()),
    ];
}

internal sealed class MaterialFacet(Restriction? value) : Facet
{
    private static readonly string[] Links =
    [
        "Material", "Materials", "MaterialLayers", "MaterialProfiles", "MaterialConstituents", "ForLayerSet",
        "ForProfileSet", "ForProfileEndSet",
    ];

    public override Verdict Judge(StepInstance instance, IdsContext context)
    {
        if ((Of(instance) ?? Of(instance.TypeObject())) is not { } material)
        {
            return new(null, () => "it has none");
        }

        var names = material.Reach(each => Links.SelectMany(each.Refs)).Prepend(material)
            .SelectMany(each => new[] { each.Text("Name") ?? each.Text("LayerSetName"), each.Text("Category") });
        return new(value is null || names.Any(value.Allows), () => $"it has {material} {Listed(names)}".TrimEnd());
    }

    public override string ToString() => $"a material{With("named", value)}";

    private static StepInstance? Of(StepInstance? instance) =>
        instance?.Via("IfcRelAssociatesMaterial", "RelatedObjects", "RelatingMaterial").FirstOrDefault();
}

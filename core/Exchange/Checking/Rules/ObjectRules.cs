using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Checking.Rules;

/// <summary>Predefined types, the placement of parts, and doors, windows and stairs.</summary>
internal static class ObjectRules
{
    private static readonly string[] StairParts = ["IfcStairFlight", "IfcSlab", "IfcRailing"];

    public static Rule[] All { get; } =
    [
        Rule.Each("OJT001", "IfcObjectDefinition", PredefinedType),
        Rule.Each("OJP001", "IfcElement", part => part.Wholes().Of("IfcElement").FirstReason(whole =>
            part.Ref("ObjectPlacement") is { } placement && placement.Ref("PlacementRelTo") != whole.Ref("ObjectPlacement")
                ? $"It must be placed relative to {whole}, which it is a part of."
                : null)).In("IFC2X3", "IFC4"),
        Operation("BLT001", "IfcDoor", "OperationType"),
        Operation("BLT002", "IfcWindow", "PartitioningType"),
        Rule.Each("BLT003", "IfcStair", stair => stair.Parts().FirstReason(part =>
            StairParts.Any(part.IsA) ? null : $"Its part {part} is no {StairParts.Either()}.")).AsWarning(),
    ];

    private static string? PredefinedType(StepInstance instance) => instance.Text("PredefinedType") switch
    {
        null => null,
        _ when instance.PredefinedTypeHolder() is var type && type != instance =>
            $"Its type {type} has a PredefinedType, so its own must be left unset.",
        "USERDEFINED" when string.IsNullOrEmpty(instance.UserDefinedType()) && instance.TypeObject() is null =>
            $"It is USERDEFINED, but has no {(instance.IsA("IfcTypeObject") ? "ElementType" : "ObjectType")} to say what it is.",
        _ => null,
    };

    private static Rule Operation(string name, string entity, string attribute) => new(name, model =>
        model.All(entity).Concat(model.All($"{entity}Type")).Judge(instance =>
            instance.TypeObject() is not null ? (instance[attribute] is null ? null : $"It has a type, which alone may set {attribute}.")
            : instance[$"UserDefined{attribute}"] is not null && instance.Text(attribute) != "USERDEFINED"
                ? $"It has a UserDefined{attribute}, so its {attribute} must be USERDEFINED."
            : null));
}

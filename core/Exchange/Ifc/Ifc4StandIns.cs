using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Ifc;

/// <summary>What stands in IFC4 for what only IFC 4.3 has. ObjectType then says what it is.</summary>
internal static class Ifc4StandIns
{
    // The standard sets that we write and that IFC4 has too, for the same entities.
    private static readonly string[] Sets =
    [
        "Pset_BuildingElementProxyCommon",
        .. new[] { "Railing", "Member", "Slab", "Beam", "Column", "Wall", "Footing" }
            .SelectMany(entity => new[] { $"Pset_{entity}Common", $"Qto_{entity}BaseQuantities" }),
    ];

    /// <summary>The entity to write; the values are changed to suit it.</summary>
    public static string For(string type, Values values)
    {
        var (newer, predefined) = (StepSchema.Ifc4X3.Entities[type], values.GetValueOrDefault("PredefinedType") as string);

        // A surface feature is a part of its host's shape in IFC4.
        var standIn = StepSchema.Ifc4.Entities.ContainsKey(type) && type != "IfcSurfaceFeature" ? type
            : newer.IsA("IfcFacility") ? "IfcBuilding"
            : newer.IsA("IfcFacilityPart") ? "IfcBuildingStorey"
            : newer.IsA("IfcElement") ? "IfcBuildingElementProxy"
            : "IfcAnnotation";
        var older = StepSchema.Ifc4.Entities[standIn];
        var choices = older.Attributes.ElementAtOrDefault(older.IndexOf("PredefinedType"))?.Type.Items;
        if (standIn != type || predefined is not null && choices?.Contains(predefined) != true)
        {
            var detail = values.GetValueOrDefault("ObjectType") ?? predefined;
            (values["ObjectType"], values["PredefinedType"]) = (detail is null or "NOTDEFINED" ? type : $"{type}.{detail}", "USERDEFINED");
        }

        values.Keys.Where(name => older.IndexOf(name) < 0).ToList().ForEach(name => values.Remove(name));
        return standIn;
    }

    public static string ForSet(string name) =>
        name.Split('_') is ["Pset" or "Qto", var rest] && !Sets.Contains(name) ? $"InfraTwin_{rest}" : name;
}

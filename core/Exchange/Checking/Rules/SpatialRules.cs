using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Checking.Rules;

/// <summary>The spatial structure, and each product's place in it.</summary>
internal static class SpatialRules
{
    private static readonly string[] Shapeless = ["IfcSite", "IfcFacility", "IfcBuilding", "IfcBuildingStorey"];

    private static readonly string[] Containable =
        ["IfcElement", "IfcGrid", "IfcAnnotation", "IfcSpatialElement", "IfcSpatialStructureElement"];

    /// <summary>What each spatial element may be a part of, besides its own kind. The first line that fits holds.</summary>
    private static readonly (string Part, string[] Wholes)[] Composition =
    [
        ("IfcBridgePart", ["IfcBridge"]),
        ("IfcMarinePart", ["IfcMarineFacility"]),
        ("IfcRailwayPart", ["IfcRailway"]),
        ("IfcRoadPart", ["IfcRoad"]),
        ("IfcFacilityPartCommon", ["IfcFacility"]),
        ("IfcBuildingStorey", ["IfcBuilding"]),
        ("IfcSpace", ["IfcProject", "IfcSite", "IfcFacility", "IfcFacilityPart", "IfcBuilding", "IfcBuildingStorey"]),
        ("IfcSite", ["IfcProject"]),
        ("IfcBuilding", ["IfcProject", "IfcSite"]),
        ("IfcFacility", ["IfcProject", "IfcSite"]),
        ("IfcExternalSpatialElement", ["IfcProject", "IfcSite"]),
    ];

    public static Rule[] All { get; } =
    [
        new Rule("SPS001", Buildings).In("IFC2X3"),
        new("SPS002", model => model.All("IfcProduct").Judge(Whole)),
        Rule.Each("SPS003", "IfcElement", element => element.Wholes().Of("IfcElement").FirstOrDefault() is { } whole
            && element.Containers().Any()
            ? $"It is a part of {whole}, so it may not also be contained in a spatial element."
            : null),
        Rule.Each("SPS005", "IfcElement", Anchor),
        Rule.Each("SPS007", "IfcProduct", Containment),
        new(
            "SPS008",
            model => model.All(entity => Shapeless.Any(entity.IsA))
                .Judge(element => element["Representation"] is null ? null : "It should have no shape of its own, only what it contains."),
            Severity.Warning),
    ];

    private static IEnumerable<Fault> Buildings(StepModel model)
    {
        var (sites, buildings) = (model.All("IfcSite"), model.All("IfcBuilding"));
        var parent = sites.Count > 0 ? "IfcSite" : "IfcProject";
        return
        [
            .. sites.Skip(1).Judge(_ => "An IFC2X3 model has at most one site."),
            .. buildings.Count == 0 ? [new Fault(null, "An IFC2X3 model needs a building.")] : Array.Empty<Fault>(),
            .. buildings.Judge(building =>
                building.Reach(Relations.Wholes).Of(parent).Any() ? null : $"It must be a part of the {parent}."),
        ];
    }

    private static string? Whole(StepInstance part)
    {
        var wholes = part.Wholes().ToList();
        if (Array.Find(Composition, line => part.IsA(line.Part)).Wholes is not { } others)
        {
            return !part.IsA("IfcAlignment") && wholes.Of("IfcProject").Any()
                ? "It is a part of the project, which only spatial elements and alignments may be."
                : null;
        }

        string[] allowed = [.. others, part.Entity.Name];
        return wholes is [] ? $"It is a part of nothing, and must be a part of an {allowed.Either()}."
            : wholes.FirstReason(whole => allowed.Any(whole.IsA) ? null : $"It is a part of {whole}, not of an {allowed.Either()}.");
    }

    private static string? Anchor(StepInstance element)
    {
        var projected = element.Via("IfcRelProjectsElement", "RelatedFeatureElement", "RelatingElement");
        IEnumerable<StepInstance>[] ways =
            [element.Containers(), element.Wholes(), element.Nesters(), element.AdheredTo(), element.Voided(), projected];
        return ways.SelectMany(way => way.Take(1)).ToList() switch
        {
            [] => "It has no container, is a part of nothing and has no host.",
            [var first, var second, ..] => $"It belongs both to {first} and to {second}, and may have only one container, whole or host.",
            _ => null,
        };
    }

    private static string? Containment(StepInstance product)
    {
        var container = product.Containers().FirstOrDefault();
        var isPart = product.IsA("IfcElement") && product.Wholes().Any();
        var needsOne = product.IsA("IfcGrid")
            || product.IsA("IfcAnnotation") && !product.Nesters().Of("IfcAnnotation").Any()
            || product.IsA("IfcElement") && !product.IsA("IfcFeatureElement") && !isPart && !product.Nesters().Any();
        var mayHaveOne = !isPart && Containable.Any(product.IsA);
        return container is null ? (needsOne ? "It must be contained in a spatial element." : null)
            : mayHaveOne ? null
            : $"It is contained in {container}, but {(isPart ? "a part of an element" : $"an {product.Entity}")} has no container.";
    }
}

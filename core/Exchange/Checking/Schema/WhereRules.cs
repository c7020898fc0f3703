using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Checking.Schema;

/// <summary>Those of the schemas' WHERE rules that models of infrastructure meet most: placements, shapes, relations and sets.</summary>
internal static class WhereRules
{
    private static readonly Dictionary<string, string[]> ItemsOfType = new()
    {
        ["Curve"] = ["IfcCurve"],
        ["Curve2D"] = ["IfcCurve"],
        ["Curve3D"] = ["IfcCurve"],
        ["Segment"] = ["IfcSegment"],
        ["Tessellation"] = ["IfcTessellatedItem"],
        ["SolidModel"] = ["IfcSolidModel"],
        ["SweptSolid"] = ["IfcSweptAreaSolid"],
        ["AdvancedSweptSolid"] = ["IfcSweptAreaSolid", "IfcSweptDiskSolid", "IfcSectionedSolidHorizontal"],
        ["Brep"] = ["IfcFacetedBrep", "IfcFacetedBrepWithVoids"],
        ["AdvancedBrep"] = ["IfcManifoldSolidBrep"],
        ["BoundingBox"] = ["IfcBoundingBox"],
        ["MappedRepresentation"] = ["IfcMappedItem"],
    };

    private static readonly (string Entity, Func<StepInstance, bool> IsBroken, string Reason)[] Demands =
    [
        ("IfcProject", project => project["Name"] is null, "A project needs a name."),
        ("IfcProduct", product => product["ObjectPlacement"] is null && product.Shapes().Of("IfcShapeRepresentation").Any(),
            "It has a shape but no placement."),
        ("IfcSurfaceFeature", feature => feature.AdheredTo().Any() && feature.Containers().Any(),
            "A feature is placed by its host, and may not be contained in a spatial element."),
        ("IfcRelDecomposes", relation => relation.Ref("RelatingObject") is { } whole && relation.Refs("RelatedObjects").Contains(whole),
            "It relates an object to itself."),
        ("IfcPropertySet", set => set["Name"] is null, "A property set needs a name."),
        ("IfcPropertySetDefinition", set => Repeats(set.Members(), "Name"), "Two of its members have the same name."),
        ("IfcTypeObject", type => type["Name"] is null, "A type needs a name."),
        ("IfcPhysicalSimpleQuantity", quantity => !quantity.IsA("IfcQuantityNumber")
            && quantity.Values.Any(value => value is < 0.0 or < 0L),
            "A quantity cannot be negative."),
        ("IfcUnitAssignment", units => Repeats(units.Refs("Units"), "UnitType"), "It assigns two units of one type."),
        ("IfcShapeRepresentation", shape => shape["RepresentationIdentifier"] is null || shape["RepresentationType"] is null,
            "A shape needs both a RepresentationIdentifier and a RepresentationType."),
        ("IfcShapeRepresentation", shape => ItemsOfType.TryGetValue(shape.Text("RepresentationType") ?? "", out var allowed)
            && shape.Refs("Items").Any(item => !allowed.Any(item.IsA)), "It holds an item that its RepresentationType does not allow."),
        ("IfcCartesianPoint", point => point["Coordinates"] is object?[] { Length: 1 }, "A point needs two or three coordinates."),
        ("IfcDirection", direction => direction.Vector().Length == 0, "A direction cannot be of length 0."),
        ("IfcVector", vector => vector.Number("Magnitude") < 0, "Its magnitude is negative."),
        ("IfcAxis2Placement2D", placement => !HasDimensions(placement, 2), "Its location and direction must have two dimensions."),
        ("IfcAxis2Placement3D", placement => !HasDimensions(placement, 3), "Its location and directions must have three dimensions."),
        ("IfcAxis2Placement3D", placement => placement["Axis"] is null != placement["RefDirection"] is null,
            "Axis and RefDirection must both be set, or neither."),
        ("IfcPlacement", placement => (placement.Ref("Axis"), placement.Ref("RefDirection")) is ({ } z, { } x)
            && z.Vector().Cross(x.Vector()).Length == 0, "Axis and RefDirection are parallel."),
        ("IfcAxis2PlacementLinear", placement => placement.Ref("Location")?.IsA("IfcPointByDistanceExpression") == false,
            "Its location must be an IfcPointByDistanceExpression."),
        ("IfcPolyline", line => line.Refs("Points").DistinctBy(point => point.Items("Coordinates").Length).Count() > 1,
            "Its points differ in their dimensions."),
        ("IfcCompositeCurve", curve => curve.Refs("Segments").SkipLast(1).Any(segment => segment.Text("Transition") == "DISCONTINUOUS"),
            "Only its last segment may be DISCONTINUOUS."),
        ("IfcExtrudedAreaSolid", solid => solid.Ref("ExtrudedDirection")?.Vector().Z == 0,
            "It is extruded within the plane of its profile."),
        ("IfcSweptAreaSolid", solid => solid.Ref("SweptArea")?.Text("ProfileType") == "CURVE", "Its profile must be of the type AREA."),
        ("IfcSectionedSolidHorizontal", solid => solid.Items("CrossSections").Length != solid.Items("CrossSectionPositions").Length,
            "It needs as many positions as cross-sections."),
        ("IfcSectionedSolid", solid => solid.Refs("CrossSections").DistinctBy(profile => profile.Entity).Count() > 1,
            "Its cross-sections must be of one entity."),
        ("IfcSectionedSolidHorizontal",
            solid => solid.Refs("CrossSectionPositions").Any(position => position.Ref("Location")?["OffsetLongitudinal"] is not null),
            "Its positions may have no longitudinal offset."),
    ];

    public static Rule Rule { get; } = new("WHERE", model =>
        Demands.SelectMany(demand => model.All(demand.Entity).Where(demand.IsBroken)
            .Select(instance => new Fault(instance, demand.Reason))));

    private static bool Repeats(IEnumerable<StepInstance> instances, string attribute) =>
        instances.CountBy(instance => instance.Text(attribute) ?? "").Any(count => count is { Value: > 1, Key: not ("" or "USERDEFINED") });

    private static bool HasDimensions(StepInstance placement, int count) => placement.Values.OfType<StepInstance>()
        .All(part => (part["Coordinates"] ?? part["DirectionRatios"]) is not object?[] numbers || numbers.Length == count);
}

using InfraTwin.Exchange.Step;
using static InfraTwin.Exchange.Checking.Reasons;

namespace InfraTwin.Exchange.Checking.Rules;

/// <summary>Contexts and representations: their identifiers and types.</summary>
internal static class ShapeRules
{
    public static readonly string[] Identifiers =
        "CoG Box Annotation Axis FootPrint Profile Surface Reference Body Body-Fallback Clearance Lighting".Split(' ');

    public static readonly string[] Types =
    [
        "Point", "PointCloud", "Curve", "Curve2D", "Curve3D", "Surface", "Surface2D", "Surface3D", "SectionedSurface", "FillArea", "Text",
        "AdvancedSurface", "GeometricSet", "GeometricCurveSet", "Annotation2D", "SurfaceModel", "Tessellation", "Segment", "SolidModel",
        "SweptSolid", "AdvancedSweptSolid", "Brep", "AdvancedBrep", "CSG", "Clipping", "BoundingBox", "SectionedSpine", "LightSource",
        "MappedRepresentation",
    ];

    public static readonly string[] TopologyTypes = ["Vertex", "Edge", "Path", "Face", "Shell", "Undefined"];

    private static readonly string[] SpaceBodies = ["SweptSolid", "Clipping", "Brep", "Tessellation"];

    public static Rule[] All { get; } =
    [
        Rule.Each("GEM002", "IfcSpace", Space),
        Rule.Each("GEM003", "IfcProduct", product => product.Shapes().Select(Identifier).OfType<string>().CountBy(name => name)
            .FirstReason(count => count.Value > 1 ? $"It has {count.Value} representations identified as {Show(count.Key)}." : null)),
        new("GEM004", model => model.All("IfcProduct").SelectMany(Relations.Shapes).Judge(shape => Unlisted(model.Schema, shape))),
        Rule.Each("GEM051", "IfcProject", project => GeometricContexts(project) switch
        {
            [] => "It has no geometric context.",
            var contexts => contexts.FirstReason(context => context.Text("ContextType") is "Model" or "Plan" or "NotDefined"
                ? null
                : $"The type of its context {context} is {Show(context["ContextType"])}, not Model, Plan or NotDefined."),
        }).AsWarning(),
        Rule.Each("GEM052", "IfcGeometricRepresentationContext", Context).AsWarning().In("IFC4", "IFC4X3_ADD2"),
        Rule.Each("MPD001", "IfcShapeRepresentation", Mapped),
        Rule.Each("BBX001", "IfcShapeRepresentation", shape => Identifier(shape) == "Box" == (Type(shape) == "BoundingBox")
            || Type(shape) == "MappedRepresentation"
                ? null
                : "The identifier Box and the type BoundingBox go together."),
    ];

    public static string? Identifier(StepInstance shape) => shape.Text("RepresentationIdentifier");

    public static string? Type(StepInstance shape) => shape.Text("RepresentationType");

    private static List<StepInstance> GeometricContexts(StepInstance project) =>
        [.. project.Refs("RepresentationContexts").Of("IfcGeometricRepresentationContext")];

    private static List<string?> BodyTypes(StepInstance product) =>
        [.. product.Shapes().Where(shape => Identifier(shape) == "Body").Select(Type)];

    private static string? Space(StepInstance space) => BodyTypes(space) switch
    {
        _ when space["Representation"] is null => null,
        not [_] => "It needs exactly one Body.",
        [var type] when !SpaceBodies.Contains(type) => $"Its Body is of the type {Show(type)}, not {SpaceBodies.Either()}.",
        ["Brep"] when !space.Shapes().Any(shape => Identifier(shape) == "FootPrint") => "Its Body is a Brep, so it also needs a FootPrint.",
        _ => null,
    };

    private static string? Unlisted(StepSchema schema, StepInstance shape) =>
        schema != StepSchema.Ifc2X3 && Identifier(shape) is { } identifier && !Identifiers.Contains(identifier)
            ? $"Its identifier is {Show(identifier)}, not {Identifiers.Either()}."
        : Type(shape) is { } type && !(shape.IsA("IfcTopologyRepresentation") ? TopologyTypes : Types).Contains(type)
            ? $"Its type {Show(type)} is not one that IFC lists."
        : null;

    private static string? Context(StepInstance context) => !context.IsA("IfcGeometricRepresentationSubContext")
        ? (context.Inverse("HasSubContexts").Any() ? null : "It has no subcontext.")
        : Identifiers.Contains(context.Text("ContextIdentifier")) ? null
        : $"Its identifier is {Show(context["ContextIdentifier"])}, not {Identifiers.Either()}.";

    private static string? Mapped(StepInstance shape)
    {
        var sources = shape.Refs("Items").SelectMany(item => item.Ref("MappingSource")?.Refs("MappedRepresentation") ?? []).ToList();
        return sources.FirstReason(source =>
            Identifier(source) != Identifier(shape) ? $"It maps {source}, whose identifier is {Show(Identifier(source))}, unlike its own."
            : Type(source) != Type(sources[0]) ? $"It maps {sources[0]} and {source}, whose types differ."
            : null);
    }
}

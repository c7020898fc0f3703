using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Checking;

/// <summary>IFC's relations as steps from one instance to others, alike in all three schemas.</summary>
internal static class Relations
{
    /// <summary>The precision of a context that states none.</summary>
    private const double UsualPrecision = 1e-5;

    public static IEnumerable<StepInstance> Via(this StepInstance instance, string relation, string from, string to) =>
        instance.UsedBy(relation, from).SelectMany(link => link.Refs(to));

    public static IEnumerable<StepInstance> Wholes(this StepInstance part) =>
        part.Via("IfcRelAggregates", "RelatedObjects", "RelatingObject");

    public static IEnumerable<StepInstance> Parts(this StepInstance whole) =>
        whole.Via("IfcRelAggregates", "RelatingObject", "RelatedObjects");

    public static IEnumerable<StepInstance> Nesters(this StepInstance nested) =>
        nested.Via("IfcRelNests", "RelatedObjects", "RelatingObject");

    public static IEnumerable<StepInstance> Nested(this StepInstance host) => host.Via("IfcRelNests", "RelatingObject", "RelatedObjects");

    public static IEnumerable<StepInstance> Containers(this StepInstance product) =>
        product.Via("IfcRelContainedInSpatialStructure", "RelatedElements", "RelatingStructure");

    public static IEnumerable<StepInstance> Groups(this StepInstance member) =>
        member.Via("IfcRelAssignsToGroup", "RelatedObjects", "RelatingGroup");

    public static IEnumerable<StepInstance> Voided(this StepInstance opening) =>
        opening.Via("IfcRelVoidsElement", "RelatedOpeningElement", "RelatingBuildingElement");

    public static IEnumerable<StepInstance> Filled(this StepInstance filling) =>
        filling.Via("IfcRelFillsElement", "RelatedBuildingElement", "RelatingOpeningElement");

    public static IEnumerable<StepInstance> AdheredTo(this StepInstance feature) =>
        feature.Via("IfcRelAdheresToElement", "RelatedSurfaceFeatures", "RelatingElement");

    public static StepInstance? TypeObject(this StepInstance occurrence) =>
        occurrence.Via("IfcRelDefinesByType", "RelatedObjects", "RelatingType").FirstOrDefault();

    /// <summary>The type's, unless that leaves it to the occurrence.</summary>
    public static StepInstance PredefinedTypeHolder(this StepInstance instance) =>
        instance.TypeObject() is { } type && type.Text("PredefinedType") is not (null or "NOTDEFINED") ? type : instance;

    /// <summary>What stands in for a PredefinedType that is USERDEFINED.</summary>
    public static string? UserDefinedType(this StepInstance instance) =>
        instance.Text("ObjectType") ?? instance.Text("ElementType") ?? instance.Text("ProcessType") ?? instance.Text("ResourceType");

    public static IEnumerable<StepInstance> Shapes(this StepInstance product) =>
        product.Ref("Representation")?.Refs("Representations") ?? [];

    /// <summary>The properties of a property set, or the quantities of a quantity set.</summary>
    public static IEnumerable<StepInstance> Members(this StepInstance set) =>
        set.Refs("HasProperties").Concat(set.Refs("Quantities")).Concat(set.Refs("Properties")).Concat(set.Refs("ExtendedProperties"));

    /// <summary>All that one or more steps lead to, nearest first and each once, so that a cycle does no harm.</summary>
    public static IEnumerable<StepInstance> Reach(this StepInstance start, Func<StepInstance, IEnumerable<StepInstance>> step)
    {
        var (seen, queue) = (new HashSet<StepInstance>(), new Queue<StepInstance>([start]));
        while (queue.TryDequeue(out var current))
        {
            foreach (var next in step(current).Where(seen.Add))
            {
                queue.Enqueue(next);
                yield return next;
            }
        }
    }

    public static IEnumerable<StepInstance> Of(this IEnumerable<StepInstance> instances, string entity) =>
        instances.Where(instance => instance.IsA(entity));

    public static IEnumerable<StepInstance> TopContexts(this StepModel model) =>
        model.All("IfcGeometricRepresentationContext").Where(context => !context.IsA("IfcGeometricRepresentationSubContext"));

    /// <summary>The distance within which two points are one, by the context of a model's three dimensions.</summary>
    public static double Precision(this StepModel model) =>
        model.TopContexts().OrderByDescending(context => context.Number("CoordinateSpaceDimension")).FirstOrDefault()?.Number("Precision")
        ?? UsualPrecision;

    /// <summary>Of a point or a direction, in two dimensions or three.</summary>
    public static Vec3 Vector(this StepInstance instance) => VectorOf(instance["Coordinates"] ?? instance["DirectionRatios"]);

    public static Vec3 VectorOf(object? list) => StepInstance.NumbersOf(list) switch
    {
        [var x, var y] => new(x, y, 0),
        [var x, var y, var z] => new(x, y, z),
        _ => new(double.NaN, double.NaN, double.NaN),
    };
}

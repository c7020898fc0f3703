using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Import.Shapes;

/// <summary>What could be evaluated of a product, in metres on the model's axes, and why the rest could not.</summary>
/// <param name="Mesh">Null if nothing could.</param>
/// <param name="Faults">Each names an instance and a cause.</param>
internal sealed record ProductBody(TriangleMesh? Mesh, IReadOnlyList<string> Faults);

/// <summary>The bodies of products, with their projections added and their openings cut.</summary>
internal static class Bodies
{
    private static readonly string?[] Identifiers = ["body", "body-fallback", "facetation", "mesh", "surface", "", null];

    /// <summary>Null if it has none, or only an axis, a box or the like.</summary>
    public static StepInstance? Shape(StepInstance product) => (
        from identifier in Identifiers
        from shape in product.Shapes().Of("IfcShapeRepresentation")
        where shape.Text("RepresentationIdentifier")?.ToLowerInvariant() == identifier
        select shape).FirstOrDefault();

    /// <summary>The features that change its body: its own, and the openings of the wholes that it is a part of.</summary>
    public static IEnumerable<StepInstance> Features(StepInstance product) => product
        .Via("IfcRelProjectsElement", "RelatingElement", "RelatedFeatureElement")
        .Concat(product.Reach(Relations.Wholes).Prepend(product)
            .SelectMany(host => host.Via("IfcRelVoidsElement", "RelatingBuildingElement", "RelatedOpeningElement")))
        .Where(feature => Shape(feature) is not null);

    /// <summary>An item that fails is left out, and so is a feature.</summary>
    public static ProductBody Body(this Evaluation file, StepInstance product, IEnumerable<StepInstance> features)
    {
        var faults = new List<string>();
        List<TriangleMesh>? Tried(Func<List<TriangleMesh>> evaluate)
        {
            try
            {
                return evaluate();
            }
            catch (ShapeException fault)
            {
                faults.Add(fault.Message);
                return null;
            }
        }

        List<TriangleMesh> Placed(StepInstance owner) => Tried(() =>
        {
            var items = (Shape(owner) ?? throw new ShapeException(owner, "has no body")).AllNeeded("Items");
            var local = items.SelectMany(item => Tried(() => file.Item(item)) ?? []);
            var meshes = Solids.Bounded(owner, local.Select(file.Placement(owner).Mesh));
            return meshes.TrueForAll(mesh => Array.TrueForAll(mesh.Vertices, vertex => vertex.Length < 1e8))
                ? meshes
                : throw new ShapeException(owner, "has corners that lie nowhere on earth");
        }) ?? [];

        var body = Placed(product);
        foreach (var feature in body is [] ? [] : features)
        {
            var (before, meshes) = (body, Placed(feature));
            var adds = feature.IsA("IfcFeatureElementAddition");
            body = Tried(() => Solids.Bounded(product, adds ? [.. before, .. meshes] : Solids.Cut(before, feature, meshes))) ?? before;
        }

        return body is []
            ? new(null, faults is [] ? [$"{product} is cut away entirely"] : [.. faults.Distinct()])
            : new(TriangleMesh.Join(body), [.. faults.Distinct()]);
    }
}

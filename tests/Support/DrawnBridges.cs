using InfraTwin.Assessment.Enrichment;
using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Corrections;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans.Crs;
using InfraTwin.Simulation.Bridges;

namespace InfraTwin.Tests.Support;

/// <summary>Models of bridges that hold nothing but meshes, as a file of unnamed proxies does.</summary>
internal static class DrawnBridges
{
    public static AssetModel Bare(this IEnumerable<TrueElement> elements) => Bare([.. elements.Select(element => element.Mesh)]);

    public static AssetModel Bare(IReadOnlyList<TriangleMesh> meshes)
    {
        var axis = BridgeAxis.Of(meshes);
        var proxies =
            from mesh in meshes.Index()
            let station = axis.Alignment.Locate(mesh.Item.Bounds().Centre.Plan).Station
            select new Element($"element-{mesh.Index + 1}", ElementType.Other, mesh.Item, new(station, station), Source.Design, 1);
        return new(AssetKind.Bridge, CoordinateSystem.Unknown, axis, []) { Bridge = new([.. proxies]) };
    }

    public static AssetModel Changed(this AssetModel model, Func<Element, int, Element> change) =>
        model with { Bridge = new([.. model.Bridge.Elements.Select(change)]) };

    public static AssetModel Enriched(this AssetModel model, params Correction[] corrections) =>
        Enricher.Apply(Corrector.Apply(model, corrections, []), corrections);

    public static Correction Corrected(CorrectionType type, string? id = null) => new(type, "") { Author = "", Request = "", Object = id };

    public static Correction OwnRules(string text) => Corrected(CorrectionType.Rules) with { Rules = new("own.rules", text) };

    /// <summary>With its sides along the map's axes.</summary>
    public static TriangleMesh Block(double x, double y, double bottom, double length, double width, double height) =>
        new Extrusion(new(x, y, bottom), new(1, 0, 0), new(0, 1, 0), Polygon.Rectangle(length, width), Vec3.Up * height).ToMesh();
}

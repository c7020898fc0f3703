using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;

namespace InfraTwin.Extraction.Concrete;

/// <summary>Gives points their class from a bridge's finished model. It is for one thread.</summary>
internal sealed class BridgeClasses
{
    // Metres allowed for noise and misfit.
    private const double Skin = 0.04;

    private readonly Surroundings _surroundings;
    private readonly TriangleTree _solids;
    private readonly PointClass[] _classes;

    public BridgeClasses(AssetModel model, IEnumerable<Vec3> points)
    {
        _solids = new(model.Bridge.Elements.SelectMany(element => element.Mesh.Triangles()));
        _classes = [.. model.Bridge.Elements.SelectMany(element => element.Mesh.Triangles(), (element, _) => ClassOf(element.Type))];
        _surroundings = new(model.Axis.Alignment);
        _surroundings.Learn(points, (point, _) => _solids.Nearest(point, Skin) is not null);
    }

    public PointClass Of(Vec3 point) => _solids.Nearest(point, Skin) is { } foot
        ? _classes[foot.Triangle]
        : _surroundings.Places(point).Select(place => _surroundings.Natural(point, place)).FirstOrDefault(PointClass.Other);

    private static PointClass ClassOf(ElementType type) => type switch
    {
        ElementType.Deck => PointClass.Deck,
        ElementType.Girder => PointClass.Girder,
        ElementType.Crossbeam => PointClass.Crossbeam,
        ElementType.Pier => PointClass.Pier,
        ElementType.PierCap => PointClass.PierCap,
        ElementType.Abutment or ElementType.WingWall => PointClass.Abutment,
        ElementType.Parapet => PointClass.Parapet,
        _ => PointClass.Other,
    };
}

using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Bridges;

namespace InfraTwin.Tests.Support;

/// <summary>The records of a simulated bridge, from its truth rather than from a scan or from rules.</summary>
internal sealed class DrawnBridge
{
    private readonly BridgeSpec _spec;

    public DrawnBridge(BridgeSpec spec)
    {
        var scene = new BridgeScene(spec);
        (_spec, Site) = (spec, scene.Site);
        Bare = new(AssetKind.Bridge, MobileSurvey.Crs, new(Site.Axis, new(0, 0, 0), new(0, 0, 0), [], 1), [])
        {
            Bridge = new([.. scene.Elements.Select((element, i) => Of($"element-{i + 1}", element.Type, element.Mesh))]),
        };
    }

    public BridgeSite Site { get; }

    /// <summary>With nothing concluded but the types.</summary>
    public AssetModel Bare { get; }

    /// <summary>With spans, supports and roles, an assembly of each pier, and the girders under the deck.</summary>
    public AssetModel Whole()
    {
        var elements = Bare.Bridge.Elements.Select(element => element with { Role = RoleOf(element) }).ToList();
        var piers = elements.Where(e => e.Type is ElementType.Pier or ElementType.PierCap).GroupBy(e => e.Role.Support, e => e.Id);
        return Bare with
        {
            Bridge = new(elements)
            {
                Type = _spec.Form switch { Superstructure.Slab => "slab", Superstructure.Girders => "girder", _ => "box girder" },
                Supports = [.. Site.Supports.Select((at, i) => new SupportLine(i + 1, i % _spec.Spans.Count == 0, at, _spec.Skew))],
                Spans = [.. _spec.Spans.Select((length, i) => new Span(i + 1, length, _spec.Headroom + i))],
                Assemblies = [.. piers.Select(ids => new Assembly($"support-{ids.Key}", $"Pier {ids.Key}", "PIER", false, [.. ids]))],
                Connections = [.. elements.Where(e => e.Type == ElementType.Girder).Select(e => new Connection("element-1", e.Id, true))],
                Ground = [.. Site.Axis.Stations.Steps(2).Select(station => Site.OnGround(Site.At(station, 0)))],
            },
        };
    }

    public Element Of(string id, ElementType type, TriangleMesh mesh)
    {
        var stations = Array.ConvertAll(mesh.Vertices, vertex => Site.Axis.Locate(vertex.Plan).Station);
        return new(id, type, mesh, new(stations.Min(), stations.Max()), Source.Measured, 0.9) { Fit = new(0.004, 0.75) };
    }

    private Role RoleOf(Element element) => element.Type switch
    {
        ElementType.Deck or ElementType.Parapet => new(),
        ElementType.Girder when _spec.Form == Superstructure.Box => new() { ObjectType = "PRIMARY_BOX_GIRDER", Rules = ["box under deck"] },
        ElementType.Girder or ElementType.Crossbeam =>
            new() { Span = Math.Clamp(Site.Supports.Count(station => station < element.Station.Middle), 1, _spec.Spans.Count) },
        _ => new() { Support = Site.Supports.Index().MinBy(each => Math.Abs(each.Item - element.Station.Middle)).Index + 1 },
    };
}

using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Exchange.Import;
using InfraTwin.Exchange.Products;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Exports;

internal sealed class BridgeLayers(AssetModel model) : Features(model)
{
    public List<Layer> All() =>
    [
        new("elements", [.. Model.Bridge.Elements.Select(Element)]),
        new("spans", [.. Model.Bridge.Spans.Select(Span)]),
        new("supports", [.. Model.Bridge.Supports.Select(Support)]),
    ];

    /// <summary>From its support to the next, as far as those are known.</summary>
    public static Interval Stations(Bridge bridge, Span span)
    {
        var start = bridge.Supports.FirstOrDefault(support => support.Number == span.Number)?.Station ?? 0;
        return new(start, start + span.Length);
    }

    /// <summary>Its ends, right and left, at the height of the axis. It reaches as far as its elements do, wing walls aside.</summary>
    public static Vec3[] Ends(AssetModel model, SupportLine support)
    {
        var (centre, ahead) = (model.Axis.PointAt(support.Station), Vec2.FromAngle(model.Axis.Alignment.DirectionAt(support.Station)));
        var left = ahead.Left.Turned(-support.Skew).WithZ(0);
        var reach = model.Bridge.Elements.Where(element => element.Role.Support == support.Number && element.Type != ElementType.WingWall)
            .SelectMany(element => element.Mesh.Vertices, (_, vertex) => (vertex - centre).Dot(left))
            .Concat([-0.5, 0.5])
            .ToList();
        return [centre + left * reach.Min(), centre + left * reach.Max()];
    }

    private Feature Element(Element element)
    {
        var (role, quantities) = (element.Role, Takeoff.Of(element));
        (string Name, object? Value)[] values =
        [
            ("name", element.Title()), ("type", Wording.Word(element.Type)), ("objectType", role.ObjectType),
            ("span", role.Span), ("support", role.Support), ("section", Wording.Section(element.Profile)),
            ("length", quantities.Length), ("area", quantities.Area), ("volume", quantities.Volume),
            ("fitError", element.Fit?.Error), ("seen", element.Fit?.Seen), ("rules", string.Join("; ", role.Rules)),
        ];

        // On a curve, the centre of its box may lie off the deck.
        var (stations, offsets) = ModelAxis.Extent(Model.Axis.Alignment, element.Mesh);
        var middle = Model.Axis.Alignment.PlanAt(stations.Middle, offsets.Middle).WithZ(element.Mesh.Bounds().Centre.Z);
        return Point(element, middle, new(stations.Middle, offsets.Middle), [.. values.Select(each => (each.Name, each.Value ?? ""))]) with
        {
            Solid = (Wording.Word(element.Type), element.Mesh),
        };
    }

    private Feature Span(Span span) => new(
        $"span {span.Number}",
        Polyline.Simplified(Polyline.Of(Stations(Model.Bridge, span), Model.Axis.PointAt), Tolerance),
        [.. Along(Stations(Model.Bridge, span)), ("length", span.Length), ("clearance", span.Clearance ?? (object)"")]);

    private Feature Support(SupportLine support) => new(
        $"support {support.Number}",
        Ends(Model, support),
        ("type", support.IsAbutment ? "abutment" : "pier"),
        ("station", Model.Chainage.At(support.Station)),
        ("skew", Math.Round(double.RadiansToDegrees(support.Skew), 1)));
}

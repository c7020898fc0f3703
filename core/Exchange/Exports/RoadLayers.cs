using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Exports;

internal sealed class RoadLayers(AssetModel model) : Features(model)
{
    public List<Layer> All()
    {
        var road = Model.Road;
        Feature Edge(Edge edge) => new(
            $"{Wording.Word(edge.Side)} edge",
            Polyline.Simplified(edge.Points, Tolerance),
            [
                .. Along(edge.Stations),
                ("type", Wording.Word(edge.Type)),
                ("source", Wording.Word(edge.Source)),
                ("confidence", edge.Confidence),
            ]);
        Feature Guardrail(Guardrail rail) => Line(
            rail,
            ("type", Wording.Word(rail.Type)),
            ("side", Wording.Word(rail.Side)),
            ("offset", rail.Sections.Select(section => section.Offset).Median()),
            ("height", rail.TypicalHeight()),
            ("leastHeight", rail.Sections.Min(section => section.Height)),
            ("posts", (double)rail.Posts.Count));
        IEnumerable<Feature> Posts(Guardrail rail) =>
            rail.Posts.Select(post => Point(rail with { Source = post.Source }, post.Foot, post.Place, ("height", post.Height)));
        IEnumerable<Feature> Plates(Sign sign) => sign.Plates.Select((plate, i) => Point(
            sign,
            plate.Centre,
            sign.Place,
            ("plate", i + 1.0),
            ("shape", Wording.Word(plate.Shape)),
            ("width", plate.Width),
            ("height", plate.Height),
            ("mountingHeight", sign.MountingHeight(plate)),
            ("facing", Math.Round(plate.Bearing()))));
        Feature Lamp(LampPost lamp) =>
            Point(lamp, lamp.Pole.Foot, lamp.Place, ("type", Wording.Word(lamp.Type)), ("height", lamp.Pole.Height));
        IEnumerable<Feature> Clearances(Overpass overpass) =>
            overpass.Clearances.Select(c => Point(overpass, c.Soffit, c.Place, ("lane", road.Lanes[c.Lane].Id), ("clearance", c.Height)));
        return
        [
            new("lanes", [.. road.Lanes.Select(lane => Line(lane, ("width", lane.TypicalWidth())))]),
            new("edges", [.. road.Edges.Select(Edge)]),
            new(
                "markings",
                [.. road.Markings.Select(marking => Line(marking, ("type", Wording.Word(marking.Type)), ("width", marking.Width)))]),
            new("guardrails", [.. road.Roadside.Guardrails.Select(Guardrail)]),
            new("posts", [.. road.Roadside.Guardrails.SelectMany(Posts)]),
            new("signs", [.. road.Roadside.Signs.SelectMany(Plates)]),
            new("lamp-posts", [.. road.Roadside.LampPosts.Select(Lamp)]),
            new("clearances", [.. road.Roadside.Overpasses.SelectMany(Clearances)]),
        ];
    }
}

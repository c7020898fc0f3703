using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Exports;

/// <summary>A point or a line on the map with its attributes: a row of an inventory, and an object in a GIS or a drawing.</summary>
/// <param name="Id">Of its finding, which several may share.</param>
/// <param name="Points">One for a point.</param>
/// <param name="Values">Text, numbers or truths. Lengths are metres.</param>
internal sealed record Feature(string Id, IReadOnlyList<Vec3> Points, params (string Name, object Value)[] Values);

internal sealed record Layer(string Name, List<Feature> Features)
{
    /// <summary>Metres by which a line may stray, to save most of its points.</summary>
    private const double Tolerance = 0.002;

    public static List<Layer> Of(AssetModel model)
    {
        var (road, chainage, owner) = (model.Road, model.Chainage, model.Properties.ToLookup(property => property.Object ?? "alignment"));
        Feature Of(IFinding finding, IEnumerable<Vec3> points, (string, object)[] where, (string, object)[] values) => new(
            finding.Id,
            Polyline.Simplified([.. points], Tolerance),
            [
                .. where, .. values, ("source", Wording.Word(finding.Source)), ("confidence", finding.Confidence),
                .. owner[finding.Id].Select(property => ($"owner.{property.Name}", property.Value())),
            ]);
        (string, object)[] Along(Interval stations) => [("from", chainage.At(stations.Start)), ("to", chainage.At(stations.End))];
        Feature Line(IFinding finding, params (string, object)[] values) =>
            Of(finding, finding.Trace(), Along(finding.Stations()), [("length", Polyline.Length([.. finding.Trace()])), .. values]);
        Feature Point(IFinding finding, Vec3 point, StationOffset place, params (string, object)[] values) =>
            Of(finding, [point], [("station", chainage.At(place.Station)), ("offset", place.Offset)], values);

        Feature Edge(Edge edge) =>
            new(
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
            new("alignment", [Line(model.Axis)]),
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

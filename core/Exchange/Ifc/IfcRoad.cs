using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Exchange.Products;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Ifc;

/// <summary>Maps a road to IFC: a carriageway of lanes and of segments, and a roadside with what stands on it.</summary>
internal sealed class IfcRoad(IfcCorridor corridor, AssetModel model)
{
    private readonly ILookup<int, (Lane Lane, LaneSection Section)> _sections =
        Sections(model.Road).ToLookup(item => (int)(item.Section.Station / RoadSegment.Length));

    public static void Write(Stream stream, Revision revision, IfcForm form)
    {
        var model = revision.Model;
        using var corridor = new IfcCorridor(
            stream,
            revision,
            form,
            ("IfcRoad", null),
            Criteria([.. Sections(model.Road)], model.Axis.Alignment.Length));
        var mapping = new IfcRoad(corridor, model);
        List<IfcObject> parts = [corridor.Part("carriageway", "Carriageway", "LATERAL", "CARRIAGEWAY")];
        corridor.Model.Relate(
            "IfcRelAggregates",
            parts[0],
            [.. model.Road.Lanes.Select(mapping.Lane), .. RoadSegment.Of(model).Select(mapping.Segment)]);
        if (RoadsideProducts.Of(model).ToList() is [_, ..] products)
        {
            parts.Add(corridor.Part("roadside", "Roadside", "LATERAL", "ROADSIDE"));
            corridor.Contain(parts[^1], products);
        }

        corridor.Model.Relate("IfcRelAggregates", corridor.Facility, parts);
    }

    private static IEnumerable<(Lane Lane, LaneSection Section)> Sections(Road road) =>
        road.Lanes.SelectMany(lane => lane.Sections.Select(section => (lane, section)));

    private static PropertySet Criteria(List<(Lane Lane, LaneSection Section)> sections, double length)
    {
        var laneMetres = sections.GroupBy(item => item.Lane.Id).Sum(lane => lane.Last().Section.Station - lane.First().Section.Station);
        return new("Pset_RoadDesignCriteriaCommon", sections.Count == 0 ? [] :
        [
            ("NumberOfThroughLanes", Measure.Count((int)Math.Round(laneMetres / length))),
            ("LaneWidth", Measure.PositiveLength(sections.Select(item => item.Section.Width).Median())),
            ("Crossfall", Measure.Ratio(sections.Select(item => Math.Abs(item.Section.Crossfall)).Median())),
        ]);
    }

    private IfcObject Lane(Lane lane)
    {
        var stations = model.Chainage.At(lane.Stations());
        var part = corridor.Part(lane.Id, lane.Id, "LATERAL", "TRAFFICLANE", new PropertySet("InfraTwin_Survey",
        [
            .. Measure.Of(lane),
            ("StartStation", Measure.Length(stations.Start)),
            ("EndStation", Measure.Length(stations.End)),
            ("Width", Measure.Length(lane.TypicalWidth())),
            ("Crossfall", Measure.Ratio(lane.Sections.Select(section => section.Crossfall).Median())),
        ]));
        corridor.Offset(part, lane.Id, [.. lane.Sections.Select(section => new Vec3(section.Station, section.Offset, section.Centre.Z))]);
        return part;
    }

    private IfcObject Segment(RoadSegment segment)
    {
        var stations = segment.Stations;
        var sections = Enumerable.Range((int)(stations.Start / RoadSegment.Length), 2).SelectMany(i => _sections[i]);
        var reasons = model.Review.Where(item => item.Stations.Intersect(stations).Length > 0)
            .Select(item => $"{Wording.Stations(model.Chainage.At(item.Stations))}: {item.Reason}")
            .ToList();
        var part = corridor.Part(
            segment.Key,
            Wording.Stations(model.Chainage.At(stations)),
            "LONGITUDINAL",
            "ROADSEGMENT",
            Criteria([.. sections.Where(item => stations.Contains(item.Section.Station))], stations.Length),
            new("InfraTwin_Survey", ("Review", reasons.Count > 0 ? Measure.Text(string.Join(' ', reasons)) : null)));
        corridor.Contain(part, segment.Pavement, segment.Markings);
        return part;
    }
}

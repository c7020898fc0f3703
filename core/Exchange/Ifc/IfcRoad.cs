using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Ifc;

/// <summary>Maps a road to IFC: a carriageway of lanes and of segments, each segment with its pavement and the markings on it.</summary>
internal sealed class IfcRoad
{
    /// <summary>Metres. Short enough to select, to load on its own, and to have one number of lanes nearly always.</summary>
    public const double SegmentLength = 200;

    private static readonly Finish Pavement = new("Pavement", 0.27, 0.28, 0.3);

    private readonly IfcModel _model;
    private readonly IfcSurfaces _surfaces;
    private readonly ILookup<int, (Lane Lane, LaneSection Section)> _laneSections;
    private readonly ILookup<int, MarkingPart> _markings;
    private readonly ILookup<int, ReviewItem> _review;
    private readonly int _segments;

    private IfcRoad(IfcModel model, AssetModel asset)
    {
        (_model, _surfaces) = (model, new(model));
        _segments = Math.Max(1, (int)Math.Round(asset.Axis.Alignment.Length / SegmentLength));
        _laneSections = asset.Road.Lanes.SelectMany(lane => lane.Sections.Select(section => (lane, section)))
            .ToLookup(item => SegmentAt(item.section.Station));
        _markings = asset.Road.Markings.SelectMany(marking => MarkingPart.Of(marking, SegmentAt)).ToLookup(part => part.Segment);
        _review = asset.Review.SelectMany(item =>
                Enumerable.Range(SegmentAt(item.Stations.Start), SegmentAt(item.Stations.End) - SegmentAt(item.Stations.Start) + 1)
                    .Select(i => (i, item)))
            .ToLookup(pair => pair.i, pair => pair.item);
    }

    public static void Write(Stream stream, Revision revision)
    {
        var (axis, road) = (revision.Model.Axis, revision.Model.Road);
        using var model = new IfcModel(stream, revision, axis.Alignment.PointAt(0));
        var mapping = new IfcRoad(model, revision.Model);
        var alignments = new IfcAlignments(model, axis, revision.Asset);
        var centres = road.Lanes.Select(lane =>
                alignments.Offset(
                    $"{lane.Id}/alignment",
                    lane.Id,
                    [.. lane.Sections.Select(section => new Vec3(section.Station, section.Offset, section.Centre.Z))]))
            .ToList();
        var lanes = road.Lanes.Select(mapping.Lane).ToList();
        var bySegment = road.Surface.Index().ToLookup(section => mapping.SegmentAt(section.Item.Station), section => section.Index);

        // Each segment reaches to the first section of the next.
        var segments = bySegment.Select(group =>
                mapping.Segment(
                    group.Key,
                    [.. group.Append(group.Last() + 1).Where(i => i < road.Surface.Count).Select(i => road.Surface[i])]))
            .ToList();

        var facility = model.Add(
            "IfcRoad",
            "road",
            revision.Asset,
            new() { ["ObjectPlacement"] = model.Placement, ["CompositionType"] = "ELEMENT" });
        var carriageway = mapping.Part("carriageway", "Carriageway", "LATERAL", "CARRIAGEWAY");
        mapping.DescribeLanes(facility, [.. mapping._laneSections.SelectMany(group => group)], axis.Alignment.Length);
        model.Relate("IfcRelAggregates", model.Project, [model.Site]);
        model.Relate("IfcRelAggregates", model.Project, [alignments.Main, .. centres], "/alignments");
        model.Relate("IfcRelAggregates", model.Site, [facility]);
        model.Relate("IfcRelAggregates", facility, [carriageway]);
        model.Relate("IfcRelAggregates", carriageway, [.. lanes, .. segments]);
        model.Relate("IfcRelReferencedInSpatialStructure", facility, [alignments.Main]);
        foreach (var (lane, centre) in lanes.Zip(centres))
        {
            model.Relate("IfcRelReferencedInSpatialStructure", lane, [centre]);
        }
    }

    private int SegmentAt(double station) => Math.Clamp((int)(station / SegmentLength), 0, _segments - 1);

    private IfcObject Part(string key, string name, string usage, string type) => _model.Add("IfcRoadPart", key, name, new()
    {
        ["ObjectPlacement"] = _model.Placement,
        ["CompositionType"] = "PARTIAL",
        ["UsageType"] = usage,
        ["PredefinedType"] = type,
    });

    private IfcObject Lane(Lane lane)
    {
        var part = Part(lane.Id, lane.Id, "LATERAL", "TRAFFICLANE");
        _model.Describe(part, "InfraTwin_Survey",
        [
            .. Measure.Of(lane),
            ("StartStation", Measure.Length(lane.Stations().Start)),
            ("EndStation", Measure.Length(lane.Stations().End)),
            ("Width", Measure.Length(lane.TypicalWidth())),
            ("Crossfall", Measure.Ratio(lane.Sections.Select(section => section.Crossfall).Median())),
        ]);
        return part;
    }

    private IfcObject Segment(int index, List<CrossSection> sections)
    {
        var (key, stations) = ($"segment-{index + 1}", new Interval(sections[0].Station, sections[^1].Station));
        var segment = Part(key, Wording.Stations(stations), "LONGITUDINAL", "ROADSEGMENT");
        DescribeLanes(segment, [.. _laneSections[index]], stations.Length);
        if (_review.Contains(index))
        {
            var reasons = _review[index].Select(item => $"{Wording.Stations(item.Stations)}: {item.Reason}");
            _model.Describe(segment, "InfraTwin_Survey", ("Review", Measure.Text(string.Join(' ', reasons))));
        }

        // A scanner sees the surface but not the thickness, so the pavement is a sheet.
        var sheet = new Sheet(sections.ConvertAll(section => section.Points), Pavement);
        var pavement = _model.Add(
            "IfcPavement",
            $"{key}/pavement",
            $"Pavement {Wording.Stations(stations)}",
            _surfaces.Draw(new() { ["PredefinedType"] = "NOTDEFINED" }, sheet));
        var (area, length) = (sheet.Area(), stations.Length);
        _model.Describe(
            pavement,
            "Pset_PavementCommon",
            ("Status", new[] { Measure.Label("EXISTING") }),
            ("NominalLength", Measure.NonNegativeLength(length)),
            ("NominalWidth", Measure.NonNegativeLength(area / length)));
        _model.Quantify(pavement, "Qto_PavementBaseQuantities", ("Length", length), ("Width", area / length), ("GrossArea", area));
        _model.Relate("IfcRelContainedInSpatialStructure", segment, [pavement]);
        var markings = _markings[index].Select(part => part.Write(_model, _surfaces)).ToList();
        _model.Relate("IfcRelAdheresToElement", pavement, markings);

        // A scan shows neither material nor colour, so the set is there for the owner to fill in.
        _model.Prepare($"{key}/markings", markings, "Pset_RoadMarkingCommon", "ApplicationMethod", "MaterialColour", "MaterialType");
        return segment;
    }

    private void DescribeLanes(IfcObject owner, List<(Lane Lane, LaneSection Section)> sections, double length)
    {
        if (sections.Count > 0)
        {
            var laneMetres = sections.GroupBy(item => item.Lane.Id)
                .Sum(lane => lane.Max(item => item.Section.Station) - lane.Min(item => item.Section.Station));
            _model.Describe(
                owner,
                "Pset_RoadDesignCriteriaCommon",
                ("NumberOfThroughLanes", Measure.Count((int)Math.Round(laneMetres / length))),
                ("LaneWidth", Measure.PositiveLength(sections.Select(item => item.Section.Width).Median())),
                ("Crossfall", Measure.Ratio(sections.Select(item => Math.Abs(item.Section.Crossfall)).Median())));
        }
    }
}

using InfraTwin.Assets.Resurveys;
using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Resurvey;

/// <summary>A road's carriageway and overpasses after a new survey of part of it.</summary>
internal sealed class RoadUpdate(Update update)
{
    public Assets.Roads.Road Road()
    {
        var lanes = Lanes();
        var (old, recent) = (update.Old.Road, update.Recent.Road);
        var surface = old.Surface.Where(section => !update.Covers(section.Station))
            .Concat(recent.Surface.Where(section => update.Covers(section.Station)))
            .DistinctBy(section => Math.Round(section.Station, 1))
            .OrderBy(section => section.Station);
        var edges = update.Stretches(model => model.Road.Edges, edge => edge.Stations).Where(each => each.Stations.Length > 0.05)
            .Select(each => each.Item with { Stations = each.Stations, Points = Part(each.Item, each.Stations) })
            .OrderBy(edge => edge.Side);
        var overpasses = update.Splice.Of(
            old.Roadside.Overpasses,
            recent.Roadside.Overpasses,
            (a, b) => a.Span.Intersect(b.Span).Length > 0,
            known => known.Clearances.Any(each => update.Now.Look(each.Soffit, new(1, 1, 0.5)) == Sight.Occupied));
        var roadside = new RoadsideUpdate(update);
        return new(
            lanes,
            new PaintUpdate(update).Markings(),
            [.. edges],
            [.. surface],
            new(
                roadside.Guardrails(),
                roadside.Signs(),
                update.Standing(model => model.Road.Roadside.LampPosts, lamp => Update.Shaft(lamp.Pole)),
                overpasses.ConvertAll(overpass => Over(overpass, lanes))));
    }

    private static Vec3[] Part(Edge edge, Interval stations) =>
        stations == edge.Stations
            ? edge.Points
            : Polyline.Of(stations, station =>
                (station - edge.Stations.Start) / edge.Stations.Length * (edge.Points.Length - 1) is var at
                && Math.Min((int)at, edge.Points.Length - 2) is var i
                    ? Vec3.Lerp(edge.Points[i], edge.Points[i + 1], at - i)
                    : default);

    /// <summary>Its clearances name their lanes by index, and those have changed.</summary>
    private static Overpass Over(Overpass overpass, List<Lane> lanes) => overpass with
    {
        Clearances =
        [
            .. overpass.Clearances.Select(clearance => clearance with
            {
                Lane = lanes.Index().MinBy(lane => lane.Item.Sections.Min(each => (each.Centre - clearance.Soffit).Plan.Length)).Index,
            }),
        ],
    };

    private List<Lane> Lanes() =>
        [
            .. update
                .Splice.Of(
                    update.Old.Road.Lanes.Select(Strand.Of).ToList(),
                    [.. update.Recent.Road.Lanes.Select(Strand.Of)],
                    gate: 1.2,
                    knot => update.Now.Around(knot.Point, new(0.5, 0.5, 0.2)) is [] ? knot : null)
                .OrderBy(strand => strand.Knots.Select(knot => knot.Offset).Median())
                .Select(strand =>
                    (Lane)strand.Owner with
                    {
                        Sections =
                        [
                            .. strand
                                .Evenly()
                                .Select(at =>
                                    (LaneSection)at.Nearer.Section with
                                    {
                                        Station = at.Station,
                                        Offset = at.Offset,
                                        Centre = at.Point,
                                    }),
                        ],
                    }),
        ];
}

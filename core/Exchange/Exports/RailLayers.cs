using InfraTwin.Assets;
using InfraTwin.Assets.Railways;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Exports;

internal sealed class RailLayers(AssetModel model) : Features(model)
{
    public List<Layer> All() =>
    [
        new("tracks", [.. Model.Railway.Tracks.Select(Track)]),
        new("rails", [.. Model.Railway.Tracks.SelectMany(Rails)]),
        new("masts", [.. Model.Railway.Masts.Select(mast => Point(mast, mast.Pole.Foot, mast.Place, ("height", mast.Pole.Height)))]),
        new("wires", [.. Model.Railway.Wires.Select(Wire)]),
        new("exceedances", [.. TrackGeometry.Exceedances(Model).Select(Exceedance)]),
        .. Model.Railway.ClearanceProfile is null ? [] : new[] { new Layer("intrusions", [.. Model.Railway.Intrusions.Select(Intrusion)]) },
    ];

    private Feature Track(Track track) => Line(
        track,
        ("type", track == Model.Railway.Tracks[0] ? "main" : track.IsCrossover ? "crossover" : "track"),
        ("offset", track.Sections.Select(section => section.Offset).Median()),
        ("gauge", track.Sections.Select(section => section.Gauge).Median()),
        ("inferredLength", track.Inferred.Sum(gap => gap.Length)));

    private Feature[] Rails(Track track) =>
    [
        Line(track, [.. track.Sections.Select(section => section.Right)], ("side", "right")),
        Line(track, [.. track.Sections.Select(section => section.Left)], ("side", "left")),
    ];

    private Feature Wire(Wire wire) => Line(
        wire,
        ("type", Wording.Word(wire.Type)),
        ("leastHeight", wire.Sections.Min(section => section.Height)),
        ("greatestHeight", wire.Sections.Max(section => section.Height)),
        ("greatestStagger", wire.Sections.Max(section => Math.Abs(section.Stagger))));

    private Feature Exceedance(Exceedance exceedance) => new(
        Model.Railway.Tracks[0].Id,
        [Model.Axis.PointAt(exceedance.Station)],
        [
            .. Along(exceedance.Stations),
            ("parameter", Wording.Word(exceedance.Parameter)),
            ("station", Model.Chainage.At(exceedance.Station)),
            ("peak", exceedance.Peak.Value),
            ("uncertainty", exceedance.Peak.Uncertainty),
            ("limit", exceedance.Limit),
            ("unit", TrackGeometry.Unit(exceedance.Parameter)),
            ("certain", exceedance.IsCertain),
        ]);

    private Feature Intrusion(Intrusion intrusion) => new(
        Model.Railway.Tracks[0].Id,
        [intrusion.Point],
        [.. Along(intrusion.Stations), ("depth", intrusion.Depth), ("offset", intrusion.InProfile.X), ("height", intrusion.InProfile.Y)]);
}

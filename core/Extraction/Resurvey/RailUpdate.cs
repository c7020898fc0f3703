using InfraTwin.Assets.Railways;
using InfraTwin.Assets.Resurveys;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Resurvey;

/// <summary>
/// A railway after a new survey of part of it, which may have ridden another track. What it has not seen of track or wire stays.
/// </summary>
internal static class RailUpdate
{
    /// <summary>Metres within which two tracks are one.</summary>
    public const double Gate = 0.3;

    public static Railway Of(Update update)
    {
        var (old, recent, axis) = (update.Old.Railway, update.Recent.Railway, update.Old.Axis);
        var strands = update.Splice.Of(old.Tracks.Select(Strand.Of).ToList(), [.. recent.Tracks.Select(Strand.Of)], Gate, knot => knot);
        var main = strands.MaxBy(strand => strand.Knots.Count(knot => Math.Abs(knot.Offset) < Gate))!;
        Track Record(Strand strand) => ((Track)strand.Owner with { Inferred = strand.Unseen() }).Through(
            [.. strand.Knots.Select(knot => (TrackSection)knot.Section)],
            strand == main ? axis.Alignment.Stations : new(Math.Ceiling(strand.Knots[0].Station), Math.Floor(strand.Knots[^1].Station)));
        var wires = old.Wires.Select(wire => wire.Type).Union(recent.Wires.Select(wire => wire.Type)).SelectMany(type => update.Splice.Of(
            old.Wires.Where(wire => wire.Type == type).Select(wire => Strand.Of(wire, axis)).ToList(),
            [.. recent.Wires.Where(wire => wire.Type == type).Select(wire => Strand.Of(wire, axis))],
            Gate,
            knot => knot));

        // Clearance is the main track's, so a survey of another says nothing of it.
        var isOnMain = Math.Abs(recent.Tracks[0].Sections.Select(section => section.Offset).Median()) < Gate;
        return old with
        {
            Tracks = [.. strands.Where(strand => strand != main && strand.Knots.Count > 3).Prepend(main).Select(Record)],
            Masts = update.Standing(model => model.Railway.Masts, mast => Update.Shaft(mast.Pole)),
            Wires =
            [
                .. wires.Select(strand =>
                    (Wire)strand.Owner with
                    {
                        Sections =
                        [
                            .. strand.Evenly().Select(at => (WireSection)at.Nearer.Section with { Station = at.Station, Point = at.Point }),
                        ],
                    }),
            ],
            Intrusions = isOnMain
                ?
                [
                    .. update
                        .Stretches(model => model.Railway.Intrusions, each => each.Stations)
                        .Select(each => each.Item with { Stations = each.Stations }),
                ]
                : old.Intrusions,
        };
    }
}

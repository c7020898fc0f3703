using InfraTwin.Assets;
using InfraTwin.Assets.Railways;
using InfraTwin.Assets.Resurveys;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Rail;
using InfraTwin.Extraction.Rail.Tracks;
using InfraTwin.Extraction.Road;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Resurvey;

/// <summary>A corridor's model with a later survey in it; the stations that this covers; and its greatest drift in metres.</summary>
internal sealed record Merged(AssetModel Model, Interval Stations, double Drift);

/// <summary>
/// Updates the part of a corridor that a later survey covers. The axis stays, as a design would, unless the survey lengthens the
/// corridor or finds it rebuilt; and then the stations of the rest stay.
/// </summary>
internal static class Merger
{
    // Metres: at a survey's ends, where it sees too little; that it must add to lengthen the corridor; and that a rebuilt one has moved.
    private const double Margin = 6, Longer = 10, Rebuilt = 0.25;

    /// <summary>Null if the two are not of one corridor.</summary>
    /// <param name="old">The asset so far.</param>
    /// <param name="recent">What the new survey has found.</param>
    /// <param name="now">Its points.</param>
    /// <param name="earlier">Those of the surveys before, oldest first.</param>
    public static Merged? Merge(AssetModel old, AssetModel recent, Witness now, IReadOnlyList<Witness> earlier)
    {
        if (Overlay.Of(recent, old) is not { } overlay)
        {
            return null;
        }

        var onOld = new Restationing(recent, old.Axis, overlay.Shared.Middle, overlay.Drift);
        var (shared, length) = (onOld.Stations(overlay.Shared), old.Axis.Alignment.Length);
        var centre = Centreline(recent, onOld, overlay);
        var (head, tail) = (
            shared.Start < Longer ? centre.FindAll(each => each.Station < 0) : [],
            shared.End > length - Longer ? centre.FindAll(each => each.Station > length) : []);
        (head, tail) = (head.Count > Longer ? head : [], tail.Count > Longer ? tail : []);
        var inner = shared.Widened(-Margin);
        var isRebuilt = centre.Count(each => inner.Contains(each.Station) && each.IsSeen
            && (each.Point - old.Axis.Alignment.PointAt(each.Station)).Length > Rebuilt) > 2 * Longer;
        var own = overlay.Shared;
        if (isRebuilt || head.Count + tail.Count > 0)
        {
            var replaced = new Interval(
                head is [] ? inner.Start : double.NegativeInfinity,
                tail is [] ? inner.End : double.PositiveInfinity);
            old = Refitted(
                old,
                centre.FindAll(each => replaced.Contains(each.Station) && (isRebuilt || each.Station < 0 || each.Station > length)));
            var (back, ahead) = onOld.Sense > 0 ? (head, tail) : (tail, head);
            own = new(back is [] ? own.Start : 0, ahead is [] ? own.End : recent.Axis.Alignment.Length);
        }

        // A survey that reaches an end of the corridor answers for all of it.
        var onAxis = new Restationing(recent, old.Axis, overlay.Shared.Middle, overlay.Drift);
        var (from, to) = onAxis.Stations(own);
        var (first, last) = (
            from < 2 && head is not [] ? 0 : from + Margin,
            to > old.Axis.Alignment.Length - 2 && tail is not [] ? old.Axis.Alignment.Length : to - Margin);
        var covered = new Interval(first == 0 ? -1 : first, last == old.Axis.Alignment.Length ? last + 1 : last);
        var ownStations = own.Steps(1).Select(station => new Vec2(onAxis.Station(station), station)).OrderBy(each => each.X).ToArray();
        var scanned = ownStations.Where(each => now.HasPoints(recent.Axis.PointAt(each.Y))).Select(each => (int)(each.X / 2)).ToHashSet();
        var update = new Update(
            old,
            onAxis.Model(),
            station => covered.Contains(station) && scanned.Contains((int)(station / 2)),
            now,
            station => overlay.Drift(ownStations.At(station)),
            earlier);
        var model =
            old.Kind == AssetKind.Road ? old with { Road = new RoadUpdate(update).Road() } : old with { Railway = RailUpdate.Of(update) };
        var review = update.Stretches(each => each.Review, item => item.Stations)
            .Select(each => each.Item with { Stations = each.Stations });
        return new(
            model with { Review = [.. review], Unveiled = update.Unveiled, Axis = WithCant(model) },
            new(first, last),
            Math.Round(overlay.Shared.Steps(10).Max(station => overlay.Drift(station).Length), 3));
    }

    /// <summary>
    /// The new survey's view of the old axis, a point a metre, in the old direction. Beyond its ends, stations only count on.
    /// </summary>
    private static List<(double Station, Vec3 Point, bool IsSeen)> Centreline(AssetModel recent, Restationing onOld, Overlay overlay)
    {
        var (shared, seen) = (overlay.Shared, recent.Axis.Deviations.Select(each => (int)Math.Round(each.Station)).ToHashSet());
        var tracks = onOld.Model().Railway.Tracks;
        var main = tracks.Index()
            .OrderByDescending(track =>
                track.Item.Sections.Count(each => Math.Abs(each.Offset) < 2 && onOld.Stations(shared).Contains(each.Station)))
            .Select(track => recent.Railway.Tracks[track.Index])
            .FirstOrDefault();
        var points =
            from station in (main?.Stations() ?? recent.Axis.Alignment.Stations).Steps(1)
            let within = Math.Clamp(station, shared.Start, shared.End)
            let point = main?.At(station) is { } section
                ? section.Centre() - Vec3.Up * (Math.Abs(section.Cant()) / 2)
                : recent.Axis.Alignment.PointAt(station)
            select (
                onOld.Station(within) + onOld.Sense * (station - within),
                point + overlay.Drift(station),
                seen.Contains((int)Math.Round(station)));
        return [.. onOld.Sense > 0 ? points : points.Reverse()];
    }

    /// <summary>On an axis through the new points, and through the old axis wherever there are none.</summary>
    private static AssetModel Refitted(AssetModel old, List<(double Station, Vec3 Point, bool IsSeen)> centre)
    {
        var (alignment, taken) = (old.Axis.Alignment, centre.Select(each => (int)Math.Floor(each.Station)).ToHashSet());
        var points = alignment.Stations.Steps(1).Where(station => !taken.Contains((int)station))
            .Select(station => (Station: station, Point: alignment.PointAt(station), IsSeen: true))
            .Concat(centre)
            .OrderBy(each => each.Station)
            .ToList();
        var options = old.Kind == AssetKind.Road ? new RoadOptions().Fit : new RailOptions().Fit;
        var axis = new AxisFit(0, [.. points.Select(each => each.Point)], [.. points.Select(each => each.IsSeen)], options).Axis;
        var carried = new Restationing(old, axis, alignment.Length / 2);
        var stations = alignment.Stations.Steps(10)
            .Select(station => new Vec3(carried.Station(station), old.Chainage.At(station), 0))
            .ToList();
        var knots = Polyline.Simplified(stations, 0.005).ConvertAll(knot => knot.Plan);
        return carried.Model() with { Chainage = new([knots[0] - new Vec2(1, 1), .. knots, knots[^1] + new Vec2(1, 1)]) };
    }

    /// <summary>A refitted axis has none yet.</summary>
    private static Axis WithCant(AssetModel model) =>
        model is { Axis: { Cant: null, Alignment: var line }, Railway.Tracks: [Track main, ..] }
            ? model.Axis with
            {
                Cant = CantFit.Fit(
                    [.. main.Sections.Select(each => new Vec2(each.Station, each.Cant()))],
                    line.Horizontal.Select((_, i) => line.StartOf(i))),
            }
        : model.Axis;
}

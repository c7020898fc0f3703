using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Assets.Resurveys;

/// <summary>How one survey of a corridor lies on another: where they run together, and the slow drift of its positioning.</summary>
internal sealed class Overlay
{
    // Metres: the least that two surveys must share; and how far apart their axes may be, on a road and on a line of several tracks.
    private const double Shortest = 20, RoadReach = 5, RailReach = 12;

    // Metres: the most that a survey drifts, and by which a place must differ from its surroundings to have changed.
    private const double MostDrift = 0.3, Changed = 0.008;

    // Metres to each side over which drift is steady. What has moved over more than that is taken for drift.
    private const int Steady = 100;

    private readonly Axis _axis;
    private readonly double[] _along, _across, _up;

    private Overlay(AssetModel own, AssetModel other, Interval shared)
    {
        (_axis, Shared) = (own.Axis, shared);
        var middle = other.Axis.Alignment.Locate(own.Axis.Alignment.PlanAt(shared.Middle, 0)).Station;
        var beside = new Restationing(other, own.Axis, middle).Model();
        var (count, lines) = ((int)own.Axis.Alignment.Length + 2, new Strands(Lines(beside)));
        var marks = Marks(beside).ToLookup(mark => (int)Math.Round(mark.Station));
        _along = Slow(count, limit: 0.06,
            from mark in Marks(own)
            where shared.Contains(mark.Station)
            from near in Enumerable.Range((int)Math.Round(mark.Station) - 1, 3).SelectMany(metre => marks[metre])
            where Math.Abs(near.Offset - mark.Offset) < MostDrift && Math.Abs(near.Station - mark.Station) < MostDrift
            select (mark.Station, near.Station - mark.Station));

        // On a gradient, a drift along the corridor looks like one in height.
        var pairs = (
            from knot in Lines(own).SelectMany(line => line.Knots)
            where knot.IsSeen && shared.Contains(knot.Station)
            let passage = lines.At(knot with { Station = knot.Station + Smoothing.Interpolate(_along, knot.Station) }, MostDrift)
            where passage?.IsSeen == true
            select (knot.Station, Across: passage!.Value.Offset - knot.Offset, Up: passage.Value.Height - knot.Point.Z)).ToList();
        _across = Slow(count, Changed, pairs.Select(pair => (pair.Station, pair.Across)));
        _up = Slow(count, Changed, pairs.Select(pair => (pair.Station, pair.Up)));
    }

    /// <summary>In its own stations.</summary>
    public Interval Shared { get; }

    /// <summary>Null if they are not of one corridor. Of several stretches that they share, the longest counts.</summary>
    public static Overlay? Of(AssetModel own, AssetModel other)
    {
        const int Step = 2, StepsASearch = 10;
        var (first, second, reach) = (own.Axis.Alignment, other.Axis.Alignment, own.Kind == AssetKind.Rail ? RailReach : RoadReach);
        var (place, isBeside, shared) = (default(StationOffset), false, new List<Interval>());
        foreach (var (i, station) in first.Stations.Steps(Step).Index().Where(_ => own.Crs.AgreesWith(other.Crs)))
        {
            var point = first.PointAt(station);
            place = isBeside || i % StepsASearch > 0 ? second.Locate(point.Plan, place.Station) : second.Locate(point.Plan);
            isBeside = second.Stations.Widened(0.5).Contains(place.Station) && Math.Abs(place.Offset) < reach
                && Math.Abs(second.HeightAt(place.Station) - point.Z) < 2
                && Math.Abs(Math.Sin(second.DirectionAt(place.Station) - first.DirectionAt(station))) < 0.1;
            if (isBeside)
            {
                shared.Add(new(station, station));
            }
        }

        return Interval.Merge(shared, gap: 15 * Step).DefaultIfEmpty().MaxBy(stretch => stretch.Length) is { Length: >= Shortest } longest
            ? new(own, other, longest)
            : null;
    }

    /// <summary>What takes a place at its own station onto the other survey.</summary>
    public Vec3 Drift(double station)
    {
        var ahead = Vec2.FromAngle(_axis.Alignment.DirectionAt(station));
        double Of(double[] series) => Smoothing.Interpolate(series, Math.Clamp(station, Shared.Start, Shared.End));
        return (ahead * Of(_along) + ahead.Left * Of(_across)).WithZ(Of(_up));
    }

    private static IEnumerable<Strand> Lines(AssetModel model) => model.Railway.Tracks.Select(Strand.Of)
        .Concat(model.Road.Markings.Where(each => each.Type != MarkingType.Other).Select(marking => Strand.Of(marking, model.Axis)))
        .Concat(model.Road.Markings.Count > 0 ? [] : model.Road.Lanes.Select(Strand.Of));

    /// <summary>What has a sharp place along the corridor.</summary>
    private static IEnumerable<StationOffset> Marks(AssetModel model) =>
    [
        .. model.Road.Markings.Where(each => each is { Type: MarkingType.Dashed, Source: Source.Measured, Inferred.Count: 0 })
            .Select(dash => model.Axis.Alignment.Locate(((dash.Points[0] + dash.Points[^1]) / 2).Plan, dash.Stations.Middle)),
        .. model.Road.Roadside.Guardrails.SelectMany(rail => rail.Posts)
            .Where(post => post.Source == Source.Measured)
            .Select(post => post.Place),
        .. model.Road.Roadside.Signs.Select(sign => sign.Place),
        .. model.Road.Roadside.LampPosts.Select(lamp => lamp.Place),
        .. model.Railway.Masts.Select(mast => mast.Place),
    ];

    /// <summary>A smooth series by metre through differences, which bridges the stretches that stand out by more than a limit.</summary>
    private static double[] Slow(int count, double limit, IEnumerable<(double Station, double Value)> differences)
    {
        var values = Enumerable.Repeat(double.NaN, count).ToArray();
        foreach (var metre in differences.GroupBy(each => Math.Clamp((int)Math.Round(each.Station), 0, count - 1), each => each.Value))
        {
            values[metre.Key] = metre.Median();
        }

        // Where values are sparse, each must stand for more, or the series would be stiffer there.
        var known = values.Count(double.IsFinite);
        var slow = Smoothing.FillGaps(Statistics.RunningQuantile(values, Steady, 0.5));
        var scale = Steady / 4.0 * Math.Pow((double)known / count, 0.25);
        for (var round = 0; round < 6 && known >= 10; round++)
        {
            var bound = Math.Max(
                limit,
                2.5 * Statistics.SigmaPerMad * values.Zip(slow, (a, b) => Math.Abs(a - b)).Where(double.IsFinite).Median());
            var stands = values.Zip(slow, (a, b) => Math.Abs(a - b) > bound ? 1.0 : double.IsNaN(a) ? double.NaN : 0).ToArray();
            var near = Statistics.RunningQuantile(stands, 8, 0.8);
            var kept = values.Select((value, i) => stands[i] > 0 || near[i] > 0.5 ? double.NaN : value).ToArray();
            slow = kept.Count(double.IsFinite) >= 10 ? Smoothing.Smooth(kept, limit > Changed ? 3 * scale : scale) : slow;
        }

        return known == 0 ? new double[count] : Array.ConvertAll(slow, value => Math.Clamp(value, -MostDrift, MostDrift));
    }
}

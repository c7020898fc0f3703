using InfraTwin.Geometry;

namespace InfraTwin.Assets.Railways;

internal enum TrackParameter
{
    /// <summary>Less the nominal gauge.</summary>
    Gauge,

    /// <summary>The left rail above the right.</summary>
    Cant,

    /// <summary>The change of cant over <see cref="TrackGeometry.TwistBase"/>, by the metre.</summary>
    Twist,

    /// <summary>How far the worse rail lies left of the middle of a chord, less the curve's own versine.</summary>
    Versine,

    /// <summary>Longitudinal level: the same in height.</summary>
    Level,
}

/// <summary>Millimetres or, for twist, millimetres a metre. The uncertainty is one standard deviation.</summary>
internal readonly record struct Reading(double Value, double Uncertainty);

/// <summary>The readings at one station, by <see cref="TrackParameter"/>. Those that would rest on unseen rail are null.</summary>
internal sealed record TrackSample(double Station, Reading?[] Readings)
{
    public Reading? this[TrackParameter parameter] => Readings[(int)parameter];
}

/// <summary>What an owner tolerates, in the units of <see cref="Reading"/> and without sign.</summary>
internal sealed record TrackLimits(
    double NarrowGauge = 7, double WideGauge = 25, double Cant = 160, double Twist = 4, double Versine = 12, double Level = 12)
{
    public Interval Of(TrackParameter parameter) => parameter switch
    {
        TrackParameter.Gauge => new(-NarrowGauge, WideGauge),
        TrackParameter.Cant => new(-Cant, Cant),
        TrackParameter.Twist => new(-Twist, Twist),
        TrackParameter.Versine => new(-Versine, Versine),
        _ => new(-Level, Level),
    };
}

/// <summary>A stretch over which a parameter is beyond a limit, with the station and the reading of its peak.</summary>
internal sealed record Exceedance(TrackParameter Parameter, Interval Stations, double Station, Reading Peak, double Limit)
{
    /// <summary>Whether the peak is beyond the limit by more than twice its uncertainty.</summary>
    public bool IsCertain => Math.Abs(Peak.Value - Limit) > 2 * Peak.Uncertainty;
}

/// <summary>The main track as a recording car would give it, though without load.</summary>
internal static class TrackGeometry
{
    /// <summary>Metres.</summary>
    public const double TwistBase = 3, Chord = 10;

    // Metres between readings beyond a limit that are one fault.
    private const double SameFault = 3;

    // Metres. A bend that lasts longer was designed.
    private const int LongestFault = 15;

    public static List<TrackSample> Of(AssetModel model)
    {
        if (model.Railway.Tracks is not [var track, ..])
        {
            return [];
        }

        var unseen = track.Inferred.SelectMany(gap => gap.Steps(0.5)).Select(station => (int)Math.Round(station)).ToHashSet();
        TrackSection? Seen(double station) =>
            track.Stations().Contains(station) && !unseen.Contains((int)Math.Round(station)) ? track.At(station) : null;

        // A rail's offset (X) and height (Y) as the alignment has them, and as they are.
        Vec2 Designed(double station, int side) => new(0, model.Axis.PointAt(station).Z + side * model.Axis.CantAt(station) / 2);
        static Vec2 Built(TrackSection s, int side) => new(s.Offset + side * s.Gauge / 2, (side > 0 ? s.Left : s.Right).Z);
        static Vec2 OnChord(Func<double, Vec2> line, double station) =>
            line(station) - (line(station - Chord / 2) + line(station + Chord / 2)) / 2;

        // The fit may have given a fault short elements of its own, so only what lasts is taken for the design.
        double[] Lasting(Func<double, double> ordinate) =>
            Statistics.RunningQuantile([.. track.Sections.Select(section => ordinate(section.Station))], LongestFault, 0.5);
        double Curving(double station) =>
            Vec2.FromAngle(model.Axis.Alignment.DirectionAt(station)).Cross(OnChord(at => model.Axis.Alignment.PlanAt(at, 0), station));
        int[] sides = [-1, 1];
        var (versines, levels) = (Lasting(Curving), Array.ConvertAll(sides, side => Lasting(s => OnChord(at => Designed(at, side), s).Y)));
        Vec2 Astray(double station, int side) =>
            OnChord(at => Built(track.At(at), side), station)
            + new Vec2(Curving(station) - versines[(int)station], -levels[(side + 1) / 2][(int)station]);
        Reading? Ordinate(double station, Func<Vec2, double> part) =>
            (Seen(station - Chord / 2), Seen(station), Seen(station + Chord / 2)) is ({ } a, { } b, { } c)
                ? Millimetres(
                    sides.Select(side => part(Astray(station, side))).MaxBy(Math.Abs),
                    double.Hypot(part(b.Uncertainty), double.Hypot(part(a.Uncertainty), part(c.Uncertainty)) / 2))
                : null;
        Reading? Twist(double station) => (Seen(station - TwistBase / 2), Seen(station + TwistBase / 2)) is ({ } a, { } b)
            ? Millimetres((b.Cant() - a.Cant()) / TwistBase, Math.Sqrt(2) * double.Hypot(a.Uncertainty.Y, b.Uncertainty.Y) / TwistBase)
            : null;
        return
        [
            .. from section in track.Sections
            let station = section.Station
            let isSeen = Seen(station) is not null
            select new TrackSample(
                station,
                [
                    isSeen ? Millimetres(section.Gauge - model.Railway.Gauge, Math.Sqrt(2) * section.Uncertainty.X) : null,
                    isSeen ? Millimetres(section.Cant(), Math.Sqrt(2) * section.Uncertainty.Y) : null,
                    Twist(station),
                    Ordinate(station, place => place.X),
                    Ordinate(station, place => place.Y),
                ]),
        ];
    }

    /// <summary>In order of station.</summary>
    public static List<Exceedance> Exceedances(AssetModel model)
    {
        var (samples, found) = (Of(model), new List<Exceedance>());
        foreach (var parameter in Enum.GetValues<TrackParameter>())
        {
            var allowed = model.Railway.Limits.Of(parameter);
            foreach (var (limit, sense) in new[] { (allowed.Start, -1), (allowed.End, 1) })
            {
                var beyond = samples.FindAll(sample => sense * (sample[parameter]?.Value - limit) > 0);
                foreach (var stretch in Interval.Merge(beyond.Select(sample => new Interval(sample.Station, sample.Station)), SameFault))
                {
                    var peak = beyond.Where(sample => stretch.Contains(sample.Station)).MaxBy(sample => sense * sample[parameter]?.Value)!;
                    found.Add(new(parameter, stretch, peak.Station, peak[parameter]!.Value, limit));
                }
            }
        }

        return [.. found.OrderBy(exceedance => exceedance.Stations.Start)];
    }

    public static string Unit(TrackParameter parameter) => parameter == TrackParameter.Twist ? "mm/m" : "mm";

    private static Reading Millimetres(double value, double uncertainty) =>
        new(Math.Round(value * 1000, 1) + 0.0, Math.Ceiling(uncertainty * 10_000) / 10);
}

using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Rail.Tracks;

/// <summary>Recognises a line's gauge. All values are metres.</summary>
internal static class Gauges
{
    // Around a gauge: the pairs that vote for it, and the furthest that a nominal one may be.
    private const double Alike = 0.015, Furthest = 0.04;

    // Those in public service. Of two within 5 mm of each other only the commoner is here, since a scan cannot tell them apart.
    private static readonly double[] Nominal =
    [
        0.6,
        0.61,
        0.75,
        0.762,
        0.8,
        0.891,
        0.9,
        0.914,
        0.95,
        1,
        1.05,
        1.067,
        1.372,
        1.435,
        1.52,
        1.6,
        1.668,
        1.676,
    ];

    public static Interval Range { get; } = new(0.5, 1.8);

    /// <summary>The gauge that most pairs have; or most of those astride the route, if the scanner rode the track.</summary>
    public static double Commonest(List<RailPair> pairs)
    {
        var astride = pairs.FindAll(pair => Math.Abs(pair.Centre.Y) < pair.Gauge / 4);
        var voters = 2 * astride.Count > pairs.DistinctBy(pair => pair.Station).Count() ? astride : pairs;
        var votes = voters.CountBy(pair => Math.Round(pair.Gauge / 0.005) * 0.005).ToList();
        return votes.MaxBy(bin => votes.Sum(other => other.Value * Math.Max(0, Alike - Math.Abs(other.Key - bin.Key)))).Key;
    }

    /// <summary>Wear and curves widen a track, so the narrow end of what was measured decides. Null if none is near.</summary>
    public static double? Recognised(IEnumerable<double> measured)
    {
        var narrow = measured.Quantile(0.25);
        var best = Nominal.MinBy(gauge => narrow > gauge ? narrow - gauge : 2 * (gauge - narrow));
        return Math.Abs(best - narrow) <= Furthest ? best : null;
    }
}

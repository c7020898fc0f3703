using InfraTwin.Extraction.Damage.Surfaces;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Damage.Losses;

/// <summary>Gauges that lie too deep, together, and those around them that are not another's.</summary>
internal sealed record Hollow(List<Gauge> Deep, List<Gauge> Rim)
{
    /// <summary>Whether sound concrete shows around it. Without that, it may as well be the model that is wrong.</summary>
    public bool IsRinged => Rim.Count(gauge => Math.Abs(gauge.Depth) < Hollows.Low * gauge.Noise) > 2 * Math.Sqrt(Deep.Count);
}

/// <summary>Finds lost material by hysteresis: what hangs together below the noise, if enough of it is far below.</summary>
internal static class Hollows
{
    /// <summary>Standard deviations of noise, below the sound surface.</summary>
    public const double Low = 2.5, Sure = 4;

    /// <summary>Metres. What is shallower is a blowhole or the grain of a board.</summary>
    public const double LeastDepth = 0.008;

    // Gauges, of about 6 cm² each.
    private const int Fewest = 4;

    public static double Threshold(double noise, double leastDepth) => Math.Max(leastDepth, Sure * noise);

    public static List<Hollow> Find(Gauges gauges, double leastDepth)
    {
        var low = gauges.All.FindAll(gauge => gauge.Depth > Math.Max(Low * gauge.Noise, leastDepth / 2));
        var groups = Flood.Groups(low, (_, gauge) => gauges.Around(gauge.Cube, 2))
            .FindAll(group => group.Count(gauge => gauge.Depth > Threshold(gauge.Noise, leastDepth)) >= Fewest);
        var taken = groups.SelectMany(group => group).ToHashSet();
        return groups.ConvertAll(group =>
            new Hollow(group, [.. group.SelectMany(gauge => gauges.Around(gauge.Cube, 3)).Where(near => !taken.Contains(near)).Distinct()]));
    }
}

using InfraTwin.Extraction.Damage.Surfaces;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Extraction.Damage.Losses;

/// <summary>Gauges that lie too deep, together, and those around them that are not another's.</summary>
/// <param name="Deep">In it.</param>
/// <param name="Rim">Around it.</param>
/// <param name="IsRinged">Whether those are sound. If not, the model may be wrong there, or two stations may disagree.</param>
internal sealed record Hollow(List<Gauge> Deep, List<Gauge> Rim, bool IsRinged)
{
    // Metres: of the widest joint that a model may have closed, and from a gauge to what it touches.
    private const double Joint = 0.15, Touching = 0.02;

    /// <summary>Whether it is only a glimpse into the gap between its element and one of some others.</summary>
    public bool IsJoint(TriangleTree others) => Deep.TrueForAll(gauge => others.Nearest(gauge.Foot, Joint) is not null)
        && Deep.Concat(Rim).Any(gauge => others.Nearest(gauge.Foot, Touching) is not null && gauge.Depth > Hollows.Low * gauge.Noise);
}

/// <summary>
/// Finds lost material: what lies below the noise around cores that lie far below it. A core has no sound gauge beside it, since
/// concrete that was seen is not missing. That leaves out grooves, and ghosts behind a face.
/// </summary>
internal static class Hollows
{
    /// <summary>Standard deviations of noise, below the sound surface.</summary>
    public const double Low = 2.5, Sure = 4;

    /// <summary>Metres. What is shallower is a blowhole, or the step between two boards.</summary>
    public const double LeastDepth = 0.01;

    // Gauges, of about 6 cm² each.
    private const int Fewest = 4;

    public static double Threshold(double noise, double leastDepth) => Math.Max(leastDepth, Sure * noise);

    public static List<Hollow> Find(AsBuilt element, Gauges gauges, double leastDepth)
    {
        bool IsLow(Gauge gauge) => gauge.Depth > Math.Max(Low * gauge.Noise, leastDepth / 3);
        bool IsSure(Gauge gauge) => gauge.Depth > Threshold(gauge.Noise, leastDepth) && element.IsSeen[element.FaceOf(gauge)];
        bool IsCore(Gauge gauge) => Enumerable.Range(1, 3)
            .Select(cells => gauges.Around(gauge.Cube, cells).Where(near => element.FaceOf(near) == element.FaceOf(gauge)).ToList())
            .FirstOrDefault(near => near.Count > Fewest)?.TrueForAll(IsLow) == true;
        var low = gauges.All.Where(gauge => IsSure(gauge) && IsCore(gauge)).SelectMany(core => gauges.Around(core.Cube, 3)).Where(IsLow);
        var groups = Flood.Groups([.. low.Distinct()], (_, gauge) => gauges.Around(gauge.Cube, 2))
            .FindAll(group => group.Count(IsSure) >= Fewest);
        var taken = groups.SelectMany(group => group).ToHashSet();
        return groups.ConvertAll(group =>
        {
            var rim = group.SelectMany(gauge => gauges.Around(gauge.Cube, 3)).Where(near => !taken.Contains(near)).Distinct().ToList();
            var sound = rim.Count(gauge => Math.Abs(gauge.Depth) < Low * gauge.Noise);
            return new Hollow(group, rim, sound > 2 * Math.Sqrt(group.Count) && rim.Count(IsLow) < 0.2 * sound);
        });
    }
}

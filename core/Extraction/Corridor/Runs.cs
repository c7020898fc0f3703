using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Corridor;

internal static class Runs
{
    /// <summary>The unbroken runs of whole stations for which something holds, each from its first station to its last.</summary>
    public static List<Interval> Where(int first, int count, Func<int, bool> holds) =>
        Interval.Merge(Enumerable.Range(first, count).Where(holds).Select(station => new Interval(station, station)), gap: 1);
}

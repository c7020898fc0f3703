using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Road.Layout;
using InfraTwin.Extraction.Road.Surface;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road;

/// <summary>Lists the stretches in which the model rests on too little, or says something unusual.</summary>
internal static class RoadReview
{
    // Metres. Anything shorter is bridged safely, like the shadow of a car.
    private const double ShortestDoubt = 10;

    // Metres between the measured centreline and the alignment.
    private const double LargeDeviation = 0.1;

    private static readonly Interval UsualLaneWidths = new(2.5, 4.5);

    public static List<ReviewItem> List(RoadSurface surface, CarriagewayEdge[] edges, List<List<Strip>> lanes, AxisFit axis)
    {
        var items = new List<ReviewItem>();
        void Add(string reason, IEnumerable<Interval> stretches, double shortest) =>
            items.AddRange(
                Interval.Merge(stretches, ShortestDoubt / 2)
                    .Where(stretch => stretch.Length >= shortest)
                    .Select(stretch => new ReviewItem(stretch, reason)));
        void AddWhere(string reason, Func<int, bool> holds, double shortest = ShortestDoubt) =>
            Add(
                reason,
                Runs.Where(surface.First, surface.Count, holds).Where(run => run.Length >= shortest / 2).Select(axis.StationsAt),
                shortest);

        AddWhere("No road surface was seen; the model follows the trajectory.", station => surface.RowAt(station) is null, shortest: 3);
        foreach (var edge in edges)
        {
            var side = edge.Side == Side.Left ? "left" : "right";
            bool Unseen(int station) => !edge.Measured[station - surface.First] && surface.RowAt(station) is not null;
            bool Hidden(int station) => edge.Types[station - surface.First] == EdgeType.Hidden;
            AddWhere($"The {side} edge is hidden, worn or changes its kind, and is inferred.", station =>
                Unseen(station) && !Hidden(station));
            AddWhere($"The {side} edge has no paint, kerb, verge or barrier in view; the road may be wider.", station =>
                Unseen(station) && Hidden(station));
        }

        var strips = lanes.SelectMany(lane => lane).ToLookup(strip => strip.Station);
        AddWhere("Lanes are not marked, and are inferred from the width.", station =>
            surface.RowAt(station) is not null && strips[station].Any(strip => !strip.Bounded));
        AddWhere("A lane is unusually narrow or wide.", station =>
            strips[station].Any(strip => strip.Bounded && !UsualLaneWidths.Contains(strip.Offsets.Length)));
        AddWhere("No lane was found.", station => !strips.Contains(station));
        Add(
            $"The centreline is more than {LargeDeviation} m from the alignment.",
            axis.Axis.Deviations.Where(d => Math.Max(Math.Abs(d.Plan), Math.Abs(d.Height)) > LargeDeviation)
                .Select(d => new Interval(d.Station, d.Station)),
            shortest: 2);
        var alignment = axis.Axis.Alignment;
        var stubs = alignment.Horizontal.Select((segment, i) => new Interval(alignment.StartOf(i), alignment.StartOf(i) + segment.Length))
            .Where(element => element.Length < ShortestDoubt).ToList();
        Add(
            "The alignment needs several very short elements, which no designer would draw.",
            stubs.Zip(stubs.Skip(1))
                .Where(pair => pair.Second.Start - pair.First.End < 1)
                .Select(pair => pair.First with { End = pair.Second.End }),
            shortest: 0);
        return [.. items.OrderBy(item => item.Stations.Start)];
    }
}

using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Layout;

/// <summary>A lane at one station: its sides in metres left of the route, and whether both are lines or edges rather than assumed.</summary>
internal readonly record struct Strip(int Station, Interval Offsets, bool Bounded);

/// <summary>Cuts the carriageway into strips at its lines, station by station, and follows each strip for as long as it is a lane wide.</summary>
internal static class LaneFinder
{
    // Metres that a lane's centre may move, and stations that it may be missing for, and still be the same lane.
    private const double Gate = 0.6;
    private const int LongestBreak = 20;

    /// <summary>Each lane's strips in order of station; the lanes in order of their start, then from right to left.</summary>
    public static List<List<Strip>> Find(int first, CarriagewayEdge right, CarriagewayEdge left, IReadOnlyList<LaneLine> lines, Drift drift, LaneOptions options)
    {
        var cuts = right.Offsets.Select((offset, i) => new List<Cut> { new(offset, true), new(left.Offsets[i], true) }).ToArray();
        bool IsInside(int i, double offset) =>
            (uint)i < cuts.Length && offset > right.Offsets[i] + LaneLine.DoubleLineSpacing && offset < left.Offsets[i] - LaneLine.DoubleLineSpacing;

        foreach (var line in lines)
        {
            for (var i = (int)Math.Ceiling(line.Stations.Start) - first; i + first <= line.Stations.End; i++)
            {
                if (line.Line.OffsetAt(first + i) is var offset && IsInside(i, offset))
                {
                    cuts[i].Add(new(offset, true));
                }
            }
        }

        // Where a lane is gained or lost, its line stops short of the taper, but the lane beside it goes straight on.
        foreach (var (line, direction) in lines.SelectMany(line => new[] { (line, -1), (line, 1) }))
        {
            var from = (int)(direction < 0 ? Math.Ceiling(line.Stations.Start) : Math.Floor(line.Stations.End)) - first;
            var offset = line.Line.OffsetAt(first + from);
            if (!IsInside(from, offset))
            {
                continue;
            }

            var ahead = Math.Clamp(from + direction * (int)options.LongestTaper / 3, 0, cuts.Length - 1);
            var guide = Guide([right, left], cuts, from, ahead);
            for (var i = from + direction; Math.Abs(i - from) <= options.LongestTaper && (uint)i < cuts.Length; i += direction)
            {
                var carried = offset + guide.Offsets[i] - guide.Offsets[from];
                if (carried <= right.Offsets[i] || carried >= left.Offsets[i]
                    || cuts[i].Exists(cut => IsInside(i, cut.Offset) && Math.Abs(cut.Offset - carried) < options.NarrowestLane))
                {
                    break;
                }

                cuts[i].Add(new(carried, false));
            }
        }

        var strips = cuts.Select((row, i) => StripsBetween(first + i, row)).ToList();
        var marked = strips.SelectMany(row => row).Select(strip => strip.Offsets.Length)
            .Where(width => width >= options.NarrowestLane && width < options.NarrowestTwoLanes).Median();
        return Followed(strips.SelectMany(row => row).SelectMany(strip => Divided(strip, double.IsNaN(marked) ? options.UsualWidth : marked, options)), drift)
            .FindAll(lane => lane.Count >= Math.Min(options.ShortestLane, cuts.Length / 2));
    }

    /// <summary>The edge that a line runs on beside: the one that keeps its distance to the other lines, or else to the vehicle.</summary>
    private static CarriagewayEdge Guide(CarriagewayEdge[] edges, List<Cut>[] cuts, int from, int ahead)
    {
        double Shift(CarriagewayEdge edge) => edge.Offsets[ahead] - edge.Offsets[from];
        int Parallel(CarriagewayEdge edge) => cuts[from].Count(here => cuts[ahead].Exists(there => Math.Abs(there.Offset - here.Offset - Shift(edge)) < 0.2));
        return edges.OrderByDescending(Parallel).ThenBy(edge => Math.Abs(Shift(edge))).First();
    }

    private static List<Strip> StripsBetween(int station, List<Cut> cuts)
    {
        var sorted = cuts.OrderBy(cut => cut.Offset).ToList();
        return [.. sorted.Zip(sorted.Skip(1), (a, b) => new Strip(station, new(a.Offset, b.Offset), a.Seen && b.Seen))];
    }

    private static IEnumerable<Strip> Divided(Strip strip, double usualWidth, LaneOptions options)
    {
        var (start, width) = (strip.Offsets.Start, strip.Offsets.Length);
        var count = width < options.NarrowestLane ? 0 : width < options.NarrowestTwoLanes ? 1 : Math.Max(2, (int)(width / usualWidth + 0.2));
        return Enumerable.Range(0, count).Select(i => new Strip(strip.Station, new(start + width * i / count, start + width * (i + 1) / count), strip.Bounded && count == 1));
    }

    private static List<List<Strip>> Followed(IEnumerable<Strip> strips, Drift drift)
    {
        double Centre(Strip strip) => strip.Offsets.Middle - drift.At(strip.Station);
        var (lanes, open) = (new List<List<Strip>>(), new List<List<Strip>>());
        foreach (var strip in strips)
        {
            open.RemoveAll(lane => strip.Station - lane[^1].Station > LongestBreak);
            var lane = open.Find(lane => lane[^1].Station < strip.Station && Math.Abs(Centre(lane[^1]) - Centre(strip)) <= Gate);
            if (lane is null)
            {
                lanes.Add(lane = []);
                open.Add(lane);
            }

            lane.Add(strip);
        }

        return lanes;
    }

    private readonly record struct Cut(double Offset, bool Seen);
}

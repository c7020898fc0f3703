using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Layout;

/// <summary>
/// A lane at one station: its sides in metres left of the route, and whether both are lines or edges rather than assumed.
/// </summary>
internal readonly record struct Strip(int Station, Interval Offsets, bool Bounded);

/// <summary>
/// Cuts the carriageway into strips at its lines, station by station, and follows each strip for as long as it is a lane wide.
/// Index i stands for the station i metres after <paramref name="first"/>.
/// </summary>
internal sealed class LaneFinder(int first, CarriagewayEdge right, CarriagewayEdge left, Drift drift, LaneOptions options)
{
    // Metres that a lane's centre may move, and stations that it may be missing for, and still be the same lane.
    private const double Gate = 0.6;
    private const int LongestBreak = 20;

    // Metres by which two lines may move apart and still run parallel.
    private const double Parallel = 0.2;

    private readonly List<Cut>[] _cuts = [.. right.Offsets.Select((_, i) => new List<Cut> { CutAt(right, i), CutAt(left, i) })];

    /// <summary>Each lane's strips in order of station; the lanes in order of their start, then from right to left.</summary>
    public List<List<Strip>> Find(IReadOnlyList<LaneLine> lines)
    {
        var spans = lines.Select(l => (l.Line, From: (int)Math.Ceiling(l.Stations.Start) - first, To: (int)l.Stations.End - first))
            .ToList();
        foreach (var (line, from, to) in spans)
        {
            for (var i = from; i <= to; i++)
            {
                if (line.OffsetAt(first + i) is var offset && IsInside(i, offset))
                {
                    _cuts[i].Add(new(offset, true));
                }
            }
        }

        foreach (var (line, from, to) in spans)
        {
            CarryOn(from, line.OffsetAt(first + from), direction: -1);
            CarryOn(to, line.OffsetAt(first + to), direction: 1);
        }

        var strips = _cuts.SelectMany(StripsAt).ToList();
        var widths = strips.Select(strip => strip.Offsets.Length);
        var marked = widths.Where(width => width >= options.NarrowestLane && width < options.NarrowestTwoLanes).Median();
        var lanes = Followed(strips.SelectMany(strip => Divided(strip, double.IsNaN(marked) ? options.UsualWidth : marked)));
        return lanes.FindAll(lane => lane.Count >= Math.Min(options.ShortestLane, _cuts.Length / 2));
    }

    private static Cut CutAt(CarriagewayEdge edge, int i) => new(edge.Offsets[i], edge.Types[i] != EdgeType.Hidden);

    private bool IsInside(int i, double offset, double margin = LaneLine.DoubleLineSpacing) =>
        (uint)i < _cuts.Length && offset > right.Offsets[i] + margin && offset < left.Offsets[i] - margin;

    /// <summary>Where a lane is gained or lost, its line stops short of the taper, but the lane beside it goes straight on.</summary>
    private void CarryOn(int from, double offset, int direction)
    {
        if (!IsInside(from, offset))
        {
            return;
        }

        var guide = Guide(from, Math.Clamp(from + direction * (int)options.LongestTaper / 3, 0, _cuts.Length - 1));
        for (var i = from + direction; Math.Abs(i - from) <= options.LongestTaper && (uint)i < _cuts.Length; i += direction)
        {
            var carried = offset + guide.Offsets[i] - guide.Offsets[from];
            bool Crowds(Cut cut) => IsInside(i, cut.Offset) && Math.Abs(cut.Offset - carried) < options.NarrowestLane;
            if (!IsInside(i, carried, margin: 0) || _cuts[i].Exists(Crowds))
            {
                break;
            }

            _cuts[i].Add(new(carried, false));
        }
    }

    /// <summary>The edge that a line runs on beside: the one that keeps its distance to the other lines, or else to the vehicle.</summary>
    private CarriagewayEdge Guide(int from, int ahead)
    {
        double Shift(CarriagewayEdge edge) => edge.Offsets[ahead] - edge.Offsets[from];
        int Companions(CarriagewayEdge edge) =>
            _cuts[from].Count(here => _cuts[ahead].Exists(there => Math.Abs(there.Offset - here.Offset - Shift(edge)) < Parallel));
        return new[] { right, left }.OrderByDescending(Companions).ThenBy(edge => Math.Abs(Shift(edge))).First();
    }

    private IEnumerable<Strip> StripsAt(List<Cut> cuts, int i)
    {
        var sorted = cuts.OrderBy(cut => cut.Offset).ToList();
        return sorted.Zip(sorted.Skip(1), (a, b) => new Strip(first + i, new(a.Offset, b.Offset), a.Seen && b.Seen));
    }

    /// <summary>No lane if the strip is too narrow, and several inferred ones if it is too wide for one.</summary>
    private IEnumerable<Strip> Divided(Strip strip, double usualWidth)
    {
        var width = strip.Offsets.Length;
        var count = width < options.NarrowestLane ? 0
            : width < options.NarrowestTwoLanes ? 1
            : Math.Max(2, (int)(width / usualWidth + 0.2));
        double Side(int lane) => strip.Offsets.Start + width * lane / count;
        return Enumerable.Range(0, count).Select(i => new Strip(strip.Station, new(Side(i), Side(i + 1)), strip.Bounded && count == 1));
    }

    private List<List<Strip>> Followed(IEnumerable<Strip> strips)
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

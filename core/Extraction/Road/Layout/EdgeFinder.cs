using InfraTwin.Assets.Roads;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Road.Surface;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Layout;

/// <summary>
/// Finds the carriageway's edges. The outermost line is the edge, unless a lane lies beyond it; then, and where there is
/// no line, the pavement's limit is. Index i stands for the station i metres after the surface's first.
/// </summary>
internal sealed class EdgeFinder(RoadSurface surface, StationIndex<LaneLine> lines, Drift drift, LaneOptions options)
{
    private const int Reach = PavementLimit.Reach;
    private const double SmoothingScale = 1;

    // Metres sideways from one station to the next, beyond which the edge has changed to another line.
    private const double Jump = 0.25;

    // Metres of pavement that lie beyond the middle of any edge.
    private const double Margin = 0.1;

    private readonly PavementLimit _right = PavementLimit.Find(surface, drift, Side.Right);
    private readonly PavementLimit _left = PavementLimit.Find(surface, drift, Side.Left);

    // With their fringes, in which a slanting scanner sees only part of the road's width.
    private readonly StationIndex<Interval> _gaps = new(
        Runs.Where(surface.First, surface.Count, station => surface.RowAt(station) is null).Where(gap => gap.Length >= Reach / 3),
        gap => gap.Widened(Reach / 2));

    public CarriagewayEdge Find(Side side)
    {
        var limit = LimitOn(side);
        // A stretch without points has no vote, and takes after its ends.
        var votes = Enumerable.Range(0, surface.Count).Select(i => !IsSurveyed(i) ? double.NaN : IsPainted(i, side) ? 1 : 0).ToArray();
        var painted = Array.ConvertAll(Smoothing.FillGaps(Statistics.RunningQuantile(votes, Reach, 0.5)), share => share >= 0.5);
        var (offsets, types, measured) = (limit.Offsets.ToArray(), limit.Types.ToArray(), limit.Measured.ToArray());
        foreach (var i in Enumerable.Range(0, surface.Count).Where(i => painted[i]))
        {
            var line = Outermost(i, side);
            offsets[i] = line is null ? double.NaN : OffsetOf(line, i);
            measured[i] = line?.IsSeenAt(surface.First + i) ?? false;
            types[i] = EdgeType.Paint;
        }

        var surveyed = Enumerable.Range(0, surface.Count).ToLookup(IsSurveyed);
        foreach (var i in surveyed[true].Any(i => !double.IsNaN(offsets[i])) ? surveyed[false] : [])
        {
            (offsets[i], types[i], measured[i]) = (double.NaN, EdgeType.Hidden, false);
        }

        // Where one boundary hands over to another, the edge eases across.
        bool HandsOver(int i) => painted[i] != painted[i - 1] || Math.Abs(offsets[i] - offsets[i - 1]) > Jump;
        foreach (var i in Enumerable.Range(1, surface.Count - 1).Where(HandsOver).ToList())
        {
            var eased = Math.Max(1, i - Reach)..Math.Min(surface.Count - 1, i + Reach);
            offsets.AsSpan(eased).Fill(double.NaN);
            measured.AsSpan(eased).Clear();
        }

        offsets = drift.Smooth(surface.First, offsets, SmoothingScale);
        var pavement = limit.Offsets.Zip(offsets, (paved, edge) => edge + (int)side * Math.Max(Margin, (paved - edge) * (int)side));
        return new(side, offsets, [.. pavement], types, measured);
    }

    /// <summary>A hard shoulder is as wide as a lane. It lies beyond a solid line, on a road whose other edge is painted too.</summary>
    private bool IsPainted(int i, Side side)
    {
        var other = side == Side.Left ? Side.Right : Side.Left;
        bool MayBeEdge(Side of) => Outermost(i, of) is { } line && (line.IsSolid || !HasLaneBeyond(line, i, of));
        return Outermost(i, side) is { } outer && (!HasLaneBeyond(outer, i, side) || outer.IsSolid && MayBeEdge(other));
    }

    private bool HasLaneBeyond(LaneLine line, int i, Side side) =>
        (LimitOn(side).Offsets[i] - OffsetOf(line, i)) * (int)side >= options.NarrowestLane + 2 * Margin;

    private LaneLine? Outermost(int i, Side side) =>
        lines.At(surface.First + i).Where(line => OffsetOf(line, i) * (int)side > 0).MaxBy(line => OffsetOf(line, i) * (int)side);

    private bool IsSurveyed(int i) => !_gaps.At(surface.First + i).Any();

    private double OffsetOf(LaneLine line, int i) => line.Line.OffsetAt(surface.First + i);

    private PavementLimit LimitOn(Side side) => side == Side.Left ? _left : _right;
}

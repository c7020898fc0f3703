using InfraTwin.Assets.Roads;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Road.Surface;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Layout;

/// <summary>One side of the road at each whole station of the surface. Offsets are metres left of the route.</summary>
/// <param name="Side">Which.</param>
/// <param name="Offsets">Of the carriageway's edge.</param>
/// <param name="PavementOffsets">Of the pavement's edge, which is never inside the carriageway's.</param>
/// <param name="Types">What bounds the carriageway.</param>
/// <param name="Measured">Whether that was seen at this station, rather than bridged.</param>
internal sealed record CarriagewayEdge(Side Side, double[] Offsets, double[] PavementOffsets, EdgeType[] Types, bool[] Measured)
{
    private const int Reach = PavementLimit.Reach;
    private const double SmoothingScale = 1;

    // Metres sideways from one station to the next, beyond which the edge has changed to another line.
    private const double Jump = 0.25;

    /// <summary>The outermost line is the edge, unless a lane lies beyond it; then, and with no line, the pavement's limit is.</summary>
    public static (CarriagewayEdge Right, CarriagewayEdge Left) Find(RoadSurface surface, StationIndex<LaneLine> lines, Drift drift, LaneOptions options)
    {
        var limits = new[] { Side.Right, Side.Left }.ToDictionary(side => side, side => PavementLimit.Find(surface, drift, side));

        LaneLine? Outermost(int i, Side side) => lines.At(surface.First + i)
            .Where(line => line.Line.OffsetAt(surface.First + i) * (int)side > 0)
            .MaxBy(line => line.Line.OffsetAt(surface.First + i) * (int)side);
        bool HasRoomBeyond(LaneLine line, int i, Side side) =>
            (limits[side].Offsets[i] - line.Line.OffsetAt(surface.First + i)) * (int)side >= options.NarrowestLane + 0.2;

        // A hard shoulder is as wide as a lane. It lies beyond a solid line, on a road whose other edge is painted too.
        bool IsEdge(int i, Side side, Side other) => Outermost(i, side) is { } line
            && (!HasRoomBeyond(line, i, side) || line.IsSolid && Outermost(i, other) is { } opposite && (opposite.IsSolid || !HasRoomBeyond(opposite, i, other)));

        CarriagewayEdge Trace(Side side, Side other)
        {
            var painted = Statistics.RunningQuantile([.. Enumerable.Range(0, surface.Count).Select(i => IsEdge(i, side, other) ? 1.0 : 0)], Reach, 0.5);
            var (offsets, types, measured) = (new double[surface.Count], new EdgeType[surface.Count], new bool[surface.Count]);
            for (var i = 0; i < surface.Count; i++)
            {
                (offsets[i], types[i], measured[i]) = painted[i] < 0.5 ? (limits[side].Offsets[i], limits[side].Types[i], limits[side].Measured[i])
                    : Outermost(i, side) is { } line ? (line.Line.OffsetAt(surface.First + i), EdgeType.Paint, line.IsSeenAt(surface.First + i))
                    : (double.NaN, EdgeType.Paint, false);
            }

            // Where one boundary hands over to another, the edge eases across.
            foreach (var i in Enumerable.Range(1, surface.Count - 1).Where(i => Math.Abs(offsets[i] - offsets[i - 1]) > Jump || (painted[i] < 0.5) != (painted[i - 1] < 0.5)).ToList())
            {
                var eased = Math.Max(1, i - Reach)..Math.Min(surface.Count - 1, i + Reach);
                offsets.AsSpan(eased).Fill(double.NaN);
                measured.AsSpan(eased).Clear();
            }

            offsets = drift.Smooth(surface.First, offsets, SmoothingScale);
            double Outer(double limit, int i) => side == Side.Left ? Math.Max(limit, offsets[i] + 0.1) : Math.Min(limit, offsets[i] - 0.1);
            return new(side, offsets, [.. limits[side].Offsets.Select(Outer)], types, measured);
        }

        return (Trace(Side.Right, Side.Left), Trace(Side.Left, Side.Right));
    }
}

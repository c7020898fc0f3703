using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Layout;

/// <summary>Puts a person's edges in place of those that were found, before lanes, surface and alignment follow from them.</summary>
internal static class DrawnEdges
{
    // Metres over which the edge that was found eases into the drawn one.
    private const int Easing = 10;

    /// <param name="route">The survey's.</param>
    /// <param name="first">The station of the edges' first entries.</param>
    /// <param name="edges">Changed in place.</param>
    /// <param name="corrections">Of any type. A later one overrules an earlier.</param>
    public static void Apply(Route route, int first, CarriagewayEdge[] edges, IEnumerable<Correction> corrections)
    {
        foreach (var correction in corrections.Where(correction => correction.Type == CorrectionType.Edge))
        {
            var index = new RouteIndex(route, Corridor.Ground.HalfWidth);
            var places = correction.Points.Where(point => index.Passes(point.Plan).Length > 0)
                .Select(point => index.Passes(point.Plan).Select(pass => route.Locate(point.Plan, pass)).MinBy(at => Math.Abs(at.Offset)))
                .Select(place => new Vec2(place.Station - first, place.Offset))
                .ToList();
            if (places.Count > 1)
            {
                // A survey in the other direction has the edge on its other side.
                var isSameWay = places[^1].X > places[0].X;
                Apply(edges.Single(edge => edge.Side == correction.Side == isSameWay), [.. places.OrderBy(place => place.X)]);
            }
        }
    }

    private static void Apply(CarriagewayEdge edge, Vec2[] drawn)
    {
        var (from, to) = (Math.Max(0, (int)Math.Round(drawn[0].X)), Math.Min(edge.Offsets.Length - 1, (int)Math.Round(drawn[^1].X)));
        var found = edge.Offsets.ToArray();
        for (var i = Math.Max(0, from - Easing); from <= to && i <= Math.Min(found.Length - 1, to + Easing); i++)
        {
            var nearest = Math.Clamp(i, from, to);
            var shift = (drawn.At(nearest) - found[nearest]) * (1 + Math.Cos(Math.PI * (i - nearest) / Easing)) / 2;
            if (i == nearest || edge.Types[i] != EdgeType.Drawn)
            {
                edge.Offsets[i] += shift;
                edge.PavementOffsets[i] += (int)edge.Side * Math.Max(0, (edge.Offsets[i] - edge.PavementOffsets[i]) * (int)edge.Side + 0.1);
                (edge.Types[i], edge.Measured[i]) = i == nearest ? (EdgeType.Drawn, true) : (edge.Types[i], edge.Measured[i]);
            }
        }
    }
}

using InfraTwin.Assessment.Enrichment.Rules;
using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Geometry;

namespace InfraTwin.Assessment.Enrichment;

/// <summary>An inferred bearing, and the two parts that it joins.</summary>
internal sealed record Borne(Element Bearing, Part Upper, Part Lower);

/// <summary>Infers bearings where the superstructure hangs over a support with nothing between. Only their height is measured.</summary>
internal static class Bearings
{
    /// <summary>Of a usual pad, in metres.</summary>
    public const double Side = 0.4;

    // Metres: the least gap between drawn parts and between scanned ones, and the widest seat with one bearing.
    private const double Drawn = 0.03, Scanned = 0.06, WidestForOne = 2.5;

    /// <summary>A bearing's id is made of those of the two parts, so it lasts as long as they do.</summary>
    public static IEnumerable<Borne> Infer(Structure structure, IEnumerable<BearingRule> rules)
    {
        static string Number(Part part) => part.Element.Id.Replace("element-", "");
        var seats =
            from rule in rules
            let lowers = rule.On(structure)
            from upper in rule.Matches(structure)
            from seat in upper.Seats
            where lowers[seat.Lower.Index] && !IsFilled(upper, seat)
                && seat.Gap > ((upper.Element.Fit ?? seat.Lower.Element.Fit) is null ? Drawn : Scanned)
            select (rule, upper, seat);
        foreach (var (rule, upper, seat) in seats.DistinctBy(each => each.seat))
        {
            var ahead = Vec2.FromAngle(structure.Axis.DirectionAt(seat.Lower.Box.Centre.X));
            foreach (var (i, foot) in Places(seat, ahead.Left).Index())
            {
                var pad = new Extrusion(foot, ahead.WithZ(0), ahead.Left.WithZ(0), Polygon.Rectangle(Side, Side), Vec3.Up * seat.Gap);
                var id = $"{Element.InferredBearing}{Number(upper)}.{Number(seat.Lower)}.{i + 1}";
                var role = new Role { ObjectType = "BEARING", Support = seat.Lower.Support, Rules = [rule.Name] };
                var bearing = new Element(id, ElementType.Bearing, pad.ToMesh(), default, Source.Inferred, 0.5);
                yield return new(bearing with { Extrusion = pad, Role = role }, upper, seat.Lower);
            }
        }
    }

    /// <summary>Whether a third part stands in the gap.</summary>
    public static bool IsFilled(Part upper, Seat seat) => upper.On.Any(between => between.On.Contains(seat.Lower));

    /// <summary>One in the middle of a narrow seat, and two towards the ends of a wide one, from west to east.</summary>
    private static IEnumerable<Vec3> Places(Seat seat, Vec2 left)
    {
        var (across, centre) = (Footprint.Extent([.. seat.Points.Select(point => point.Plan)], left), seat.Centre);
        return seat.Points.GroupBy(point => across.Length > WidestForOne && (point - centre).Plan.Dot(left) > 0)
            .Select(half => (seat with { Points = [.. half] }).Centre)
            .OrderBy(place => place.X + place.Y / 3);
    }
}

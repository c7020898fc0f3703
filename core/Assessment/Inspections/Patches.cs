using InfraTwin.Assets.Inspections;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Assessment.Inspections;

/// <summary>Gives a finding that has only a position a piece of its element's surface to stand for it.</summary>
internal static class Patches
{
    // Metres: the side if nothing was measured; one that can still be seen; and the deepest that it follows a curved face.
    private const double UsualSide = 0.2, LeastSide = 0.02, GreatestSide = 100, Deepest = 0.3;

    // Square metres. Smaller triangles would collapse in the stored form.
    private const double LeastArea = 1e-6;

    /// <summary>A rectangle along the element's axis, or at the finding's direction to that, cut to the faces that look its way.</summary>
    /// <param name="sighting">With a centre on the surface.</param>
    /// <param name="surface">Its element's. An object without one gets the flat rectangle.</param>
    public static TriangleMesh Of(Sighting sighting, IReadOnlyList<Triangle> surface)
    {
        var (centre, normal, half) = (sighting.Centre!.Value, sighting.Normal ?? Vec3.Up, Size(sighting) * 0.5);
        var axis = Moments.Of(surface.SelectMany(face => new[] { face.A - centre, face.B - centre, face.C - centre })).LongestAxis();
        var (along, turn) = (Affine.Frame(centre, normal, axis), Vec2.FromAngle(sighting.Number(Measures.Direction) ?? 0));
        var frame = Affine.Frame(centre, normal, along.Direction(turn.WithZ(0)));
        var depth = Math.Min(Deepest, Math.Max(half.X, half.Y));
        (Vec3 Out, double Limit)[] sides =
            [.. new[] { (frame.X, half.X), (frame.Y, half.Y), (frame.Z, depth) }.SelectMany(s => new[] { s, (s.Item1 * -1, s.Item2) })];
        var patch = surface.Where(face => face.Normal.Dot(normal) > 0.1)
            .Select(face =>
                sides.Aggregate(new[] { face.A, face.B, face.C }, (ring, side) => Cut(ring, p => (p - centre).Dot(side.Out) - side.Limit)))
            .SelectMany(ring => ring.Skip(1).Zip(ring.Skip(2), (b, c) => new Triangle(ring[0], b, c)))
            .Where(piece => piece.Area > LeastArea)
            .Welded();
        return patch.Corners is []
            ? new([.. Polygon.Rectangle(2 * half.X, 2 * half.Y).Select(c => frame.Point(c.WithZ(0)))], [0, 1, 2, 0, 2, 3])
            : patch;
    }

    private static Vec2 Size(Sighting sighting)
    {
        double? Given(string name) => sighting.Number(name) is > 0 and var value ? value : null;
        var (area, diameter) = (Given(Measures.Area), Given(Measures.Diameter));
        var width = Given(Measures.Width) ?? (sighting.Type == DefectType.Crack ? LeastSide : null);
        var length = Given(Measures.Length) ?? area / width ?? (area is { } a ? Math.Sqrt(a) : diameter ?? Math.Max(width ?? 0, UsualSide));
        return new(
            Math.Clamp(length, LeastSide, GreatestSide),
            Math.Clamp(width ?? area / length ?? diameter ?? UsualSide, LeastSide, GreatestSide));
    }

    /// <summary>The part of a convex ring that is not beyond a plane.</summary>
    private static Vec3[] Cut(Vec3[] ring, Func<Vec3, double> beyond) =>
    [
        .. ring.SelectMany(IEnumerable<Vec3> (from, i) =>
        {
            var to = ring[(i + 1) % ring.Length];
            var (a, b) = (beyond(from), beyond(to));
            return [.. a <= 0 ? [from] : Array.Empty<Vec3>(), .. a * b < 0 ? [Vec3.Lerp(from, to, a / (a - b))] : Array.Empty<Vec3>()];
        }),
    ];
}

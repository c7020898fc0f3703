using InfraTwin.Assets.Bridges;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Extraction.Concrete.Fitting;

/// <summary>An element as it was fitted, in metres from the cloud's origin.</summary>
internal sealed record Piece(ElementType Type, TriangleMesh Mesh, Profile? Profile, Extrusion? Extrusion)
{
    // Metres by which a corner may be moved to make a prism.
    private const double Tolerance = 0.004;

    /// <summary>What was not seen and had to be assumed, as a sentence.</summary>
    public string? Doubt { get; init; }

    public static Piece Of(ElementType type, Extrusion prism, Profile? profile) => new(type, prism.ToMesh(), profile, prism);

    /// <summary>
    /// The solid through plane rings, as in <see cref="TriangleMesh.Loft"/>. It keeps those that it needs, and may be a prism.
    /// </summary>
    public static Piece Through(ElementType type, IReadOnlyList<Vec3[]> rings, Profile? profile)
    {
        List<Vec3[]> kept = [rings[0], .. Needed(rings, 0, rings.Count - 1)];
        static Vec3 Middle(Vec3[] ring) => Moments.Of(ring).Mean;
        var (origin, sweep) = (Middle(kept[0]), Middle(kept[^1]) - Middle(kept[0]));
        var ring = kept[0].Zip(kept[^1], (first, last) => (first + last - sweep) / 2 - origin).ToArray();
        var normal = ring.Select((corner, i) => corner.Cross(ring[(i + 1) % ring.Length])).Aggregate((a, b) => a + b).Unit;
        ring = Array.ConvertAll(ring, corner => corner - normal * corner.Dot(normal));
        if (kept.Count > 2 || kept[0].Zip(ring).Any(pair => (pair.First - origin - pair.Second).Length > Tolerance))
        {
            return new(type, TriangleMesh.Loft(kept), profile, null);
        }

        var x = (Math.Abs(normal.Z) > 0.7 ? ring[1] - ring[0] : Vec3.Up.Cross(normal)).Unit;
        var y = normal.Cross(x);
        return Of(type, new(origin, x, y, Array.ConvertAll(ring, corner => new Vec2(corner.Dot(x), corner.Dot(y))), sweep), profile);
    }

    public static Profile Section(string shape, params (string Name, double Value)[] parameters) =>
        new(shape, parameters.ToDictionary(each => each.Name, each => Math.Round(each.Value, 3)));

    /// <summary>With the overall size of an outline.</summary>
    public static Profile Section(string shape, Vec2[] outline)
    {
        var size = Box.Around(outline.Select(corner => corner.WithZ(0))).Size;
        return Section(shape, ("Width", size.X), ("Depth", size.Y));
    }

    /// <summary>Douglas and Peucker's method, on all corners at once; without the first ring.</summary>
    private static IEnumerable<Vec3[]> Needed(IReadOnlyList<Vec3[]> rings, int first, int last)
    {
        double Away(int i) => rings[i].Select((corner, n) => new Segment(rings[first][n], rings[last][n]).DistanceTo(corner)).Max();
        return last - first > 1 && Enumerable.Range(first + 1, last - first - 1).MaxBy(Away) is var worst && Away(worst) > 1.5 * Tolerance
            ? [.. Needed(rings, first, worst), .. Needed(rings, worst, last)]
            : [rings[last]];
    }
}

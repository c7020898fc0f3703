using InfraTwin.Assets.Inspections;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Extraction.Damage.Surfaces;

/// <summary>An element's sizes as calipers would take them, between faces that lie opposite, as designed and as built.</summary>
internal static class Dimensions
{
    // The cosine of 15 degrees, which allows for a taper.
    private const double Opposite = 0.966;

    /// <summary>The greatest each way. Its width is across its largest upright face.</summary>
    public static List<Dimension> Of(AsBuilt element)
    {
        var (design, faces) = (new TriangleTree(element.Design.Triangles()), element.Faces);
        var calipers = (
            from face in faces.Members.Index().OrderByDescending(face => face.Item.Sum(triangle => design[triangle].Area)).Take(40)
            let spacing = Math.Sqrt(face.Item.Sum(triangle => design[triangle].Area) / 24)
            from triangle in face.Item.Where((_, i) => i % (face.Item.Count / 48 + 1) == 0)
            from sample in design[triangle].Samples(spacing)
            let inward = design[triangle].Normal * -1
            let far = design.Cast(sample.Point + inward * 1e-4, inward)
            where far is { } hit && design[hit.Triangle].Normal.Dot(inward) > Opposite
            let built = Height(element, triangle, sample.Point, inward * -1) + Height(element, far!.Value.Triangle, far.Value.Point, inward)
            group (Inward: inward, Design: far!.Value.Distance + 1e-4, Gain: built) by (
                Near: face.Index,
                Far: faces.Of[far!.Value.Triangle])
        ).ToList();
        var across = calipers.Select(pair => pair.First().Inward).FirstOrDefault(inward => Math.Abs(inward.Z) < 0.7);
        return
        [
            .. calipers
                .Select(pair =>
                    (Inward: pair.First().Inward, pair.Key, Size: pair.Average(each => each.Design), Gain: pair.Average(each => each.Gain)))
                .Select(each => new Dimension(
                    each.Key.Near == each.Key.Far ? "diameter"
                        : Math.Abs(each.Inward.Z) >= 0.7 ? "height"
                        : Math.Abs(each.Inward.Dot(across)) > 0.7 ? "width"
                        : "length",
                    Math.Round(each.Size, 4),
                    element.IsSeen[each.Key.Near] && element.IsSeen[each.Key.Far] ? Math.Round(each.Size + each.Gain, 4) : null))
                .GroupBy(dimension => dimension.Name, (_, alike) => alike.MaxBy(dimension => dimension.Design)!)
                .OrderBy(dimension => dimension.Name, StringComparer.Ordinal),
        ];
    }

    /// <summary>The one move that best explains how its seen faces have moved.</summary>
    public static Vec3 Shift(AsBuilt element)
    {
        var (squares, design) = (new LeastSquares(3), element.Design.Triangles().ToList());
        foreach (var face in element.Faces.Members.Where((_, face) => element.IsSeen[face]))
        {
            // Opposite faces count alike, so that a wider element has not also moved.
            var area = face.Sum(triangle => design[triangle].Area);
            foreach (var (triangle, built) in face.Select(i => (design[i], element.Surface.Tree[i])))
            {
                var normal = triangle.Normal;
                squares.Add([normal.X, normal.Y, normal.Z], (built.Centre - triangle.Centre).Dot(normal), 100 * triangle.Area / area);
            }
        }

        return squares.Solve(0.1, 0.1, 0.1) is [var x, var y, var z] ? new(x, y, z) : default;
    }

    private static double Height(AsBuilt element, int triangle, Vec3 point, Vec3 outward) =>
        element.Surface.Normal(triangle) is var normal ? (element.Surface.Tree[triangle].A - point).Dot(normal) / outward.Dot(normal) : 0;
}

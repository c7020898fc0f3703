using InfraTwin.Geometry;

namespace InfraTwin.Simulation;

/// <param name="Reflectance">From 0 to 1, by the surface's own coordinates.</param>
/// <param name="Roughness">The standard deviation of its relief, in metres.</param>
internal sealed record Material(Func<Vec2, double> Reflectance, double Roughness)
{
    public static Material Plain(double reflectance, double roughness = 0) => new(_ => reflectance, roughness);
}

/// <summary>A point in space, with its coordinates on the surface that it belongs to.</summary>
internal readonly record struct Vertex(Vec3 Position, Vec2 OnSurface = default);

internal sealed record Facet(Vertex A, Vertex B, Vertex C, Material Material);

/// <summary>Collects the triangles of a scene.</summary>
internal sealed class Mesh
{
    public List<Facet> Facets { get; } = [];

    /// <summary>Joins successive outlines, which have equally many vertices. Band i lies between vertices i and i + 1.</summary>
    public void Loft(IEnumerable<Vertex[]> outlines, Func<int, Material> bands)
    {
        Vertex[]? last = null;
        foreach (var next in outlines)
        {
            for (var i = 0; last is not null && i + 1 < next.Length; i++)
            {
                Facets.Add(new(last[i], next[i], next[i + 1], bands(i)));
                Facets.Add(new(last[i], next[i + 1], last[i + 1], bands(i)));
            }

            last = next;
        }
    }

    /// <summary>A closed upright prism over the corners of its base.</summary>
    public void Prism(Vec3[] corners, double height, Material material)
    {
        var middle = corners.Aggregate((a, b) => a + b) / corners.Length;
        Vertex[] Ring(double up, double size) =>
            [.. corners.Append(corners[0]).Select(corner => new Vertex(Vec3.Lerp(middle, corner, size) + Vec3.Up * up))];
        Loft([Ring(0, 0), Ring(0, 1), Ring(height, 1), Ring(height, 0)], _ => material);
    }
}

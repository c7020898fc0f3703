using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Extraction.Damage;

/// <summary>An element as a scan is held against it, in the model's coordinates.</summary>
/// <param name="Id">Of the element.</param>
/// <param name="Name">For people.</param>
/// <param name="Mesh">Its surface.</param>
/// <param name="Stands">Whether it carries its load downward, as a pier or a wall does, rather than along its length.</param>
internal sealed record Subject(string Id, string Name, TriangleMesh Mesh, bool Stands)
{
    /// <summary>Less the slivers, whose normals mean nothing.</summary>
    public TriangleMesh Mesh { get; } = Mesh with
    {
        Corners = [.. Mesh.Corners.Chunk(3).Zip(Mesh.Triangles()).Where(each => each.Second.Area > 1e-9).SelectMany(each => each.First)],
    };

    public Box Bounds { get; } = Mesh.Bounds();

    /// <summary>Those of a bridge that have a surface. An inferred bearing's size is a guess, so it is none.</summary>
    public static List<Subject> Of(AssetModel model) =>
        [
            .. model
                .Bridge.Elements.Where(element => !element.Id.StartsWith(Element.InferredBearing, StringComparison.Ordinal))
                .Select(element => new Subject(
                    element.Id,
                    element.Title(),
                    element.Mesh,
                    element.Type
                        is ElementType.Pier
                            or ElementType.Abutment
                            or ElementType.WingWall
                            or ElementType.Bearing
                            or ElementType.Footing))
                .Where(subject => subject.Mesh.Corners.Length > 0),
        ];

    /// <summary>Square to its cross-sections.</summary>
    public Vec3 Axis()
    {
        var (centre, spacing) = (Bounds.Centre, Math.Sqrt(Mesh.Area() / 2000));
        return Stands
            ? Vec3.Up
            : Moments.Of(Mesh.Triangles().SelectMany(t => t.Samples(spacing)).Select(sample => sample.Point - centre)).LongestAxis();
    }
}

using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Products;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Inspections;

/// <summary>How a defect is drawn, in a model and in a picture.</summary>
internal static class DefectShapes
{
    // Metres. A patch stands off its surface, or the two would flicker; a crack is drawn wide enough to be seen.
    private const double Lift = 0.003, LineRadius = 0.004, MarkerRadius = 0.06;

    public static Finish Finish { get; } = new("Defect", 0.84, 0.16, 0.37);

    /// <summary>Its lost material or its patch, and its lines; or else a marker. None if it has no place.</summary>
    public static List<TriangleMesh> Meshes(this Sighting sighting)
    {
        List<TriangleMesh> meshes =
        [
            .. sighting.Shape is { Corners: [_, ..] } shape
                ? [sighting.Cutter is null ? Lifted(shape) : shape]
                : Array.Empty<TriangleMesh>(),
            .. sighting.Lines.Select(Cord).OfType<TriangleMesh>(),
        ];
        return meshes is [] && sighting.Centre is { } centre ? [Marker(centre)] : meshes;
    }

    /// <summary>With its vertices in their order, so that texture coordinates still fit.</summary>
    public static TriangleMesh Lifted(TriangleMesh patch)
    {
        var normals = new Vec3[patch.Vertices.Length];
        foreach (var (corners, triangle) in patch.Corners.Chunk(3).Zip(patch.Triangles()).Where(each => each.Second.Area > 0))
        {
            Array.ForEach(corners, corner => normals[corner] += triangle.Normal * triangle.Area);
        }

        return patch with { Vertices = [.. patch.Vertices.Zip(normals, (at, way) => way.Length > 0 ? at + way.Unit * Lift : at)] };
    }

    /// <summary>A closed tube of three sides, which shows from wherever the surface does. Null if the line has no length.</summary>
    private static TriangleMesh? Cord(Vec3[] line)
    {
        var (points, side) = (Polyline.Simplified([.. line.Distinct()], LineRadius / 2), (Vec3?)null);
        return points.Count < 2 ? null : TriangleMesh.Loft([.. points.Select((point, i) =>
        {
            // Each ring starts from the last one's side, so that the tube does not twist.
            var frame = Affine.Frame(point, points[Math.Min(i + 1, points.Count - 1)] - points[Math.Max(i - 1, 0)], side);
            side = frame.X;
            return Ring(frame, LineRadius, 3);
        })]);
    }

    /// <summary>An octahedron.</summary>
    private static TriangleMesh Marker(Vec3 centre) => new(
        [
            .. Ring(Affine.Identity with { Origin = centre }, MarkerRadius, 4),
            centre + Vec3.Up * MarkerRadius,
            centre - Vec3.Up * MarkerRadius,
        ],
        [.. Enumerable.Range(0, 4).SelectMany(i => new[] { i, (i + 1) % 4, 4, (i + 1) % 4, i, 5 })]);

    private static Vec3[] Ring(Affine frame, double radius, int corners) =>
        [.. Enumerable.Range(0, corners).Select(i => frame.Point((Vec2.FromAngle(Math.Tau * i / corners) * radius).WithZ(0)))];
}

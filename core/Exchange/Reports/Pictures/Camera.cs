using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Reports.Pictures;

/// <summary>A parallel projection. It sees what lies within its depths, which are metres ahead of its origin.</summary>
/// <param name="Origin">On the map; it lands on the picture's top left corner.</param>
/// <param name="Right">A unit vector.</param>
/// <param name="Down">A unit vector square to that.</param>
/// <param name="Scale">Pixels a metre.</param>
/// <param name="Width">In pixels.</param>
/// <param name="Height">In pixels.</param>
internal sealed record Camera(Vec3 Origin, Vec3 Right, Vec3 Down, double Scale, int Width, int Height)
{
    // Pixels, which leave room for labels.
    private const int Margin = 28;

    public Interval Depths { get; init; } = new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Through a point, with a heading in plan, and tilted by radians: down if they are positive.</summary>
    public static Camera Looking(Vec3 origin, Vec2 heading, double tilt)
    {
        var right = heading.Left.WithZ(0) * -1;
        return new(origin, right, (heading * Math.Cos(tilt)).WithZ(-Math.Sin(tilt)).Cross(right), 1, 0, 0);
    }

    /// <summary>The same view, moved and scaled so that what it sees of the meshes fills a picture of that width or that height.</summary>
    public Camera Framing(IEnumerable<TriangleMesh> meshes, int width, int greatestHeight)
    {
        var metres = this with { Scale = 1 };
        var box = Box.Around(meshes.SelectMany(metres.Visible).DefaultIfEmpty());
        var scale = Math.Min((width - 2 * Margin) / (box.Size.X + 0.01), (greatestHeight - 2 * Margin) / (box.Size.Y + 0.01));
        var height = (int)Math.Ceiling(box.Size.Y * scale) + 2 * Margin;
        var corner = Origin + Right * (box.Centre.X - width / scale / 2) + Down * (box.Centre.Y - height / scale / 2);
        return this with { Origin = corner, Scale = scale, Width = width, Height = height };
    }

    /// <summary>X and Y are pixels, and Z is the depth in metres.</summary>
    public Vec3 Project(Vec3 point)
    {
        var away = point - Origin;
        return new(away.Dot(Right) * Scale, away.Dot(Down) * Scale, away.Dot(Right.Cross(Down)));
    }

    public Vec3 Unproject(Vec3 pixel) => Origin + (Right * pixel.X + Down * pixel.Y) / Scale + Right.Cross(Down) * pixel.Z;

    /// <summary>The projected vertices within the depths, and the places where edges leave those.</summary>
    private IEnumerable<Vec3> Visible(TriangleMesh mesh)
    {
        var points = Array.ConvertAll(mesh.Vertices, Project);
        var crossings =
            from limit in new[] { Depths.Start, Depths.End }.Where(double.IsFinite)
            from i in Enumerable.Range(0, mesh.Corners.Length)
            let edge = (From: points[mesh.Corners[i]], To: points[mesh.Corners[i - i % 3 + (i + 1) % 3]])
            where edge.From.Z < limit != edge.To.Z < limit
            select Vec3.Lerp(edge.From, edge.To, (limit - edge.From.Z) / (edge.To.Z - edge.From.Z));
        return points.Where(point => Depths.Contains(point.Z)).Concat(crossings);
    }
}

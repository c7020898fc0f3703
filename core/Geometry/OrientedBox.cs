namespace InfraTwin.Geometry;

/// <summary>A box at any angle: its centre, and three vectors from there to the middles of its faces.</summary>
internal readonly record struct OrientedBox(Vec3 Centre, Vec3 A, Vec3 B, Vec3 C)
{
    /// <param name="axis">Through its middle.</param>
    /// <param name="x">A unit vector square to that.</param>
    /// <param name="size">Along x, and square to both.</param>
    public static OrientedBox Around(Segment axis, Vec3 x, Vec2 size) =>
        new(axis.Middle, (axis.End - axis.Start) / 2, x * (size.X / 2), axis.Direction.Cross(x) * (size.Y / 2));

    public bool Contains(Vec3 point)
    {
        var away = point - Centre;
        return Math.Abs(away.Dot(B)) <= B.Dot(B) && Math.Abs(away.Dot(C)) <= C.Dot(C) && Math.Abs(away.Dot(A)) <= A.Dot(A);
    }

    /// <summary>Two boxes are apart only if one of their faces' normals, or of the cross products of their edges, separates them.</summary>
    public bool Collides(OrientedBox other)
    {
        var (own, apart) = (this, other.Centre - Centre);
        Vec3[] mine = [A, B, C], theirs = [other.A, other.B, other.C];
        return !mine.Concat(theirs).Concat(mine.SelectMany(a => theirs.Select(b => a.Cross(b))))
            .Any(axis => Math.Abs(apart.Dot(axis)) > own.Reach(axis) + other.Reach(axis) + 1e-12);
    }

    public Box Bounds()
    {
        var half = new Vec3(Reach(new(1, 0, 0)), Reach(new(0, 1, 0)), Reach(Vec3.Up));
        return new(Centre - half, Centre + half);
    }

    private double Reach(Vec3 axis) => Math.Abs(A.Dot(axis)) + Math.Abs(B.Dot(axis)) + Math.Abs(C.Dot(axis));
}

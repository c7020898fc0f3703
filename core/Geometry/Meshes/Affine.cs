namespace InfraTwin.Geometry.Meshes;

/// <summary>A mapping of space, by where it takes the three axes and the origin. It may stretch and mirror.</summary>
internal readonly record struct Affine(Vec3 X, Vec3 Y, Vec3 Z, Vec3 Origin)
{
    public static Affine Identity { get; } = new(new(1, 0, 0), new(0, 1, 0), Vec3.Up, default);

    /// <summary>Negative if it mirrors.</summary>
    public double Determinant => X.Dot(Y.Cross(Z));

    /// <summary>A right-handed frame with its Z along one direction and its X as near as can be to another.</summary>
    public static Affine Frame(Vec3 origin, Vec3 z, Vec3? towardsX = null)
    {
        z = z.Unit;
        var x = new[] { towardsX?.Unit ?? default, Identity.X, Identity.Y }.Select(hint => hint - z * hint.Dot(z))
            .FirstOrDefault(across => across.Length > 1e-9).Unit;
        return new(x, z.Cross(x), z, origin);
    }

    /// <summary>See <see cref="ToNumbers"/>.</summary>
    public static Affine FromNumbers(double[] n) =>
        new(new(n[0], n[1], n[2]), new(n[3], n[4], n[5]), new(n[6], n[7], n[8]), new(n[9], n[10], n[11]));

    public static Affine Shift(Vec3 by) => Identity with { Origin = by };

    /// <summary>About the origin, counter-clockwise around a vector by as many radians as that is long, and then scaled.</summary>
    public static Affine Turn(Vec3 by, double scale = 1)
    {
        var (axis, (sin, cos)) = (by.Length > 0 ? by.Unit : Vec3.Up, Math.SinCos(by.Length));
        Vec3 Turned(Vec3 v) => (v * cos + axis.Cross(v) * sin + axis * (axis.Dot(v) * (1 - cos))) * scale;
        return new(Turned(Identity.X), Turned(Identity.Y), Turned(Identity.Z), default);
    }

    public Vec3 Direction(Vec3 local) => X * local.X + Y * local.Y + Z * local.Z;

    public Vec3 Point(Vec3 local) => Origin + Direction(local);

    public Vec3[] Points(Vec3[] local) => Array.ConvertAll(local, Point);

    /// <summary>Its outside stays outside.</summary>
    public TriangleMesh Mesh(TriangleMesh local) => (Determinant < 0 ? local.Reversed() : local).Moved(Point);

    /// <summary>The twelve, vector after vector.</summary>
    public double[] ToNumbers() => [.. new[] { X, Y, Z, Origin }.SelectMany(v => new[] { v.X, v.Y, v.Z })];

    public Affine Inverse()
    {
        var (a, b, c) = (Y.Cross(Z) / Determinant, Z.Cross(X) / Determinant, X.Cross(Y) / Determinant);
        var linear = new Affine(new(a.X, b.X, c.X), new(a.Y, b.Y, c.Y), new(a.Z, b.Z, c.Z), default);
        return linear with { Origin = linear.Direction(Origin) * -1 };
    }

    /// <summary>The inner one is applied first.</summary>
    public static Affine operator *(Affine outer, Affine inner) =>
        new(outer.Direction(inner.X), outer.Direction(inner.Y), outer.Direction(inner.Z), outer.Point(inner.Origin));
}

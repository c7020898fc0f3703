using System.Numerics;

namespace InfraTwin.Geometry.Meshes;

/// <summary>Whole numbers for the points in a box, fine enough that moving a point onto them is lost in any tolerance.</summary>
internal readonly struct Lattice(Box box)
{
    /// <summary>No coordinate is larger, which bounds the error of the doubles that most questions are settled by.</summary>
    public const double Reach = 1L << 33;

    private readonly double _step = Math.ScaleB(1 / Reach, Math.ILogB(box.Size.Length + 1e-9) + 1);

    public ExactPoint Snapped(Vec3 point)
    {
        var (x, y, z) = (point - box.Min) / _step;
        return ExactPoint.At(new(Math.Round(x), Math.Round(y), Math.Round(z))) with { Given = point };
    }

    public Vec3 Place(ExactPoint point) => point.Given ?? box.Min + point.Near * _step;
}

/// <summary>A point of a <see cref="Lattice"/>, or one made from such points without rounding: X, Y and Z over a positive W.</summary>
internal sealed record ExactPoint(BigInteger X, BigInteger Y, BigInteger Z, BigInteger W)
{
    /// <summary>To within a ten-thousandth of a step.</summary>
    public Vec3 Near { get; } = new Vec3((double)X, (double)Y, (double)Z) / (double)W;

    /// <summary>What was snapped to it, if anything.</summary>
    public Vec3? Given { get; init; }

    public static ExactPoint At(Vec3 whole) => new(new(whole.X), new(whole.Y), new(whole.Z), 1);

    /// <summary>Where a linear function is zero, from its values of opposite signs at two points.</summary>
    public static ExactPoint Between(ExactPoint a, BigInteger atA, ExactPoint b, BigInteger atB)
    {
        var (p, q) = (BigInteger.Abs(atB), BigInteger.Abs(atA));
        var (x, y, z, w) = (a.X * p + b.X * q, a.Y * p + b.Y * q, a.Z * p + b.Z * q, a.W * p + b.W * q);
        var common = new[] { x, y, z }.Aggregate(w, BigInteger.GreatestCommonDivisor);
        return new(x / common, y / common, z / common, w / common);
    }

    public static ExactPoint Inside(ExactPoint a, ExactPoint b, ExactPoint c) =>
        new(a.X + b.X + c.X, a.Y + b.Y + c.Y, a.Z + b.Z + c.Z, a.W + b.W + c.W);
}

/// <summary>A view against one of the axes (0 is X), or along it if the sense is -1.</summary>
internal readonly record struct View(int Axis, int Sense)
{
    /// <summary>The one in which a surface with this normal is largest, and counter-clockwise.</summary>
    public static View Facing(Vec3 normal)
    {
        var (x, y, z) = (Math.Abs(normal.X), Math.Abs(normal.Y), Math.Abs(normal.Z));
        var (axis, along) = x > y && x > z ? (0, normal.X) : y > z ? (1, normal.Y) : (2, normal.Z);
        return new(axis, along < 0 ? -1 : 1);
    }

    public Vec2 Flat(Vec3 p) => Axis switch { 0 => new(p.Y, p.Z * Sense), 1 => new(p.Z, p.X * Sense), _ => new(p.X, p.Y * Sense) };

    public Vec3 Raised(Vec2 p) =>
        Axis switch { 0 => new(0, p.X, p.Y * Sense), 1 => new(p.Y * Sense, 0, p.X), _ => new(p.X, p.Y * Sense, 0) };

    /// <summary>1 if the third point is left of the line through the first two, -1 if right, and 0 only if exactly on it.</summary>
    public int Turn(ExactPoint a, ExactPoint b, ExactPoint c)
    {
        var (u, v) = (Flat(b.Near - a.Near), Flat(c.Near - a.Near));
        var doubt = 1e-3 * (Math.Abs(u.X) + Math.Abs(u.Y) + Math.Abs(v.X) + Math.Abs(v.Y) + 1);
        return Math.Abs(u.Cross(v)) > doubt ? Math.Sign(u.Cross(v)) : Left(a, b, c).Sign;
    }

    /// <summary>The linear function of the third point whose sign is the turn.</summary>
    public BigInteger Left(ExactPoint a, ExactPoint b, ExactPoint c)
    {
        var ((ax, ay), (bx, by), (cx, cy)) = (Flat(a), Flat(b), Flat(c));
        return (cx * (ay * b.W - by * a.W) + cy * (bx * a.W - ax * b.W) + c.W * (ax * by - ay * bx)) * Sense;
    }

    private (BigInteger, BigInteger) Flat(ExactPoint p) => Axis switch { 0 => (p.Y, p.Z), 1 => (p.Z, p.X), _ => (p.X, p.Y) };
}

namespace InfraTwin.Geometry;

/// <summary>A point or direction in plan. X is east and Y is north; angles are radians, counter-clockwise from +X.</summary>
internal readonly record struct Vec2(double X, double Y)
{
    public double Length => Math.Sqrt(Dot(this));

    public double Angle => Math.Atan2(Y, X);

    public Vec2 Unit => this / Length;

    /// <summary>This direction turned a quarter counter-clockwise.</summary>
    public Vec2 Left => new(-Y, X);

    public static Vec2 FromAngle(double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return new(cos, sin);
    }

    public double Dot(Vec2 other) => X * other.X + Y * other.Y;

    /// <summary>Positive when <paramref name="other"/> points to the left of this direction.</summary>
    public double Cross(Vec2 other) => X * other.Y - Y * other.X;

    public Vec2 Turned(double angle) => this * Math.Cos(angle) + Left * Math.Sin(angle);

    public Vec3 WithZ(double z) => new(X, Y, z);

    // A record would print its unit vector, and that one's, without end.
    public override string ToString() => $"({X}, {Y})";

    public static Vec2 operator +(Vec2 a, Vec2 b) => new(a.X + b.X, a.Y + b.Y);

    public static Vec2 operator -(Vec2 a, Vec2 b) => new(a.X - b.X, a.Y - b.Y);

    public static Vec2 operator *(Vec2 a, double factor) => new(a.X * factor, a.Y * factor);

    public static Vec2 operator /(Vec2 a, double divisor) => new(a.X / divisor, a.Y / divisor);
}

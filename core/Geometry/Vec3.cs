using System.Runtime.CompilerServices;

namespace InfraTwin.Geometry;

/// <summary>A point or direction in space, Z up. Doubles, because floats resolve only half a metre at map coordinates.</summary>
internal readonly record struct Vec3(double X, double Y, double Z)
{
    public static Vec3 Up => new(0, 0, 1);

    public Vec2 Plan => new(X, Y);

    public double Length => Math.Sqrt(Dot(this));

    public Vec3 Unit => this / Length;

    public bool IsFinite => double.IsFinite(X) && double.IsFinite(Y) && double.IsFinite(Z);

    public static Vec3 Min(Vec3 a, Vec3 b) => new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Min(a.Z, b.Z));

    public static Vec3 Max(Vec3 a, Vec3 b) => new(Math.Max(a.X, b.X), Math.Max(a.Y, b.Y), Math.Max(a.Z, b.Z));

    public static Vec3 Lerp(Vec3 a, Vec3 b, double share) => a + (b - a) * share;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Vec3 other) => X * other.X + Y * other.Y + Z * other.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 Cross(Vec3 other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 Scaled(Vec3 factors) => new(X * factors.X, Y * factors.Y, Z * factors.Z);

    public Vec3 Floor() => new(Math.Floor(X), Math.Floor(Y), Math.Floor(Z));

    public Vec3 Rounded(int decimals = 0) => new(Math.Round(X, decimals), Math.Round(Y, decimals), Math.Round(Z, decimals));

    // A record would print its unit vector, and that one's, without end.
    public override string ToString() => $"({X}, {Y}, {Z})";

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator *(Vec3 a, double factor) => new(a.X * factor, a.Y * factor, a.Z * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator /(Vec3 a, double divisor) => new(a.X / divisor, a.Y / divisor, a.Z / divisor);
}

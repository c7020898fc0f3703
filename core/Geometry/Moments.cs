using System.Runtime.CompilerServices;

namespace InfraTwin.Geometry;

/// <summary>Standard deviations of points along their principal axes, greatest first, and the axis of the least.</summary>
internal readonly record struct Spread(double Major, double Middle, double Minor, Vec3 Normal);

/// <summary>Sums from which the mean and the principal axes of points follow. The points should lie near the origin.</summary>
internal readonly record struct Moments(int Count, Vec3 Sum, Vec3 Squares, Vec3 Products)
{
    public Vec3 Mean => Sum / Count;

    /// <summary>Along x, y and z.</summary>
    public Vec3 Variances => Vec3.Max(Squares / Count - Mean.Scaled(Mean), default);

    /// <summary>Of y and z, z and x, and x and y.</summary>
    private Vec3 Covariances => Products / Count - Of(Mean).Products;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Moments Of(Vec3 point) =>
        new(1, point, point.Scaled(point), new(point.Y * point.Z, point.Z * point.X, point.X * point.Y));

    public static Moments Of(IEnumerable<Vec3> points)
    {
        var sum = default(Moments);
        foreach (var point in points)
        {
            sum += Of(point);
        }

        return sum;
    }

    /// <summary>The points seen from above: the direction in which they spread most, and their deviations along and across it.</summary>
    public (Vec2 Direction, double Along, double Across) InPlan()
    {
        var (variances, shared) = (Variances, Covariances.Z);
        var (mean, half) = ((variances.X + variances.Y) / 2, new Vec2((variances.X - variances.Y) / 2, shared));
        return (Vec2.FromAngle(half.Angle / 2), Math.Sqrt(mean + half.Length), Math.Sqrt(Math.Max(0, mean - half.Length)));
    }

    /// <summary>The unit vector along which the points spread most.</summary>
    public Vec3 LongestAxis()
    {
        var (d, c, greatest) = (Variances, Covariances, Math.Pow(InSpace().Major, 2));
        return NullVector(d, c, greatest);
    }

    /// <summary>The eigenvalues come from the trigonometric solution of their cubic.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Spread InSpace()
    {
        var (d, c) = (Variances, Covariances);
        var mean = (d.X + d.Y + d.Z) / 3;
        var (x, y, z) = Less(d, c, mean);
        var size = Math.Sqrt((x.Dot(x) + y.Dot(y) + z.Dot(z)) / 6);
        var angle = size > 0 ? Math.Acos(Math.Clamp(x.Cross(y).Dot(z) / (2 * size * size * size), -1, 1)) / 3 : 0;
        var (greatest, least) = (mean + 2 * size * Math.Cos(angle), mean + 2 * size * Math.Cos(angle + Math.Tau / 3));
        static double Root(double variance) => Math.Sqrt(Math.Max(0, variance));
        return new(Root(greatest), Root(3 * mean - greatest - least), Root(least), NullVector(d, c, least));
    }

    /// <summary>The rows of the covariance matrix, less a value on its diagonal.</summary>
    private static (Vec3, Vec3, Vec3) Less(Vec3 d, Vec3 c, double value) =>
        (new(d.X - value, c.Z, c.Y), new(c.Z, d.Y - value, c.X), new(c.Y, c.X, d.Z - value));

    private static Vec3 NullVector(Vec3 d, Vec3 c, double eigenvalue)
    {
        static Vec3 Longer(Vec3 a, Vec3 b) => b.Dot(b) > a.Dot(a) ? b : a;
        var (x, y, z) = Less(d, c, eigenvalue);
        return Longer(Longer(x.Cross(y), y.Cross(z)), z.Cross(x)) is { Length: > 0 } longest ? longest.Unit : Vec3.Up;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Moments operator +(Moments a, Moments b) =>
        new(a.Count + b.Count, a.Sum + b.Sum, a.Squares + b.Squares, a.Products + b.Products);
}

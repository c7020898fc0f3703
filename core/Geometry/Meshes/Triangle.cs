using System.Runtime.CompilerServices;

namespace InfraTwin.Geometry.Meshes;

/// <summary>Its corners are counter-clockwise from outside.</summary>
internal readonly record struct Triangle(Vec3 A, Vec3 B, Vec3 C)
{
    public Vec3 Centre => (A + B + C) / 3;

    public double Area => Upright.Length / 2;

    /// <summary>Outward. Not finite if it has no area.</summary>
    public Vec3 Normal => Upright.Unit;

    private Vec3 Upright => (B - A).Cross(C - A);

    /// <summary>Its point that is nearest to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vec3 Nearest(Vec3 point)
    {
        var upright = (B - A).Cross(C - A);
        var (foot, least) = (point - upright * ((point - A).Dot(upright) / upright.Dot(upright)), double.PositiveInfinity);
        TrySide(B - A, point - A, upright, point, ref foot, ref least);
        TrySide(C - B, point - B, upright, point, ref foot, ref least);
        TrySide(A - C, point - C, upright, point, ref foot, ref least);
        return foot;
    }

    /// <summary>How many lengths of a direction from an origin it is crossed, from either side; NaN if the line misses it.</summary>
    public double Crossing(Vec3 origin, Vec3 direction)
    {
        // Möller and Trumbore. The slack closes the cracks between neighbours.
        const double Slack = 1e-9;
        var (first, second, away) = (B - A, C - A, origin - A);
        var (across, turned) = (direction.Cross(second), away.Cross(first));
        var (u, v) = (away.Dot(across) / first.Dot(across), direction.Dot(turned) / first.Dot(across));
        return u >= -Slack && v >= -Slack && u + v <= 1 + Slack ? second.Dot(turned) / first.Dot(across) : double.NaN;
    }

    /// <summary>Points spread evenly over it, about a spacing apart, each with the area that it stands for.</summary>
    public IEnumerable<(Vec3 Point, double Area)> Samples(double spacing)
    {
        // The R2 sequence, folded into the triangle.
        var count = (int)Math.Ceiling(Area / (spacing * spacing));
        var share = Area / count;
        for (var i = 0; i < count; i++)
        {
            var (u, v) = ((1 / 3.0 + i * 0.7548776662466927) % 1, (1 / 3.0 + i * 0.5698402909980532) % 1);
            yield return (u + v > 1 ? A + (B - A) * (1 - u) + (C - A) * (1 - v) : A + (B - A) * u + (C - A) * v, share);
        }
    }

    /// <summary>Only a side that has the point beyond it can hold the nearest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TrySide(Vec3 side, Vec3 away, Vec3 upright, Vec3 point, ref Vec3 foot, ref double least)
    {
        if (side.Cross(away).Dot(upright) <= 0)
        {
            var (along, length) = (away.Dot(side), side.Dot(side));
            var offset = along <= 0 ? away : along >= length ? away - side : away - side * (along / length);
            if (offset.Dot(offset) < least)
            {
                (foot, least) = (point - offset, offset.Dot(offset));
            }
        }
    }
}

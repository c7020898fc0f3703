namespace InfraTwin.Geometry;

/// <summary>A function given by knots in order of X, two at least. Two knots at one X are a step.</summary>
internal static class PiecewiseLinear
{
    /// <summary>Beyond the knots, the first and the last piece run on.</summary>
    public static double At(this Vec2[] knots, double x)
    {
        var (low, high) = (0, knots.Length - 2);
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = knots[middle].X <= x ? (middle, high) : (low, middle - 1);
        }

        var step = knots[low + 1] - knots[low];
        return knots[low].Y + (step.X > 0 ? (x - knots[low].X) * step.Y / step.X : 0);
    }
}

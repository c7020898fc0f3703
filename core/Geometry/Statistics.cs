namespace InfraTwin.Geometry;

/// <summary>Order statistics, which outliers cannot drag. Each is NaN for no values, and none depends on their order.</summary>
internal static class Statistics
{
    /// <summary>A normal distribution's standard deviation over its median absolute deviation.</summary>
    public const double SigmaPerMad = 1.4826;

    public static double Median(this IEnumerable<double> values) => values.Quantile(0.5);

    public static double Quantile(this IEnumerable<double> values, double share) => QuantileInPlace(values.ToArray(), share);

    /// <summary>The quantile, leaving <paramref name="values"/> sorted.</summary>
    public static double QuantileInPlace(Span<double> values, double share)
    {
        if (values.IsEmpty)
        {
            return double.NaN;
        }

        values.Sort();
        var rank = share * (values.Length - 1);
        return double.Lerp(values[(int)rank], values[(int)Math.Ceiling(rank)], rank - (int)rank);
    }

    public static double WeightedMedian(IReadOnlyCollection<(double Value, double Weight)> items)
    {
        var remaining = items.Sum(item => item.Weight) / 2;
        foreach (var (value, weight) in items.OrderBy(item => item.Value))
        {
            if ((remaining -= weight) <= 0)
            {
                return value;
            }
        }

        return double.NaN;
    }

    /// <summary>Theil and Sen's line through a few points: its slope, and its value where X is 0.</summary>
    public static (double Slope, double Value) MedianLine(IReadOnlyList<Vec2> points)
    {
        var slope = points.SelectMany(a => points.Where(b => b.X > a.X).Select(b => (b.Y - a.Y) / (b.X - a.X))).DefaultIfEmpty().Median();
        return (slope, points.Select(point => point.Y - slope * point.X).Median());
    }

    /// <summary>For each value, the quantile of those within <paramref name="reach"/> places of it, passing over NaN.</summary>
    public static double[] RunningQuantile(ReadOnlySpan<double> values, int reach, double share)
    {
        var result = new double[values.Length];
        var window = new double[2 * reach + 1];
        for (var i = 0; i < values.Length; i++)
        {
            var count = 0;
            foreach (var value in values[Math.Max(0, i - reach)..Math.Min(values.Length, i + reach + 1)])
            {
                if (!double.IsNaN(value))
                {
                    window[count++] = value;
                }
            }

            result[i] = QuantileInPlace(window.AsSpan(0, count), share);
        }

        return result;
    }
}

using System.Runtime.CompilerServices;

namespace InfraTwin.Geometry;

/// <summary>Order statistics, which outliers cannot drag. Each is NaN for no values, and none depends on their order.</summary>
internal static class Statistics
{
    /// <summary>A normal distribution's standard deviation over its median absolute deviation.</summary>
    public const double SigmaPerMad = 1.4826;

    public static double Median(this IEnumerable<double> values) => values.Quantile(0.5);

    public static double Quantile(this IEnumerable<double> values, double share) => QuantileShuffling(values.ToArray(), share);

    /// <summary>The quantile by Hoare's selection, which is faster than sorting and leaves <paramref name="values"/> in no order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double QuantileShuffling(Span<double> values, double share)
    {
        if (values.IsEmpty)
        {
            return double.NaN;
        }

        var rank = share * (values.Length - 1);
        var (wanted, from, to) = ((int)rank, 0, values.Length - 1);

        // Sorting takes over where few are left, where the pivots keep failing, and where NaN has no place in the comparisons.
        for (var rounds = values.Contains(double.NaN) ? 0 : 48; rounds > 0 && to - from > 16; rounds--)
        {
            var (pivot, low, high) = (values[(from + to) / 2], from, to);
            while (low <= high)
            {
                while (values[low] < pivot)
                {
                    low++;
                }

                while (values[high] > pivot)
                {
                    high--;
                }

                if (low <= high)
                {
                    (values[low], values[high]) = (values[high], values[low]);
                    (low, high) = (low + 1, high - 1);
                }
            }

            (from, to) = wanted <= high ? (from, high) : wanted >= low ? (low, to) : (wanted, wanted);
        }

        values[from..(to + 1)].Sort();
        var next = rank > wanted ? values[wanted + 1] : values[wanted];
        for (var i = to + 1; i < values.Length && rank > to; i++)
        {
            next = double.MinNative(next, values[i]);
        }

        return double.Lerp(values[wanted], next, rank - wanted);
    }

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

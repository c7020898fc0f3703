using System.Runtime.CompilerServices;

namespace InfraTwin.Geometry;

/// <summary>Order statistics, which outliers cannot drag. Each is NaN for no values, and none depends on their order.</summary>
internal static class Statistics
{
    /// <summary>A normal distribution's standard deviation over its median absolute deviation.</summary>
    public const double SigmaPerMad = 1.4826;

    public static double Median(this IEnumerable<double> values) => values.Quantile(0.5);

    public static double Quantile(this IEnumerable<double> values, double share) => QuantileShuffling(values.ToArray(), share);

    /// <summary>The quantile by selection, which is faster than sorting and leaves <paramref name="values"/> in no order.</summary>
    public static double QuantileShuffling(Span<double> values, double share)
    {
        if (values.IsEmpty)
        {
            return double.NaN;
        }

        var rank = share * (values.Length - 1);
        Select(values, (int)rank);
        var next = values[(int)Math.Ceiling(rank)];
        foreach (var value in rank > (int)rank ? values[((int)rank + 1)..] : [])
        {
            next = Math.Min(next, value);
        }

        return double.Lerp(values[(int)rank], next, rank - (int)rank);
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

            result[i] = QuantileShuffling(window.AsSpan(0, count), share);
        }

        return result;
    }

    /// <summary>Puts one value where sorting would, with the lesser before it and the greater after (Hoare's selection).</summary>
    private static void Select(Span<double> values, int rank)
    {
        // What is left after this many rounds has had bad luck with its pivots, or is not a number.
        for (var round = 0; round < 40 && values.Length > 4; round++)
        {
            var (a, b, c) = (values[values.Length / 4], values[values.Length / 2], values[values.Length / 4 * 3]);
            var pivot = Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
            var split = Partition(values, pivot);
            if (split == 0 && (split = Partition(values, Math.BitIncrement(pivot))) > rank)
            {
                // It is among those that equal the least.
                return;
            }

            var isBefore = rank < split;
            values = isBefore ? values[..split] : values[split..];
            rank -= isBefore ? 0 : split;
        }

        values.Sort();
    }

    /// <summary>Moves NaN and the values below a limit to the front, and counts them. It has no branch to mispredict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Partition(Span<double> values, double limit)
    {
        var count = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var value = values[i];
            values[i] = values[count];
            values[count] = value;
            count += value >= limit ? 0 : 1;
        }

        return count;
    }
}

namespace InfraTwin.Geometry;

/// <summary>
/// The Whittaker smoother: the series closest to evenly spaced values whose differences of a given order are small.
/// It takes linear time, and bridges missing values (NaN) with a polynomial that joins both sides smoothly.
/// </summary>
internal static class Smoothing
{
    /// <param name="values">NaN where unknown. The result is all NaN if none is known.</param>
    /// <param name="scale">In samples: waves shorter than 2π times this are removed.</param>
    /// <param name="order">1 bridges gaps straight, 2 with cubics; 3 also keeps the curvature at both ends.</param>
    public static double[] Smooth(ReadOnlySpan<double> values, double scale, int order = 2)
    {
        var level = values.ToArray().FirstOrDefault(value => !double.IsNaN(value), double.NaN);
        var system = new BandedSystem(values.Length, order);
        var known = 0;
        for (var i = 0; i < values.Length; i++)
        {
            if (!double.IsNaN(values[i]))
            {
                system[i, i] = 1;
                system.Right[i] = values[i] - level;
                known++;
            }
        }

        // Too few values leave a polynomial of the full order undetermined.
        order = Math.Clamp(known, 1, order);
        ReadOnlySpan<double> difference = order switch { 1 => [-1, 1], 2 => [1, -2, 1], _ => [-1, 3, -3, 1] };
        var stiffness = Math.Pow(scale, 2 * order);
        for (var i = 0; i + order < values.Length; i++)
        {
            for (var a = 0; a <= order; a++)
            {
                for (var b = 0; b <= a; b++)
                {
                    system[i + a, i + b] += stiffness * difference[a] * difference[b];
                }
            }
        }

        var smooth = system.Solve();
        for (var i = 0; i < smooth.Length; i++)
        {
            smooth[i] += level;
        }

        return smooth;
    }

    /// <summary>Replaces NaN by a straight line between the known values on either side, or by the nearest one at the ends.</summary>
    public static double[] FillGaps(ReadOnlySpan<double> values)
    {
        var filled = values.ToArray();
        var last = -1;
        for (var i = 0; i < filled.Length; i++)
        {
            if (double.IsNaN(filled[i]))
            {
                continue;
            }

            for (var gap = last + 1; gap < i; gap++)
            {
                filled[gap] = last < 0 ? filled[i] : double.Lerp(filled[last], filled[i], (double)(gap - last) / (i - last));
            }

            last = i;
        }

        if (last >= 0)
        {
            filled.AsSpan(last).Fill(filled[last]);
        }

        return filled;
    }

    /// <summary>The series' value at a fractional index, holding its end values beyond it.</summary>
    public static double Interpolate(ReadOnlySpan<double> values, double index)
    {
        index = Math.Clamp(index, 0, values.Length - 1);
        return double.Lerp(values[(int)index], values[(int)Math.Ceiling(index)], index - (int)index);
    }
}

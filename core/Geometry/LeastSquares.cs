using System.Numerics;
using System.Runtime.CompilerServices;

namespace InfraTwin.Geometry;

/// <summary>A linear fit of a few unknowns, gathered one observation at a time.</summary>
internal sealed class LeastSquares(int unknowns)
{
    // The lower triangle of the normal equations, row after row.
    private readonly double[] _products = new double[unknowns * unknowns], _right = new double[unknowns];

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> factors, double value, double weight = 1)
    {
        Count++;
        for (var row = 0; row < factors.Length; row++)
        {
            var (scale, column) = (weight * factors[row], 0);
            var sums = _products.AsSpan(row * unknowns, row + 1);
            _right[row] += scale * value;
            for (; column + Vector<double>.Count <= sums.Length; column += Vector<double>.Count)
            {
                (new Vector<double>(sums[column..]) + scale * new Vector<double>(factors[column..])).CopyTo(sums[column..]);
            }

            for (; column < sums.Length; column++)
            {
                sums[column] += scale * factors[column];
            }
        }
    }

    /// <summary>An unknown that nothing determines is zero.</summary>
    /// <param name="damping">For each unknown, the spread of its factor below which it is drawn towards zero.</param>
    public double[] Solve(params ReadOnlySpan<double> damping)
    {
        var normal = new BandedSystem(unknowns, unknowns - 1);
        for (var row = 0; row < unknowns; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                normal[row, column] = _products[row * unknowns + column];
            }

            normal[row, row] += row < damping.Length ? Count * damping[row] * damping[row] : 0;
            normal.Right[row] = _right[row];
        }

        return normal.Solve();
    }
}

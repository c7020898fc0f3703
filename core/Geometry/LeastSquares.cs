namespace InfraTwin.Geometry;

/// <summary>A linear fit of a few unknowns, gathered one observation at a time.</summary>
internal sealed class LeastSquares(int unknowns)
{
    private readonly BandedSystem _normal = new(unknowns, unknowns - 1);

    public int Count { get; private set; }

    public void Add(ReadOnlySpan<double> factors, double value, double weight = 1)
    {
        Count++;
        for (var row = 0; row < factors.Length; row++)
        {
            _normal.Right[row] += weight * factors[row] * value;
            for (var column = 0; column <= row; column++)
            {
                _normal[row, column] += weight * factors[row] * factors[column];
            }
        }
    }

    /// <summary>Only once. An unknown that nothing determines is zero.</summary>
    /// <param name="damping">For each unknown, the spread of its factor below which it is drawn towards zero.</param>
    public double[] Solve(params ReadOnlySpan<double> damping)
    {
        for (var i = 0; i < damping.Length; i++)
        {
            _normal[i, i] += Count * damping[i] * damping[i];
        }

        return _normal.Solve();
    }
}

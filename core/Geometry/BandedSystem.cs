namespace InfraTwin.Geometry;

/// <summary>Symmetric positive definite equations, such as normal equations, with entries only near the diagonal.</summary>
internal sealed class BandedSystem(int size, int bandwidth)
{
    private readonly double[] _lower = new double[size * (bandwidth + 1)];

    public double[] Right { get; } = new double[size];

    /// <summary>An entry of the lower triangle: the column is at most the row, and at least the row less the bandwidth.</summary>
    public ref double this[int row, int column] => ref _lower[row * (bandwidth + 1) + row - column];

    /// <summary>Once solved: what was left of a diagonal entry after the unknowns before it; 0 for a dependent one.</summary>
    public double Pivot(int row) => this[row, row] == 0 ? 0 : 1 / (this[row, row] * this[row, row]);

    /// <summary>Solves by Cholesky decomposition, in place. An unknown that the others already explain is left at zero.</summary>
    public double[] Solve()
    {
        var x = Right;
        for (var row = 0; row < size; row++)
        {
            var first = Math.Max(0, row - bandwidth);
            for (var column = first; column <= row; column++)
            {
                var sum = this[row, column];
                for (var k = first; k < column; k++)
                {
                    sum -= this[row, k] * this[column, k];
                }

                // The diagonal holds its reciprocal, so that zero can stand for a dependent unknown.
                this[row, column] = column < row ? sum * this[column, column] : sum > 1e-14 * this[row, row] ? 1 / Math.Sqrt(sum) : 0;
            }

            for (var k = first; k < row; k++)
            {
                x[row] -= this[row, k] * x[k];
            }

            x[row] *= this[row, row];
        }

        for (var row = size - 1; row >= 0; row--)
        {
            x[row] *= this[row, row];
            for (var k = Math.Max(0, row - bandwidth); k < row; k++)
            {
                x[k] -= this[row, k] * x[row];
            }
        }

        return x;
    }
}

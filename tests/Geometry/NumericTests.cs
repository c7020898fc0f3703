namespace InfraTwin.Tests.Geometry;

/// <summary>The fast forms of sorting, selecting and fitting, against the plain ones.</summary>
public class NumericTests
{
    [Theory]
    [InlineData(0, 0, ulong.MaxValue)]
    [InlineData(1, 0, ulong.MaxValue)]
    [InlineData(5000, 0, ulong.MaxValue)]
    [InlineData(5000, 15, 0x8000_0F00_0301_FFFF)]
    [InlineData(5000, 60, ulong.MaxValue)]
    [InlineData(100, 0, 0)]
    public void The_radix_sort_is_stable_and_goes_by_the_high_bits(int count, int lowestBit, ulong varying)
    {
        var random = new Random(count);
        var keys = Enumerable.Range(0, count).Select(_ => ((ulong)random.NextInt64() << 1 ^ (ulong)random.Next()) & varying).ToArray();
        var (expected, items) = (keys.Index().OrderBy(key => key.Item >> lowestBit).ToList(), Enumerable.Range(0, count).ToArray());
        Radix.Sort(keys, lowestBit, items);
        Assert.Equal(expected, items.Zip(keys));
    }

    /// <summary>Short rows take only the scalar path, and longer ones both.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(13)]
    public void Least_squares_recovers_exact_terms(int unknowns)
    {
        var (random, fit) = (new Random(unknowns), new LeastSquares(unknowns));
        double[] Draw() => [.. Enumerable.Range(0, unknowns).Select(_ => random.NextDouble() - 0.5)];
        var terms = Draw();
        foreach (var factors in Enumerable.Range(0, 100).Select(_ => Draw()))
        {
            fit.Add(factors, factors.Zip(terms, (factor, term) => factor * term).Sum(), 0.1 + random.NextDouble());
        }

        Assert.All(terms.Zip(fit.Solve()), each => Assert.Equal(each.First, each.Second, 1e-9));
    }
}

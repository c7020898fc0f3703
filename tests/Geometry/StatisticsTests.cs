namespace InfraTwin.Tests.Geometry;

public class StatisticsTests
{
    [Fact]
    public void A_quantile_is_that_of_the_sorted_values()
    {
        var random = new Random(1);
        double[] odd = [double.NaN, double.PositiveInfinity, double.NegativeInfinity];
        for (var round = 0; round < 3000; round++)
        {
            var (kinds, share) = (1 << random.Next(12), random.Next(11) / 10.0);
            double[] values =
            [
                .. Enumerable.Range(0, random.Next(1, 300))
                    .Select(_ => round % 4 == 0 && random.Next(5) == 0 ? odd[random.Next(3)] : random.Next(kinds) - 3),
            ];
            var (sorted, rank) = (values.Order().ToArray(), share * (values.Length - 1));

            Assert.Equal(double.Lerp(sorted[(int)rank], sorted[(int)Math.Ceiling(rank)], rank - (int)rank), values.Quantile(share));
            Assert.Equal(values.Quantile(share), sorted.Quantile(share));
        }

        Assert.Equal(double.NaN, Array.Empty<double>().Median());
    }
}

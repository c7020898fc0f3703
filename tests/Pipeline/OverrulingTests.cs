using InfraTwin.Assets.Corrections;

namespace InfraTwin.Tests.Pipeline;

public class OverrulingTests
{
    [Theory]
    [InlineData(20, 40, 2)]
    [InlineData(0, 60, 2)]
    [InlineData(25, 60, null)]
    [InlineData(25, 30, null)]
    public void An_edge_is_overruled_only_by_one_that_runs_all_along_it(int from, int to, int? expected)
    {
        static Correction Edge(int number, int from, int to) => DrawnBridges.Corrected(CorrectionType.Edge) with
        {
            Number = number,
            Points = [.. new Interval(from, to).Steps(1).Select(x => new Vec3(x - number, x + number, 0))],
        };
        Correction[] both = [Edge(1, 20, 40), Edge(2, from, to)];
        Assert.Equal([expected, null], both.Select(edge => edge.OverruledBy(both)));
    }

    [Fact]
    public void A_design_overrules_a_start_station_but_is_still_compared_after_one()
    {
        var all = new[] { CorrectionType.Station, CorrectionType.Design, CorrectionType.Station }
            .Select((type, i) => DrawnBridges.Corrected(type) with { Number = i + 1 }).ToList();
        Assert.Equal((2, null), (all[0].OverruledBy(all[..2]), all[1].OverruledBy(all)));
    }
}

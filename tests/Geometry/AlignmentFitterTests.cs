using InfraTwin.Geometry.Alignments;
using InfraTwin.Geometry.Alignments.Fitting;
using InfraTwin.Simulation;

namespace InfraTwin.Tests.Geometry;

public class AlignmentFitterTests
{
    [Theory]
    [InlineData(1, 40)]
    [InlineData(2, 150)]
    [InlineData(3, 400)]
    [InlineData(4, 700)]
    public void A_design_is_recovered_element_by_element(int seed, double leastRadius)
    {
        var design = AlignmentDesign.Random(new(seed), 700, leastRadius);
        var fitted = Fit(Measured(design, design.Length, noise: 0.003));

        Assert.Equal(design.Horizontal.Select(segment => segment.Type), fitted.Horizontal.Select(segment => segment.Type));
        Assert.All(design.Horizontal.Zip(fitted.Horizontal).Where(pair => pair.First.Type == HorizontalType.Arc),
            pair => Assert.Equal(1, pair.Second.StartRadius / pair.First.StartRadius, 0.01));
    }

    [Fact]
    public void Segments_meet_without_gap_or_kink_and_no_error_builds_up_over_twenty_kilometres()
    {
        var design = AlignmentDesign.Random(new(5), 20_000, 200);
        var fitted = Fit(Measured(design, 20_000, noise: 0.004));

        Assert.All(fitted.Horizontal.Zip(fitted.Horizontal.Skip(1)), pair =>
        {
            Assert.InRange((pair.First.PointAt(pair.First.Length) - pair.Second.Start).Length, 0, 1e-8);
            Assert.Equal(pair.First.DirectionAt(pair.First.Length), pair.Second.Direction, 1e-12);
        });
        Assert.All(fitted.Vertical.Zip(fitted.Vertical.Skip(1)), pair =>
        {
            Assert.Equal(pair.First.HeightAt(pair.First.Length), pair.Second.Height, 1e-9);
            Assert.Equal(pair.First.EndGradient, pair.Second.StartGradient, 1e-12);
        });
        Assert.Equal(fitted.Length, fitted.Vertical[^1].Station + fitted.Vertical[^1].Length, 1e-6);
        Assert.InRange(Furthest(fitted, design, 20_000), 0, 0.02);
    }

    [Fact]
    public void A_long_straight_is_one_line_and_one_grade()
    {
        var design = new Alignment([new(new(4e5, 5e6), 2, 3000, 0, 0)], [new(0, 3000, 100, 0.01, 0.01)]);
        var fitted = Fit(Measured(design, 3000, noise: 0.01));

        Assert.Equal(HorizontalType.Line, Assert.Single(fitted.Horizontal).Type);
        Assert.False(Assert.Single(fitted.Vertical).IsParabola);
    }

    [Fact]
    public void An_arc_without_transitions_gets_none_even_if_it_is_a_full_loop()
    {
        var line = new HorizontalSegment(default, 0, 80, 0, 0);
        var loop = line.Then(Math.Tau * 40 * 1.1, 1 / 40.0, 1 / 40.0);
        var design = new Alignment([line, loop, loop.Then(80, 0, 0)], [new(0, 500, 0, 0.03, 0.03)]);
        var fitted = Fit(Measured(design, design.Length, noise: 0.003));

        Assert.Equal([HorizontalType.Line, HorizontalType.Arc, HorizontalType.Line], fitted.Horizontal.Select(segment => segment.Type));
        Assert.Equal(40, fitted.Horizontal[1].StartRadius, 0.05);
    }

    [Fact]
    public void A_sideways_shift_that_no_designer_drew_is_still_followed()
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var design = AlignmentDesign.Random(new(seed), 700, 600);
            var points = Measured(design, 700, noise: 0.002, station =>
                1.8 * (1 - Math.Cos(Math.PI * Math.Clamp((station - 200 - 25 * seed) / 60, 0, 1))) / 2);
            var fitted = Fit(points);
            Assert.All(points.Index(), point => Assert.InRange(fitted.Locate(point.Item.Plan, point.Index).Offset, -0.03, 0.03));
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(15)]
    public void A_few_points_give_one_element(int metres)
    {
        var fitted = Fit([.. Enumerable.Range(0, metres + 1).Select(i => new Vec3(i, 0, 0))]);
        Assert.Equal(metres, Assert.Single(fitted.Horizontal).Length, 1e-6);
    }

    private static Alignment Fit(Vec3[] points) => AlignmentFitter.Fit(points, [.. points.Select(_ => 1.0)], new()).Alignment;

    private static Vec3[] Measured(Alignment design, double length, double noise, Func<double, double>? shift = null)
    {
        var random = new Noise(7);
        return
        [
            .. Enumerable
                .Range(0, (int)length + 1)
                .Select(s =>
                    design.PlanAt(s, noise * random.Normal() + (shift?.Invoke(s) ?? 0)).WithZ(design.HeightAt(s) + noise * random.Normal())
                ),
        ];
    }

    private static double Furthest(Alignment fitted, Alignment design, double length) => new Interval(0, length).Steps(5).Max(station =>
    {
        var place = fitted.Locate(design.PlanAt(station, 0), station);
        return Math.Max(Math.Abs(place.Offset), Math.Abs(fitted.HeightAt(place.Station) - design.HeightAt(station)));
    });
}

using InfraTwin.Simulation;

namespace InfraTwin.Tests.Geometry;

public class RouteTests
{
    [Fact]
    public void Any_point_of_the_corridor_is_found_again_to_half_a_millimetre()
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var noise = new Noise(seed);
            var design = AlignmentDesign.Random(noise, 600, noise.Pick(50, 500));
            var route = Route.Through([.. design.Stations.Steps(noise.Between(0.8, 15)).Select(design.PointAt)]);
            var index = new RouteIndex(route, 32);
            for (var round = 0; round < 500; round++)
            {
                var point = route.PlanAt(noise.Between(-3, route.Length + 3), noise.Between(-30, 30));
                var place = index.Passes(point).Select(pass => route.Locate(point, pass)).MinBy(place => Math.Abs(place.Offset));
                Assert.InRange((route.PlanAt(place.Station, place.Offset) - point).Length, 0, 5e-4);
            }
        }
    }

    [Fact]
    public void A_point_between_the_legs_of_a_hairpin_lies_beside_both()
    {
        var turn = new Interval(0, Math.PI).Steps(0.1).Select(angle => new Vec3(100 + 10 * Math.Sin(angle), 10 - 10 * Math.Cos(angle), 0));
        var route = Route.Through([
            .. Enumerable.Range(0, 100).Select(x => new Vec3(x, 0, 0)),
            .. turn,
            .. Enumerable.Range(0, 100).Select(x => new Vec3(99 - x, 20, 0)),
        ]);
        var point = new Vec2(40, 6);

        Assert.Equal([6, 14], new RouteIndex(route, 32).Passes(point).Select(pass => Math.Round(route.Locate(point, pass).Offset, 2)));
        Assert.Empty(new RouteIndex(route, 32).Passes(new(40, 200)));
    }

    [Fact]
    public void Smoothing_bridges_a_gap_in_a_parabola_exactly()
    {
        var parabola = Enumerable.Range(0, 60).Select(i => 0.01 * i * i).ToArray();
        var smooth = Smoothing.Smooth([.. parabola.Select((value, i) => i is > 20 and < 40 ? double.NaN : value)], 3, order: 3);
        Assert.All(smooth.Zip(parabola), pair => Assert.Equal(pair.Second, pair.First, 1e-6));
    }

    [Fact]
    public void Polylines_keep_their_ends_and_their_points_within_a_metre()
    {
        var points = Polyline.Of(new(0, 31.4), s => new(14 * Math.Cos(s / 10), 14 * Math.Sin(s / 10), s / 5));
        Assert.All(points.Zip(points.Skip(1)), chord => Assert.InRange((chord.Second - chord.First).Length, 0.3, 1));
        Assert.Equal(31.4 / 5, points[^1].Z);

        var simple = Polyline.Simplified(points, 0.2);
        Assert.InRange(simple.Count, 3, points.Length / 2);
        Assert.All(points, point => Assert.InRange(Polyline.DistanceInPlan(simple, point.Plan), 0, 0.2));
    }
}

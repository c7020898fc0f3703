using InfraTwin.Extraction;
using InfraTwin.Extraction.Damage;
using InfraTwin.Extraction.Damage.Placing;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Bridges;

namespace InfraTwin.Tests.Extraction;

public class RegistrationTests
{
    private static List<Subject> Model => SpalledBridge.Subjects(SpalledBridge.Bridge.Design);

    private static IEnumerable<Vec3> Scan => SpalledBridge.Points.Where((_, i) => i % 3 == 0);

    [Theory]
    [InlineData(0, 2.2, 1)]
    [InlineData(1.9, -0.7, 1)]
    [InlineData(0.8, 1.1, 0.6)]
    public void A_scan_is_found_however_it_is_turned_moved_and_scaled(double roll, double yaw, double scale)
    {
        var moved = Affine.Shift(new(-300, 71, 9)) * Affine.Turn(new(roll, 0, yaw), scale) * Affine.Shift(Scan.First() * -1);
        var placed = SpalledBridge.Place(Scan.Select(moved.Point), Model, new(scale != 1, null, []));

        AssertUndoes(moved, placed);
        Assert.InRange(placed.Error, 0.001, 0.01);
        Assert.False(placed.IsAmbiguous);
        Assert.Empty(placed.Doubts);
    }

    [Fact]
    public void A_curved_deck_is_found()
    {
        var bridge = SurveyedBridge.Showcase(2);
        var moved = Affine.Turn(Vec3.Up * 4) * Affine.Shift(bridge.Points.First() * -1);
        var placed = SpalledBridge.Place(bridge.Points.Select(moved.Point), SpalledBridge.Subjects(bridge.Scene));
        Assert.All(bridge.Scene.Stations, at => Assert.Equal(0, (placed.ToModel.Point(moved.Point(at)) - at).Length, 0.02));
    }

    [Fact]
    public void A_scan_of_a_like_bridge_is_refused()
    {
        var other = new BridgeScene(
            new(5)
            {
                Spans = [7.8, 9.6],
                Width = 7,
                Girders = 2,
                Crossbeams = 1,
                HasFlanges = false,
                Headroom = 4,
            });
        var refusal = Assert.Throws<NothingFoundException>(() => SpalledBridge.Place(Scan, SpalledBridge.Subjects(other)));
        Assert.Contains("not of this structure", refusal.Message);
    }

    [Fact]
    public void Symmetry_is_reported_unless_the_coordinates_or_point_pairs_settle_it()
    {
        var bridge = new BridgeScene(
            new(6, Superstructure.Slab)
            {
                Spans = [9],
                Width = 6,
                Cantilever = 1,
                Slope = 0,
                Relief = 0,
                Step = 0.008,
            });
        var (points, model) = (bridge.Survey.Points().Select(point => point.Position).ToList(), SpalledBridge.Subjects(bridge));
        var moved = Affine.Turn(Vec3.Up * 1.3) * Affine.Shift(points[0] * -1);

        var guessed = SpalledBridge.Place(points.Select(moved.Point), model);
        Assert.True(guessed.IsAmbiguous);
        Assert.Contains("another place", Assert.Single(guessed.Doubts));

        var noise = new Noise(1);
        var pairs = bridge.Stations.Select(at => new PointPair(moved.Point(at) + new Vec3(noise.Normal(), noise.Normal(), 0) * 0.05, at));
        foreach (var hints in new Hints[] { new(false, PointPairs.Fit([.. pairs], false), []), new(false, null, [moved.Inverse()]) })
        {
            var placed = SpalledBridge.Place(points.Select(moved.Point), model, hints);
            Assert.False(placed.IsAmbiguous);
            Assert.Equal(0, (placed.ToModel.Point(moved.Point(points[9])) - points[9]).Length, 0.01);
        }
    }

    [Fact]
    public void Point_pairs_give_any_similarity_unless_they_lie_on_a_line()
    {
        var noise = new Noise(2);
        Vec3 Any() => new(noise.Normal(), noise.Normal(), noise.Normal());
        for (var turn = 0; turn < 50; turn++)
        {
            var map = Affine.Shift(Any() * 1e5) * Affine.Turn(Any(), Math.Exp(2 * noise.Normal()));
            var pairs = Enumerable.Range(0, 5).Select(_ => Any() * 10).Select(at => new PointPair(map.Inverse().Point(at), at)).ToList();
            Assert.All(pairs, pair => Assert.Equal(0, (PointPairs.Fit(pairs, true)!.Value.Point(pair.Scan) - pair.Model).Length, 1e-5));
        }

        Assert.Null(PointPairs.Fit([.. new[] { 0.0, 1, 5 }.Select(x => new PointPair(new(x, 0, 0), new(0, x, 0)))], false));
    }

    private static void AssertUndoes(Affine moved, Placement placed) => Assert.All(
        SpalledBridge.Bridge.Design.Stations,
        at => Assert.Equal(0, (placed.ToModel.Point(moved.Point(at)) - at).Length, 0.02));
}

using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Extraction.Road.Roadside;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Roads;

namespace InfraTwin.Tests.Extraction;

public class RoadsideTests
{
    private static SurveyedRoad Road => SurveyedRoad.Showcase;

    private static Roadside Found => Road.Model.Road.Roadside;

    private static RoadsideScene Truth => new(Road.Spec, Road.Truth);

    public static TheoryData<int> Seeds => [1, 2, 3, 4, 5, 6];

    [Fact]
    public void A_beam_is_one_run_across_tiles_and_through_a_bush_with_its_height_and_posts()
    {
        var beams = Found.Guardrails.Where(rail => rail.Type == GuardrailType.Beam).ToList();
        Assert.Equal(Road.Spec.Roadside.Guardrails.Count, beams.Count);
        Assert.NotEmpty(beams[0].Inferred);
        foreach (var (built, found) in Road.Spec.Roadside.Guardrails.Zip(beams))
        {
            var line = built.Steps(1).Select(Truth.RailTop).ToList();
            Assert.Equal(Polyline.Length(line), Polyline.Length([.. found.Trace()]), 0.5);
            Assert.All(found.Trace(), top => Assert.InRange(Polyline.DistanceInPlan(line, top.Plan), 0, 0.1));
            Assert.Equal(Road.Spec.Roadside.GuardrailHeight + 0.025, found.TypicalHeight(), 0.04); // the verge has fallen that much
            Assert.Equal(Truth.Posts(built).Count(), found.Posts.Count);
            Assert.All(Truth.Posts(built).Zip(found.Posts), post =>
                Assert.InRange((Truth.RailTop(post.First) - post.Second.Foot).Plan.Length, 0, 0.2));
        }
    }

    [Fact]
    public void A_concrete_barrier_is_carried_behind_traffic()
    {
        var barrier = Assert.Single(Found.Guardrails, rail => rail.Side == Side.Left);
        Assert.Equal((GuardrailType.Concrete, 0), (barrier.Type, barrier.Posts.Count));
        Assert.InRange(barrier.Stations().Length, Road.Spec.Length - 5, Road.Spec.Length + 5);
        Assert.Contains(barrier.Inferred, gap => gap.Length > 8);
        Assert.Equal(0.9, barrier.TypicalHeight(), 0.03);
    }

    [Fact]
    public void An_opening_in_plain_view_is_not_closed()
    {
        var road = new SurveyedRoad(new(5, 90) { Roadside = new() { Guardrails = [new(10, 40), new(45, 80)] } });
        Assert.Equal([30, 35], road.Model.Road.Roadside.Guardrails.Select(rail => Math.Round(rail.Stations().Length)));
    }

    [Fact]
    public void Every_plate_is_found_and_no_number_plate_lamp_or_tree() => Matches(Road);

    [Fact]
    public void Signs_that_are_dull_turned_low_or_on_a_seam_are_found() => Matches(new(new(8, 130)
    {
        Roadside = new()
        {
            Signs =
            [
                new(20, (PlateShape.Circle, 0.9, 0.9)) { Reflects = false },
                new(50, (PlateShape.Triangle, 1.2, 1.04)) { Turn = Math.PI },
                new(75, (PlateShape.Rectangle, 1.5, 0.6)) { Turn = -1.2 },
                new(100, (PlateShape.Rectangle, 0.6, 0.6)) { MountingHeight = 1 },
                new(115, (PlateShape.Other, 1.3, 1.3)),
            ],
        },
    }));

    [Fact]
    public void Lamp_posts_are_found_and_trunks_are_not()
    {
        Assert.Equal(Road.Spec.Roadside.LampPosts.Count, Found.LampPosts.Count);
        Assert.All(Road.Spec.Roadside.LampPosts.Zip(Found.LampPosts), lamp =>
        {
            Assert.InRange((Truth.PoleFoot(lamp.First) - lamp.Second.Pole.Foot).Length, 0, 0.1);
            Assert.Equal((LampPostType.Lamp, 8), (lamp.Second.Type, Math.Round(lamp.Second.Pole.Height)));
        });
    }

    [Fact]
    public void The_least_clearance_is_measured_in_each_lane()
    {
        var (stations, height) = Road.Spec.Roadside.Overpasses.Single();
        var (soffit, clearances) = (Road.Truth.At(stations.Start, 0).Z + height, Assert.Single(Found.Overpasses).Clearances);
        Assert.Equal(2, clearances.Count);
        Assert.All(clearances.OrderBy(clearance => clearance.Place.Offset).Index(), lane =>
        {
            var offsets = new Interval(-0.5, 0.5)
                .Steps(0.1)
                .Select(share => Road.Truth.LaneCentre(lane.Index) + share * Road.Spec.LaneWidth);
            Assert.Equal(
                soffit - stations.Steps(1).Max(station => offsets.Max(offset => Road.Truth.At(station, offset).Z)),
                lane.Item.Height,
                0.03);
        });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Scattered_points_give_the_shapes_of_a_stack(int seed)
    {
        var noise = new Noise(seed);
        PlateShape[] shapes = [PlateShape.Circle, PlateShape.Triangle, PlateShape.Rectangle];
        var stack = Enumerable.Range(0, 2)
            .Select(i => (Shape: shapes[(seed + i) % 3], Size: noise.Between(0.6, 1.2), Down: seed > 3))
            .ToList();
        var points = stack.SelectMany((plate, i) =>
        {
            var height = plate.Size * (plate.Shape == PlateShape.Triangle ? Math.Sqrt(0.75) : 1);
            var outline = new Plate(plate.Shape, default, plate.Size, height, 0, plate.Down).Outline();
            return Enumerable.Range(0, 900).Select(_ => new Vec2(noise.Between(-0.6, 0.6), noise.Between(-0.6, 0.6)))
                .Where(point => outline.Select((corner, k) => (outline[(k + 1) % outline.Length] - corner).Cross(point - corner)).Min() > 0)
                .Select(point => point + new Vec2(3, (2 * i - 1) * (height / 2 + 0.05)));
        });
        var found = PlateOutline.Stack(points);
        Assert.Equal(
            stack.Select(plate => plate.Shape),
            found.Select(plate => plate.Shape == PlateShape.Octagon ? PlateShape.Circle : plate.Shape));
        Assert.Equal(stack.Select(plate => plate.Size), found.Select(plate => plate.Size.X), (a, b) => Math.Abs(a - b) < 0.06);
    }

    private static void Matches(SurveyedRoad road)
    {
        var (truth, signs) = (new RoadsideScene(road.Spec, road.Truth), road.Model.Road.Roadside.Signs);
        Assert.Equal(road.Spec.Roadside.Signs.Select(sign => sign.Station), signs.Select(sign => sign.Place.Station), (a, b) =>
            Math.Abs(a - b) < 3);
        Assert.Equal(road.Spec.Roadside.Signs.Select(sign => sign.Plates.Length), signs.Select(sign => sign.Plates.Count));
        foreach (var (built, found) in road.Spec.Roadside.Signs.Zip(signs))
        {
            Assert.InRange((truth.PoleFoot(built.Station) - found.Foot).Length, 0, 0.12);
            Assert.Equal(built.MountingHeight, found.MountingHeight(found.Plates[0]), 0.1);
            Assert.All(truth.Plates(built).Zip(found.Plates), pair =>
            {
                var (wanted, plate) = pair;
                Assert.Equal(wanted.Shape, plate.Shape == PlateShape.Octagon ? PlateShape.Circle : plate.Shape);
                Assert.InRange(new Vec2(wanted.Width - plate.Width, wanted.Height - plate.Height).Length, 0, 0.21); // a scan line apart
                Assert.InRange(Math.Cos(wanted.Facing - plate.Facing), 0.99, 1);
            });
        }

        Assert.All(signs, sign => Assert.Equal(Source.Measured, sign.Source));
    }
}

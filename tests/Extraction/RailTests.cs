using System.Text.Json;
using InfraTwin.Assets;
using InfraTwin.Assets.Railways;
using InfraTwin.Extraction;
using InfraTwin.Extraction.Rail.Heads;
using InfraTwin.Extraction.Rail.Tracks;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Railways;
using InfraTwin.Simulation.Roads;

namespace InfraTwin.Tests.Extraction;

public class RailTests
{
    private static SurveyedRailway Line => SurveyedRailway.Showcase;

    [Fact]
    public void Gauge_and_cant_are_right_to_the_millimetre_and_within_their_uncertainty()
    {
        var errors = Line.Seen()
            .Select(at =>
                (
                    Gauge: at.Section.Gauge - Line.Truth.Gauge(at.Station),
                    Cant: at.Section.Cant() - Line.Truth.Cant(at.Station),
                    at.Section.Uncertainty))
            .ToList();
        Assert.InRange(errors.Count, 260, 330);
        Assert.InRange(Rms(errors.Select(error => error.Gauge)), 0, 0.001);
        Assert.InRange(Rms(errors.Select(error => error.Cant)), 0, 0.001);
        Assert.InRange(Rms(errors.Select(error => error.Gauge / error.Uncertainty.X / Math.Sqrt(2))), 0.3, 1.5);
        Assert.InRange(Rms(errors.Select(error => error.Cant / error.Uncertainty.Y / Math.Sqrt(2))), 0.3, 1.5);
    }

    [Fact]
    public void The_alignment_runs_between_the_tops_and_its_cant_layout_leaves_out_the_faults()
    {
        var axis = Line.Model.Axis;
        var places = axis.Alignment.Stations.Steps(1)
            .Select(s => (Station: s, Point: axis.PointAt(s), True: Line.Place(axis.PointAt(s))))
            .ToList();
        Assert.InRange(Rms(places.Select(at => at.True.Offset)), 0, 0.003);
        Assert.InRange(Rms(places.Select(at => at.Point.Z - Line.Truth.Alignment.HeightAt(at.True.Station))), 0, 0.004);
        Assert.InRange(places.Max(at => Math.Abs(axis.CantAt(at.Station) - Line.Truth.DesignCant(at.True.Station))), 0, 0.005);
        Assert.InRange(axis.Cant!.Max(knot => Math.Abs(knot.Y)), 0.04, 0.13);
    }

    [Fact]
    public void Each_fault_is_an_exceedance_and_nothing_else_is()
    {
        var (found, (wide, low)) = (TrackGeometry.Exceedances(Line.Model), (Line.Spec.Faults[0], Line.Spec.Faults[1]));
        var (gauge, level) = (
            found.Single(e => e.Parameter == TrackParameter.Gauge),
            found.Single(e => e.Parameter == TrackParameter.Level && e.IsCertain));
        Assert.Equal((true, 25), (gauge.IsCertain, gauge.Limit));
        Assert.Equal(1000 * wide.Outward, gauge.Peak.Value, 2.0);
        Assert.Equal(wide.Station, gauge.Station, 2.0);
        Assert.Equal(-1000 * low.Low, level.Peak.Value, 3.0);
        Assert.Contains(found, e => e.Parameter == TrackParameter.Twist);
        Assert.All(found, e => Assert.Contains(Line.Spec.Faults, fault => Math.Abs(fault.Station - e.Station) < fault.Length / 2 + 2));
    }

    [Fact]
    public void What_hides_a_rail_is_bridged_marked_and_not_judged()
    {
        var samples = TrackGeometry.Of(Line.Model);
        foreach (var hidden in new[] { Line.Spec.LevelCrossing!.Value.Middle, Line.Spec.Weeds!.Value.Middle })
        {
            Assert.Contains(Line.Main.Inferred, gap => gap.Contains(hidden));
            Assert.All(samples[(int)hidden].Readings, reading => Assert.Null(reading));
            Assert.InRange(Math.Abs(Line.Place(Line.Main.At(hidden).Centre()).Offset), 0, 0.005);
        }

        Assert.InRange(Line.Main.Inferred.Sum(gap => gap.Length), 12, 45);
    }

    [Fact]
    public void The_second_track_runs_through_and_the_crossover_joins_the_two()
    {
        var others = Line.Model.Railway.Tracks.Skip(1).ToList();
        var (second, crossover) = (others.Single(track => !track.IsCrossover), others.Single(track => track.IsCrossover));
        Assert.InRange(second.Stations().Length, 320, 330);
        Assert.InRange(second.Trace().Select(point => Math.Abs(Line.Place(point).Offset - 4)).Quantile(0.95), 0, 0.01);
        Assert.InRange(crossover.Stations().Intersect(Line.Spec.Crossover!.Value).Length, 35, 70);
    }

    [Fact]
    public void A_crossover_is_one_across_a_level_crossing()
    {
        var line = new SurveyedRailway(new(12, 150) { SecondTrack = 4, Crossover = new(25, 125), LevelCrossing = new(66, 84) });
        Assert.Equal([false, false, true], line.Model.Railway.Tracks.Select(track => track.IsCrossover).Order());
    }

    [Fact]
    public void Masts_and_wires_are_found_with_height_and_stagger()
    {
        var railway = Line.Model.Railway;
        var feet = Line.Truth.MastStations.Where(station => station > 1 && station < Line.Spec.Length - 2)
            .SelectMany(station => Line.Truth.Tracks.Select(track => Line.Truth.Level(station, RailLayout.MastOffsetOf(track), 0).Plan))
            .ToList();
        Assert.Equal(feet.Count, railway.Masts.Count);
        Assert.All(feet, foot => Assert.Contains(railway.Masts, mast => (mast.Pole.Foot.Plan - foot).Length < 0.2));
        foreach (var type in new[] { WireType.Contact, WireType.Messenger })
        {
            var wires = railway.Wires.Where(wire => wire.Type == type).ToList();
            var misses = wires.SelectMany(wire => wire.Trace())
                .Select(point =>
                    Line.Truth.Tracks.Min(track =>
                        (Line.Truth.Wire(Line.Place(point).Station, track, type == WireType.Messenger) - point).Length));
            Assert.InRange(wires.Sum(wire => wire.Stations().Length) / (2 * Line.Spec.Length), 0.95, 1.01);
            Assert.InRange(misses.Quantile(0.95), 0, 0.02);
        }

        var contact = railway.Wires.Where(wire => wire.Type == WireType.Contact).SelectMany(wire => wire.Sections).ToList();
        Assert.Equal(RailLayout.ContactHeight, contact.Select(section => section.Height).Median(), 0.03);
        Assert.InRange(contact.Select(section => Math.Abs(section.Stagger)).Quantile(0.98), 0.17, 0.5);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(1.067)]
    [InlineData(1.52)]
    [InlineData(1.6)]
    [InlineData(1.668)]
    public void The_nominal_gauge_is_recognised(double gauge) =>
        Assert.Equal(gauge, new SurveyedRailway(new(5, 40) { Gauge = gauge }).Model.Railway.Gauge);

    [Fact]
    public void From_a_road_the_nearest_track_is_the_main_one_and_inner_rails_a_gauge_apart_are_no_track()
    {
        var line = new SurveyedRailway(new(7, 110) { ScannerOffset = -4, SecondTrack = 2 * (1.435 + RailLayout.HeadWidth) });
        Assert.Equal([0, 3], line.Model.Railway.Tracks.Select(track => Math.Round(line.Place(track.At(50).Centre()).Offset, 1) + 0.0));
        Assert.InRange(Rms(line.Seen().Select(at => at.Section.Gauge - 1.435)), 0, 0.004);
        Assert.InRange(Rms(line.Seen().Select(at => line.Place(at.Section.Centre()).Offset)), 0, 0.004);
    }

    [Theory]
    [InlineData(90, 0.003, 1300, 0.0015)]
    [InlineData(450, 0.008, 1300, 0.004)]
    [InlineData(450, 0.003, 400, 0.004)]
    public void A_sharp_curve_a_noisy_scanner_and_a_sparse_one_still_give_the_gauge(double radius, double noise, int rays, double error)
    {
        var spec = new RailSpec(11, 130) { LeastRadius = radius };
        var line = new SurveyedRailway(spec with { Scanner = spec.Scanner with { RangeNoise = noise, RaysATurn = rays } });
        Assert.InRange(line.Seen().Count(), 100, 131);
        Assert.InRange(Rms(line.Seen().Select(at => at.Section.Gauge - 1.435)), 0, error);
        Assert.InRange(Rms(line.Seen().Select(at => at.Section.Cant() - line.Truth.Cant(at.Station))), 0, error);
    }

    [Fact]
    public void The_order_of_the_points_does_not_matter()
    {
        var spec = new RailSpec(9, 60) { IsElectrified = true };
        static string Text(SurveyedRailway line) => JsonSerializer.Serialize(line.Model, RecordsJson.Default.AssetModel);
        Assert.Equal(Text(new(spec)), Text(new(spec, points => points.Reverse())));
    }

    [Fact]
    public void A_road_has_no_track()
    {
        var drive = new RoadScene(RoadSpec.Showcase(3, 200)).Drive;
        var route = Route.Through([.. drive.Fixes.Select(fix => fix.Position)]);
        Assert.StartsWith(
            "no track was found",
            Assert.Throws<NothingFoundException>(() => Corridors.Extract(route, drive.Points(), AssetKind.Rail)).Message);
    }

    [Fact]
    public void A_head_of_any_width_is_fitted_from_one_side_among_strays()
    {
        for (var seed = 0; seed < 50; seed++)
        {
            var noise = new Noise(seed);
            var (face, top, width) = (noise.Between(-0.045, -0.025), noise.Between(-0.01, 0), noise.Between(0.062, 0.076));
            Vec2 Point(int i) => (i % 10) switch
            {
                0 => new(noise.Between(-0.075, 0.075), noise.Between(-0.075, 0.03)),
                1 or 2 => new(face, top - noise.Between(0.014, 0.036)),
                3 => new Vec2(face + 0.013, top - 0.014) + Vec2.FromAngle(noise.Between(Math.PI / 2, Math.PI)) * 0.013,
                4 => new Vec2(face + width - 0.013, top - 0.014) + Vec2.FromAngle(noise.Between(0.3, Math.PI / 2)) * 0.013,
                _ => new(face + noise.Between(0.013, width - 0.013), top),
            };
            var head = HeadProfile.Fit([
                .. Enumerable.Range(0, 200).Select(i => Point(i) + new Vec2(noise.Normal(), noise.Normal()) * 0.0015),
            ])!;
            Assert.Equal(face, head.Right.Value, 0.0012);
            Assert.Equal(top, head.Top.Value, 0.001);
            Assert.Equal(face + width, head.Left.Value, 2 * head.Left.Error);
        }
    }

    [Fact]
    public void A_cant_layout_has_a_knot_where_it_passes_through_zero()
    {
        Vec2[] truth = [new(0, 0.08), new(60, 0.08), new(160, -0.05), new(240, -0.05)];
        var noise = new Noise(1);
        var knots = CantFit.Fit([.. Enumerable.Range(0, 241).Select(s => new Vec2(s, truth.At(s) + 0.001 * noise.Normal()))], []);
        Assert.All(knots.Zip(knots[1..]), pair => Assert.True(pair.First.Y * pair.Second.Y >= 0 && pair.Second.X > pair.First.X));
        Assert.All(truth, knot => Assert.Equal(knot.Y, knots.At(knot.X), 0.006));
    }

    private static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
}

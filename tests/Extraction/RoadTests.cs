using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Extraction;
using InfraTwin.Geometry.Alignments;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Roads;

namespace InfraTwin.Tests.Extraction;

/// <summary>The road method on simulated scans.</summary>
public class RoadTests
{
    [Fact]
    public void The_centreline_is_true_to_millimetres_through_traffic_a_lane_change_and_a_taper()
    {
        var road = SurveyedRoad.Showcase;
        Assert.InRange(road.CentrelineError(0.5).Plan, 0, 0.005);
        Assert.InRange(road.CentrelineError(0.5).Height, 0, 0.005);
        Assert.InRange(road.CentrelineError(0.99).Plan, 0, 0.04);
    }

    [Fact]
    public void Lanes_keep_their_place_and_width_where_another_is_gained()
    {
        var road = SurveyedRoad.Showcase;
        Assert.Equal(3, road.Model.Road.Lanes.Count);
        Assert.All([road.LaneFound(0), road.LaneFound(1), road.LaneFound(-1, new(road.Spec.ExtraLane!.Value.Start, 497))], share =>
            Assert.InRange(share, 0.99, 1));
        Assert.All(road.Model.Road.Lanes, lane => Assert.Equal(3.5, lane.TypicalWidth(), 0.02));
    }

    [Fact]
    public void Lines_are_completed_behind_a_lorry_and_across_wear_and_marked_as_inferred()
    {
        var road = SurveyedRoad.Showcase;
        Assert.InRange(road.MarkingScore(MarkingType.Solid), 0.99, 1);
        Assert.InRange(road.MarkingScore(MarkingType.Dashed), 0.97, 1);

        var lines = road.Markings(MarkingType.Solid);
        Assert.Equal(2, lines.Count);
        Assert.All(lines, line => Assert.Equal(0.2, line.Width, 0.02));
        Assert.All(lines, line => Assert.Contains(line.Inferred, gap => gap.Contains(road.Spec.Worn[0].Middle)));
        Assert.Single(lines, line => line.Inferred.Any(gap => gap.Contains(road.Spec.Traffic[1].Station + 8)));
        Assert.Contains(road.Model.Review, item => item.Stations.Contains(road.Spec.Traffic[1].Station + 8));
    }

    [Fact]
    public void A_dash_that_is_gone_is_inferred_from_the_rhythm()
    {
        var road = new SurveyedRoad(new(4, 150) { Dashes = (3, 6), Worn = [new(60, 69)] });
        var inferred = Assert.Single(road.Markings(MarkingType.Dashed), dash => dash.Source == Source.Inferred);
        Assert.InRange(inferred.Stations.Middle, 60, 69);
        Assert.InRange(road.MarkingScore(MarkingType.Dashed), 0.97, 1);
    }

    [Fact]
    public void Arrows_in_a_row_and_a_stop_line_are_other_paint_and_split_no_lane()
    {
        var road = new SurveyedRoad(new(5, 160) { Arrows = [40, 55, 70, 85, 100], StopLines = [120] });
        Assert.Equal(2, road.Model.Road.Lanes.Count);
        Assert.Equal([42, 57, 72, 87, 102, 120], road.Markings(MarkingType.Other).Select(marking => marking.Stations.Middle), (a, b) =>
            Math.Abs(a - b) < 1.5);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_centre_line_that_turns_solid_divides_the_same_two_lanes(bool isDouble)
    {
        var road = new SurveyedRoad(
            new(6, 220)
            {
                IsCrowned = true,
                LeastRadius = 120,
                LaneWidth = 3,
                NoOvertaking = new(70, 150),
                HasDoubleLines = isDouble,
            });
        Assert.Equal(2, road.Model.Road.Lanes.Count);
        Assert.All(
            [road.LaneFound(0), road.LaneFound(1), road.MarkingScore(MarkingType.Dashed), road.MarkingScore(MarkingType.Solid)],
            share => Assert.InRange(share, 0.95, 1));
    }

    [Fact]
    public void Crossfall_is_measured_for_each_lane_of_a_crowned_road()
    {
        var road = new SurveyedRoad(
            new(7, 80) { IsCrowned = true, Design = new([new(new(5e5, 5e6), 1, 200, 0, 0)], [new(0, 200, 90, 0.05, 0.05)]) });
        Assert.Equal(
            [0.025, -0.025],
            road.Model.Road.Lanes.Select(lane => lane.Sections.Select(section => section.Crossfall).Median()),
            (a, b) => Math.Abs(a - b) < 0.001);
    }

    [Theory]
    [InlineData("Kerb", "Kerb")]
    [InlineData("Verge", "Pavement")]
    public void Without_edge_lines_the_carriageway_ends_where_the_pavement_does(string border, string edge)
    {
        var borders = Enum.Parse<Border>(border);
        var road = new SurveyedRoad(
            new(8, 200)
            {
                HasEdgeLines = false,
                IsCrowned = true,
                Shoulders = (0, 0),
                Borders = (borders, borders),
                Traffic = [new(90, 1)],
            });
        Assert.Equal([edge, edge], road.Model.Road.Edges.Select(found => found.Type.ToString()));
        Assert.InRange(road.CentrelineError(0.5).Plan, 0, 0.05);
        Assert.All([road.LaneFound(0), road.LaneFound(1)], share => Assert.InRange(share, 0.95, 1));
    }

    [Fact]
    public void A_road_without_any_paint_gets_inferred_lanes_and_a_review_item()
    {
        var road = new SurveyedRoad(
            new(9, 120)
            {
                HasEdgeLines = false,
                HasLaneLines = false,
                LaneWidth = 3,
                Shoulders = (0, 0),
                Borders = (Border.Kerb, Border.Verge),
            });
        Assert.Empty(road.Model.Road.Markings);
        Assert.Equal([Source.Inferred, Source.Inferred], road.Model.Road.Lanes.Select(lane => lane.Source));
        Assert.Contains(road.Model.Review, item =>
            item.Reason.StartsWith("Lanes are not marked", StringComparison.Ordinal) && item.Stations.Length > 100);
    }

    [Fact]
    public void A_hard_shoulder_as_wide_as_a_lane_is_no_lane()
    {
        var road = new SurveyedRoad(new(10, 120) { Lanes = 3, Shoulders = (3.3, 0.8), Borders = (Border.Verge, Border.Barrier) });
        Assert.Equal(3, road.Model.Road.Lanes.Count);
        Assert.InRange(road.CentrelineError(0.5).Plan, 0, 0.01);
    }

    [Fact]
    public void Scraps_of_paint_along_a_shoulder_are_not_its_edge_line()
    {
        Interval[] scraps = [new(70, 73.5), new(86, 87.5), new(108, 110)];
        bool IsScrap(Vec3 at) => Math.Abs(at.Y + 5.5) < 0.09 && scraps.Any(scrap => scrap.Contains(at.X));
        var road = new SurveyedRoad(
            new(24, 130) { Design = new([new(default, 0, 200, 0, 0)], [new(0, 200, 0, 0, 0)]), Shoulders = (2.4, 0.8) },
            points => points.Select(point => IsScrap(point.Position) ? point with { Intensity = (ushort)(3 * point.Intensity) } : point));
        Assert.InRange(road.CentrelineError(1).Plan, 0, 0.02);
        Assert.Equal(3, road.Markings(MarkingType.Other).Count);
    }

    [Fact]
    public void A_lane_that_ends_is_followed_into_its_taper_and_no_further()
    {
        var road = new SurveyedRoad(new(11, 260) { ExtraLane = new(-100, 110) });
        Assert.Equal(3, road.Model.Road.Lanes.Count);
        Assert.InRange(road.Model.Road.Lanes[0].Stations().End, 110, 150);
        Assert.InRange(road.LaneFound(0), 0.98, 1);
    }

    [Theory]
    [InlineData(0, 60, 3)] // a few counts of an 8-bit scanner
    [InlineData(20000, 65535, 3)] // a scale that does not start at zero
    [InlineData(0, 60000, 1.6)] // old paint
    public void Paint_is_found_at_any_intensity_scale(double darkest, double brightest, double contrast)
    {
        var road = new SurveyedRoad(
            new(12, 120)
            {
                PaintContrast = contrast,
                Scanner = new() { IntensityScale = new(darkest, brightest) },
            });
        Assert.InRange(road.MarkingScore(MarkingType.Solid), 0.95, 1);
        Assert.InRange(road.MarkingScore(MarkingType.Dashed), 0.9, 1);
    }

    [Fact]
    public void A_noisy_scanner_on_a_hairpin_still_gives_one_road()
    {
        var straight = new HorizontalSegment(new(5e5, 5e6), 0, 80, 0, 0);
        var bend = straight.Then(Math.PI * 15, 1 / 15.0, 1 / 15.0);
        var design = new Alignment([straight, bend, bend.Then(100, 0, 0)], [new(0, 300, 500, 0.07, 0.07)]);
        var road = new SurveyedRoad(new(13, 150) { Design = design, LaneWidth = 3, Scanner = new() { RangeNoise = 0.025 } });
        Assert.Equal(2, road.Model.Road.Lanes.Count);
        Assert.InRange(road.CentrelineError(0.9).Plan, 0, 0.05);
    }

    [Fact]
    public void A_stretch_without_points_is_bridged_and_listed_for_review()
    {
        var road = new SurveyedRoad(new(14, 260), points => points.Where((_, i) => i is < 600_000 or > 1_000_000));
        Assert.Contains(road.Model.Review, item =>
            item.Reason.StartsWith("No road surface", StringComparison.Ordinal) && item.Stations.Length > 40);
        Assert.Equal(2, road.Model.Road.Lanes.Count);
        Assert.InRange(road.CentrelineError(0.5).Plan, 0, 0.01);
    }

    [Fact]
    public void The_order_of_the_points_changes_nothing()
    {
        static string Records(SurveyedRoad road)
        {
            var stream = new MemoryStream();
            RevisionFile.Write(stream, road.Model);
            return System.Text.Encoding.UTF8.GetString(stream.ToArray());
        }

        var noise = new Noise(1);
        Assert.Equal(Records(new(new(15, 70))), Records(new(new(15, 70), points => points.OrderBy(_ => noise.Next()))));
    }

    [Theory]
    [InlineData(0.002)] // a car park or a sports field
    [InlineData(0.03)] // a meadow
    [InlineData(0.2)] // scrub
    public void Ground_without_markings_or_edges_is_no_road(double roughness)
    {
        var noise = new Noise(16);
        var route = Route.Through([.. Enumerable.Range(0, 100).Select(x => new Vec3(x, 0, 2))]);
        var field = Enumerable.Range(0, 900_000)
            .Select(_ => new ScanPoint(
                new(noise.Between(0, 100), noise.Between(-12, 12), roughness * noise.Normal()),
                (ushort)noise.Between(800, 1200),
                0));
        Assert.StartsWith("no road was found", Assert.Throws<NothingFoundException>(() => Corridors.Extract(route, field)).Message);
    }

    [Fact]
    public void Findings_keep_their_ids_in_a_later_survey_and_new_ones_get_ids_never_used()
    {
        var first = new SurveyedRoad(new(17, 120) { Arrows = [30] }).Model;
        var later = Identities.Assign(
            new SurveyedRoad(
                new(17, 120)
                {
                    Arrows = [80],
                    Scanner = new() { ProfileSpacing = 0.11 },
                }
            ).Model,
            first);

        static IEnumerable<string> Ids(AssetModel model, bool arrows) =>
            model.Road.Markings.Where(m => m.Type == MarkingType.Other == arrows).Select(m => m.Id).Order();
        Assert.Equal(first.Road.Lanes.Select(lane => lane.Id), later.Road.Lanes.Select(lane => lane.Id));
        Assert.Equal(Ids(first, arrows: false), Ids(later, arrows: false));
        Assert.Equal([$"marking-{first.LastId + 1}"], Ids(later, arrows: true));
    }

    [Fact]
    public void A_railway_is_no_road()
    {
        var noise = new Noise(18);
        var route = Route.Through([.. Enumerable.Range(0, 100).Select(x => new Vec3(x, 0.1, 3))]);
        static double Height(double y) => Math.Abs(Math.Abs(y) - 0.75) < 0.035 ? 0.17 : -Math.Max(0, Math.Abs(y) - 1.8) / 1.5;
        var track = Enumerable.Range(0, 900_000)
            .Select(_ => noise.Between(-4, 4))
            .Select(y => new ScanPoint(
                new(noise.Between(0, 100), y, Height(y) + 0.015 * noise.Normal()),
                (ushort)noise.Between(800, 1200),
                0));
        Assert.Throws<NothingFoundException>(() => Corridors.Extract(route, track));
    }

    [Fact]
    public void Without_intensity_a_barrier_and_a_verge_still_bound_the_road()
    {
        var spec = new RoadSpec(19, 120) { Shoulders = (0, 0), Borders = (Border.Verge, Border.Barrier) };
        var road = new SurveyedRoad(spec, points => points.Select(point => point with { Intensity = 0 }));
        Assert.Equal([EdgeType.Pavement, EdgeType.Barrier], road.Model.Road.Edges.Select(edge => edge.Type));
        Assert.InRange(road.CentrelineError(0.5).Plan, 0, 0.08);
    }

    [Fact]
    public void A_change_of_intensity_scale_between_files_leaves_no_trace()
    {
        var road = new SurveyedRoad(new(20, 160), points =>
            points.Select((point, i) => i < 900_000 ? point : point with { Intensity = (ushort)(point.Intensity >> 8) }));
        Assert.InRange(road.CentrelineError(0.99).Plan, 0, 0.02);
        Assert.InRange(road.MarkingScore(MarkingType.Solid), 0.98, 1);
    }

    [Fact]
    public void A_gap_too_long_for_any_line_to_bridge_gains_no_lanes()
    {
        var road = new SurveyedRoad(new(22, 420) { Shoulders = (2.2, 1) }, points => points.Where((_, i) => i is < 600_000 or > 2_000_000));
        Assert.Contains(road.Model.Review, item => item.Stations.Length > 200);
        Assert.Equal(2, road.Model.Road.Lanes.Count);
    }

    [Fact]
    public void A_road_whose_edge_is_never_seen_is_inferred_and_still_has_residuals()
    {
        var spec = new RoadSpec(23, 100) { Design = new([new(default, 0, 200, 0, 0)], [new(0, 200, 0, 0, 0)]) };
        var road = new SurveyedRoad(spec, points => points.Where(point => point.Position.Y < 2.8 + 0.2 * Math.Sin(point.Position.X / 6)));
        Assert.Equal(Source.Inferred, ((IFinding)road.Model.Axis).Source);
        Assert.True(road.Model.Axis.Plan.Rms > 0);
        Assert.Equal([Source.Measured, Source.Inferred], road.Model.Road.Lanes.Select(lane => lane.Source));
    }
}

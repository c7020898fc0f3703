using InfraTwin.Assessment.Changes;
using InfraTwin.Assets;
using InfraTwin.Assets.Resurveys;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Resurvey;
using InfraTwin.Extraction.Road;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Railways;
using InfraTwin.Simulation.Roads;

namespace InfraTwin.Tests.Extraction;

public class ResurveyTests
{
    [Fact]
    public void A_road_driven_the_other_way_keeps_its_axis_and_ids_and_gives_its_changes()
    {
        var pair = SurveyPair.Road(1, 6);
        var (before, after, changes) = Resurvey(pair.First, pair.Second, pair.Kind);

        AssertOnly(pair, changes);
        Assert.Same(before.Axis, after.Axis);
        Assert.Equal(
            changes.Select(each => (each.Object, each.Stations, each.Type == ChangeType.Gone, -each.Amount)),
            Differences.Back(after, before).Select(each => (each.Object, each.Stations, each.Type == ChangeType.New, each.Amount)));
        Assert.All(after.Road.Edges.GroupBy(edge => edge.Side), side =>
            Assert.Single(Interval.Merge(side.Select(edge => edge.Stations), gap: 0.06)));
        Assert.Equal(before.Road.Lanes.Select(lane => lane.Id), after.Road.Lanes.Select(lane => lane.Id));
        Assert.Equal(before.Road.Surface[3].Points, after.Road.Surface[3].Points);
        Assert.All(after.Road.Lanes.Zip(before.Road.Lanes), lanes => Assert.All(
            lanes.First.Sections,
            section => Assert.Equal(0, Polyline.DistanceInPlan([.. lanes.Second.Trace()], section.Centre.Plan), 0.04)));
        Assert.All(after.Findings().Select(each => each.Trace().ToList()), line =>
            Assert.All(line.Zip(line.Skip(1)), chord => Assert.InRange((chord.Second - chord.First).Length, 0, 1.01)));
    }

    [Fact]
    public void What_a_lorry_hides_is_neither_gone_nor_later_new()
    {
        var pair = SurveyPair.Road(2, 3, isChanged: false);
        var second = Corridors.Survey(pair.Second, pair.Kind).Model.Road.Roadside;
        var (before, after, changes) = Resurvey(pair.First, pair.Second, pair.Kind);

        Assert.Empty(changes);
        Assert.Empty(Differences.Back(after, before));
        Assert.Empty(
            before.Findings()
                .ExceptBy(after.Findings().Select(each => each.Id), each => each.Id)
                .Select(each => $"{each.Id} {each.Stations()}"));
        Assert.True(after.Road.Roadside.Signs.Count > Math.Max(second.Signs.Count, before.Road.Roadside.Signs.Count));
    }

    [Fact]
    public void A_survey_on_the_other_track_finds_the_changes_of_the_main_one()
    {
        var pair = SurveyPair.Railway(7, 3);
        var (before, after, changes) = Resurvey(pair.First, pair.Second, pair.Kind);

        AssertOnly(pair, changes);
        Assert.Equal(before.Findings().Select(each => each.Id).Order(), after.Findings().Select(each => each.Id).Order());
        Assert.Equal(
            before.Railway.Tracks[0].Sections.Select(each => each.Station),
            after.Railway.Tracks[0].Sections.Select(each => each.Station));
    }

    [Theory]
    [InlineData(true, 160, 10)]
    [InlineData(false, 140, 290)]
    public void A_survey_that_runs_on_lengthens_the_corridor_and_leaves_its_stations(bool isRoad, double from, double to)
    {
        var drive = isRoad ? new RoadScene(new(4, 300) { LeastRadius = 200 }).Drive : new RailScene(new(4, 300)).Drive;
        var (before, after, changes) = Resurvey(
            drive.Again(new(90, 210), 1, 0),
            drive.Again(new(from, to), 2, 0.04),
            isRoad ? AssetKind.Road : AssetKind.Rail);

        Assert.Empty(changes);
        Assert.Equal(200, after.Axis.Alignment.Length, 3.0);
        Assert.All(before.Axis.Alignment.Stations.Steps(10), station =>
        {
            var place = after.Axis.Alignment.Locate(before.Axis.Alignment.PlanAt(station, 0));
            Assert.Equal(station, after.Chainage.At(place.Station), 0.01);
            Assert.Equal(0, place.Offset, 0.02);
        });
        Assert.All(after.Road.Lanes.Concat<IFinding>(after.Railway.Tracks), line => Assert.Equal(200, line.Stations().Length, 4.0));
        Assert.Equal((isRoad ? 2 : 0, isRoad ? 0 : 1), (after.Road.Lanes.Count, after.Railway.Tracks.Count));
    }

    [Fact]
    public void A_doubt_names_the_side_of_the_axis_that_it_is_carried_to()
    {
        var model = SurveyedRoad.Showcase.Model with { Review = [new(new(20, 40), "The left edge is hidden; none is left.")] };
        var points = model.Axis.Alignment.Stations.Steps(1).Select(model.Axis.Alignment.PointAt).Reverse().ToList();
        var reversed = new AxisFit(0, [.. points], [.. points.Select(_ => true)], new RoadOptions().Fit).Axis;
        string Reason(Axis onto) => new Restationing(model, onto, 30).Model().Review[0].Reason;
        Assert.Equal((model.Review[0].Reason, "The right edge is hidden; none is left."), (Reason(model.Axis), Reason(reversed)));
    }

    [Fact]
    public void A_survey_of_another_road_is_not_merged()
    {
        var other = Corridors.Survey(new RoadScene(new(9, 60)).Drive, AssetKind.Road);
        Assert.Null(Merger.Merge(SurveyedRoad.Showcase.Model, other.Model, other.Witness, []));
    }

    private static (AssetModel Before, AssetModel After, List<Change> Changes) Resurvey(
        MobileSurvey first,
        MobileSurvey second,
        AssetKind kind)
    {
        var (before, recent) = (Corridors.Survey(first, kind), Corridors.Survey(second, kind));
        var after = Identities.Assign(Merger.Merge(before.Model, recent.Model, recent.Witness, [before.Witness])!.Model, before.Model);
        return (before.Model, after, Differences.Between(before.Model, after));
    }

    private static void AssertOnly(SurveyPair pair, List<Change> changes)
    {
        Assert.All(pair.Changes, planted => Assert.Contains(changes, planted.Is));
        Assert.Equal(pair.Changes.Count, changes.Count);
    }
}

using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Extraction;
using InfraTwin.Extraction.Concrete;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;
using InfraTwin.Simulation;

namespace InfraTwin.Tests.Extraction;

public class BridgeTests
{
    private static SurveyedBridge Girders => SurveyedBridge.Showcase(1);

    private static SurveyedBridge Box => SurveyedBridge.Showcase(2);

    private static SurveyedBridge Slab => SurveyedBridge.Showcase(3);

    [Fact]
    public void A_skewed_girder_bridge_gives_each_piece_and_the_parameters_of_its_girders()
    {
        AssertWhole(Girders, Girders.Model);
        Assert.All(Girders.Scene.Elements.Where(each => each.Type == ElementType.Girder), truth =>
        {
            var found = Girders.Match(truth, Girders.Model)!;
            Assert.Equal("girder", found.Profile!.Shape);
            Assert.True(found.Profile.Parameters["Wbf"] > found.Profile.Parameters["W"] + 0.1);
            Assert.Equal(1, found.Mesh.Volume() / truth.Mesh.Volume(), 0.06);
            Assert.Equal(found.Mesh.Volume(), found.Extrusion!.ToMesh().Volume(), 0.001);
        });
        Assert.All(Of(Girders.Model, ElementType.Pier), pier => Assert.Equal("round", pier.Profile!.Shape));
    }

    [Fact]
    public void A_curved_and_haunched_box_keeps_its_radius_and_its_tapered_piers()
    {
        AssertWhole(Box, Box.Model);
        var axis = Box.Model.Axis.Alignment;
        var middle = Box.Scene.Site.Axis.Stations.Steps(4).Select(station => Box.Scene.Site.At(station, 0));
        Assert.All(middle, point => Assert.Equal(0, axis.Locate(point).Offset, 0.03));
        Assert.All(Of(Box.Model, ElementType.Pier), pier => Assert.Null(pier.Extrusion));
    }

    [Fact]
    public void A_slab_over_a_crest_has_rectangular_piers_that_are_mostly_seen()
    {
        AssertWhole(Slab, Slab.Model);
        Assert.All(Of(Slab.Model, ElementType.Pier), pier =>
        {
            Assert.Equal("rectangle", pier.Profile!.Shape);
            Assert.InRange(pier.Fit!.Error, 0.0005, 0.006);
            Assert.InRange(pier.Fit.Seen, 0.6, 1);
        });
        Assert.All(Of(Slab.Model, ElementType.Abutment), abutment => Assert.InRange(abutment.Fit!.Seen, 0.1, 0.6));
    }

    [Fact]
    public void One_span_of_plain_beams_needs_neither_parapets_nor_wing_walls()
    {
        var bridge = new SurveyedBridge(
            new(4) { Spans = [15], Girders = 5, HasFlanges = false, HasParapets = false, HasWingWalls = false, Crossbeams = 1 });
        AssertWhole(bridge, bridge.Model);
        Assert.All(Of(bridge.Model, ElementType.Girder), girder => Assert.Equal("rectangle", girder.Profile!.Shape));
    }

    [Fact]
    public void A_sparse_and_noisy_scan_gives_the_same_elements()
    {
        var noise = new Noise(1);
        AssertWhole(Box, SurveyedBridge.ModelOf(Box.Points
            .DistinctBy(point => ((long)(point.X * 14), (long)(point.Y * 14), (long)(point.Z * 14)))
            .Select(point => point + new Vec3(noise.Normal(), noise.Normal(), noise.Normal()) * 0.008)
            .ToList()));
    }

    [Fact]
    public void A_deck_over_water_that_is_seen_only_from_below_is_given_a_thickness_and_listed_for_review()
    {
        var deck = Box.Scene.Elements.Single(each => each.Type == ElementType.Deck);
        var top = new TriangleTree(deck.Mesh.Triangles().Where(triangle => triangle.Normal.Z > 0.9));
        var model = SurveyedBridge.ModelOf([
            .. Box.Scene.Elements.SelectMany(Box.PointsOf).Where(point => top.Nearest(point, 0.02) is null),
        ]);

        Assert.Contains(model.Review, item => item.Reason.Contains("top was not seen"));
        Assert.NotNull(Box.Match(Box.Scene.Elements.Single(each => each.Type == ElementType.Girder), model));
        Assert.Equal(2, Of(model, ElementType.Pier).Count);
    }

    [Fact]
    public void Piers_without_a_deck_are_piers()
    {
        var piers = Slab.Scene.Elements.Where(each => each.Type == ElementType.Pier).ToList();
        var model = SurveyedBridge.ModelOf([.. piers.SelectMany(Slab.PointsOf)]);

        Assert.Equal(piers.Count, model.Bridge.Elements.Count);
        Assert.All(piers, pier => Assert.NotNull(Slab.Match(pier, model)));
        Assert.Contains(model.Review, item => item.Reason.StartsWith("No deck"));
    }

    [Fact]
    public void Columns_stay_apart_under_a_sliver_of_their_cap()
    {
        var cap = Girders.Scene.Elements.First(each => each.Type == ElementType.PierCap);
        var (min, max) = cap.Mesh.Bounds();
        var columns = Girders.Scene.Elements.Where(each =>
            each.Type == ElementType.Pier && each.Mesh.Bounds().OverlapsInPlan(new(min, max), 0));
        var model = SurveyedBridge.ModelOf([.. columns.Append(cap).SelectMany(Girders.PointsOf).Where(point => point.Z < min.Z + 0.25)]);
        Assert.Equal(["round", "round", "round"], Of(model, ElementType.Pier).Select(pier => pier.Profile!.Shape));
    }

    [Fact]
    public void A_scan_that_is_too_sparse_or_stops_in_a_span_is_listed_for_review()
    {
        var axis = Slab.Scene.Site.Axis;
        var (start, end) = (axis.PointAt(0), axis.PointAt(axis.Length));
        var model = SurveyedBridge.ModelOf([.. Slab.Points
            .Where(point => (point - start).Plan.Length < (point - end).Plan.Length)
            .DistinctBy(point => ((long)(point.X * 9), (long)(point.Y * 9), (long)(point.Z * 9)))]);

        Assert.Contains(model.Review, item => item.Reason.Contains("cm apart"));
        Assert.Contains(model.Review, item => item.Reason.Contains("away from any support"));
        Assert.DoesNotContain(Slab.Model.Review, item => item.Reason.Contains("cm apart") || item.Reason.Contains("any support"));
    }

    [Fact]
    public void Any_part_of_a_scan_gives_closed_solids_or_says_that_nothing_was_found()
    {
        var (noise, found) = (new Noise(3), 0);
        for (var turn = 0; turn < 9; turn++)
        {
            var points = SurveyedBridge.Showcase(turn % 3 + 1).Points.ToList();
            var (centre, radius) = (points[(int)noise.Between(0, points.Count)], noise.Between(1, 18));
            var cut = new Vec3(noise.Normal(), noise.Normal(), noise.Normal());
            try
            {
                var model = SurveyedBridge.ModelOf(
                    points.FindAll(point => (point - centre).Length < radius && (point - centre).Dot(cut) < 3));
                Assert.All(model.Bridge.Elements, AssertSolid);
                found++;
            }
            catch (NothingFoundException)
            {
            }
        }

        Assert.InRange(found, 3, int.MaxValue);
    }

    [Fact]
    public void Bare_ground_is_no_bridge()
    {
        var noise = new Noise(2);
        var field = Enumerable.Range(0, 100_000).Select(_ => new Vec3(noise.Between(0, 20), noise.Between(0, 20), noise.Normal() * 0.01));
        Assert.Contains("no bridge", Assert.Throws<NothingFoundException>(() => SurveyedBridge.ModelOf([.. field])).Message);
    }

    [Theory]
    [InlineData((int)ElementType.Girder, (int)PointClass.Girder)]
    [InlineData((int)ElementType.PierCap, (int)PointClass.PierCap)]
    [InlineData((int)ElementType.Parapet, (int)PointClass.Parapet)]
    public void Points_take_the_class_of_their_element(int type, int code)
    {
        var classes = new BridgeClasses(Girders.Model, Girders.Points.Where((_, i) => i % 20 == 0));
        var points = Girders.PointsOf(Girders.Scene.Elements.First(each => each.Type == (ElementType)type));
        Assert.InRange(points.Average(point => classes.Of(point) == (PointClass)code ? 1 : 0), 0.9, 1);
    }

    private static List<Element> Of(AssetModel model, ElementType type) => [.. model.Bridge.Elements.Where(each => each.Type == type)];

    private static void AssertSolid(Element element) => Assert.True(element.Mesh.IsClosed() && element.Mesh.Volume() > 0);

    /// <summary>The joint between a wing wall and its abutment is hidden, so those are only counted.</summary>
    private static void AssertWhole(SurveyedBridge bridge, AssetModel model)
    {
        Assert.Equal(bridge.Scene.Elements.Select(each => each.Type).Order(), model.Bridge.Elements.Select(each => each.Type).Order());
        Assert.All(
            bridge.Scene.Elements.Where(each => each.Type is not (ElementType.WingWall or ElementType.Abutment)),
            truth => Assert.NotNull(bridge.Match(truth, model)));
        Assert.All(model.Bridge.Elements, AssertSolid);
    }
}

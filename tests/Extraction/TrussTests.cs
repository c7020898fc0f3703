using InfraTwin.Assets;
using InfraTwin.Assets.Trusses;
using InfraTwin.Extraction;
using InfraTwin.Extraction.Truss;
using InfraTwin.Extraction.Truss.Sections;
using InfraTwin.Scans;
using InfraTwin.Scans.Structures;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Roads;
using InfraTwin.Simulation.Trusses;
using InfraTwin.Tests.Exchange;

namespace InfraTwin.Tests.Extraction;

public class TrussTests
{
    private static SurveyedTruss Bridge => SurveyedTruss.Showcase;

    [Fact]
    public void A_raw_scan_gives_every_member_the_polygonal_chord_the_bent_diagonal_and_the_piers()
    {
        var truss = AssertWhole(Bridge, Bridge.Model);
        Assert.Equal("Pratt", truss.Pattern);
        Assert.Equal(
            [2, 2, 7, 7],
            truss.Members.Where(member => member.Role == MemberRole.Chord).Select(chord => chord.Points.Length).Order());
        Assert.Equal(0.08, Assert.Single(truss.Members, member => member.Bow is not null).Bow!.Value, 0.015);
        Assert.Equal(4, truss.Supports.Count(support => support.Source == Source.Measured));
        Assert.Contains(truss.Members, member => member.Section.Name == "IPE 330");
        Assert.Empty(truss.Absent);
    }

    [Theory]
    [InlineData((int)WebPattern.Howe, false, "Howe")]
    [InlineData((int)WebPattern.Warren, false, "Warren")]
    [InlineData((int)WebPattern.Crossed, true, "cross-braced")]
    public void Each_pattern_is_found_through_or_under_the_deck(int pattern, bool isDeckTruss, string name)
    {
        var bridge = new SurveyedTruss(
            new(pattern + 10, (WebPattern)pattern, 4)
            {
                IsDeckTruss = isDeckTruss,
                Slope = -0.05,
                Step = 0.005,
            });
        Assert.Equal(name, AssertWhole(bridge, bridge.Model).Pattern);
    }

    [Fact]
    public void Channels_and_angles_are_told_in_a_raw_scan()
    {
        var bridge = new SurveyedTruss(new(6, Panels: 4)
        {
            Diagonal = Section.Usual(SectionShape.Channel, 0.09, 0.24),
            Brace = Section.Usual(SectionShape.Angle, 0.12, 0.12),
            Step = 0.004,
        });
        AssertWhole(bridge, bridge.Model);
    }

    [Fact]
    public void A_diagonal_that_is_gone_is_flagged_and_not_modelled()
    {
        var bridge = new SurveyedTruss(new(5, Panels: 4) { Missing = 1, Step = 0.005 });
        var absent = Assert.Single(AssertWhole(bridge, bridge.Model).Absent);
        Assert.Equal(6, bridge.Scene.Layout.Frame.Local(Vec3.Lerp(absent.Start, absent.End, 0.5)).X, 0.3);
        Assert.Contains(bridge.Model.Review, item => item.Reason.Contains("diagonal that the pattern calls for"));
    }

    [Fact]
    public void Parts_of_members_are_completed_to_their_joints_and_crossing_braces_share_none()
    {
        var model = Identities.Assign(new TrussMethod().Model(Bridge.Segments(), MobileSurvey.Crs), null);
        var truss = AssertWhole(Bridge, model);
        Assert.Equal(28, truss.Nodes.Length);
        Assert.All(truss.Members.Where(member => member.Role != MemberRole.Chord), member => Assert.Equal(2, member.Nodes.Length));
        Assert.All(Bridge.Pairs(model), pair => Assert.Contains($"_{pair.True.Role}_", pair.Found!.Name));
    }

    [Fact]
    public void Sixty_points_a_member_and_half_a_bottom_chord_are_enough()
    {
        var members = Bridge.Segments();
        members[0].Points.RemoveAll(point => Bridge.Scene.Layout.Frame.Local(point).X > 12);
        List<Vec3> Some(List<Vec3> points, int count) => [.. points.Where((_, i) => i % Math.Max(1, points.Count / count) == 0)];
        var sparse = members.ConvertAll(member => member with { Points = Some(member.Points, member.Type == "Chord" ? 500 : 60) });
        var truss = new TrussMethod().Model(sparse, MobileSurvey.Crs).Truss;
        Assert.Equal((members.Count, 28), (truss.Members.Count, truss.Nodes.Length));
    }

    [Fact]
    public void Panels_that_were_not_scanned_are_inferred_and_an_end_without_a_pier_is_in_doubt()
    {
        static AssetModel Without(Interval lacking)
        {
            var points = Bridge.Points.Where(point => !lacking.Contains(Bridge.Scene.Layout.Frame.Local(point).X));
            return new TrussMethod().Model(SurveyedTruss.Cloud(points, Bridge.Origin), Bridge.Origin, MobileSurvey.Crs);
        }

        var model = Without(new(9.5, 14.5));
        var web = model.Truss.Members.Where(member => member.Role is MemberRole.Post or MemberRole.Diagonal).ToList();
        Assert.Equal((26, 6), (web.Count, web.Count(member => member.Source == Source.Inferred)));
        Assert.Equal(("Pratt", 28), (model.Truss.Pattern, model.Truss.Nodes.Length));
        Assert.Contains(Without(new(17, 99)).Review, item => item.Reason.Contains("may go on"));
    }

    [Fact]
    public void A_skew_truss_with_raking_ends_is_found()
    {
        var bridge = new SurveyedTruss(new(21, Panels: 6) { HasRakingEnds = true, Skew = 1.6, Step = 0.005 });
        Assert.Equal("Pratt", AssertWhole(bridge, bridge.Model).Pattern);
    }

    [Fact]
    public void A_pony_truss_is_told_from_its_handrails()
    {
        var bridge = new SurveyedTruss(new(22, Panels: 6)
        {
            IsOpen = true,
            HasRakingEnds = true,
            Panel = 2.8,
            Depth = 2.3,
            Chord = Section.Usual(SectionShape.Box, 0.25, 0.25),
            Step = 0.004,
        });
        AssertWhole(bridge, bridge.Model);
    }

    [Fact]
    public void A_diagonal_may_end_on_a_post()
    {
        var members = Bridge.Segments();
        var (from, to) = (Bridge.Scene.Layout.At(4, 0, 0), Bridge.Scene.Layout.At(0, 0, 2.2));
        members.Add(
            new("T_Right_Diagonal_Half", "Diagonal", Rod(new(Bridge.Scene.Layout.Frame.OnMap(from), Bridge.Scene.Layout.Frame.OnMap(to)))));
        var truss = new TrussMethod().Model(members, MobileSurvey.Crs).Truss;
        var half = truss.Members.Single(member => member.Name == members[^1].Name);
        var onPost = Assert.Single(half.Nodes, node => (truss.Nodes[node] - Bridge.Scene.Layout.Frame.OnMap(to)).Length < 0.03);
        Assert.Equal(onPost, Assert.Single(truss.Members, member => member is { Role: MemberRole.Post, Nodes.Length: 3 }).Nodes[1]);
    }

    [Fact]
    public void A_member_that_meets_nothing_is_named()
    {
        var far = Bridge.Scene.Layout.Frame.OnMap(new(9, -4, 1));
        List<MemberPoints> members = [.. Bridge.Segments(), new("T_Right_Post_Stray", "Post", Rod(new(far, far + Vec3.Up * 3)))];
        Assert.StartsWith(
            "T_Right_Post_Stray is not connected",
            Assert.Throws<NothingFoundException>(() => new TrussMethod().Model(members, MobileSurvey.Crs)).Message);
    }

    [Fact]
    public void A_road_has_no_truss()
    {
        var points = new RoadScene(RoadSpec.Showcase(3, 100)).Drive.Points().Select(point => point.Position).ToList();
        var cloud = SurveyedTruss.Cloud(points, points[0]);
        Assert.StartsWith(
            "no truss was found",
            Assert.Throws<NothingFoundException>(() => new TrussMethod().Model(cloud, points[0], MobileSurvey.Crs)).Message);
    }

    [Fact]
    public void Every_shape_is_told_with_its_size_and_roll()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var noise = new Noise(seed);
            var section = Section.Usual((SectionShape)(seed % 5), noise.Between(0.12, 0.2), noise.Between(0.22, 0.35));
            var (axis, roll) = (new Segment(default, new(noise.Between(-0.2, 0.2), 0, 4)), seed % 2 * noise.Between(0.3, 2.8));
            var x = Bar.Unrolled(axis) * Math.Cos(roll) + axis.Direction.Cross(Bar.Unrolled(axis)) * Math.Sin(roll);
            var bar = SectionFit.Of(Surface(axis, x, section, noise))!;
            Assert.Equal(section.Shape, bar.Section.Shape);
            var alike = Math.Abs(bar.X.Dot(x));
            var (width, height) =
                alike > 0.7 || section.Shape == SectionShape.Round ? (section.Width, section.Height) : (section.Height, section.Width);
            Assert.Equal(width, bar.Section.Width, 0.012);
            Assert.Equal(height, bar.Section.Height, 0.012);
            Assert.True(section.Shape == SectionShape.Round || Math.Max(alike, Math.Sqrt(1 - alike * alike)) > 0.998);
            Assert.InRange(axis.DistanceTo(bar.Axis.Middle), 0, 0.008);
        }
    }

    [Fact]
    public void A_catalogue_gives_a_near_section_its_name_and_thickness()
    {
        var catalogue = Catalogue.Read(
            "Sections\nName;Shape;Height (mm);Width;Web;Flange\nRHS 200x100;Box;200;100;6,3;\nCHS;round;114,3;;5;\n".AsFile());
        Assert.Equal(
            ("RHS 200x100", 0.0063),
            catalogue.Match(Section.Usual(SectionShape.Box, 0.202, 0.099)) is var box ? (box.Name, box.Web) : default);
        Assert.Null(catalogue.Match(Section.Usual(SectionShape.Box, 0.22, 0.1)).Name);
        Assert.Contains(
            "line 2",
            Assert.Throws<InputException>(() => Catalogue.Read("name,shape,height,width,web,flange\nT,tee,1,1,1,1".AsFile())).Message);
    }

    private static Truss AssertWhole(SurveyedTruss bridge, AssetModel model)
    {
        var pairs = bridge.Pairs(model);
        Assert.All(pairs, pair => Assert.Equal(pair.True.Role, pair.Found?.Role));
        Assert.Equal(pairs.Count, model.Truss.Members.Count);
        Assert.InRange(pairs.Average(pair => pair.True.Section.Shape == pair.Found!.Section.Shape ? 1 : 0), 0.88, 1);
        Assert.InRange(pairs.Select(pair => Math.Abs(pair.True.Section.Height - pair.Found!.Section.Height)).Median(), 0, 0.006);
        return model.Truss;
    }

    private static List<Vec3> Rod(Segment whole) =>
        Surface(
            whole.Between(0.2 * whole.Length, 0.8 * whole.Length),
            whole.Across(new(0.3, 1, 0)),
            Section.Usual(SectionShape.Round, 0.1, 0.1),
            new(1));

    private static List<Vec3> Surface(Segment axis, Vec3 x, Section section, Noise noise)
    {
        var outline = section.Outline();
        return
        [
            .. from side in outline.Zip([.. outline[1..], outline[0]])
            from _ in Enumerable.Range(0, (int)(1500 * (side.Second - side.First).Length))
            let place = side.First + (side.Second - side.First) * noise.Next() + new Vec2(noise.Normal(), noise.Normal()) * 0.002
            select axis.At(noise.Next() * axis.Length) + x * place.X + axis.Direction.Cross(x) * place.Y,
        ];
    }
}

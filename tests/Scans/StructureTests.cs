using InfraTwin.Scans;
using InfraTwin.Scans.Structures;
using InfraTwin.Simulation;
using InfraTwin.Tests.Exchange;

namespace InfraTwin.Tests.Scans;

public class StructureTests
{
    private const string Table =
        "T_Top_Chord_1,T_Top_Chord_1,T_Top_Chord_1,T_Left_Post_2,T_Left_Post_2,T_Left_Post_2\n1.5,2,3,4,5,6\n,,,7,8,9\n";

    [Fact]
    public void Thinning_keeps_one_true_point_of_each_cube_however_the_points_are_divided()
    {
        var (noise, origin) = (new Noise(1), new Vec3(500_000, 5_400_000, 100));
        var points = Enumerable.Range(0, 20_000)
            .Select(_ => new Vec3((int)noise.Between(-320, 320), (int)noise.Between(-320, 320), (int)noise.Between(0, 64)) * 0.001)
            .ToList();
        var (whole, joined) = (SurveyedTruss.Cloud(points.Select(point => point + origin), origin).Thin(), new ThinCloud(origin));
        foreach (var part in points.AsEnumerable().Reverse().Chunk(3000))
        {
            var stream = new MemoryStream();
            SurveyedTruss.Cloud(part.Select(point => point + origin), origin).WriteTo(stream);
            joined.Add(stream.ToArray());
        }

        static List<Vec3> All(ThinCloud cloud) => [.. Enumerable.Range(0, cloud.Thin().Count).Select(i => cloud[i])];
        Assert.Equal(20 * 20 * 2, whole.Count);
        Assert.Equal(All(whole), All(joined));
        Assert.Empty(All(whole).Except(points));
    }

    [Theory]
    [InlineData(Table)]
    [InlineData("\uFEFFT_Top_Chord_1_X;T_Top_Chord_1_Y;T_Top_Chord_1_Z;T_Left_Post_2;;\r\n1,5;2;3;4;5;6\r\n\r\nNaN;NaN;NaN;7;8;9")]
    [InlineData(
        "T_Top_Chord_1\tT_Top_Chord_1.1\tT_Top_Chord_1.2\tT_Left_Post_2\tT_Left_Post_2.1\tT_Left_Post_2.2\n1.5\t2\t3\t4\t5\t6\n"
            + "\t\t\t7\t8\t9"
    )]
    public void A_table_of_members_reads_alike_however_it_was_saved(string text) =>
        Assert.Equal(
            [("T_Top_Chord_1", "Chord", 1, new Vec3(1.5, 2, 3)), ("T_Left_Post_2", "Post", 2, new(7, 8, 9))],
            MemberPoints.FromTable(text.AsFile()).Select(member => (member.Name, member.Type, member.Points.Count, member.Points[^1])));

    [Theory]
    [InlineData("7,8,9", "7,,9", "line 3 does not have three numbers for T_Left_Post_2")]
    [InlineData("Post_2,T_Left_Post_2\n", "Post_2,T_Left_Post_3\n", "from 'T_Left_Post_2' on are not three")]
    [InlineData("Left_Post_2", "Top_Chord_1", "two members are named T_Top_Chord_1")]
    public void A_malformed_column_is_named(string right, string wrong, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => MemberPoints.FromTable(Table.Replace(right, wrong).AsFile())).Message);

    [Fact]
    public void A_damaged_table_gives_members_or_a_clear_error() =>
        Mutations.Survive(
            400,
            random => Mutations.OfBytes(System.Text.Encoding.UTF8.GetBytes(Table), random),
            file => _ = MemberPoints.IsTable(file) ? MemberPoints.FromTable(file) : null);

    [Fact]
    public void Boxes_collide_if_they_share_a_point_and_not_if_a_plane_parts_them()
    {
        var (noise, verdicts) = (new Noise(2), new List<bool>());
        Vec3 Anywhere() => new(noise.Normal(), noise.Normal(), noise.Normal());
        for (var i = 0; i < 200; i++)
        {
            var (a, b) = (new Segment(Anywhere(), Anywhere()), new Segment(Anywhere(), Anywhere()));
            verdicts.Add(
                OrientedBox.Around(a, a.Across(Anywhere()), new(0.4, 0.4))
                    .Collides(OrientedBox.Around(b, b.Across(Anywhere()), new(0.4, 0.4))));
            var (own, other) = a.Closest(b);
            var apart = new Interval(0, a.Length).Steps(0.01).Min(along => b.DistanceTo(a.At(along)));
            Assert.True(verdicts[^1] ? apart < 0.58 : apart > 0.39 || a.Overshoot(own) + b.Overshoot(other) > 0);
        }

        Assert.InRange(verdicts.Count(verdict => verdict), 10, 190);
    }
}

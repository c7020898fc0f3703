using InfraTwin.Geometry.Alignments;
using InfraTwin.Simulation;

namespace InfraTwin.Tests.Geometry;

public class AlignmentTests
{
    [Fact]
    public void Clothoids_match_buildingSMARTs_reference_points()
    {
        var files = Directory.GetFiles(ReferenceData.At("ifc/samples/alignment-unit/DomainExpert/HorizontalAlignment/Clothoid"));
        Assert.Equal(8, files.Length);
        foreach (var file in files)
        {
            var name = Path.GetFileName(file).Split('_');
            static double Curvature(string radius) => radius.EndsWith("inf", StringComparison.Ordinal) ? 0 : 1 / double.Parse(radius);
            var clothoid = new HorizontalSegment(default, 0, double.Parse(name[1]), Curvature(name[2]), Curvature(name[3]));
            Assert.All(Rows(file), row => Assert.InRange((clothoid.PointAt(row[0]) - new Vec2(row[1], row[2])).Length, 0, 1e-6));
        }
    }

    [Theory]
    [InlineData("ParabolicArc")]
    [InlineData("ConstantGradient")]
    public void Profiles_match_buildingSMARTs_reference_points(string type)
    {
        var files = Directory.GetFiles(ReferenceData.At($"ifc/samples/alignment-unit/ToolboxProcess-B/VerticalAlignment/{type}"));
        Assert.NotEmpty(files);
        foreach (var file in files)
        {
            var name = Path.GetFileName(file).Split('_')[1..5].Select(double.Parse).ToArray();
            var segment = new VerticalSegment(0, name[0], name[1], name[2], type == "ParabolicArc" ? name[3] : name[2]);
            Assert.All(Rows(file), row => Assert.Equal(row[3], segment.HeightAt(row[1]), 1e-6));
        }
    }

    [Fact]
    public void Every_segment_agrees_with_small_steps_along_its_direction()
    {
        var noise = new Noise(1);
        for (var round = 0; round < 60; round++)
        {
            var start = noise.Pick(0, noise.Between(-0.05, 0.05));
            var segment = new HorizontalSegment(
                new(5e5, 5e6),
                noise.Between(-4, 4),
                noise.Between(1, 200),
                start,
                noise.Pick(0, start, noise.Between(-0.05, 0.05)));
            const int Steps = 20_000;
            var step = segment.Length / Steps;
            var walked = Enumerable.Range(0, Steps)
                .Aggregate(default(Vec2), (sum, i) => sum + Vec2.FromAngle(segment.DirectionAt((i + 0.5) * step)) * step);
            Assert.InRange((segment.PointAt(segment.Length) - segment.Start - walked).Length, 0, 1e-5);
        }
    }

    [Fact]
    public void Station_and_offset_go_to_coordinates_and_back()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var noise = new Noise(seed);
            var alignment = AlignmentDesign.Random(noise, 1500, noise.Between(100, 800));
            for (var round = 0; round < 25; round++)
            {
                var (station, offset) = (noise.Between(-10, alignment.Length + 10), noise.Between(-30, 30));
                var place = alignment.Locate(alignment.PlanAt(station, offset));
                Assert.Equal(station, place.Station, 1e-5);
                Assert.Equal(offset, place.Offset, 1e-5);
            }
        }
    }

    [Fact]
    public void A_part_is_the_same_curve()
    {
        var whole = AlignmentDesign.Random(new(3), 900, 200);
        var part = whole.Part(new(123.4, 789));
        Assert.Equal(789 - 123.4, part.Length, 1e-9);
        Assert.All(part.Stations.Steps(7), station =>
            Assert.InRange((part.PointAt(station) - whole.PointAt(123.4 + station)).Length, 0, 1e-6));
    }

    [Fact]
    public void A_positive_radius_turns_left_and_a_positive_offset_lies_left()
    {
        var alignment = new Alignment([new(default, 0, Math.PI * 50, 0.01, 0.01)], [new(0, 200, 0, 0, 0)]);
        Assert.InRange((alignment.PlanAt(alignment.Length, 10) - new Vec2(90, 100)).Length, 0, 1e-9);
    }

    private static List<double[]> Rows(string file)
    {
        List<double[]> rows =
        [
            .. File.ReadLines(file)
                .Where(line => char.IsDigit(line.FirstOrDefault()))
                .Select(line => line.Split('\t').Select(double.Parse).ToArray()),
        ];
        Assert.NotEmpty(rows);
        return rows;
    }
}

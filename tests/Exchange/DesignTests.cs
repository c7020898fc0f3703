using System.Text;
using System.Xml.Linq;
using InfraTwin.Assets;
using InfraTwin.Exchange.Designs;
using InfraTwin.Geometry.Alignments;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Simulation;

namespace InfraTwin.Tests.Exchange;

public class DesignTests
{
    public static MatrixTheoryData<string, int> Files => new(["alignment.xml", "model.ifc"], [1, 2, 3, 4]);

    [Theory]
    [MemberData(nameof(Files))]
    public void An_alignment_survives_with_its_stations_in_metres_or_feet(string file, int seed)
    {
        var model = Random(seed, Epsg.Find(seed % 2 == 0 ? 25832 : 2903)!);
        var read = DesignFile.Read([ExportTests.Export(file, model).AsFile()]);
        Same(model.Axis.Alignment, read.Alignment, 0.0005);
        Assert.Equal(model.Axis.Alignment.Horizontal.Select(s => s.Type), read.Alignment.Horizontal.Select(s => s.Type));
        Assert.All([0, 299, 301, 800], distance => Assert.Equal(model.Chainage.At(distance), read.Chainage.At(distance), 0.001));
        Assert.Equal(model.Crs.Epsg, read.Crs.Epsg);
    }

    [Fact]
    public void The_two_tables_give_the_road_and_its_lanes_again_with_or_without_headers()
    {
        var model = SurveyedRoad.Showcase.Model;
        string[] tables =
        [
            .. new[] { "offsets.csv", "centreline.csv" }.Select(name => Encoding.UTF8.GetString(ExportTests.Export(name, model))),
        ];
        foreach (var texts in new[] { tables, Array.ConvertAll(tables, text => text.Split('\n', 2)[1].Replace(',', ';').Replace('.', ',')) }
        )
        {
            var read = DesignFile.Read([.. texts.Select(text => text.AsFile())]).ToModel(AssetKind.Road);
            Same(model.Axis.Alignment, read.Axis.Alignment, 0.01);
            Assert.Equal(model.Road.Lanes.Count, read.Road.Lanes.Count);
            Assert.All(model.Road.Lanes.Zip(read.Road.Lanes), lanes =>
                Assert.All(lanes.Second.Trace(), point =>
                    Assert.InRange(Polyline.DistanceInPlan([.. lanes.First.Trace()], point.Plan), 0, 0.02)));
        }
    }

    [Theory]
    [InlineData("OffsetXY,OffsetZ,Offset_id\n", "has no rows")]
    [InlineData("OffsetXY,OffsetZ,Offset_id\n1.75,0.1,\n1.75,0.1,\n", "line 2")]
    [InlineData("OffsetXY,OffsetZ,Offset_id\nNA,0.1,1\n1.75,0.1,2\n", "line 2")]
    public void No_row_of_offsets_is_passed_over(string offsets, string cause) => Assert.Contains(
        cause,
        Assert.Throws<InputException>(() => DesignFile.Read(["x,y,z\n0,0,0\n50,0,0\n100,0,0\n".AsFile(), offsets.AsFile()])).Message);

    [Fact]
    public void A_clothoid_that_changes_hand_survives_LandXML()
    {
        var first = new InfraTwin.Geometry.Alignments.HorizontalSegment(new(500_000, 5_400_000), 0.4, 80, -1 / 180.0, 1 / 900.0);
        var alignment = new InfraTwin.Geometry.Alignments.Alignment([first, first.Then(40, 1 / 900.0, 1 / 900.0)], [new(0, 120, 10, 0, 0)]);
        var model = new Design("S", alignment, Chainage.From(0), true, SurveyedRoad.Showcase.Model.Crs).ToModel(AssetKind.Road);
        Same(alignment, DesignFile.Read([ExportTests.Export("alignment.xml", model).AsFile()]).Alignment, 0.001);
    }

    /// <summary>Against the file's own points and a circle worked out here, not against our first reading of it.</summary>
    [Theory]
    [InlineData("landxml-inframodel/M3_RS-CL.tg.xml")]
    [InlineData("landxml-inframodel/Y10_RS-CL.tg.xml")]
    [InlineData("landxml-inframodel/Y11_RS-CL.tg.xml")]
    [InlineData("bridges/Mainbruecke_Klingenberg.xml")]
    public void Other_writers_alignments_survive_import_and_export_within_a_millimetre(string name)
    {
        var path = ReferenceData.At($"ifc/samples/{name}");
        static List<XElement> All(XContainer parent, params string[] names) =>
            [.. parent.Descendants().Where(e => names.Contains(e.Name.LocalName))];
        static Vec2 Pair(XElement element) =>
            element.Value.Split(' ', StringSplitOptions.RemoveEmptyEntries) is var v
                ? new(double.Parse(v[0]), double.Parse(v[1]))
                : default;
        All(XDocument.Load(path), "Alignment").ForEach(source =>
        {
            var imported = DesignFile.Read([InputFile.At(path)], (string)source.Attribute("name")!);
            var again = DesignFile.Read([
                ExportTests.Export("alignment.xml", imported.Applied(imported.ToModel(AssetKind.Road))!).AsFile(),
            ]);
            var (alignment, start) = (again.Alignment, again.Chainage.At(0));
            Same(imported.Alignment, alignment, 0.0002);
            Assert.Equal((double)source.Attribute("staStart")!, start, 0.001);
            Assert.Equal((double)source.Attribute("length")!, alignment.Length, 0.001);
            Assert.All(All(source, "Start", "End").Select(Pair), p =>
                Assert.InRange(alignment.Locate(new(p.Y, p.X)).Offset, -0.001, 0.001));

            var points = All(source, "ProfAlign").Take(1).Elements().DistinctBy(Pair).ToList();
            foreach (var i in Enumerable.Range(1, Math.Max(0, points.Count - 2))
                    .Where(i => alignment.Stations.Contains(Pair(points[i]).X - start)))
            {
                var (at, before, after) = (
                    Pair(points[i]),
                    (Pair(points[i]) - Pair(points[i - 1])).Unit,
                    (Pair(points[i + 1]) - Pair(points[i])).Unit);
                var (turn, radius) = (after.Angle - before.Angle, Math.Abs((double?)points[i].Attribute("radius") ?? 0));
                var apex = radius > 0
                    ? at + (after - before).Unit * (radius / Math.Cos(turn / 2) - radius)
                    : at + new Vec2(0, ((double?)points[i].Attribute("length") ?? 0) * (after.Y / after.X - before.Y / before.X) / 8);
                Assert.Equal(apex.Y, alignment.HeightAt(apex.X - start), 0.001);
            }
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_design_gives_its_stations_and_the_deviation_in_either_direction(int sense)
    {
        var built = SurveyedRoad.Showcase.Model;
        var (start, along) = (new Vec2(100, 200), new Vec2(0.6, 0.8));
        Alignment Straight(Vec2 from, Vec2 direction, double length, double height) =>
            new([new(from, direction.Angle, length, 0, 0)], [new(0, length, height, 0, 0)]);
        built = built with { Axis = built.Axis with { Alignment = Straight(start + along.Left * 0.25, along, 300, 10.1) } };
        var design = Straight(start + along * (sense > 0 ? -50 : 350), along * sense, 400, 10);
        var applied = new Design("D", design, Chainage.WithBreaks(1000, [new(200, 5000)]), true, built.Crs).Applied(built)!;
        double[] stations = sense > 0 ? [1050, 1199, 5001, 5150] : [5150, 5001, 1199, 1050];
        Assert.Equal(stations, new double[] { 0, 149, 151, 300 }.Select(distance => Math.Round(applied.Chainage.At(distance), 3)));
        Assert.Equal((0.25, 0.1), Assert.Single(applied.Design!.Deviations.Select(d => (d.Plan, d.Height)).Distinct()));
        Assert.Contains("less the design D", Encoding.UTF8.GetString(ExportTests.Export("report.html", applied)));
    }

    [Theory]
    [InlineData("alignment.xml")]
    [InlineData("model.ifc")]
    [InlineData("centreline.csv")]
    public void A_damaged_design_gives_an_asset_or_a_clear_error(string file)
    {
        var model = Random(5, MobileSurvey.Crs);
        model = model with { Axis = model.Axis with { Alignment = model.Axis.Alignment.Part(new(0, file.EndsWith('v') ? 40 : 330)) } };
        var bytes = ExportTests.Export(file, model);
        Mutations.Survive(
            300,
            random => random.Next(3) == 0
                ? Mutations.OfBytes(bytes, random)
                : Mutations.OfTokens(Encoding.UTF8.GetString(bytes), @"-?\d+\.\d*", random, "0.", "-1.", "1.E300", "1.E-9", "NaN"),
            damaged => ExportTests.Export("model.ifc", DesignFile.Read([damaged]).ToModel(AssetKind.Road)));
    }

    private static AssetModel Random(int seed, CoordinateSystem crs)
    {
        var alignment = AlignmentDesign.Random(new(seed), 1500, 200).Part(new(0, 1200));
        var design = new Design("", alignment, Chainage.WithBreaks(-53.5, [new(300, 1000)]), true, crs);
        return design.Applied(design.ToModel(AssetKind.Road))!;
    }

    private static void Same(Alignment expected, Alignment found, double tolerance)
    {
        Assert.Equal(expected.Length, found.Length, tolerance);
        Assert.InRange(
            expected.Stations.Steps(0.7).Max(station => (expected.PointAt(station) - found.PointAt(station)).Length),
            0,
            tolerance);
    }
}

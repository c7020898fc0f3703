using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using InfraTwin.Assets;
using InfraTwin.Exchange;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Tests.Exchange;

public class RevisionFilesTests
{
    private const string Hostile = "<script>alert('Straße')</script>";

    private static Revision Showcase => new(Hostile, 2, new(2026, 5, 12), SurveyedRoad.Showcase.Model, [Hostile], 1, [Hostile]);

    [Fact]
    public void The_model_holds_every_finding_of_the_result_under_its_GlobalId()
    {
        var (model, result) = (Entities(Showcase), JsonNode.Parse(Write("result.json", Showcase))!);
        var assemblies = new[] { "guardrails", "signs", "lampPosts" }.Select(key => (key, "IFCELEMENTASSEMBLY"));
        foreach (var (key, type) in (IEnumerable<(string, string)>)
                [("alignments", "IFCALIGNMENT"), ("markings", "IFCSURFACEFEATURE"), .. assemblies, ("overpasses", "IFCANNOTATION")])
        {
            Assert.NotEmpty(result[key]!.AsArray());
            Assert.All(result[key]!.AsArray(), item =>
                Assert.Single(model[type], values => values.StartsWith($"'{item!["globalId"]}'", StringComparison.Ordinal)));
        }

        var ids = model.SelectMany(type => type)
            .Select(values => Regex.Match(values, @"^'([0-3][\w$]{21})'"))
            .Where(id => id.Success)
            .Select(id => id.Value)
            .ToList();
        Assert.Distinct(ids);
        Assert.Equal(3, model["IFCROADPART"].Count(values => values.EndsWith(".TRAFFICLANE.", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_layouts_are_the_fitted_segments_and_a_closing_one_placed_by_the_map_conversion()
    {
        var (model, alignment) = (Entities(Showcase), Showcase.Model.Axis.Alignment);
        var lengths = model["IFCALIGNMENTHORIZONTALSEGMENT"].Select(values => double.Parse(values.Split(',')[6]));
        Assert.Equal([.. alignment.Horizontal.Select(segment => segment.Length), 0], lengths);
        Assert.Equal(alignment.Vertical.Count + 1, model["IFCALIGNMENTVERTICALSEGMENT"].Count());

        var origin = model["IFCMAPCONVERSION"].Single().Split(',')[2..4].Select(double.Parse).ToArray();
        var start = Regex
            .Match(Write("model.ifc", Showcase), $@"\n{model["IFCALIGNMENTHORIZONTALSEGMENT"].First().Split(',')[2]}=\w+\(\((.*),(.*)\)\)")
            .Groups;
        Assert.InRange(
            (
                new Vec2(origin[0] + double.Parse(start[1].Value), origin[1] + double.Parse(start[2].Value)) - alignment.Horizontal[0].Start
            ).Length,
            0,
            1e-6);
        Assert.StartsWith("'EPSG:25832'", model["IFCPROJECTEDCRS"].Single());
    }

    [Fact]
    public void A_lane_that_begins_on_the_way_is_offset_from_only_that_part_of_the_axis()
    {
        var model = Entities(Showcase);
        Assert.Equal(2, model["IFCGRADIENTCURVE"].Count());
        Assert.Equal([2, 1], model["IFCOFFSETCURVEBYDISTANCES"].CountBy(values => values.Split(',')[0]).Select(basis => basis.Value));
    }

    [Fact]
    public void A_map_in_feet_without_a_code_gets_its_unit_its_scale_and_a_WKT()
    {
        var model = Entities(Showcase with { Model = Showcase.Model with { Crs = new() { Unit = CoordinateUnit.Foot } } });
        Assert.Contains("'foot'", model["IFCCONVERSIONBASEDUNIT"].Single());
        Assert.Equal(1 / 0.3048, double.Parse(model["IFCMAPCONVERSION"].Single().Split(',')[^1]));
        Assert.StartsWith("'WKT'", model["IFCPROJECTEDCRS"].Single());
        Assert.Single(model["IFCWELLKNOWNTEXT"]);
    }

    [Fact]
    public void Polylines_in_the_result_have_a_vertex_every_metre()
    {
        var result = JsonNode.Parse(Write("result.json", Showcase))!;
        foreach (var item in new[] { "alignments", "markings", "edges", "guardrails" }.SelectMany(key => result[key]!.AsArray()))
        {
            var points = item!["points"]!.AsArray().Select(p => new Vec3((double)p![0]!, (double)p[1]!, (double)p[2]!)).ToList();
            Assert.InRange(points.Zip(points.Skip(1), (a, b) => (b - a).Length).Max(), 0.01, 1);
        }
    }

    [Fact]
    public void The_report_is_one_page_in_which_names_stay_text()
    {
        var report = Write("report.html", Showcase);
        Assert.DoesNotContain("<script", report);
        Assert.Contains("&lt;script&gt;", report);
        Assert.All(Regex.Matches(report, "(?:href|src)=\"(.{4})"), link => Assert.Contains(link.Groups[1].Value, new[] { "data", "#she" }));
        Assert.Equal(4, Regex.Count(report, "data:image/jpeg"));
        Assert.All(Showcase.Model.Review, item => Assert.Contains(Wording.Stations(item.Stations), report));
    }

    [Fact]
    public void Stored_records_give_the_same_files_again()
    {
        static Revision Stored(Revision revision)
        {
            var stream = new MemoryStream();
            RevisionFile.Write(stream, revision);
            return RevisionFile.ReadRevision(new MemoryStream(stream.ToArray()));
        }

        Assert.Equal(Write("result.json", Showcase), Write("result.json", Stored(Showcase)));
        Assert.Equal(Write("model.ifc", Stored(Showcase)), Write("model.ifc", Stored(Stored(Showcase))));
    }

    private static string Write(string name, Revision revision)
    {
        var stream = new MemoryStream();
        RevisionFiles.Of(revision, new(SurveyedRoad.Showcase.Route, SurveyedRoad.Showcase.Images.GetValueOrDefault))
            .Single(file => file.Name == name)
            .Write(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    /// <summary>The text between each instance's brackets, by keyword.</summary>
    private static ILookup<string, string> Entities(Revision revision) =>
        Regex.Matches(Write("model.ifc", revision), @"^#\d+=(\w+)\((.*)\);$", RegexOptions.Multiline)
            .ToLookup(line => line.Groups[1].Value, line => line.Groups[2].Value);
}

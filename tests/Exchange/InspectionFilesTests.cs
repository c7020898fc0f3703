using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Import;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Exchange.Results;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;
using SharpGLTF.Schema2;
using SkiaSharp;

namespace InfraTwin.Tests.Exchange;

public class InspectionFilesTests
{
    private static DrawnRevision Scanned => DrawnRevision.Scanned;

    private static Damage Damage => Scanned.Revision.Model.Damage;

    [Fact]
    public void The_result_has_present_defects_apart_from_closed_ones_and_each_inspection()
    {
        var result = JsonNode.Parse(Scanned.File("result.json"))!;
        var (spall, scan) = (result["defects"]![0]!, result["inspections"]![1]!["examinations"]![0]!);
        Assert.Equal(
            ["spalling", "crack", "efflorescence", "jointdefect"],
            result["defects"]!.AsArray().Select(each => (string?)each!["type"]));
        Assert.Equal(["defect-2", "defect-4"], result["closedDefects"]!.AsArray().Select(each => (string?)each!["id"]));
        Assert.Equal(("model", "grown", 0.05), ((string?)result["frame"], (string?)spall["status"], (double)spall["depth"]!));
        Assert.Equal((0.001, 0.03), ((double)spall["uncertainty"]!["depth"]!, (double)spall["history"]![0]!["measurements"]!["depth"]!));
        Assert.Equal(
            (0.0004, false),
            ((double)result["defects"]![1]!["measurements"]!["width"]!, (bool)result["defects"]![3]!["located"]!));
        Assert.Equal(0, (double)scan["elements"]!.AsArray()[^1]!["inspected"]!);
    }

    [Fact]
    public void In_a_scans_frame_the_stated_matrix_takes_every_position_back_to_the_model()
    {
        var stream = new MemoryStream();
        ResultJson.Write(stream, Scanned.Revision, Damage.Examinations[1]);
        var (inScan, inModel) = (JsonNode.Parse(stream.ToArray())!, JsonNode.Parse(Scanned.File("result.json"))!);
        var rows = inScan["inspections"]![1]!["examinations"]![0]!["registration"]!["matrix"]!;
        Func<JsonNode, JsonNode?>[] positions =
        [
            root => root["defects"]![0]!["centre"], root => root["defects"]![0]!["mesh"]!["vertices"]![5],
            root => root["defects"]![1]!["lines"]![0]!["points"]![1], root => root["elements"]![3]!["vertices"]![0],
        ];
        Assert.Equal(("scan", Damage.Examinations[1].Id), ((string?)inScan["frame"], (string?)inScan["frameOf"]));
        Assert.All(positions, position => Assert.All([0, 1, 2], i =>
            Assert.Equal((double)position(inModel)![i]!, Point(rows[i]).Dot(Point(position(inScan))) + (double)rows[i]![3]!, 3e-4)));
        Assert.Equal(
            1,
            DrawnDamage.Pose.Direction(Point(inScan["defects"]![0]!["normal"])).Dot(Point(inModel["defects"]![0]!["normal"])),
            1e-3);
    }

    [Fact]
    public void A_damaged_element_is_watertight_where_equal_floats_are_joined_and_lacks_its_spalls()
    {
        var (model, random) = (Scanned.Revision.Model, new Random(1));
        foreach (var element in model.Bridge.Elements.GroupBy(each => each.Type).SelectMany(alike => alike.Take(2)))
        {
            // Some overlap, and some reach over an edge.
            var spalls = Enumerable.Range(1, 4)
                .Select(i =>
                    DrawnDamage.Spall(
                        element,
                        $"defect-{i}",
                        random.Next(6),
                        0.1 + 0.4 * random.NextDouble(),
                        0.02 + 0.05 * random.NextDouble()))
                .ToList();
            var defects = spalls.ConvertAll(each => new Defect(
                each.Defect!,
                each.Type,
                each.Element,
                [new(DrawnDamage.First, default, each)]));
            var bridge = DrawnRevision.Of(model with { Damage = new([], defects, []) });
            var (stl, obj) = (bridge.File($"{element.Id}-damaged.stl"), Encoding.ASCII.GetString(bridge.File($"{element.Id}-damaged.obj")));
            var (damaged, intact) = (Stl(stl), Stl(bridge.File($"{element.Id}.stl")));
            var edges = damaged.Corners.Select((corner, i) => (From: corner, To: damaged.Corners[i - i % 3 + (i + 1) % 3])).ToList();
            Assert.Equal(edges.Count, edges.Intersect(edges.Select(edge => (edge.To, edge.From))).Count());
            Assert.Equal(element.Mesh.Volume(), intact.Volume(), 1e-3);
            var volumes = spalls.ConvertAll(each => each.Number(Measures.Volume)!.Value);
            Assert.InRange(intact.Volume() - damaged.Volume(), volumes.Max() - 1e-4, volumes.Sum() + 1e-4);
            Assert.Equal((damaged.Vertices.Length, edges.Count / 3), (Regex.Count(obj, "\nv "), Regex.Count(obj, "\nf ")));

            var origin = Regex.Match(Encoding.ASCII.GetString(stl, 0, 80), @"origin (\S+) (\S+) ([^,]+)").Groups.Values.Skip(1)
                .Select(group => double.Parse(group.Value)).ToList();
            Assert.InRange(
                (intact.Bounds().Centre + new Vec3(origin[0], origin[1], origin[2]) - element.Mesh.Bounds().Centre).Length,
                0,
                1e-4);
        }
    }

    [Fact]
    public void An_open_surface_is_refused_as_a_mesh()
    {
        var (model, deck) = (Scanned.Revision.Model, Scanned.Revision.Model.Bridge.Elements[0]);
        var open = DrawnRevision.Of(
            model with
            {
                Bridge = new([deck with { Mesh = deck.Mesh with { Corners = deck.Mesh.Corners[3..] } }]),
            });
        Assert.Contains("open surface", Assert.Throws<InputException>(() => open.File($"{deck.Id}.stl")).Message);
    }

    [Fact]
    public void A_topic_looks_at_its_defect_on_the_axes_of_the_model_and_selects_it()
    {
        var bridge = DrawnRevision.Imported("IFC4");
        using var zip = new ZipArchive(new MemoryStream(bridge.File("defects.bcf")));
        XElement Xml(string path) => XElement.Load(zip.GetEntry(path)!.Open());
        var topics = zip.Entries.Where(entry => entry.Name == "markup.bcf").Select(entry => Xml(entry.FullName).Element("Topic")!).ToList();
        Assert.Equal(["Open", "Closed", "Open", "Closed", "Open", "Open"], topics.Select(topic => (string?)topic.Attribute("TopicStatus")));
        Assert.Equal((string?)topics[5].Attribute("Guid"), (string?)topics[0].Element("RelatedTopic")!.Attribute("Guid"));
        Assert.NotNull(zip.GetEntry(topics[2].Descendants("ReferencedDocument").Single().Value["../".Length..]));

        var (folder, spall) = ((string?)topics[0].Attribute("Guid"), bridge.Revision.Model.Damage.Defects[0].Latest());
        var (view, toMap) = (Xml($"{folder}/viewpoint.bcfv"), new ModelFile(bridge.Source!.File).Space.ToMap);
        Vec3 Vector(string name) =>
            view.Descendants(name)
                .Select(v => new Vec3((double)v.Element("X")!, (double)v.Element("Y")!, (double)v.Element("Z")!))
                .Single();
        var towards = (spall.Centre!.Value - toMap.Point(Vector("CameraViewPoint"))).Unit;
        Assert.InRange(towards.Dot(toMap.Direction(Vector("CameraDirection"))), 0.99, 1.001);
        Assert.InRange(towards.Dot(spall.Normal!.Value), -1, -0.8);
        Assert.Equal(2, view.Descendants("Component").Count());
        using var snapshot = SKBitmap.Decode(zip.GetEntry($"{folder}/snapshot.png")!.Open());
        Assert.True(IsRed(snapshot.GetPixel(snapshot.Width / 2, snapshot.Height / 2)));
    }

    [Fact]
    public void Defects_are_rows_points_and_nodes()
    {
        var rows = Encoding.UTF8.GetString(Scanned.File("defects.csv")).Split("\r\n", StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(5, rows.Length);
        Assert.Contains("depth_mm,volume_dm3,depth_mm_per_year,length_m,width_mm", rows[0]);
        Assert.Contains(",0.58,0.4,", rows[2]);
        Assert.DoesNotContain(",\"=", string.Concat(rows));
        Assert.Equal(
            4,
            JsonNode.Parse(Scanned.File("model.geojson"))!["features"]!
                .AsArray()
                .Count(f => (string?)f!["properties"]!["layer"] == "defects"));

        var nodes = ModelRoot.ParseGLB(Scanned.File("model.glb")).LogicalNodes;
        var pier = Scanned.Revision.Model.Bridge.Elements.First(element => element.Type == ElementType.Pier);
        Assert.Equal(
            ["Spalling defect-1", "Crack defect-3", "Efflorescence defect-5"],
            nodes.Select(node => node.Name).Where(name => name.Contains("defect")));
        Assert.True(
            nodes.Single(node => node.Name == pier.Title()).Mesh.Primitives[0].GetTriangleIndices().Count() > pier.Mesh.Corners.Length / 3);
    }

    [Fact]
    public void The_report_is_one_page_with_a_picture_a_photo_and_the_history_of_each_defect()
    {
        var page = Encoding.UTF8.GetString(Scanned.File("report.html"));
        var cards = Regex.Matches(page, "<section.*?</section>", RegexOptions.Singleline).Select(match => match.Value).ToList();
        Assert.Equal(Damage.Defects.Count, cards.Count(card => card.Contains("data:image/png")));
        Assert.All(["defect-1", "2022-06-01</td><td>new", "50 &#177; 1 mm", "depth +10 mm", "data:image/jpeg"], text =>
            Assert.Contains(text, cards[0]));
        Assert.All(["3.1 mm RMS", "not inspected", "As built, m", "+12"], text => Assert.Contains(text, page));
        Assert.DoesNotContain("<b>'1'", page);
        Assert.DoesNotMatch("(src|href)=\"(?!data:|#)", page);
    }

    [Fact]
    public void The_map_tells_lost_from_sound_and_both_from_what_was_not_seen()
    {
        var (pictures, spall) = (new DamagePictures(new(Scanned.Revision)), Damage.Defects[0].Latest());
        SKColor Seen(Vec3 point)
        {
            var picture = pictures.Overview(pictures.ShotOf(Damage.Defects[0]).Camera(10, 10) with { Depths = new(-1, 1) }, 800, 800);
            using var bitmap = SKBitmap.Decode(picture.Png());
            var (x, y, _) = picture.Camera.Project(point);
            return bitmap.GetPixel((int)x, (int)y);
        }

        Assert.True(IsRed(Seen(spall.Centre!.Value)));
        Assert.True(Seen(spall.Centre.Value + Vec3.Up * 0.8) is { Red: > 200, Green: > 200 });
        Assert.All([0, 3], x => Assert.True(pictures.Scale.Of(null, x) is { Red: < 0.7 } grey && grey.Red == grey.Blue));
    }

    [Fact]
    public void A_photo_that_cannot_be_read_has_no_thumbnail()
    {
        Assert.All(
            [
                [],
                "no photo"u8.ToArray(),
                null,
            ],
            (byte[]? content) => Assert.Null(new Thumbnails(_ => content).Of(DrawnDamage.Photo)));
    }

    private static bool IsRed(SKColor colour) => colour.Red > 2 * colour.Green;

    private static Vec3 Point(JsonNode? node) => new((double)node![0]!, (double)node[1]!, (double)node[2]!);

    private static TriangleMesh Stl(byte[] bytes)
    {
        Vec3 At(int offset) =>
            new(BitConverter.ToSingle(bytes, offset), BitConverter.ToSingle(bytes, offset + 4), BitConverter.ToSingle(bytes, offset + 8));
        var corners = Enumerable.Range(0, 3 * BitConverter.ToInt32(bytes, 80)).Select(i => At(96 + i / 3 * 50 + i % 3 * 12)).ToList();
        var numbers = corners.Distinct().Index().ToDictionary(each => each.Item, each => each.Index);
        return new([.. numbers.Keys], [.. corners.Select(corner => numbers[corner])]);
    }
}

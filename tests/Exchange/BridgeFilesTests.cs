using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Exchange;
using InfraTwin.Exchange.Import;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Reports.Pictures;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans.Crs;
using InfraTwin.Simulation.Bridges;
using SkiaSharp;

namespace InfraTwin.Tests.Exchange;

public class BridgeFilesTests
{
    private static readonly DrawnBridge Curved = new(BridgeSpec.Showcase(2));

    [Fact]
    public void The_result_has_each_solid_under_the_GlobalId_that_it_has_in_the_model()
    {
        var model = new DrawnBridge(BridgeSpec.Showcase(1)).Whole();
        var (result, ifc) = (JsonNode.Parse(Text("result.json", model))!, Text("model.ifc", model));
        Assert.Equal(
            ("girder", 19, 14.3),
            ((string?)result["type"], (int)result["spans"]![1]!["length"]!, (double)result["supports"]![0]!["skew"]!));
        Assert.Equal(
            ["abutment", "crossbeam", "deck", "girder", "parapet", "pier", "piercap", "wingwall"],
            result["elements"]!.AsArray().Select(element => (string?)element!["type"]).Distinct().Order());
        Assert.All(result["elements"]!.AsArray().Zip(model.Bridge.Elements), pair =>
        {
            var (item, element) = (pair.First!, pair.Second);
            var mesh = new TriangleMesh(
                [.. item["vertices"]!.AsArray().Select(p => new Vec3((double)p![0]!, (double)p[1]!, (double)p[2]!))],
                [.. item["triangles"]!.AsArray().SelectMany(corners => corners!.AsArray().GetValues<int>())]);
            Assert.Equal(1, mesh.Volume() / element.Mesh.Volume(), 0.002);
            Assert.Equal(1, (double)item["volume"]! / mesh.Volume(), 0.002);
            Assert.Matches($@"\('{Regex.Escape((string)item["globalId"]!)}',.*'{element.Id}'", ifc);
        });
    }

    [Fact]
    public void Every_file_is_written_for_lone_piers_and_for_no_element_at_all()
    {
        foreach (var count in new[] { 0, 2 })
        {
            var piers = Curved.Bare.Bridge.Elements.Where(element => element.Type == ElementType.Pier);
            var model = Curved.Bare with { Bridge = new([.. piers.Take(count)]) };
            var exports = RevisionFiles.Exports(new("B", 1, default, model, [], 1, []));
            Assert.All(exports, export => Assert.NotEmpty(ExportTests.Export(export.Name, model)));
            Assert.Equal(count, JsonNode.Parse(Text("result.json", model))!["elements"]!.AsArray().Count);
            Assert.Equal(count > 0 ? 5 : 0, Regex.Count(Text("report.html", model), "data:image/png"));
        }
    }

    [Fact]
    public void Names_stay_text_in_the_report_and_the_inventory()
    {
        var whole = Curved.Whole();
        var named = whole.Bridge.Elements.Select(element => element with { Name = "=<script>" });
        var model = whole with { Bridge = whole.Bridge with { Elements = [.. named], Imported = new("<script>.ifc", "IFC4") } };
        Assert.DoesNotContain("<script", Text("report.html", model));
        Assert.Matches(@"=&lt;script&gt;.*PRIMARY_BOX_GIRDER.*<td>4</td><td>75</td>.*box under deck", Text("report.html", model));
        Assert.Matches(",'=<script>,girder,PRIMARY_BOX_GIRDER,.*,0.004,0.75,box under deck,", Text("elements.csv", model));
        Assert.Contains(",16,40,24,6\r\n", Text("spans.csv", model));
    }

    [Fact]
    public void The_inventory_has_the_parapets_of_a_curved_deck_at_its_edges()
    {
        var table = Text("elements.csv", Curved.Whole());
        var offsets = Regex.Matches(table, "([^,]+),[^,]+,parapet,").Select(row => double.Parse(row.Groups[1].Value));
        Assert.Contains(",offset,name,type,", table);
        Assert.Equal([-4.8, 4.8], offsets.Order(), (a, b) => Math.Abs(a - b) < 0.1);
    }

    [Theory]
    [InlineData("model.ifc")]
    [InlineData("model-ifc4.ifc")]
    public void Our_model_of_a_scan_is_imported_with_its_contacts_and_clearances(string name)
    {
        // A scanned face may stop short of what it touches.
        var whole = Curved.Whole();
        Element Apart(Element element) =>
            element.Type != ElementType.WingWall
                ? element
                : element with
                {
                    Mesh = element.Mesh.Moved(vertex =>
                        vertex
                        + Vec2.FromAngle(Curved.Site.Axis.DirectionAt(element.Station.Middle)).WithZ(0)
                            * Math.CopySign(0.08, element.Station.Middle)),
                };
        var scanned = (whole with { Bridge = whole.Bridge with { Elements = [.. whole.Bridge.Elements.Select(Apart)] } }).Enriched();
        var (read, _) = new ModelReader(new(Text(name, scanned).AsFile())).Read(cancellation: TestContext.Current.CancellationToken);
        var found = Identities.Imported(read, [], 0);
        var imported = found.Enriched();
        Assert.Empty(imported.Review);
        Assert.Contains("no abutment", found.Changed((element, _) => element with { Fit = null }).Enriched().Review[0].Reason);
        Assert.Equal(scanned.Bridge.Spans.Select(span => span.Clearance!.Value).Order(),
            imported.Bridge.Spans.Select(span => span.Clearance!.Value).Order());
    }

    [Fact]
    public void A_map_shows_a_curved_deck_by_its_outline_and_a_support_along_its_skew()
    {
        List<Vec2> Shape(AssetModel model, string id, Func<JsonNode, JsonNode> line) =>
        [
            .. line(JsonNode.Parse(Text("model.geojson", model))!["features"]!.AsArray()
                    .Single(feature => (string?)feature!["properties"]!["id"] == id)!["geometry"]!["coordinates"]!)
                .AsArray().Select(p => Projection.Of(model.Crs)!.FromDegrees(new((double)p![0]!, (double)p[1]!))),
        ];
        var ring = Shape(Curved.Whole(), "element-1", rings => rings[0]!);
        Assert.Equal(ring[0], ring[^1]);
        Assert.Equal(10 * (56 + 1.2), Polygon.Area(ring.ConvertAll(corner => corner - ring[0])), 2.0);

        var skewed = new DrawnBridge(BridgeSpec.Showcase(1));
        var ends = Shape(skewed.Whole(), "support 2", points => points);
        Assert.Equal(1, (ends[1] - ends[0]).Unit.Dot(skewed.Site.Across(14)), 1e-4);
    }

    [Fact]
    public void A_picture_shows_what_is_nearest_and_fills_a_solid_that_is_cut()
    {
        static TriangleMesh Block(double west, double width, double south) =>
            new Extrusion(new(west + width / 2, south + 1, 0), new(1, 0, 0), new(0, 1, 0), Polygon.Rectangle(width, 2), Vec3.Up).ToMesh();
        (TriangleMesh Mesh, Finish)[] blocks = [(Block(0, 2, 0), new("", 1, 0, 0)), (Block(0, 4, 1.5), new("", 0, 0, 1))];
        string Seen(Camera view, params (TriangleMesh Mesh, Finish)[] meshes)
        {
            using var bitmap = SKBitmap.Decode(new Picture(view.Framing(meshes.Select(each => each.Mesh), 456, 456), meshes).Png());
            var colours = new[] { 5, 128, 328 }.Select(x => bitmap.GetPixel(x, bitmap.Height / 2));
            return string.Concat(colours.Select(colour => colour == SKColors.White ? '.' : colour.Red > colour.Blue ? 'r' : 'b'));
        }

        var north = Camera.Looking(default, new(0, 1), 0);
        Assert.Equal((".rb", ".rb"), (Seen(north, blocks), Seen(north, blocks[1], blocks[0])));
        Assert.Equal(".bb", Seen(Camera.Looking(default, new(0, -1), 0), blocks));

        // The second block reaches into the first, and would show through its cut.
        Assert.Equal((".rb", ".bb"), (Seen(north with { Depths = new(1, 9) }, blocks), Seen(north with { Depths = new(2.5, 9) }, blocks)));
    }

    private static string Text(string name, AssetModel model) => Encoding.UTF8.GetString(ExportTests.Export(name, model));
}

using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Exchange;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Step;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Simulation.Bridges;

namespace InfraTwin.Tests.Exchange;

public sealed class ExportTests : IDisposable
{
    private const string Hostile = "=cmd|'/C <b>\"Straße\",1'";

    private readonly TempFolder _temp = new();

    private static AssetModel Model => SurveyedRoad.Showcase.Model with
    {
        Chainage = Chainage.WithBreaks(12_000, [new(200, 12_500)]),
        Properties = [new(null, "DesignSpeed", Number: 90), new(SurveyedRoad.Showcase.Model.Road.Roadside.Signs[0].Id, "Maker", Hostile)],
    };

    private static AssetModel Bridge => new DrawnBridge(BridgeSpec.Showcase(1)).Whole();

    internal static byte[] Export(string name, AssetModel model)
    {
        var (stream, revision) = (new MemoryStream(), new Revision(Hostile, 1, new(2026, 5, 12), model, [], 1, []));
        RevisionFiles.Exports(revision).Select(file => (file.Name, file.Write)).Concat(RevisionFiles.Of(revision, null))
            .Single(file => file.Name == name).Write(stream);
        return stream.ToArray();
    }

    [Theory]
    [InlineData("model.ifc", "IfcSign", "IfcExtrudedAreaSolid")]
    [InlineData("model-alignment.ifc", "IfcSign", "IfcSectionedSolidHorizontal")]
    [InlineData("model-ifc4.ifc", "IfcBuildingElementProxy", "IfcExtrudedAreaSolid")]
    public async Task Every_form_of_IFC_passes_the_check_and_has_the_same_objects(string name, string plate, string solid)
    {
        string[] rules = name.Contains('4') ? [] : ["--rules", "road"];
        Assert.Contains("0 errors and 0 warnings", (await Infratwin.Run(["check", Saved(name, Model), .. rules])).Out);
        var (model, usual) = (StepModel.Read(InputFile.At(_temp[name])), StepModel.Read(Export("model.ifc", Model).AsFile()));
        static IEnumerable<string?> Ids(IEnumerable<StepInstance> instances) => instances.Select(item => item.Text("GlobalId")).Order();
        Assert.Equal(Ids(usual.All("IfcElement")), Ids(model.All("IfcElement")));
        Assert.Equal(4, Ids(usual.All("IfcSign")).Intersect(Ids(model.All(plate))).Count());
        Assert.NotEmpty(model.All(solid));
        object? Value(string property) =>
            StepInstance.Bare(model.All("IfcProperty").First(p => p.Text("Name") == property)["NominalValue"]);
        Assert.Equal((25.0, Hostile), (Value("DesignSpeed"), Value("Maker")));
    }

    [Fact]
    public void A_solid_is_closed_and_faces_outward() => Assert.All(
        RoadsideProducts.Of(Model).SelectMany(product => product.WithParts()).SelectMany(product => product.Bodies).OfType<Tube>(),
        body =>
        {
            var at = body.Vertices.Select(vertex => vertex - body.Rows[0][0]).ToList();
            var length = body is Sweep sweep ? Polyline.Length(sweep.Path) : ((Prism)body).Length;
            var volume = body.Triangles().Sum(t => at[t[0]].Dot(at[t[1]].Cross(at[t[2]]))) / 6;
            Assert.InRange(volume / (Polygon.Area(body.Profile) * length), 0.98, 1.02);
            Assert.True(volume > 0);
        });

    [Theory]
    [InlineData(false, 5000)]
    [InlineData(true, 1000)]
    public async Task The_glTF_validator_finds_nothing(bool isBridge, int triangles)
    {
        const string Script = """
            const [module, path] = process.argv.slice(1);
            require(module).validateBytes(new Uint8Array(require("fs").readFileSync(path))).then(({ issues, info }) =>
              console.log(`Report: ${JSON.stringify({ messages: issues.messages, triangles: info.totalTriangleCount })}`));
            """;
        var report = await Node(Script, "gltf-validator", "model.glb", isBridge ? Bridge : Model);
        Assert.Equal("[]", report["messages"]!.ToJsonString());
        Assert.InRange((int)report["triangles"]!, triangles, 100_000);
    }

    [Fact]
    public async Task Another_reader_finds_the_linework_of_a_DXF()
    {
        const string Script = """
            const [module, path] = process.argv.slice(1);
            const { entities } = new (require(module))().parseSync(require("fs").readFileSync(path, "latin1"));
            const rails = entities.filter(entity => entity.layer === "GUARDRAILS");
            console.log(`Report: ${JSON.stringify(rails.map(line => line.vertices[0].x))}`);
            """;
        var starts = (await Node(Script, "dxf-parser", "model.dxf", Model)).AsArray().Select(x => (double)x!);
        Assert.Equal(Model.Road.Roadside.Guardrails.Select(rail => rail.Sections[0].Top.X), starts, (a, b) => Math.Abs(a - b) < 0.001);
    }

    [Fact]
    public async Task Another_reader_finds_the_faces_of_a_bridge_on_the_layers_of_their_types()
    {
        const string Script = """
            const [module, path] = process.argv.slice(1);
            const { entities } = new (require(module))().parseSync(require("fs").readFileSync(path, "latin1"));
            console.log(`Report: ${JSON.stringify(entities.filter(face => face.layer === "PIERCAP").map(face => face.vertices[2].z))}`);
            """;
        var heights = (await Node(Script, "dxf-parser", "model.dxf", Bridge)).AsArray().Select(z => (double)z!);
        var faces = Bridge.Bridge.Elements.Where(element => element.Type == ElementType.PierCap).SelectMany(cap => cap.Mesh.Triangles());
        Assert.Equal(faces.Select(face => face.C.Z), heights, (a, b) => Math.Abs(a - b) < 0.001);
    }

    [Fact]
    public void GeoJSON_and_KML_are_in_longitude_and_latitude()
    {
        var (sign, map) = (Model.Road.Roadside.Signs[0], Projection.Of(Model.Crs)!);
        var feature = JsonNode.Parse(Export("model.geojson", Model))!["features"]!
            .AsArray()
            .Single(f => (string?)f!["properties"]!["id"] == sign.Id)!;
        var kml = XDocument.Load(new MemoryStream(Export("model.kml", Model))).Descendants()
            .Single(element => element.Name.LocalName == "Placemark" && element.Elements().First().Value == sign.Id);
        double[][] positions =
        [
            [.. feature["geometry"]!["coordinates"]!.AsArray().Select(v => (double)v!)],
            [.. kml.Elements().Last().Value.Split(',').Select(double.Parse)],
        ];
        Assert.All(positions, p => Assert.InRange((map.FromDegrees(new(p[0], p[1])) - sign.Plates[0].Centre.Plan).Length, 0, 0.002));
        Assert.Equal(
            (Hostile, 12_000 + sign.Place.Station),
            ((string?)feature["properties"]!["owner.Maker"], (double)feature["properties"]!["station"]!));
        Assert.Contains(
            "--crs",
            Assert.Throws<InputException>(() => Export("model.kml", Model with { Crs = CoordinateSystem.Unknown })).Message);
    }

    [Fact]
    public void Text_that_starts_like_a_formula_stays_text_and_a_negative_number_stays_a_number()
    {
        var (lines, quoted) = (Encoding.UTF8.GetString(Export("signs.csv", Model)).Split("\r\n"), "\"'=cmd|'/C <b>\"\"Straße\"\",1'\"");
        Assert.Equal(6, lines.Length);
        Assert.StartsWith(quoted + ",sign-", lines[1]);
        Assert.EndsWith(quoted, lines[1]);
        Assert.Contains($",{Model.Road.Roadside.Signs[0].Place.Offset},", lines[1]);
    }

    public void Dispose() => _temp.Dispose();

    private string Saved(string name, AssetModel model)
    {
        File.WriteAllBytes(_temp[name], Export(name, model));
        return _temp[name];
    }

    private async Task<JsonNode> Node(string script, string module, string file, AssetModel model)
    {
        using var node = new Child(["node", "-e", script, Path.Combine(NodeTools.Folder, "node_modules", module), Saved(file, model)]);
        return JsonNode.Parse(await node.After("Report: "))!;
    }
}

using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using InfraTwin.Assets;
using InfraTwin.Client;
using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Designs;
using InfraTwin.Exchange.Import;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry.Alignments;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Tests.Exchange;

namespace InfraTwin.Tests.Pipeline;

public sealed class ImportTests : IDisposable
{
    private readonly TempFolder _temp = new();

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("IFC2X3", "IfcBuildingElementProxy")]
    [InlineData("IFC4", "IfcBuildingElementProxy")]
    [InlineData("IFC4X3_ADD2", "IfcBearing")]
    public async Task A_model_of_proxies_is_exported_unchanged_with_what_was_concluded_and_only_once(string schema, string bearing)
    {
        File.WriteAllText(_temp["b.ifc"], Bridge(schema));
        await Run("import", _temp["b.ifc"], "--asset", "B7");
        File.Copy(_temp["out/model.ifc"], _temp["export.ifc"]);
        ImportReferenceTests.AssertOnlyAdded(InputFile.At(_temp["b.ifc"]), InputFile.At(_temp["export.ifc"]));
        var (model, bearings) = (Export(), Elements().Where(element => (string?)element["type"] == "bearing").ToList());
        Assert.Equal(("deck", "girder"), (Property(model, "Fahrbahn ä", "Type"), Property(model, "G1", "Type")));
        Assert.Equal(4, bearings.Count);
        Assert.Subset(model.All("IfcGroup").Select(group => group.Text("Name")).ToHashSet(),
            new HashSet<string?> { "Substructure", "Span 1" });
        Assert.NotEmpty(model.All("IfcRelConnectsElements"));

        // In the author's millimetres, and where the records have it once the file is read as anyone's.
        Assert.InRange(double.Parse(Property(model, "Span 1", "Length")!), 18_000, 20_000);
        var foreign = new ModelFile(File.ReadAllText(_temp["export.ifc"]).Replace("InfraTwin additions", "Another").AsFile());
        var added = new ModelReader(foreign).Read(cancellation: Stop).Model.Bridge.Elements
            .Single(e => e.Name == (string?)bearings[0]["name"]);
        var corners = bearings[0]["vertices"]!.AsArray().Select(v => new Vec3((double)v![0]!, (double)v[1]!, (double)v[2]!));
        Assert.Equal((bearing, true), (added.Authored!.Entity, (added.Mesh.Bounds().Centre - Box.Around(corners).Centre).Length < 0.002));

        await Run("import", _temp["export.ifc"], "--asset", "B7");
        Assert.Equal(model.Instances.Select(instance => $"{instance}"), Export().Instances.Select(instance => $"{instance}"));
    }

    [Fact]
    public async Task Elements_keep_their_ids_and_corrections_through_a_changed_file_and_a_backup()
    {
        File.WriteAllText(_temp["b.ifc"], Bridge("IFC4"));
        await Run("import", _temp["b.ifc"], "--asset", "B7");
        Assert.Contains("nothing has changed", (await Run("import", _temp["b.ifc"], "--asset", "B7")).Error);
        var ids = Elements().ToDictionary(element => (string)element["name"]!, element => (string)element["id"]!);
        File.WriteAllText(
            _temp["fixes.json"],
            $$"""
            [{ "type": "retype", "id": "{{ids["G2"]}}", "as": "crossbeam" }, { "type": "delete", "id": "{{ids["A2"]}}" },
             { "type": "property", "id": "{{ids["G1"]}}", "name": "Owner", "value": "O'Neill" }]
            """);
        await Run("correct", "B7", _temp["fixes.json"]);

        // Zipped, in another order, and 30 m further on.
        using (var zip = ZipFile.Open(_temp["b.ifczip"], ZipArchiveMode.Create))
        using (var text = new StreamWriter(zip.CreateEntry("b.ifc").Open()))
        {
            text.Write(Bridge("IFC4", isChanged: true));
        }

        Assert.Contains("revision 3", (await Run("import", _temp["b.ifczip"], "--asset", "B7")).Out);
        Assert.All(["G1", "G2", "A1"], name => Assert.Equal(ids[name], (string?)Elements().Single(e => (string?)e["name"] == name)["id"]));
        var model = Export();
        Assert.Equal(
            ("crossbeam", "O'Neill", ".T."),
            (Property(model, "G2", "Type"), Property(model, "G1", "Owner"), Property(model, "A2", "Deleted")));

        // A revision after a restore is written from the source file again.
        (await Infratwin.Run("prune", "--older-than", "0", "--store", _temp["store"])).Succeeded();
        (await Infratwin.Run("backup", _temp["all.tar"], "--store", _temp["store"])).Succeeded();
        Directory.Delete(_temp["store"], recursive: true);
        (await Infratwin.Run("restore", _temp["all.tar"], "--store", _temp["store"])).Succeeded();
        (await Infratwin.Run("verify", "--store", _temp["store"])).Succeeded();
        await Run("correct", "B7", "--withdraw", "1");
        Assert.Equal("girder", Property(Export(), "G2", "Type"));
    }

    [Fact]
    public async Task A_server_takes_a_model_and_a_kind_or_an_existing_road_asks_for_its_alignment()
    {
        await using var server = await TestServer.Start();
        File.WriteAllText(_temp["b.ifc"], Bridge("IFC4"));
        File.WriteAllText(_temp["line.csv"], string.Join('\n', Enumerable.Range(0, 50).Select(i => $"{i * 2},0,0").Prepend("x,y,z")));
        Task<AssetRevision> Import(string asset, string file, string? kind = null) =>
            server.Client.ImportFilesAsync(asset, new([_temp[file]]) { Kind = kind }, Stop);
        async Task Refused(string text, Task import) =>
            Assert.Contains(text, (await Assert.ThrowsAsync<TwinException>(() => import)).Message);
        Assert.Equal(("bridge", "road"), ((await Import("B7", "b.ifc")).Summary.Kind, (await Import("A52", "line.csv")).Summary.Kind));
        await Refused("b.ifc: it holds no alignment", Import("B8", "b.ifc", "rail"));
        await Refused("b.ifc: it holds no alignment", Import("A52", "b.ifc"));
        await Refused("A52 is no bridge", Import("A52", "b.ifc", "bridge"));
    }

    [Fact]
    public async Task A_release_candidate_is_refused_by_name_before_a_store_is_made()
    {
        File.WriteAllText(_temp["b.ifc"], Bridge("IFC4X3_RC1"));
        Assert.Contains("b.ifc: its schema is IFC4X3_RC1",
            (await Infratwin.Run("import", _temp["b.ifc"], "--store", _temp["store"])).Refusal());
        Assert.False(Directory.Exists(_temp["store"]));
    }

    [Fact]
    public async Task A_far_off_element_is_in_neither_the_views_nor_the_bounds_and_its_warning_goes_with_it()
    {
        File.WriteAllText(_temp["b.ifc"], Bridge("IFC4"));
        await Run("import", _temp["b.ifc"], "--asset", "Plain");
        List<string> Views() => [.. Regex.Matches(File.ReadAllText(_temp["out/report.html"]), "base64,[^\"]+").Select(png => png.Value)];
        async Task<string> Bounds(string asset) =>
            Regex.Match((await Infratwin.Run("show", asset, "--json", "--store", _temp["store"])).Out, "\"bounds\"[^]]+").Value;
        var views = Views();

        // It is broader than the deck, and still does not draw the axis to itself.
        File.WriteAllText(_temp["b.ifc"], Bridge("IFC4", false, ("Marker", -900_000_000, 0, 6300, 14_000, 14_000, 250)));
        Assert.Contains(") lies 900 km from the others", (await Run("import", _temp["b.ifc"], "--asset", "B7")).Error);
        Assert.Equal(views, Views());
        Assert.Contains("499", await Bounds("B7"));
        Assert.Equal(await Bounds("Plain"), await Bounds("B7"));

        File.WriteAllText(_temp["fixes.json"], """{ "type": "delete", "id": "element-6" }""");
        Assert.DoesNotContain(
            "900 km",
            (await Run("correct", "B7", _temp["fixes.json"])).Error + File.ReadAllText(_temp["out/result.json"]));
        Assert.Contains("900 km", (await Run("correct", "B7", "--withdraw", "1")).Error);
    }

    [Theory]
    [InlineData("IFC4", "IfcAnnotation", "EPSG:25832")]
    [InlineData("IFC4X3_ADD2", "IfcAlignment", "EPSG:2263")]
    public async Task A_model_gains_the_alignment_and_the_map_conversion_that_it_lacks_once(string schema, string entity, string crs)
    {
        File.WriteAllText(_temp["b.ifc"], Regex.Replace(Bridge(schema), "#2[01]=[^;]+;", ""));
        await Run("import", _temp["b.ifc"], "--asset", "B7", "--crs", crs);
        File.Copy(_temp["out/model.ifc"], _temp["export.ifc"]);
        ImportReferenceTests.AssertOnlyAdded(InputFile.At(_temp["b.ifc"]), InputFile.At(_temp["export.ifc"]));
        var space = new ModelSpace(Export());
        Assert.Equal((crs, Affine.Identity), (space.Crs.Label(), space.ToMap));
        Assert.Equal(0.001 / space.Crs.Unit.Metres(), Export().All("IfcMapConversion").Single().Number("Scale")!.Value, 1e-12);

        var first = Export().Instances.Select(instance => $"{instance}").ToList();
        await Run("import", _temp["export.ifc"], "--asset", "B7", "--crs", crs);
        Assert.Single(Export().All(entity));
        Assert.Equal(first, Export().Instances.Select(instance => $"{instance}"));
    }

    [Fact]
    public void An_added_alignment_is_the_axis_whatever_the_units_and_the_map_conversion()
    {
        var degrees = "#2=IFCUNITASSIGNMENT((#3,#30));#30=IFCCONVERSIONBASEDUNIT(#31,.PLANEANGLEUNIT.,'degree',#32);"
            + "#31=IFCDIMENSIONALEXPONENTS(0,0,0,0,0,0,0);#32=IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE(0.0174532925199433),#33);"
            + "#33=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);";
        var file = Regex.Replace(Bridge("IFC4X3_ADD2").Replace("0.6,0.8,0.001", "-0.6,0.8,0.0009996"), "#2=[^;]+;", degrees).AsFile();
        var curve = new HorizontalSegment(new(500_000, 5_400_000), 2, 12, 0, 0.01);
        var rise = new VerticalSegment(0, 15, 106, 0.03, 0.01);
        var axis = new Alignment([curve, curve.Then(8, 0.01, 0.01)], [rise, rise.Then(5, 0.01)]);
        var export = ImportReferenceTests.Exported(file, model => model with
        {
            Axis = model.Axis with { Alignment = axis },
            Chainage = Chainage.From(1200),
        });
        ImportReferenceTests.AssertOnlyAdded(file, export);
        var design = DesignFile.Read([export]);
        Assert.All(axis.Stations.Steps(1), at => Assert.InRange((design.Alignment.PointAt(at) - axis.PointAt(at)).Length, 0, 1e-4));
        Assert.Equal(1200, design.Chainage.At(0), 1e-6);
    }

    [Fact]
    public async Task Overruled_corrections_are_marked_rules_that_cannot_fire_are_named_and_a_bearing_has_a_history()
    {
        await using var server = await TestServer.Start();
        File.WriteAllText(_temp["b.ifc"], Bridge("IFC4"));
        var twin = server.Client;
        await twin.ImportFilesAsync("B7", new([_temp["b.ifc"]]), Stop);
        Assert.Equal("bearing", Assert.Single(await twin.GetElementAsync("B7", "bearing-2.4.1", Stop)).Element!.Type);

        static NewCorrection Rules(string text) => new("rules") { Name = "own.rules", Value = JsonSerializer.SerializeToElement(text) };
        var slip = await twin.CorrectAsync("B7", [Rules("rule a: if COLUM then flag \"x\"")], Stop);
        Assert.Contains("own.rules, line 1: no rule concludes the object type COLUM, so nothing has it.", slip.Warnings);
        NewCorrection[] later =
        [
            Rules("rule a: if COLUMN then flag \"x\""), new("retype") { Id = "element-2", As = "pier" }, new("delete") { Id = "element-2" },
        ];
        Assert.Empty((await twin.CorrectAsync("B7", later, Stop)).Warnings);
        Assert.Equal([2, null, 4, null], (await twin.GetCorrectionsAsync("B7", Stop)).Select(each => each.OverruledBy));
        await twin.WithdrawAsync("B7", 2, Stop);
        Assert.Equal([null, 4, null], (await twin.GetCorrectionsAsync("B7", Stop)).Select(each => each.OverruledBy));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("bridge")]
    [InlineData("road")]
    public async Task A_file_with_nothing_to_import_is_refused_without_advice_that_would_fail_too(string? kind)
    {
        async Task<string> Refusal(string text)
        {
            File.WriteAllText(_temp["b.ifc"], text);
            string[] option = kind is null ? [] : ["--kind", kind];
            return (await Infratwin.Run(["import", _temp["b.ifc"], .. option, "--store", _temp["store"]])).Refusal();
        }

        Assert.Contains("b.ifc: the file is empty", await Refusal(""));
        Assert.Contains("b.ifc: the file is empty", await Refusal("\uFEFF\r\n"));
        Assert.DoesNotContain("column", await Refusal("Access denied"));
        var refusal = await Refusal(Fragments.File("#7=Site(@,$,$,$,$,.ELEMENT.,$,$,$,$,$);", "IFC4"));
        Assert.Equal((true, false), (refusal.Contains("the bodies of its elements"), refusal.Contains("--kind")));
    }

    public void Dispose() => _temp.Dispose();

    /// <summary>A deck on two girders, 100 mm above two abutments, all proxies in millimetres.</summary>
    internal static string Bridge(string schema, bool isChanged = false, params (string, int, int, int, int, int, int)[] more)
    {
        (string Name, int X, int Y, int Z, int Length, int Width, int Height)[] blocks =
        [
            (@"Fahrbahn \X\E4", 0, 0, 6300, 20_000, 8000, 250), ("G1", 0, -2000, 5100, 20_000, 500, 1200),
            ("G2", 0, 2000, 5100, 20_000, 500, 1200), ("A1", -9500, 0, 0, 1000, 8000, 5000), ("A2", 9500, 0, 0, 1000, 8000, 5000),
            .. more,
        ];
        var numbers = Enumerable.Range(0, blocks.Length).Select(i => 100 + 10 * (isChanged ? blocks.Length - i : i)).ToList();
        var elements = blocks.Zip(numbers, (b, n) =>
            $"""
            #{n}=BuildingElementProxy('{b.Name[..2].PadLeft(22, '1')}',$,'{b.Name}',$,$,#{n + 1},#{n + 2},$,$);
            #{n + 1}=LocalPlacement(#8,#{n + 3});#{n + 2}=ProductDefinitionShape($,$,(#{n + 5}));#{n + 3}=Axis2Placement3D(#{n + 4},$,$);
            #{n + 4}=CartesianPoint(({b.X + (isChanged ? 30_000 : 0)}.,{b.Y}.,{b.Z}.));
            #{n + 5}=ShapeRepresentation(#4,'Body','SweptSolid',(#{n + 6}));#{n + 6}=ExtrudedAreaSolid(#{n + 7},#5,#9,{b.Height}.);
            #{n + 7}=RectangleProfileDef(.AREA.,$,$,{b.Length}.,{b.Width}.);
            """);
        var map = "#20=MapConversion(#4,#21,500000.,5400000.,100.,0.6,0.8,0.001);#21=ProjectedCRS('EPSG:25832',$,$,$,$,$,$);";
        return Fragments.File(
            $"""
            #1=Project(@'P',$,$,$,(#4),#2);#2=UnitAssignment((#3));#3=SIUnit(*,.LENGTHUNIT.,.MILLI.,.METRE.);#9=Direction((0.,0.,1.));
            #4=GeometricRepresentationContext($,'Model',3,0.01,#5,$);#5=Axis2Placement3D(#6,$,$);#6=CartesianPoint((0.,0.,0.));
            #7=Site(@,$,#8,$,$,.ELEMENT.,$,$,$,$,$);#8=LocalPlacement($,#5);#10=RelAggregates(@,#1,(#7));
            #11=RelContainedInSpatialStructure(@,(#{string.Join(",#", numbers)}),#7);{(schema == "IFC2X3" ? "" : map)}
            {string.Concat(elements)}
            """,
            schema);
    }

    private static string? Property(StepModel model, string owner, string name) => model.All("IfcObject")
        .Where(each => each.Text("Name") == owner)
        .SelectMany(each => each.Via("IfcRelDefinesByProperties", "RelatedObjects", "RelatingPropertyDefinition"))
        .SelectMany(set => set.Members())
        .Where(property => property.Text("Name") == name)
        .Select(property => property.Text("NominalValue") ?? StepText.Of(StepInstance.Bare(property["NominalValue"])))
        .SingleOrDefault();

    private StepModel Export() => StepModel.Read(InputFile.At(_temp["out/model.ifc"]));

    private IEnumerable<JsonNode> Elements() => JsonNode.Parse(File.ReadAllText(_temp["out/result.json"]))!["elements"]!.AsArray()!;

    private async Task<Ran> Run(params string[] arguments) =>
        (await Infratwin.Run([.. arguments, "--store", _temp["store"], "--out", _temp["out"]])).Succeeded();
}

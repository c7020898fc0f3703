using System.IO.Compression;
using System.Text.Json.Nodes;
using InfraTwin.Client;
using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Import;
using InfraTwin.Exchange.Step;
using InfraTwin.Scans;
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

    public void Dispose() => _temp.Dispose();

    /// <summary>A deck on two girders, 100 mm above two abutments, all proxies in millimetres.</summary>
    internal static string Bridge(string schema, bool isChanged = false)
    {
        (string Name, int X, int Y, int Z, int Length, int Width, int Height)[] blocks =
        [
            (@"Fahrbahn \X\E4", 0, 0, 6300, 20_000, 8000, 250), ("G1", 0, -2000, 5100, 20_000, 500, 1200),
            ("G2", 0, 2000, 5100, 20_000, 500, 1200), ("A1", -9500, 0, 0, 1000, 8000, 5000), ("A2", 9500, 0, 0, 1000, 8000, 5000),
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

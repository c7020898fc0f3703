using System.Text;
using System.Text.RegularExpressions;
using InfraTwin.Assessment.Enrichment;
using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Simulation.Bridges;

namespace InfraTwin.Tests.Exchange;

public class BridgeIfcTests
{
    private static readonly DrawnBridge Girders = new(BridgeSpec.Showcase(1));

    public static MatrixTheoryData<string, int> FormsAndSeeds => new(["model.ifc", "model-alignment.ifc", "model-ifc4.ifc"], [1, 2, 3]);

    [Theory]
    [MemberData(nameof(FormsAndSeeds))]
    public void Every_form_passes_the_check_whether_or_not_anything_was_concluded(string name, int seed)
    {
        var bridge = new DrawnBridge(BridgeSpec.Showcase(seed));
        var piers = bridge.Bare with { Bridge = new([.. bridge.Bare.Bridge.Elements.Where(e => e.Type == ElementType.Pier).Take(2)]) };
        foreach (var model in new[] { bridge.Whole(), bridge.Bare, piers, Enricher.Apply(bridge.Bare, []), Enricher.Apply(piers, []) })
        {
            var ifc = Checked(name, model);
            Assert.Equal(
                model.Bridge.Elements.Select(element => element.Id).Order(),
                ifc.All("IfcElement").Where(element => element.TypeObject() is not null).Select(element => element.Text("Tag")).Order());
            Assert.Equal(model.Bridge.Connections.Count, ifc.All("IfcRelConnectsElements").Count);
        }
    }

    [Fact]
    public void Elements_lie_in_their_spans_and_supports_which_carry_the_figures()
    {
        var ifc = Checked("model.ifc", Girders.Whole());
        StepInstance Named(string name) => ifc.All("IfcSpatialElement").Single(part => part.Text("Name") == name);
        IEnumerable<StepInstance> In(string name) => ifc.All("IfcElement").Where(element => element.Containers().Contains(Named(name)));
        Assert.Equal("GIRDER", ifc.All("IfcBridge").Single().Text("PredefinedType"));
        Assert.Equal(["Deck", "Span 1", "Span 2", "Span 3"], Named("Superstructure").Parts().Select(part => part.Text("Name")).Order());
        Assert.Equal(["ABUTMENT", "PIER", "PIER", "ABUTMENT"], Named("Substructure").Parts().Select(part => part.Text("PredefinedType")));
        Assert.Equal(4, In("Span 2").Count(beam => beam.Text("PredefinedType") == "GIRDER_SEGMENT"));
        Assert.Equal(3, Assert.Single(In("Support 2")).Parts().Of("IfcColumn").Count());
        Assert.Equal([0.25, 0.25, 0.25, 0.25], Values(ifc, "Skew"));
        Assert.Equal([5.0, 5.0, 6.0, 7.0], Values(ifc, "Clearance"));

        var box = Checked("model.ifc", new DrawnBridge(BridgeSpec.Showcase(2)).Whole()).All("IfcBeam").Single();
        Assert.Equal(("USERDEFINED", "PRIMARY_BOX_GIRDER"), (box.Text("PredefinedType"), box.Text("ObjectType")));
    }

    [Fact]
    public void A_prism_is_an_extrusion_that_may_be_oblique_and_is_parametric_where_it_can_be()
    {
        var ifc = Checked("model.ifc", Prisms());
        var solids = ifc.All("IfcExtrudedAreaSolid");
        Assert.Equal(
            ["IfcCircleProfileDef", "IfcRectangleProfileDef", "IfcArbitraryClosedProfileDef"],
            solids.Select(solid => solid.Ref("SweptArea")!.Entity.Name));
        Assert.Equal((0.6, 2.0), (solids[0].Ref("SweptArea")!.Number("Radius"), solids[1].Ref("SweptArea")!.Number("XDim")));
        var centres = solids.Select(solid => solid.Ref("Position")!.Ref("Location")!.Numbers("Coordinates")).ToList();
        Assert.Equal((1, 0.5), (centres[1][0] - centres[0][0], centres[1][1] - centres[0][1]));
        Assert.Equal([0.6, 0, 0.8], solids[2].Ref("ExtrudedDirection")!.Numbers("DirectionRatios"));
        Assert.Equal(8, ifc.All("IfcQuantityVolume")[^1].Number("VolumeValue"));
        Assert.Equal([1.2], Values(ifc, "Diameter"));
    }

    [Fact]
    public void An_open_surface_is_not_called_closed_and_keeps_its_authors_GlobalId_once()
    {
        var deck = Girders.Bare.Bridge.Elements[0] with { Authored = new("0123456789ABCDEFGHIJKL", "IfcSlab", null, "C35/45") };
        var loose = new TriangleMesh([.. deck.Mesh.Corners.Select(i => deck.Mesh.Vertices[i])], [.. deck.Mesh.Corners.Select((_, i) => i)]);
        var open = deck with { Id = "element-2", Mesh = deck.Mesh with { Corners = deck.Mesh.Corners[3..] } };
        var ifc = Checked("model-ifc4.ifc", Girders.Bare with { Bridge = new([deck with { Mesh = loose }, open]) });
        Assert.Equal([true, false], ifc.All("IfcTriangulatedFaceSet").Select(set => set["Closed"]));
        Assert.Single(ifc.All("IfcSlab"), slab => slab.Text("GlobalId") == deck.Authored.GlobalId);
        Assert.Equal("C35/45", ifc.All("IfcMaterial").Single().Text("Name"));
    }

    [Theory]
    [InlineData("'Skew'", "'Twist'", "Supports have")]
    [InlineData("'InfraTwin_Span'", "'Notes'", "Spans have")]
    [InlineData("'FitError'", "'Error'", "Measured elements")]
    [InlineData(@"#\d+=IFCRELASSOCIATESMATERIAL.*", "", "Load-bearing")]
    [InlineData(@"(?<='GrossVolume',\$,\$,)[\d.]+", "0.", "Load-bearing")]
    [InlineData(@"#\d+=IFCRELCONTAINEDINSPATIALSTRUCTURE.*", "", "Elements are")]
    [InlineData(@"IFC(SLAB|BEAM|COLUMN|WALL|RAILING)\(", "IFCBUILDINGELEMENTPROXY(", "Elements are")]
    public void The_IDS_fails_a_damaged_model(string pattern, string replacement, string rule)
    {
        var text = Regex.Replace(Encoding.ASCII.GetString(ExportTests.Export("model.ifc", Girders.Whole())), pattern, replacement);
        var findings = CheckReport.Of(StepModel.Read(text.AsFile()), [RuleSets.Named("bridge")]).Findings;
        Assert.StartsWith(rule, Assert.Single(findings.Select(finding => finding.Rule).Distinct()));
    }

    /// <summary>A round pier, a footing whose outline is not centred, and an oblique girder with a repeated corner.</summary>
    internal static AssetModel Prisms()
    {
        var (at, east, north) = (Girders.Site.Axis.PointAt(0), new Vec3(1, 0, 0), new Vec3(0, 1, 0));
        (ElementType Type, Profile Profile, Extrusion Prism)[] prisms =
        [
            (ElementType.Pier, new("round", new Dictionary<string, double> { ["Diameter"] = 1.2 }),
                new(at, east, north, Polygon.Circle(1.2, 32), Vec3.Up * 5)),
            (ElementType.Footing, new("rectangle", new Dictionary<string, double>()),
                new(at - Vec3.Up, east, north, [new(0, 0), new(2, 0), new(2, 1), new(0, 1)], Vec3.Up)),
            (ElementType.Girder, new("outline", new Dictionary<string, double>()),
                new(at + Vec3.Up * 5, north, Vec3.Up, [new(0, 0), new(1, 0), new(1, 1e-6), new(0, 2)], new(8, 6, 0))),
        ];
        var elements = prisms.Select((each, i) =>
            Girders.Of($"element-{i + 1}", each.Type, each.Prism.ToMesh()) with { Profile = each.Profile, Extrusion = each.Prism });
        return Girders.Bare with { Bridge = new([.. elements]) };
    }

    private static StepModel Checked(string name, AssetModel model)
    {
        var ifc = StepModel.Read(ExportTests.Export(name, model).AsFile());
        RuleSet[] own = name.Contains('4') ? [] : [RuleSets.Named("bridge")];
        Assert.Empty(CheckReport.Of(ifc, [RuleSets.Schema, RuleSets.Standard, .. own]).Findings);
        return ifc;
    }

    private static IEnumerable<object?> Values(StepModel ifc, string name) =>
        ifc.All("IfcProperty").Where(property => property.Text("Name") == name).Select(each => StepInstance.Bare(each["NominalValue"]));
}

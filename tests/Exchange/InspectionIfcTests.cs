using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Import;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Tests.Exchange;

public class InspectionIfcTests
{
    private static readonly RuleSet[] Rules = [RuleSets.Schema, RuleSets.Standard, RuleSets.Named("inspection")];

    private static readonly string Text = Encoding.ASCII.GetString(Scanned.File("model.ifc"));

    private static DrawnRevision Scanned => DrawnRevision.Scanned;

    [Theory]
    [InlineData("model.ifc")]
    [InlineData("model-alignment.ifc")]
    [InlineData("model-ifc4.ifc")]
    public void Every_form_is_valid_and_has_the_present_defects_on_their_elements(string name)
    {
        var ifc = StepModel.Read(Scanned.File(name).AsFile());
        Assert.Empty(CheckReport.Of(ifc, name.Contains('4') ? Rules : [.. Rules, RuleSets.Named("bridge")]).Findings);
        var hosts =
            from feature in ifc.All("IfcFeatureElement")
            where feature.Text("Tag") is not null
            select (feature.Text("Tag"), feature.Voided().Concat(feature.AdheredTo()).Concat(feature.Wholes()).Single().Text("Tag"));
        Assert.Equal(Scanned.Revision.Model.Damage.Present().Select(defect => ((string?)defect.Id, (string?)defect.Element)), hosts);
        Assert.Equal("defect-1", Assert.Single(ifc.All("IfcVoidingFeature")).Text("Tag"));
    }

    [Fact]
    public void Inspections_groups_causes_codes_documents_and_textures_are_entities()
    {
        var ifc = StepModel.Read(Text.AsFile());
        var spall = Tagged(ifc, "defect-1");
        Assert.Equal(
            ["2022-06-01", "2024-06-01"],
            spall.Via("IfcRelAssignsToProcess", "RelatedObjects", "RelatingProcess").Select(task => task.Text("Identification")));
        Assert.Equal(
            (DrawnRevision.Awkward, "chloride attack"),
            spall.Groups().Select(g => (g.Text("Name"), g.Text("Description"))).Single());
        Assert.Equal("defect-6", spall.Via("IfcRelAssignsToProduct", "RelatedObjects", "RelatingProduct").Single().Text("Tag"));
        Assert.Equal(
            ("Spalling", "2101"),
            (spall.TypeObject()!.Text("Name"), ifc.All("IfcClassificationReference").Single().Text("Identification")));
        Assert.Equal(
            (0.05, "3"),
            (Property(spall, "Depth").Number("NominalValue"), Property(spall, "AssessmentCondition").Text("NominalValue")));
        Assert.Equal("2024-06-01", Property(spall.Voided().Single(), "AssessmentDate").Text("NominalValue"));
        Assert.Matches(@"^attachments/[\w.-]+$", ifc.All("IfcDocumentReference").Single().Text("Location"));
        Assert.Equal(
            (2, "SPHERE"),
            (ifc.All("IfcIndexedTriangleTextureMap").Count, ifc.All("IfcTextureCoordinateGenerator").Single().Text("Mode")));

        // An element that the scan did not see is not assessed.
        var unseen = Tagged(ifc, Scanned.Revision.Model.Bridge.Elements[^1].Id);
        Assert.Equal(
            (0, 0),
            (Property(unseen, "ShareInspected").Number("NominalValue"), ModelAdditions.Sets(unseen, "Pset_Condition").Count()));
    }

    [Theory]
    [InlineData("IFC2X3", "IfcOpeningElement", "IfcBuildingElementProxy")]
    [InlineData("IFC4", "IfcVoidingFeature", "IfcSurfaceFeature")]
    [InlineData("IFC4X3_ADD2", "IfcVoidingFeature", "IfcSurfaceFeature")]
    public void An_imported_model_gains_them_in_its_own_schema_and_units_and_loses_them_on_import(string schema, string loss, string mark)
    {
        var bridge = DrawnRevision.Imported(schema);
        var export = bridge.File("model.ifc").AsFile();
        ImportReferenceTests.AssertOnlyAdded(bridge.Source!.File, export);
        var ifc = StepModel.Read(export);
        Assert.Empty(CheckReport.Of(ifc, [Rules[^1]]).Findings);
        Assert.Equal((loss, mark), (Tagged(ifc, "defect-1").Entity.Name, Tagged(ifc, "defect-3").Entity.Name));
        Assert.Equal(0.4, Property(Tagged(ifc, "defect-3"), "Width").Number("NominalValue"));
        Assert.Equal("SQUARE_METRE", Property(Tagged(ifc, "defect-5"), "Area").Ref("Unit")!.Text("Name"));
        Assert.Equal(
            StepModel.Read(bridge.Source.File).Instances.Select(each => $"{each}"),
            new ModelFile(export).Model.Instances.Select(each => $"{each}"));
    }

    [Fact]
    public void Contexts_break_only_GEM003_and_an_import_keeps_the_intact_bodies()
    {
        var file = Scanned.File("model-contexts.ifc").AsFile();
        var ifc = StepModel.Read(file);
        static IEnumerable<string?> Views(StepInstance product) =>
            product.Shapes().Select(shape => shape.Ref("ContextOfItems")!.Text("UserDefinedTargetView"));
        Assert.Equal(["GEM003"], CheckReport.Of(ifc, Rules).Findings.Select(finding => finding.Rule).Distinct());
        Assert.Equal(
            ["Intact", "InfraTwin damaged 2022-06-01", "InfraTwin damaged 2024-06-01"],
            Views(Tagged(ifc, "defect-1").AdheredTo().Single()));
        Assert.Equal(["InfraTwin defects 2022-06-01"], Views(Tagged(ifc, "defect-2")));
        Assert.Empty(ifc.All("IfcRelVoidsElement"));

        var bare = DrawnRevision.Of(Scanned.Revision.Model with { Damage = Damage.None });
        Assert.Equal(StepModel.Read(bare.File("model.ifc").AsFile()).Instances.Count, new ModelFile(file).Model.Instances.Count);
        Assert.Empty(CheckReport.Of(new ModelFile(file).Model, Rules[..2]).Findings);
    }

    [Fact]
    public async Task Web_ifc_takes_the_volume_of_a_spall_from_its_element()
    {
        using var temp = new TempFolder();
        DrawnRevision[] damaged = [Scanned, .. new[] { "IFC2X3", "IFC4", "IFC4X3_ADD2" }.Select(DrawnRevision.Imported)];
        var paths = new List<string>();
        foreach (var bridge in damaged)
        {
            var text = Encoding.ASCII.GetString(bridge.File("model.ifc"));
            foreach (var state in new[] { Regex.Replace(text, @"#\d+=IFCRELVOIDSELEMENT.*", ""), text })
            {
                paths.Add(temp[$"{paths.Count}.ifc"]);
                File.WriteAllText(paths[^1], state);
            }
        }

        using var node = new Child(["node", Path.Combine(NodeTools.Folder, "volumes.js"), .. paths]);
        var volumes = JsonSerializer.Deserialize<List<Dictionary<long, double>>>(await node.After("Report: "))!;
        foreach (var (i, bridge) in damaged.Index())
        {
            var host = Tagged(StepModel.Read(bridge.File("model.ifc").AsFile()), "defect-1").Voided().Single().Id;
            var lost = bridge.Revision.Model.Damage.Defects[0].Latest().Number(Measures.Volume)!.Value;
            TestContext.Current.TestOutputHelper!.WriteLine($"{(volumes[2 * i][host] - volumes[2 * i + 1][host]) / lost:F4}");
            Assert.InRange((volumes[2 * i][host] - volumes[2 * i + 1][host]) / lost, 0.98, 1.02);
        }
    }

    [Theory]
    [InlineData("road")]
    [InlineData("rail")]
    [InlineData("truss")]
    public void A_finding_by_hand_may_be_on_any_object_of_any_asset(string kind)
    {
        var model = kind switch
        {
            "road" => SurveyedRoad.Showcase.Model,
            "rail" => SurveyedRailway.Showcase.Model,
            _ => SurveyedTruss.Showcase.Model,
        };
        var objects = model.Findings().DistinctBy(finding => finding.GetType()).Select(finding => (finding.Id, finding.Trace().First()));
        List<Sighting> sightings =
        [
            .. objects
                .Append(("gone-1", model.Axis.PointAt(0)))
                .SelectMany(each => new[] { each.Item2, (Vec3?)null }, (each, at) => (each.Item1, at))
                .Select(
                    (each, i) =>
                        new Sighting(DefectType.Corrosion, each.Item1, Source.Person, 1) { Defect = $"defect-{i + 1}", Centre = each.at }),
        ];
        var asset = DrawnRevision.Of(model with
        {
            Damage = new(
                [new("hand", DrawnDamage.First, Method.Hand, sightings)],
                sightings.ConvertAll(each => new Defect(each.Defect!, each.Type, each.Element, [new(DrawnDamage.First, default, each)])),
                []),
        });
        foreach (var name in new[] { "model.ifc", "model-alignment.ifc", "model-ifc4.ifc" })
        {
            var ifc = StepModel.Read(asset.File(name).AsFile());
            Assert.Empty(CheckReport.Of(ifc, Rules).Findings);
            Assert.All(sightings, each => Assert.Equal(each.Centre is null, Tagged(ifc, each.Defect!)["Representation"] is null));
        }

        Assert.All(["report.html", "result.json", "defects.csv", "model.glb"], name =>
            Assert.Contains("defect-1", Encoding.UTF8.GetString(asset.File(name))));
    }

    [Theory]
    [InlineData("'InfraTwin_Inspection'", "'Notes'", "Inspections are")]
    [InlineData(@"IFCLABEL\('grown'\)", "IFCLABEL('worse')", "Defects have a type")]
    [InlineData("'Pset_Condition'", "'Notes'", "Defects have a date")]
    [InlineData(@"(?<='Width',\$,IFCLENGTHMEASURE\()", "-", "Sizes of")]
    [InlineData("'Volume'", "'Size'", "Lost material")]
    [InlineData("'ShareInspected'", "'Share'", "Scanned elements")]
    public void The_IDS_fails_a_model_that_lacks_something(string pattern, string replacement, string rule)
    {
        var text = Regex.Replace(Text, pattern, replacement);
        Assert.StartsWith(
            rule,
            Assert.Single(CheckReport.Of(StepModel.Read(text.AsFile()), [Rules[^1]]).Findings.Select(f => f.Rule).Distinct()));
    }

    [Fact]
    public void Defects_follow_a_model_that_was_given_another_place_on_the_map()
    {
        var bridge = DrawnRevision.Imported("IFC4");
        var text = Encoding.ASCII.GetString(bridge.File("model.ifc")).Replace("500000.,5400000.,100.,0.6,0.8", "300000.,5000000.,7.,0.,1.");
        var file = new ModelFile(text.AsFile());
        var elements = Identities.Imported(new ModelReader(file).Read(cancellation: TestContext.Current.CancellationToken).Model, [], 50)
            .Bridge.Elements;
        var crack = file.Dossier!.On(elements, file.Space.ToMap).Examinations[2].Sightings[0];
        Assert.Equal((elements[0].Id, 300), (crack.Element, Math.Round(crack.Centre!.Value.X / 1000)));
        Assert.InRange(new TriangleTree(elements[0].Mesh.Triangles()).Nearest(crack.Lines[0][0])!.Value.Distance, 0, 0.001);
    }

    [Fact]
    public void A_log_that_is_changed_or_contradicts_itself_is_not_restored_and_the_import_says_so()
    {
        static string Warning(byte[] ifc) =>
            new ModelReader(new(ifc.AsFile())).Read().Warnings.Single(line => line.Contains("not restored"));
        var bridge = DrawnRevision.Imported("IFC4");
        var text = Encoding.ASCII.GetString(bridge.File("model.ifc"));
        Assert.EndsWith("has been changed.", Warning(Encoding.ASCII.GetBytes(text.Replace("IFCTEXT('H4sI", "IFCTEXT('H4sJ"))));
        Assert.EndsWith("is damaged.", Warning(Encoding.ASCII.GetBytes(text.Replace("IFCTEXT('H4sI", "IFCTEXT('?"))));

        var model = bridge.Revision.Model;
        var log = model.Damage.Examinations.Select(each => each.With(s => s with { Cutter = new([default], [0, 1, 2]) }));
        var broken = bridge.Revision with { Model = model with { Damage = model.Damage with { Examinations = [.. log] } } };
        Assert.EndsWith("contradicts itself.", Warning((bridge with { Revision = broken }).File("model.ifc")));
    }

    private static StepInstance Tagged(StepModel ifc, string tag) => ifc.All("IfcElement").Single(element => element.Text("Tag") == tag);

    private static StepInstance Property(StepInstance owner, string name) => owner
        .Via("IfcRelDefinesByProperties", "RelatedObjects", "RelatingPropertyDefinition")
        .Where(set => set.Text("Name") != "InfraTwin_GrowthPerYear")
        .SelectMany(set => set.Members())
        .Single(property => property.Text("Name") == name);
}

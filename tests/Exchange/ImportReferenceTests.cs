using System.Text.Json;
using System.Text.RegularExpressions;
using InfraTwin.Assessment.Enrichment;
using InfraTwin.Assets;
using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Import;
using InfraTwin.Exchange.Import.Shapes;
using InfraTwin.Exchange.Step;
using InfraTwin.Scans;

namespace InfraTwin.Tests.Exchange;

/// <summary>Other writers' models.</summary>
public sealed class ImportReferenceTests(ITestOutputHelper output)
{
    /// <summary>The export of a file's first revision.</summary>
    internal static InputFile Exported(InputFile file, Func<AssetModel, AssetModel>? enrich = null)
    {
        var found = Identities.Imported(new ModelReader(new(file)).Read().Model, [], 0);
        var (model, stream) = (enrich?.Invoke(found) ?? Enricher.Apply(found, []), new MemoryStream());
        EnrichedModel.Write(stream, new("B7", 1, new(2025, 1, 1), model, [], 0, []), new(file, found.Bridge.Elements));
        return stream.ToArray().AsFile();
    }

    /// <summary>No entity has changed, and no rule finds more than it did.</summary>
    internal static void AssertOnlyAdded(InputFile file, InputFile export)
    {
        var (before, after) = (StepModel.Read(file), StepModel.Read(export));
        static string Line(StepInstance? instance) => $"{instance}{StepText.Of(instance?.Values)}";
        static HashSet<string> Findings(StepModel model) =>
            [.. CheckReport.Of(model, [RuleSets.Schema, RuleSets.Standard]).Findings.Select(finding => $"{finding}")];
        Assert.Equal(before.Header.Values.Select(StepText.Of), after.Header.Values.Select(StepText.Of));
        Assert.Equal(before.Instances.Select(Line), before.Instances.Select(instance => Line(after[instance.Id])));
        Assert.Empty(Findings(after).Except(Findings(before)).Select(finding => $"{file.Name}: {finding}"));
        Assert.NotEmpty(ModelAdditions.In(after));
    }

    [Theory]
    [InlineData("bridges", 214)]
    [InlineData("ifc5-dev", 3)]
    [InlineData("spec-examples", 40)]
    public async Task Boxes_lie_within_a_centimetre_of_those_of_web_ifc(string folder, int least)
    {
        var paths = Samples(folder).Where(path => !StepModel.Read(InputFile.At(path)).SchemaName.Contains("_RC")).ToList();
        using var temp = new TempFolder();
        var copies = paths.ConvertAll(path => temp[Path.GetFileName(path)]);
        foreach (var (path, copy) in paths.Zip(copies))
        {
            // It gets linear placements wrong, so it is given the authors' fallbacks in their place.
            var text = File.ReadAllText(path);
            File.WriteAllText(copy, Regex.Replace(text, @"IFCLINEARPLACEMENT\(([^,]+),[^,]+, ?#", "IFCLOCALPLACEMENT($1,#"));
        }

        using var node = new Child(["node", Path.Combine(NodeTools.Folder, "boxes.js"), .. copies]);
        var theirs = JsonSerializer.Deserialize<List<Dictionary<long, double[][]>>>(await node.After("Report: "))!;
        var errors = new List<double>();
        foreach (var (file, boxes) in paths.Select(path => new ModelFile(InputFile.At(path))).Zip(theirs))
        {
            var shapes = new Evaluation(file.Space);
            foreach (var product in file.Elements.Values.Where(product => boxes.ContainsKey(product.Id) && IsDrawnRight(product)))
            {
                var (min, max) = shapes.Body(product, Bodies.Features(product)).Mesh?.Bounds() ?? Box.Empty;
                double[] ours = [min.X, min.Y, min.Z, max.X, max.Y, max.Z];
                errors.Add(ours.Zip(boxes[product.Id].SelectMany(corner => corner), (a, b) => Math.Abs(a - b)).Max());
                output.WriteLine(errors[^1] > 0.01 ? $"{file.Name} {product}: {errors[^1]:F3} m" : "");
            }
        }

        output.WriteLine($"{errors.Count(error => error <= 0.01)} of {errors.Count} within 1 cm; at most {errors.Max():G2} m.");
        Assert.InRange(errors.Count(error => error <= 0.01), Math.Max(least, 0.98 * errors.Count), errors.Count);
    }

    [Fact]
    public void Linear_placements_lie_where_their_authors_have_worked_them_out()
    {
        var offsets =
            from path in Samples("ifc5-dev").Concat(Samples("worked")).Concat(Samples("spec-examples"))
            let file = new ModelFile(InputFile.At(path))
            let shapes = new Evaluation(file.Space)
            from placement in file.Model.All("IfcLinearPlacement")
            where placement["CartesianPosition"] is not null
            let frame = shapes.OnCurve(placement.Needed("RelativePlacement"))
            select (file.Name, placement.Id, Off: (frame.Origin - shapes.Frame(placement, "CartesianPosition").Origin).Length);
        Assert.NotEmpty(offsets);

        // One author takes a vertical offset as plumb, which is 14 mm.
        Assert.All(offsets, each => Assert.InRange(each.Off, 0, 0.015));
    }

    [Fact]
    public void A_rail_that_is_placed_without_a_fallback_follows_the_alignment_which_becomes_the_axis()
    {
        var file = InputFile.At(ReferenceData.At("ifc/samples/ifc5-dev/Railway_project_simple_IFC4X3.ifc"));
        var model = new ModelReader(new(file)).Read(cancellation: TestContext.Current.CancellationToken).Model;
        var (stations, offsets) = ModelAxis.Extent(model.Axis.Alignment, model.Bridge.Elements.Single(each => each.Name == "RAIL").Mesh);
        Assert.Equal((9, 1029), (model.Axis.Alignment.Horizontal.Count, Math.Round(stations.Length)));
        Assert.InRange(offsets.Length, 1.5, 1.8);
    }

    [Fact]
    public void Every_sample_is_refused_by_name_or_exported_with_only_additions()
    {
        var (imported, refusals) = (0, new List<string>());
        foreach (var file in Samples("").Select(InputFile.At))
        {
            try
            {
                if (ModelFile.IsMeant([file], null, null))
                {
                    AssertOnlyAdded(file, Exported(file));
                    imported++;
                }
            }
            catch (InputException refusal) when (refusal.Message.Contains($"{Path.GetFileName(file.Name)}: "))
            {
                refusals.Add(refusal.Message);
            }
        }

        output.WriteLine($"{imported} imported; refused:\n{string.Join('\n', refusals)}");
        Assert.Contains("BeamBridge.ifc: its schema is IFC4X3_RC1", Assert.Single(refusals, text => !text.Contains("cut away")));
        Assert.InRange(imported, 90, 1000);
    }

    /// <summary>web-ifc ignores grids, and misplaces what is placed or swept along an alignment.</summary>
    private static bool IsDrawnRight(StepInstance product) =>
        !product.Shapes().SelectMany(shape => shape.Reach(each => each.Referred())).Of("IfcCurveSegment").Any()
        && !product.Reach(each => each.Refs("ObjectPlacement").Concat(each.Refs("PlacementRelTo")))
            .Any(placement => !placement.IsA("IfcLocalPlacement") && placement["CartesianPosition"] is null);

    private static IEnumerable<string> Samples(string folder) =>
        Directory.GetFiles(ReferenceData.At(Path.Combine("ifc", "samples", folder)), "*.ifc", SearchOption.AllDirectories).Order();
}

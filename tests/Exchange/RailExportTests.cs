using System.Text;
using System.Xml.Linq;
using InfraTwin.Assets;
using InfraTwin.Exchange.Designs;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Step;
using InfraTwin.Scans;

namespace InfraTwin.Tests.Exchange;

public sealed class RailExportTests
{
    private static AssetModel Model => SurveyedRailway.Showcase.Model;

    [Theory]
    [InlineData("model.ifc")]
    [InlineData("model-alignment.ifc")]
    [InlineData("model-ifc4.ifc")]
    public async Task Every_form_of_IFC_passes_the_check_and_has_the_same_elements(string name)
    {
        using var temp = new TempFolder();
        File.WriteAllBytes(temp[name], ExportTests.Export(name, Model));
        string[] rules = name.Contains('4') ? [] : ["--rules", "rail"];
        Assert.Contains("0 errors and 0 warnings", (await Infratwin.Run(["check", temp[name], .. rules])).Out);
        var products = new RailProducts(Model).All().SelectMany(product => product.WithParts());
        Assert.Equal(products.Count(), StepModel.Read(InputFile.At(temp[name])).All("IfcElement").Count);
    }

    [Fact]
    public void The_cant_layout_raises_the_outer_rail_above_a_profile_on_the_inner()
    {
        var ifc = StepModel.Read(ExportTests.Export("model.ifc", Model).AsFile());
        Assert.Single(ifc.All("IfcSegmentedReferenceCurve"));
        var segments = ifc.All("IfcAlignmentCantSegment").ToList();
        Assert.All(segments, segment =>
        {
            var (left, right) = (segment.Number("StartCantLeft")!.Value, segment.Number("StartCantRight")!.Value);
            Assert.Equal(0, Math.Min(left, right));
            Assert.Equal(SurveyedRailway.Showcase.Truth.DesignCant(segment.Number("StartDistAlong")!.Value), left - right, 0.006);
        });
        Assert.Equal(Model.Axis.Alignment.Length, segments.Sum(segment => segment.Number("HorizontalLength"))!.Value, 1e-6);
    }

    [Fact]
    public void A_rails_gauge_face_lies_on_its_path_and_its_solid_faces_outward()
    {
        var rails = new RailProducts(Model).Of(Model.Railway.Tracks[0]).Where(product => product.Entity == "IfcRail").Take(2).ToList();
        var (right, left) = ((Sweep)rails[0].Bodies[0], (Sweep)rails[1].Bodies[0]);
        static IEnumerable<double> Head(Sweep rail) => rail.Profile.Where(corner => corner.Y > -0.04).Select(corner => corner.X);
        Assert.Equal((0, 0), (Head(right).Max(), Head(left).Min()));
        Assert.InRange(Polygon.Area(left.Profile), 0.006, 0.009);
    }

    [Fact]
    public void LandXML_has_the_cant_in_millimetres_and_reads_back()
    {
        var bytes = ExportTests.Export("alignment.xml", Model);
        var peak = XDocument.Load(new MemoryStream(bytes)).Descendants().Where(element => element.Name.LocalName == "CantStation")
            .MaxBy(element => (double)element.Attribute("appliedCant")!)!;
        var station = (double)peak.Attribute("station")!;
        Assert.Equal(1000 * Math.Abs(SurveyedRailway.Showcase.Truth.DesignCant(station)), (double)peak.Attribute("appliedCant")!, 4.0);
        Assert.Equal(Model.Axis.Alignment.CurvatureAt(station) > 0 ? "ccw" : "cw", (string?)peak.Attribute("curvature"));
        Assert.Equal(Model.Axis.Alignment.Length, DesignFile.Read([bytes.AsFile()]).Alignment.Length, 0.001);
    }

    [Fact]
    public void The_geometry_table_has_a_row_a_metre_and_leaves_unseen_rail_empty()
    {
        var rows = Encoding.UTF8.GetString(ExportTests.Export("track-geometry.csv", Model))
            .TrimEnd()
            .Split("\r\n")
            .Select(row => row.Split(','))
            .ToList();
        var (column, spec) = (rows[0].IndexOf("gauge_deviation_mm"), SurveyedRailway.Showcase.Spec);
        Assert.Equal(Model.Railway.Tracks[0].Sections.Count + 1, rows.Count);
        Assert.Equal(31, double.Parse(rows[(int)spec.Faults[0].Station + 1][column]), 3.0);
        Assert.Equal("", rows[(int)spec.LevelCrossing!.Value.Middle + 1][column]);
    }
}

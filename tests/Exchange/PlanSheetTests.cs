using System.Text;
using InfraTwin.Assets;
using InfraTwin.Exchange.Reports;

namespace InfraTwin.Tests.Exchange;

public class PlanSheetTests
{
    [Fact]
    public void A_stretch_without_pavement_still_has_its_sheet()
    {
        var (whole, page) = (SurveyedRoad.Showcase.Model, new MemoryStream());
        var model = whole with { Road = whole.Road with { Surface = [.. whole.Road.Surface.Take(5)] } };
        RoadReport.Write(page, new Revision("A", 1, default, model, ["a.las"], 1, []), new(SurveyedRoad.Showcase.Route, _ => null));
        Assert.Contains("id=\"sheet-2\"", Encoding.UTF8.GetString(page.ToArray()));
    }
}

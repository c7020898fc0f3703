using InfraTwin.Assets;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Reports;

/// <summary>One sheet of the plan, for a kind of asset to draw on.</summary>
internal sealed class PlanSheet(Page page, PlanView view, Interval stations)
{
    // Metres by which a polyline's points may be off from even spacing.
    private const double Slack = 30;

    /// <summary>All that may show.</summary>
    public Interval Stations => stations;

    public bool Shows(Interval stretch) => stretch.Intersect(stations).Length >= 0;

    public void Line(string style, IEnumerable<Vec3> points) => page.Line(style, points.Select(point => view.Pixel(point.Plan)));

    /// <summary>The chords of a polyline that fall on this sheet, taking its points as evenly spaced.</summary>
    public (int First, int Count) Chords(Interval stretch, int points)
    {
        int At(double station) =>
            stretch.Length > 0 ? Math.Clamp((int)((station - stretch.Start) / stretch.Length * points), 0, points - 1) : 0;
        var first = Math.Min(At(stations.Start - Slack), points - 2);
        return (first, stations.End >= stretch.End ? points - 1 - first : Math.Max(1, At(stations.End + Slack) - first));
    }

    public void Uprights(IEnumerable<IFinding> uprights)
    {
        foreach (var upright in uprights.Where(upright => Shows(upright.Stations())))
        {
            var pixel = view.Pixel(upright.Trace().First().Plan);
            page.Line("upright", Polygon.Circle(9).Concat(Polygon.Circle(9)[..1]).Select(corner => pixel + corner));
            page.Label(pixel + new Vec2(8, 4), upright.Id, "start");
        }
    }
}

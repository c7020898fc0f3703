using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;
using InfraTwin.Scans;

namespace InfraTwin.Exchange.Reports;

/// <summary>The model drawn over the scan's intensity, a sheet at a time.</summary>
internal sealed class PlanSheets
{
    /// <summary>Keeps the report of a long road to a few megabytes.</summary>
    public const int MostSheets = 80;

    private const double SheetLength = 130, Margin = 4;
    private const int Width = 1400, TickSpacing = 25;

    private readonly AssetModel _model;
    private readonly double _length;
    private readonly int _count;
    private readonly int[] _shown;

    public PlanSheets(AssetModel model)
    {
        _model = model;
        _count = (int)Math.Ceiling(model.Axis.Alignment.Length / SheetLength);
        _length = model.Axis.Alignment.Length / _count;
        var doubt = new double[_count];
        foreach (var item in model.Review)
        {
            doubt[SheetAt(item.Stations.Middle)] += item.Stations.Length;
        }

        _shown = [.. Enumerable.Range(0, _count).OrderByDescending(sheet => doubt[sheet]).Take(MostSheets).Order()];
    }

    /// <summary>The id of the sheet that shows a station; null if that one is left out.</summary>
    public string? AnchorAt(double station) => _shown.Contains(SheetAt(station)) ? $"sheet-{SheetAt(station) + 1}" : null;

    public void Draw(Page page, IntensityBackdrop backdrop)
    {
        if (_shown.Length < _count)
        {
            page.Write($"""<p class="note">Of {_count:N0} sheets, the {MostSheets} that need review most are shown.</p>""");
        }

        page.Key(
            ("axis", "alignment"), ("lane", "lane centre"), ("solid", "solid line"), ("dashed", "dash"), ("other", "other paint"),
            ("inferred", "inferred paint"), ("edge", "edge without paint"), ("guardrail", "guardrail"), ("upright", "sign or lamp post"),
            ("doubt", "to review"));
        page.Write($"""<input type="checkbox" id="bare"> <label for="bare">Show the scan alone</label>""");
        var sheets = _shown.Select(sheet => new Interval(sheet * _length, (sheet + 1) * _length))
            .Select(stations => (Stations: stations, View: ViewOf(stations)));
        foreach (var ((stations, view), jpeg) in sheets.SelectAhead(sheet => (sheet, backdrop.Jpeg(sheet.View))))
        {
            Draw(page, stations, view, jpeg);
        }
    }

    private int SheetAt(double station) => Math.Clamp((int)(station / _length), 0, _count - 1);

    private PlanView ViewOf(Interval stations)
    {
        var outline = _model.Road.Surface.Where(section => stations.Widened(1).Contains(section.Station))
            .SelectMany(section => new[] { section.Points[0].Plan, section.Points[^1].Plan })
            .Concat(stations.Steps(TickSpacing).Select(station => _model.Axis.Alignment.PlanAt(station, 0)));
        return new([.. outline], Vec2.FromAngle(_model.Axis.Alignment.DirectionAt(stations.Middle)), Margin, Width, Width);
    }

    private void Draw(Page page, Interval stations, PlanView view, byte[] jpeg)
    {
        var (alignment, road, near) = (_model.Axis.Alignment, _model.Road, stations.Widened(2 * Margin));
        void Line(string style, IEnumerable<Vec3> points) => page.Line(style, points.Select(point => view.Pixel(point.Plan)));
        void Along(string style, Interval stretch) => Line(style, stretch.Steps(1).Select(alignment.PointAt));
        bool Shows(Interval stretch) => stretch.Intersect(near).Length >= 0;

        // The chords of a polyline that fall on this sheet, taking its points as evenly spaced.
        (int First, int Count) Chords(Interval stretch, int points)
        {
            int At(double station) =>
                stretch.Length > 0 ? Math.Clamp((int)((station - stretch.Start) / stretch.Length * points), 0, points - 1) : 0;
            var first = Math.Min(At(near.Start - SheetLength / 4), points - 2);
            return (first, near.End >= stretch.End ? points - 1 - first : Math.Max(1, At(near.End + SheetLength / 4) - first));
        }

        page.Write(
            $"""
            <div class="sheet" id="{AnchorAt(stations.Middle)!}"><h3>{Wording.Stations(_model.Chainage.At(stations))}</h3>
            <svg viewBox="0 0 {view.Width} {view.Height}">
            <image width="{view.Width}" height="{view.Height}" href="data:image/jpeg;base64,{Convert.ToBase64String(jpeg)}"/>
            """);
        foreach (var item in _model.Review.Where(item => Shows(item.Stations)))
        {
            Along("doubt", item.Stations.Intersect(near));
        }

        Along("axis", near.Intersect(alignment.Stations));
        foreach (var lane in road.Lanes.Where(lane => Shows(lane.Stations())))
        {
            Line("lane", lane.Sections.Where(section => near.Contains(section.Station)).Select(section => section.Centre));
        }

        foreach (var edge in road.Edges.Where(edge => edge.Type != EdgeType.Paint && Shows(edge.Stations)))
        {
            var (first, count) = Chords(edge.Stations, edge.Points.Length);
            Line("edge", edge.Points[first..(first + count + 1)]);
        }

        foreach (var marking in road.Markings.Where(marking => Shows(marking.Stations)))
        {
            var shown = Chords(marking.Stations, marking.Points.Length);
            foreach (var (first, count, inferred) in marking.Stretches(shown.First, shown.Count))
            {
                Line(inferred ? "inferred" : Wording.Word(marking.Type), marking.Points[first..(first + count + 1)]);
            }
        }

        foreach (var guardrail in road.Roadside.Guardrails.Where(guardrail => Shows(guardrail.Stations())))
        {
            Line("guardrail", guardrail.Sections.Where(section => near.Contains(section.Station)).Select(section => section.Top));
        }

        foreach (var upright in road.Roadside.Signs.Concat<IFinding>(road.Roadside.LampPosts).Where(upright => Shows(upright.Stations())))
        {
            var pixel = view.Pixel(upright.Trace().First().Plan);
            page.Line("upright", Polygon.Circle(9).Concat(Polygon.Circle(9)[..1]).Select(corner => pixel + corner));
            page.Label(pixel + new Vec2(8, 4), upright.Id, "start");
        }

        foreach (var (distance, station) in Wording.Ticks(_model.Chainage, stations, TickSpacing))
        {
            page.Label(view.Pixel(alignment.PlanAt(distance, 0.5)), Wording.Station(station));
        }

        page.Write($"</svg></div>\n");
    }
}

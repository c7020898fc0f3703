using InfraTwin.Assets;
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
    private readonly IReadOnlyList<CrossSection> _outline;
    private readonly double _length;
    private readonly int _count;
    private readonly int[] _shown;

    public PlanSheets(AssetModel model)
    {
        (_model, _outline) = (model, model.Outline());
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

    public void Draw(Page page, IntensityBackdrop backdrop, (string Style, string Label)[] key, Action<PlanSheet> overlay)
    {
        page.Write($"<h2>Plan over the intensity image</h2>");
        if (_shown.Length < _count)
        {
            page.Write($"""<p class="note">Of {_count:N0} sheets, the {MostSheets} that need review most are shown.</p>""");
        }

        page.Key([("axis", "alignment"), .. key, ("doubt", "to review")]);
        page.Write($"""<input type="checkbox" id="bare"> <label for="bare">Show the scan alone</label>""");
        var sheets = _shown.Select(sheet => new Interval(sheet * _length, (sheet + 1) * _length))
            .Select(stations => (Stations: stations, View: ViewOf(stations)));
        foreach (var ((stations, view), jpeg) in sheets.SelectAhead(sheet => (sheet, backdrop.Jpeg(sheet.View))))
        {
            Draw(page, stations, view, jpeg, overlay);
        }
    }

    private int SheetAt(double station) => Math.Clamp((int)(station / _length), 0, _count - 1);

    private PlanView ViewOf(Interval stations)
    {
        var outline = _outline.Where(section => stations.Widened(1).Contains(section.Station))
            .SelectMany(section => new[] { section.Points[0].Plan, section.Points[^1].Plan })
            .Concat(stations.Steps(TickSpacing).Select(station => _model.Axis.Alignment.PlanAt(station, 0)));
        return new([.. outline], Vec2.FromAngle(_model.Axis.Alignment.DirectionAt(stations.Middle)), Margin, Width, Width);
    }

    private void Draw(Page page, Interval stations, PlanView view, byte[] jpeg, Action<PlanSheet> overlay)
    {
        var (alignment, sheet) = (_model.Axis.Alignment, new PlanSheet(page, view, stations.Widened(2 * Margin)));
        void Along(string style, Interval stretch) =>
            sheet.Line(style, stretch.Intersect(sheet.Stations).Steps(1).Select(alignment.PointAt));
        page.Write(
            $"""
            <div class="sheet" id="{AnchorAt(stations.Middle)!}"><h3>{Wording.Stations(_model.Chainage.At(stations))}</h3>
            <svg viewBox="0 0 {view.Width} {view.Height}">
            <image width="{view.Width}" height="{view.Height}" href="data:image/jpeg;base64,{Convert.ToBase64String(jpeg)}"/>
            """);
        foreach (var item in _model.Review.Where(item => sheet.Shows(item.Stations)))
        {
            Along("doubt", item.Stations);
        }

        Along("axis", alignment.Stations);
        overlay(sheet);
        foreach (var (distance, station) in Wording.Ticks(_model.Chainage, stations, TickSpacing))
        {
            page.Label(view.Pixel(alignment.PlanAt(distance, 0.5)), Wording.Station(station));
        }

        page.Write($"</svg></div>\n");
    }
}

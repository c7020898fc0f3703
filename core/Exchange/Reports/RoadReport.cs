using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;

namespace InfraTwin.Exchange.Reports;

/// <summary>report.html for a road: one page, with no scripts and nothing to fetch.</summary>
internal sealed class RoadReport(Page page, Revision revision)
{
    private const int SeriesStyles = 6, NamedScans = 6;

    private readonly Axis _axis = revision.Model.Axis;
    private readonly Alignment _alignment = revision.Model.Axis.Alignment;
    private readonly Road _road = revision.Model.Road;
    private readonly PlanSheets _sheets = new(revision.Model);

    public static void Write(Stream stream, Revision revision, IntensityBackdrop backdrop)
    {
        using var page = new Page(stream);
        var report = new RoadReport(page, revision);
        report.Summary();
        report.Review();
        report.Diagrams();
        report.Tables();
        page.Write($"<h2>Plan over the intensity image</h2>");
        report._sheets.Draw(page, backdrop);
    }

    private static string Radius(double radius) => radius == 0 ? "∞" : $"{Math.Abs(radius):F1}";

    private static string Turn(double radius) => Radius(radius) + radius switch { > 0 => " left", < 0 => " right", _ => "" };

    private void Summary()
    {
        var scans =
            string.Join(", ", revision.Scans.Take(NamedScans))
            + (revision.Scans.Count > NamedScans ? $" and {revision.Scans.Count - NamedScans} more" : "");
        page.Begin($"{revision.Asset}, revision {revision.Number}");
        page.Write(
            $"""
            <h1>{revision.Asset}</h1><p class="note">Road, revision {revision.Number}, surveyed on {revision.Date:O}.
            {revision.Points:N0} points from {scans}, in {revision.Model.Crs.Label()
                ?? "an unnamed coordinate system"}.</p><dl class="figures">
            """);
        var lines = _road.Markings.Where(marking => marking.Type != MarkingType.Other).ToList();
        var inferred = lines.Sum(line => line.Inferred.Sum(gap => gap.Length)) / Math.Max(1, lines.Sum(line => line.Stations.Length));
        (string, string)[] figures =
        [
            ("Length", $"{_alignment.Length:N1} m"),
            ("Lanes", $"{_road.Lanes.Count}"),
            ("Elements in plan, in profile", $"{_alignment.Horizontal.Count}, {_alignment.Vertical.Count}"),
            ("Residual in plan, RMS", $"{_axis.Plan.Rms * 1000:F0} mm"),
            ("Residual in height, RMS", $"{_axis.Height.Rms * 1000:F0} mm"),
            ("Markings", $"{_road.Markings.Count:N0}"),
            ("Lines inferred", $"{inferred * 100:F1} %"),
            ("To review", $"{Interval.Merge(revision.Model.Review.Select(item => item.Stations), 0).Sum(stretch => stretch.Length):N0} m"),
        ];
        foreach (var (name, value) in figures)
        {
            page.Write($"<div><dt>{name}</dt><dd>{value}</dd></div>");
        }

        page.Write($"</dl>");
        Overview();
    }

    private void Overview()
    {
        var step = Math.Max(1, _alignment.Length / 2000);
        var whole = _alignment.Stations.Steps(step).Select(station => _alignment.PlanAt(station, 0)).ToList();
        var view = new PlanView(whole, new(1, 0), _alignment.Length / 15, 1200, 320);
        void Along(string style, Interval stations) =>
            page.Line(style, stations.Steps(step).Select(station => view.Pixel(_alignment.PlanAt(station, 0))));

        page.Write(
            $"""<svg class="overview" viewBox="0 0 {view.Width} {view.Height}" role="img" aria-label="The alignment in plan, north up">""");
        foreach (var item in revision.Model.Review)
        {
            Along("doubt", item.Stations);
        }

        foreach (var (i, segment) in _alignment.Horizontal.Index())
        {
            Along(Wording.Word(segment.Type), new(_alignment.StartOf(i), _alignment.StartOf(i) + segment.Length));
        }

        foreach (var station in StationChart.Ticks(_alignment.Stations, 6))
        {
            var aside = Vec2.FromAngle(_alignment.DirectionAt(station)).Left;
            page.Label(view.Pixel(_alignment.PlanAt(station, 0)) + new Vec2(30 * aside.X, 4 - 16 * aside.Y), Wording.Station(station));
        }

        page.Label(new(0, 14), "↑ north", "start");
        page.Write($"</svg>");
        page.Key(("line", "line"), ("clothoid", "clothoid"), ("arc", "arc"), ("doubt", "to review"));
    }

    private void Review()
    {
        page.Write($"<h2>Needs review</h2>");
        foreach (var warning in revision.Warnings)
        {
            page.Write($"""<p class="note">{warning}</p>""");
        }

        if (revision.Model.Review.Count == 0)
        {
            page.Write($"<p>No stretch is in doubt.</p>");
            return;
        }

        page.Write($"<table><tr><th>Stations</th><th>Length, m</th><th>Reason</th></tr>");
        foreach (var (stations, reason) in revision.Model.Review)
        {
            page.Write($"<tr><td>");
            if (_sheets.AnchorAt(stations.Middle) is { } anchor)
            {
                page.Write($"""<a href="#{anchor}">{Wording.Stations(stations)}</a>""");
            }
            else
            {
                page.Write($"{Wording.Stations(stations)}");
            }

            page.Write($"</td><td>{stations.Length:F0}</td><td>{reason}</td></tr>\n");
        }

        page.Write($"</table>");
    }

    private void Diagrams()
    {
        var length = _alignment.Length;
        page.Write($"<h2>Diagrams</h2>");
        var curvature = _alignment.Horizontal.SelectMany(
            (segment, i) =>
                new Series[]
                {
                    new("grid", [new(_alignment.StartOf(i), 0), new(_alignment.StartOf(i), segment.StartCurvature * 1000)]),
                    new(
                        Wording.Word(segment.Type),
                        [
                            new(_alignment.StartOf(i), segment.StartCurvature * 1000),
                            new(_alignment.StartOf(i) + segment.Length, segment.EndCurvature * 1000),
                        ]),
                });
        StationChart.Draw(page, "Curvature, 1/km, positive to the left", length, 1, [.. curvature]);
        StationChart.Draw(page, "Profile, m", length, 1,
        [
            .. _alignment.Vertical.Select(segment => new Series(
                segment.IsParabola ? "arc" : "line",
                [.. new Interval(0, segment.Length).Steps(2).Select(at => new Vec2(segment.Station + at, segment.HeightAt(at)))])),
        ]);
        page.Key(("line", "grade"), ("arc", "parabola"));
        StationChart.Draw(
            page,
            "Measured centreline less the alignment, mm",
            length,
            40,
            new Series("series-0", [.. _axis.Deviations.Select(d => new Vec2(d.Station, d.Plan * 1000))]),
            new Series("series-1", [.. _axis.Deviations.Select(d => new Vec2(d.Station, d.Height * 1000))]));
        page.Key(
            ("series-0", $"to the left: RMS {_axis.Plan.Rms * 1000:F1}, largest {_axis.Plan.Max * 1000:F0}"),
            ("series-1", $"above: RMS {_axis.Height.Rms * 1000:F1}, largest {_axis.Height.Max * 1000:F0}"));

        Series[] ByLane(Func<LaneSection, double> value) =>
            [
                .. _road.Lanes.Select(
                    (lane, i) =>
                        new Series(
                            $"series-{i % SeriesStyles}",
                            [.. lane.Sections.Select(section => new Vec2(section.Station, value(section)))])),
            ];
        StationChart.Draw(page, "Lane width, m", length, 0.5, ByLane(section => section.Width));
        StationChart.Draw(page, "Crossfall, %, positive rising to the left", length, 4, ByLane(section => section.Crossfall * 100));
        page.Key(_road.Lanes.Take(SeriesStyles).Select((lane, i) => ($"series-{i}", lane.Id)));
    }

    private void Tables()
    {
        page.Write($"<h2>Elements</h2><h3>In plan</h3>");
        page.Table(
            ["Station", "Type", "Length, m", "Start radius, m", "End radius, m", "Start easting, m", "Start northing, m"],
            _alignment.Horizontal.Select((segment, i) => new[]
            {
                Wording.Station(_alignment.StartOf(i), 2), Wording.Word(segment.Type), $"{segment.Length:F2}",
                Turn(segment.StartRadius), Turn(segment.EndRadius), $"{segment.Start.X:F3}", $"{segment.Start.Y:F3}",
            }));
        page.Write($"<h3>In profile</h3>");
        page.Table(
            ["Station", "Type", "Length, m", "Start height, m", "Start gradient, %", "End gradient, %", "Radius, m"],
            _alignment.Vertical.Select(segment =>
                new[]
                {
                    Wording.Station(segment.Station, 2),
                    segment.Radius switch
                    {
                        > 0 => "sag",
                        < 0 => "crest",
                        _ => "grade",
                    },
                    $"{segment.Length:F2}",
                    $"{segment.Height:F3}",
                    $"{segment.StartGradient * 100:F2}",
                    $"{segment.EndGradient * 100:F2}",
                    Radius(segment.Radius),
                }));
        page.Write($"<h3>Lanes</h3>");
        page.Table(
            ["Lane", "Stations", "Offset, m", "Width, m", "Source", "Confidence"],
            _road.Lanes.Select(lane =>
                new[]
                {
                    lane.Id,
                    Wording.Stations(lane.Stations()),
                    $"{lane.Sections.Select(section => section.Offset).Median():F2}",
                    $"{lane.TypicalWidth():F2}",
                    Wording.Word(lane.Source),
                    $"{lane.Confidence:F2}",
                }));
        page.Write($"<h3>Carriageway edges</h3>");
        page.Table(
            ["Side", "Stations", "Bounded by", "Source", "Confidence"],
            _road.Edges.Select(edge =>
                new[]
                {
                    Wording.Word(edge.Side),
                    Wording.Stations(edge.Stations),
                    Wording.Word(edge.Type),
                    Wording.Word(edge.Source),
                    $"{edge.Confidence:F2}",
                }));
    }
}

using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Changes;
using InfraTwin.Exchange.Exports;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;

namespace InfraTwin.Exchange.Reports;

/// <summary>The parts of report.html that every corridor has: its figures, what to review, and its alignment.</summary>
internal sealed class CorridorReport(Page page, Revision revision)
{
    private const int NamedScans = 6;

    private readonly Axis _axis = revision.Model.Axis;
    private readonly Alignment _alignment = revision.Model.Axis.Alignment;
    private readonly Chainage _chainage = revision.Model.Chainage;

    public string Station(double distance, int decimals = 0) => Wording.Station(_chainage.At(distance), decimals);

    public string Stations(Interval distances) => Wording.Stations(_chainage.At(distances));

    /// <summary>The series are by distance along the axis.</summary>
    public void Chart(string title, double leastRange, params IReadOnlyList<Series> series) =>
        StationChart.Draw(page, title, _chainage, _alignment.Length, leastRange, series);

    public void Summary(params (string Name, string Value)[] own)
    {
        (string, string)[] figures =
        [
            ("Length", $"{_alignment.Length:N1} m"),
            ("Elements in plan, in profile", $"{_alignment.Horizontal.Count}, {_alignment.Vertical.Count}"),
            ("Residual in plan, RMS", $"{_axis.Plan.Rms * 1000:F0} mm"),
            ("Residual in height, RMS", $"{_axis.Height.Rms * 1000:F0} mm"),
            .. own,
            ("To review", $"{Interval.Merge(revision.Model.Review.Select(item => item.Stations), 0).Sum(stretch => stretch.Length):N0} m"),
        ];
        Heading(figures);
        Overview();
        if (revision.Model.Resurveyed is var (since, date, stations, drift, changes))
        {
            page.Write(
                $"""
                <h2>Changes since revision {since}</h2><p class="note">The survey of {date:O} covered {Stations(stations)}, and was moved by
                up to {drift * 1000:F0} mm onto the earlier ones. It found {Wording.Count(changes.Count, "change")}.</p>
                """);
            new ChangeReport(page, revision.Model, changes).Overview(stations);
        }
    }

    public void Heading(params (string Name, string Value)[] figures)
    {
        var scans =
            string.Join(", ", revision.Scans.Take(NamedScans))
            + (revision.Scans.Count > NamedScans ? $" and {revision.Scans.Count - NamedScans} more" : "");
        var origin = revision.Model.Bridge.Imported is var (file, schema, _, _) ? $"imported from {file} ({schema})"
            : revision.Points > 0 ? $"surveyed on {revision.Date:O}. {revision.Points:N0} points from {scans}"
            : "designed and not yet surveyed";
        page.Begin($"{revision.Asset}, revision {revision.Number}");
        page.Write(
            $"""
            <h1>{revision.Asset}</h1><p class="note">{revision.Model.Kind}, revision {revision.Number}, {origin},
            in {revision.Model.Crs.Label() ?? "an unnamed coordinate system"}. {revision.Change ?? ""}</p>
            """);
        page.Figures(figures!);
    }

    /// <summary>What needs review and, around that, what any inspections have found.</summary>
    /// <param name="anchorAt">The id of the sheet that shows a distance, if one does.</param>
    /// <param name="attachments">Gives the content of a photo.</param>
    public void Condition(Func<double, string?> anchorAt, Func<Attachment, byte[]?>? attachments)
    {
        var inspections = revision.Model.Damage.Examinations is [] ? null : new InspectionReport(page, new(revision), attachments);
        inspections?.Summary();
        var ratings = revision.Model.Condition is { } condition ? new RatingReport(page, revision, condition) : null;
        ratings?.Summary();
        Review(anchorAt);
        inspections?.Details();
        ratings?.Details();
    }

    public void Corrections()
    {
        if (revision.Corrections.Count > 0)
        {
            page.Write($"<h2>Corrections</h2>");
            page.Table(
                ["Number", "What", "By", "On", "Note"],
                revision.Corrections.Select(c => new[]
                {
                    $"{c.Number}", Wording.Correction(c.Summary, c.OverruledBy(revision.Corrections)), c.Author, $"{c.Made:yyyy-MM-dd}",
                    c.Note ?? "",
                }));
        }
    }

    public void Diagrams()
    {
        page.Write($"<h2>Diagrams</h2>");
        var curvature = _alignment.Horizontal.SelectMany(IEnumerable<Series> (segment, i) =>
        {
            var start = new Vec2(_alignment.StartOf(i), segment.StartCurvature * 1000);
            return
            [
                new("grid", [start with { Y = 0 }, start]),
                new(Wording.Word(segment.Type), [start, new(start.X + segment.Length, segment.EndCurvature * 1000)]),
            ];
        });
        Chart("Curvature, 1/km, positive to the left", 1, [.. curvature]);
        Chart("Profile, m", 1,
        [
            .. _alignment.Vertical.Select(segment => new Series(
                segment.IsParabola ? "arc" : "line",
                [.. new Interval(0, segment.Length).Steps(2).Select(at => new Vec2(segment.Station + at, segment.HeightAt(at)))])),
        ]);
        page.Key(("line", "grade"), ("arc", "parabola"));
        Deviations("Measured centreline less the alignment, mm", _axis.Deviations, hasHeights: true);
        if (revision.Model.Design is { } design)
        {
            Deviations($"Built alignment less the design {design.Name}, mm", design.Deviations, design.HasProfile);
        }
    }

    public void Elements()
    {
        static string Radius(double radius) => radius == 0 ? "∞" : $"{Math.Abs(radius):F1}";
        static string Turn(double radius) => Radius(radius) + radius switch { > 0 => " left", < 0 => " right", _ => "" };
        page.Write($"<h2>Elements</h2><h3>In plan</h3>");
        page.Table(
            ["Station", "Type", "Length, m", "Start radius, m", "End radius, m", "Start easting, m", "Start northing, m"],
            _alignment.Horizontal.Select((segment, i) => new[]
            {
                Station(_alignment.StartOf(i), 2), Wording.Word(segment.Type), $"{segment.Length:F2}",
                Turn(segment.StartRadius), Turn(segment.EndRadius), $"{segment.Start.X:F3}", $"{segment.Start.Y:F3}",
            }));
        page.Write($"<h3>In profile</h3>");
        page.Table(
            ["Station", "Type", "Length, m", "Start height, m", "Start gradient, %", "End gradient, %", "Radius, m"],
            _alignment.Vertical.Select(segment => new[]
            {
                Station(segment.Station, 2), segment.Radius switch { > 0 => "sag", < 0 => "crest", _ => "grade" }, $"{segment.Length:F2}",
                $"{segment.Height:F3}", $"{segment.StartGradient * 100:F2}", $"{segment.EndGradient * 100:F2}", Radius(segment.Radius),
            }));
    }

    /// <summary>A table for each of these layers that holds anything, with the columns of its CSV.</summary>
    public void Inventory(params (string Layer, string Title)[] wanted)
    {
        page.Write($"""<h2>Inventory</h2><p class="note">Lengths are metres, and directions are degrees from grid north.</p>""");
        var layers = Layer.Of(revision.Model).ToDictionary(layer => layer.Name, layer => layer.Features);
        foreach (var (features, title) in wanted.Select(table => (layers[table.Layer], table.Title)).Where(table => table.Item1.Count > 0))
        {
            var names = features.SelectMany(feature => feature.Values.Select(value => value.Name)).Distinct().ToList();
            string Cell(Feature feature, string name) => Array.Find(feature.Values, value => value.Name == name).Value switch
            {
                double station when name is "station" or "from" or "to" => Wording.Station(station, 1),
                double number => $"{Math.Round(number, 3) + 0.0:0.###}",
                var value => $"{value}",
            };
            page.Write($"<h3>{title}</h3>");
            page.Table(
                ["Id", .. names.Select(Wording.Heading)],
                features.Select(feature => names.Select(name => Cell(feature, name)).Prepend(feature.Id)));
        }
    }

    private void Review(Func<double, string?> anchorAt)
    {
        page.Write($"<h2>Needs review</h2>");
        revision.Warnings.ToList().ForEach(warning => page.Write($"""<p class="note">{warning}</p>"""));
        if (revision.Model.Review.Count == 0)
        {
            page.Write($"<p>No stretch is in doubt.</p>");
            return;
        }

        page.Write($"<table><tr><th>Stations</th><th>Length, m</th><th>Reason</th></tr>");
        foreach (var (stations, reason) in revision.Model.Review)
        {
            page.Write($"""<tr><td><a href="#{anchorAt(stations.Middle) ?? "top"}">{Stations(stations)}</a></td>""");
            page.Write($"<td>{stations.Length:F0}</td><td>{reason}</td></tr>\n");
        }

        page.Write($"</table>");
    }

    private void Deviations(string title, IReadOnlyList<Deviation> deviations, bool hasHeights)
    {
        (string Label, Func<Deviation, double> Value)[] parts = [("to the left", d => d.Plan * 1000), ("above", d => d.Height * 1000)];
        parts = parts[..(deviations.Count == 0 ? 0 : hasHeights ? 2 : 1)];
        if (parts.Length > 0)
        {
            Chart(
                title,
                40,
                [.. parts.Select((part, i) => new Series($"series-{i}", [.. deviations.Select(d => new Vec2(d.Station, part.Value(d)))]))]);
            page.Key(
                parts.Select(
                    (part, i) =>
                        (
                            $"series-{i}",
                            $"{part.Label}: RMS {Math.Sqrt(deviations.Select(part.Value).Average(v => v * v)):F1}, largest "
                                + $"{deviations.Select(part.Value).Max(Math.Abs):F0}"
                        )));
        }
    }

    private void Overview()
    {
        var step = Math.Max(1, _alignment.Length / 2000);
        var whole = _alignment.Stations.Steps(step).Select(station => _alignment.PlanAt(station, 0)).ToList();
        var view = new PlanView(whole, new(1, 0), _alignment.Length / 15, 1200, 320);
        void Along(string style, Interval stations) =>
            page.Line(style, stations.Steps(step).Select(station => view.Pixel(_alignment.PlanAt(station, 0))));

        page.Write($"""<svg class="overview" viewBox="0 0 {view.Width} {view.Height}" role="img" aria-label="The plan, north up">""");
        revision.Model.Review.ToList().ForEach(item => Along("doubt", item.Stations));
        foreach (var (i, segment) in _alignment.Horizontal.Index())
        {
            Along(Wording.Word(segment.Type), new(_alignment.StartOf(i), _alignment.StartOf(i) + segment.Length));
        }

        foreach (var (distance, station) in Wording.Ticks(_chainage, _alignment.Stations, StationChart.Step(_alignment.Length, 6)))
        {
            var aside = Vec2.FromAngle(_alignment.DirectionAt(distance)).Left;
            page.Label(view.Pixel(_alignment.PlanAt(distance, 0)) + new Vec2(30 * aside.X, 4 - 16 * aside.Y), Wording.Station(station));
        }

        page.Label(new(0, 14), "↑ north", "start");
        page.Write($"</svg>");
        page.Key(("line", "line"), ("clothoid", "clothoid"), ("arc", "arc"), ("doubt", "to review"));
    }
}

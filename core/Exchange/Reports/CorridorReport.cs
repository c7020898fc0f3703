using InfraTwin.Assets;
using InfraTwin.Exchange.Changes;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;

namespace InfraTwin.Exchange.Reports;

/// <summary>The parts of report.html that every corridor has: its alignment, and what its last survey has changed.</summary>
internal sealed class CorridorReport(Page page, Revision revision) : AssetReport(page, revision)
{
    private readonly Axis _axis = revision.Model.Axis;
    private readonly Alignment _alignment = revision.Model.Axis.Alignment;
    private readonly Chainage _chainage = revision.Model.Chainage;

    /// <summary>The series are by distance along the axis.</summary>
    public void Chart(string title, double leastRange, params IReadOnlyList<Series> series) =>
        StationChart.Draw(Page, title, _chainage, _alignment.Length, leastRange, series);

    public void Summary(params (string Name, string Value)[] own)
    {
        (string, string?)[] figures =
        [
            ("Length", $"{_alignment.Length:N1} m"),
            ("Elements in plan, in profile", $"{_alignment.Horizontal.Count}, {_alignment.Vertical.Count}"),
            ("Residual in plan, RMS", $"{_axis.Plan.Rms * 1000:F0} mm"),
            ("Residual in height, RMS", $"{_axis.Height.Rms * 1000:F0} mm"),
            .. own,
            ("To review", $"{Interval.Merge(Model.Review.Select(item => item.Stations), 0).Sum(stretch => stretch.Length):N0} m"),
        ];
        Heading(figures);
        Overview();
        if (Model.Resurveyed is var (since, date, stations, drift, changes))
        {
            Page.Write(
                $"""
                <h2>Changes since revision {since}</h2><p class="note">The survey of {date:O} covered {Stations(stations)}, and was moved by
                up to {drift * 1000:F0} mm onto the earlier ones. It found {Wording.Count(changes.Count, "change")}.</p>
                """);
            new ChangeReport(Page, Model, changes).Overview(stations);
        }
    }

    public void Diagrams()
    {
        Page.Write($"<h2>Diagrams</h2>");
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
        Page.Key(("line", "grade"), ("arc", "parabola"));
        Deviations("Measured centreline less the alignment, mm", _axis.Deviations, hasHeights: true);
        if (Model.Design is { } design)
        {
            Deviations($"Built alignment less the design {design.Name}, mm", design.Deviations, design.HasProfile);
        }
    }

    public void Elements()
    {
        static string Radius(double radius) => radius == 0 ? "∞" : $"{Math.Abs(radius):F1}";
        static string Turn(double radius) => Radius(radius) + radius switch { > 0 => " left", < 0 => " right", _ => "" };
        Page.Write($"<h2>Elements</h2><h3>In plan</h3>");
        Page.Table(
            ["Station", "Type", "Length, m", "Start radius, m", "End radius, m", "Start easting, m", "Start northing, m"],
            _alignment.Horizontal.Select((segment, i) => new[]
            {
                Station(_alignment.StartOf(i), 2), Wording.Word(segment.Type), $"{segment.Length:F2}",
                Turn(segment.StartRadius), Turn(segment.EndRadius), $"{segment.Start.X:F3}", $"{segment.Start.Y:F3}",
            }));
        Page.Write($"<h3>In profile</h3>");
        Page.Table(
            ["Station", "Type", "Length, m", "Start height, m", "Start gradient, %", "End gradient, %", "Radius, m"],
            _alignment.Vertical.Select(segment => new[]
            {
                Station(segment.Station, 2), segment.Radius switch { > 0 => "sag", < 0 => "crest", _ => "grade" }, $"{segment.Length:F2}",
                $"{segment.Height:F3}", $"{segment.StartGradient * 100:F2}", $"{segment.EndGradient * 100:F2}", Radius(segment.Radius),
            }));
    }

    private void Deviations(string title, IReadOnlyList<Deviation> deviations, bool hasHeights)
    {
        if (deviations.Count == 0)
        {
            return;
        }

        (string Label, Func<Deviation, double> Value)[] parts = [("to the left", d => d.Plan * 1000), ("above", d => d.Height * 1000)];
        var (series, key) = (new List<Series>(), new List<(string Style, string Label)>());
        foreach (var (i, (label, value)) in parts.Take(hasHeights ? 2 : 1).Index())
        {
            var rms = Math.Sqrt(deviations.Select(value).Average(v => v * v));
            series.Add(new($"series-{i}", [.. deviations.Select(each => new Vec2(each.Station, value(each)))]));
            key.Add(($"series-{i}", $"{label}: RMS {rms:F1}, largest {deviations.Select(value).Max(Math.Abs):F0}"));
        }

        Chart(title, 40, series);
        Page.Key(key);
    }

    private void Overview()
    {
        var step = Math.Max(1, _alignment.Length / 2000);
        var whole = _alignment.Stations.Steps(step).Select(station => _alignment.PlanAt(station, 0)).ToList();
        var view = new PlanView(whole, new(1, 0), _alignment.Length / 15, 1200, 320);
        void Along(string style, Interval stations) =>
            Page.Line(style, stations.Steps(step).Select(station => view.Pixel(_alignment.PlanAt(station, 0))));

        Page.Write($"""<svg class="overview" viewBox="0 0 {view.Width} {view.Height}" role="img" aria-label="The plan, north up">""");
        foreach (var item in Model.Review)
        {
            Along("doubt", item.Stations);
        }

        foreach (var (i, segment) in _alignment.Horizontal.Index())
        {
            Along(Wording.Word(segment.Type), new(_alignment.StartOf(i), _alignment.StartOf(i) + segment.Length));
        }

        foreach (var (distance, station) in Wording.Ticks(_chainage, _alignment.Stations, StationChart.Step(_alignment.Length, 6)))
        {
            var aside = Vec2.FromAngle(_alignment.DirectionAt(distance)).Left;
            Page.Label(view.Pixel(_alignment.PlanAt(distance, 0)) + new Vec2(30 * aside.X, 4 - 16 * aside.Y), Wording.Station(station));
        }

        Page.Label(new(0, 14), "↑ north", "start");
        Page.Write($"</svg>");
        Page.Key(("line", "line"), ("clothoid", "clothoid"), ("arc", "arc"), ("doubt", "to review"));
    }
}

using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Reports;
using InfraTwin.Exchange.Reports.Pictures;
using InfraTwin.Scans;

namespace InfraTwin.Exchange.Inspections;

/// <summary>The part of report.html about an asset's inspections.</summary>
internal sealed class InspectionReport(Page page, DamageView view, Func<Attachment, byte[]?>? attachments)
{
    // What keeps the page to a few megabytes.
    private const int Listed = 1000, Pictured = 100, PhotosEach = 3;
    private const int Width = 1200, Tallest = 460, CloseWidth = 400, CloseHeight = 300;

    private readonly Damage _damage = view.Damage;
    private readonly AssetModel _model = view.Revision.Model;
    private readonly DamagePictures _pictures = new(view);
    private readonly Thumbnails _thumbnails = new(attachments);

    // Of several scans of a day, the one that saw most of each element.
    private readonly List<ElementCheck> _checks = [.. view.LastScans().SelectMany(scan => scan.Elements)
        .GroupBy(check => check.Element, (_, all) => all.MaxBy(check => check.Inspected)!)];

    // What has grown comes first, then what is new, and the larger before the smaller.
    private readonly List<Defect> _defects = [.. view.Damage.Defects.OrderByDescending(defect => (
        defect.IsPresent(),
        defect.History[^1].Status switch { DefectStatus.Grown => 2, DefectStatus.New => 1, _ => 0 },
        defect.Latest().Number(Measures.Volume)))];

    public void Summary()
    {
        var present = _damage.Present().ToList();
        string Count(DefectStatus status) => $"{present.Count(defect => defect.History[^1].Status == status):N0}";
        var lost = present.Sum(defect => defect.Latest().Number(Measures.Volume) ?? 0);
        var repaired = _damage.Defects.Count(defect =>
            defect is { Verdict: not Verdict.Rejected, History: [.., { Status: DefectStatus.Repaired }] });
        page.Write($"<h2>Condition on {_damage.Examinations[^1].Date:O}</h2>");
        page.Figures(
        [
            ("Defects", $"{present.Count:N0}"),
            ("New", Count(DefectStatus.New)),
            ("Grown", Count(DefectStatus.Grown)),
            ("Unchanged", Count(DefectStatus.Unchanged)),
            ("Not seen", Count(DefectStatus.NotSeen)),
            ("Repaired so far", $"{repaired:N0}"),
            ("Material lost", lost > 0 ? DefectWording.Amount(Measures.Volume, lost) : null),
            ("Surface inspected by scan", _checks is [] ? null : Share(_checks.Sum(c => c.Area * c.Inspected) / _checks.Sum(c => c.Area))),
        ]);
        page.Table(
            ["Inspection", "By", "Inspector", "Findings", "Registration", "Files"],
            _damage.Examinations.Reverse().Take(Listed).Select(each => new[]
            {
                $"{each.Date:O} {each.Kind}", Wording.Word(each.Method), each.Inspector ?? "", $"{each.Sightings.Count:N0}",
                Fit(each.Registration), Few([.. each.Files.Union(each.Documents.Select(document => document.Name))]),
            }),
            "dense");
    }

    public void Details()
    {
        if (_model.Kind.IsStructure())
        {
            Maps();
        }

        Defects();
        Groups();
        if (_checks.Count > 0)
        {
            Elements();
        }
    }

    /// <summary>Rounded down, so that only the whole reads as 100 %.</summary>
    private static string Share(double share) => $"{Math.Floor(share * 100 + 1e-9):F0} %";

    private static string Few(List<string> names) => Wording.Few(names, 4);

    private static string Number(Defect defect) => defect.Id[(defect.Id.IndexOf('-') + 1)..];

    private static string Fit(Registration? fit) => fit is null ? ""
        : $"{fit.Error * 1000:F1} mm RMS, {Share(fit.Matched)} matched"
            + (Math.Abs(fit.Scale() - 1) > 1e-5 ? $", scaled by {fit.Scale():G6}" : "")
            + (fit.IsAmbiguous ? "; another placement fits as well" : "");

    private static string Sizes(ElementCheck check, Func<Dimension, string> text) => string.Join('\n', check.Dimensions.Select(text));

    private void Maps()
    {
        var (start, end) = (_model.Axis.PointAt(0), _model.Axis.PointAt(_model.Axis.Alignment.Length));
        var left = (end - start).Plan.Unit.Left;
        if (view.LastScans() is [var scan, ..])
        {
            page.Write(
                $"""
                <h2>Deviation map</h2><p class="note">How far the scan of {scan.Date:O} lies from each element's as-built surface.
                Negative is inward, where material is missing; outward may also be ground or plants against it.
                Numbers are those of the defects that a view shows.</p>
                """);
            _pictures.Scale.Legend(page);
        }
        else
        {
            page.Write($"""<h2>Where the defects are</h2><p class="note">Numbers are those of the defects that a view shows.</p>""");
        }

        (string Title, Camera Direction)[] views =
        [
            ("From the right, below", Camera.Looking(start, left.Turned(-0.5), -0.3)),
            ("From the left, below", Camera.Looking(start, (left * -1).Turned(-0.5), -0.3)),
            ("From underneath", Camera.Looking(start, left, -Math.PI / 2)),
            ("From the right, above", Camera.Looking(start, left.Turned(0.5), 0.3)),
            ("From the left, above", Camera.Looking(start, (left * -1).Turned(0.5), 0.3)),
        ];
        foreach (var (title, picture, png) in views.SelectAhead(Drawn))
        {
            Map(title, picture, png);
        }
    }

    private (string Title, Picture Picture, byte[] Png) Drawn((string Title, Camera Direction) map)
    {
        var picture = _pictures.Overview(map.Direction, Width, Tallest);
        return (map.Title, picture, picture.Png());
    }

    private void Map(string title, Picture picture, byte[] png)
    {
        page.Write($"<h3>{title}</h3>");
        page.Picture(title, picture.Camera, png);
        foreach (var defect in _defects.Take(Listed).Where(each => each.IsPresent() && each.Latest().Centre is { } at && picture.Shows(at)))
        {
            var (x, y, _) = picture.Camera.Project(view.Centre(defect));
            page.Write($"""<a href="#{defect.Id}" class="pin"><circle cx="{x:F0}" cy="{y:F0}" r="11"/>""");
            page.Label(new(x + 12, y - 8), Number(defect), "start");
            page.Write($"</a>");
        }

        page.Write($"</svg>\n");
    }

    private void Defects()
    {
        page.Write($"<h2>Defects</h2>");
        if (_defects is [])
        {
            page.Write($"<p>None was found in what was inspected.</p>");
            return;
        }

        page.Write($"""<table class="dense"><tr><th>Defect</th><th>Type</th><th>Element</th><th>Status</th><th>Verdict</th>""");
        page.Write($"<th>Last measured</th></tr>");
        foreach (var (i, defect) in _defects.Take(Listed).Index())
        {
            var (style, anchor) = (defect.IsPresent() ? "present" : "closed", i < Pictured ? defect.Id : "top");
            var status = DefectWording.Words(defect.History[^1].Status);
            page.Write(
                $"""
                <tr class="{style}"><td><a href="#{anchor}">{defect.Id}</a></td>
                <td>{DefectWording.Words(defect.Type)}</td><td>{view.Host(defect).Name}</td><td>{status}</td>
                <td>{Wording.Word(defect.Verdict)}</td><td>{defect.Latest().Summary()}</td></tr>
                """);
        }

        page.Write($"""</table><p class="note">± is one standard deviation.""");
        page.Write($"{(_defects.Count > Pictured ? $" The first {Pictured} are pictured; result.json and the BCF have all." : "")}</p>");
        var closeUps = _defects.Take(Pictured)
            .SelectAhead(each => _pictures.CloseUp(each, _pictures.ShotOf(each), CloseWidth, CloseHeight));
        foreach (var ((camera, png), defect) in closeUps.Zip(_defects))
        {
            Card(defect, camera, png);
        }
    }

    private void Card(Defect defect, Camera camera, byte[] png)
    {
        page.Write($"""<section class="defect" id="{defect.Id}"><h3>{defect.Title()} on {view.Host(defect).Name}</h3>""");
        page.Picture(defect.Title(), camera, png);
        page.ScaleBar(camera, 4);
        if (DamagePictures.DepthScale(defect) is { } scale)
        {
            page.Label(new(6, 16), $"Darker at depths of {scale.Bounds}", "start");
        }

        page.Write($"</svg><div><dl>");
        view.Facts(defect).ToList().ForEach(fact => page.Write($"<dt>{fact.Name}</dt><dd>{fact.Value}</dd>"));
        page.Write($"</dl>");
        var names = defect.History.SelectMany(state => state.Sighting?.Measurements ?? []).Select(each => each.Name).Distinct().ToList();
        page.Table(
            ["Date", "Status", .. names.Select(DefectWording.Heading)],
            defect.History.Select(IEnumerable<string> (state) =>
            [
                $"{state.Date:O}", $"{DefectWording.Words(state.Status)}{(state.Into is null ? "" : $" into {state.Into}")}",
                .. names.Select(name => state.Sighting?.Measurements.FirstOrDefault(each => each.Name == name)?.Text() ?? ""),
            ]),
            "dense");
        Photos([.. defect.Attachments()]);
        page.Write($"</div></section>\n");
    }

    private void Photos(List<Attachment> all)
    {
        var others = new List<string>();
        foreach (var (i, attachment) in all.OrderByDescending(each => each.IsPhoto()).Index())
        {
            if (i < PhotosEach && _thumbnails.Of(attachment) is { } jpeg)
            {
                page.Write($"""<figure><img alt="" src="data:image/jpeg;base64,{Convert.ToBase64String(jpeg)}">""");
                page.Write($"<figcaption>{attachment.Name}</figcaption></figure>");
            }
            else
            {
                others.Add(attachment.Name);
            }
        }

        if (others.Count > 0)
        {
            page.Write($"""<p class="note">Attached: {Few(others)}.</p>""");
        }
    }

    private void Groups()
    {
        if (_damage.Groups.Count > 0)
        {
            page.Write($"<h2>Groups of defects</h2>");
            page.Table(
                ["Group", "Process", "Condition", "Defects"],
                _damage.Groups.Take(Listed)
                    .Select(group => new[] { group.Name, group.Process ?? "", group.Condition ?? "", string.Join(", ", group.Defects) }));
        }
    }

    private void Elements()
    {
        page.Write(
            $"""
            <h2>Not inspected</h2><p class="note">Nothing is known of these surfaces: they were hidden, buried or scanned too sparsely.
            Surfaces that touch another element do not count. A loss shallower than the threshold is not found.</p>
            """);
        page.Table(
            ["Element", "Not inspected, m²", "Of, m²", "Inspected", "Noise, mm", "Threshold, mm"],
            _checks.OrderBy(check => check.Inspected).Take(Listed).Select(check => new[]
            {
                view.Host(check.Element).Name, $"{check.Area * (1 - check.Inspected):N1}", $"{check.Area:N1}", Share(check.Inspected),
                $"{check.Noise * 1000:F1}", $"{check.Threshold * 1000:F1}",
            }),
            "dense");
        var others = _model.Bridge.Elements.ExceptBy(_checks.Select(check => check.Element), element => element.Id).ToList();
        if (others.Count > 0)
        {
            page.Write($"<p>Not held against the scan at all: {Few(others.ConvertAll(element => element.Title()))}.</p>");
        }

        page.Write(
            $"""
            <h2>As built</h2><p class="note">Damage is measured from these surfaces, not from the design's. A dimension needs both its sides
            to have been seen. The shift is how far an element stands from its place in the model.</p>
            """);
        page.Table(
            ["Element", "Dimension", "Design, m", "As built, m", "Difference, mm", "Shift, mm"],
            _checks.Where(check => check.Inspected > 0).Take(Listed).Select(check => new[]
            {
                view.Host(check.Element).Name, Sizes(check, size => size.Name), Sizes(check, size => $"{size.Design:F3}"),
                Sizes(check, size => size.AsBuilt?.ToString("F3") ?? "not seen"),
                Sizes(check, size => $"{(size.AsBuilt - size.Design) * 1000:+0;−0;0}"), $"{check.Shift.Length * 1000:F0}",
            }),
            "dense lines");
    }
}

using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;
using InfraTwin.Assets.Railways;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Reports;

/// <summary>report.html for a railway.</summary>
internal sealed class RailReport(Page page, CorridorReport report, AssetModel model)
{
    private static readonly (string, string)[] Key =
        [("solid", "rail"), ("inferred", "inferred rail"), ("lane", "contact wire"), ("upright", "mast"), ("beyond", "beyond a limit")];

    private readonly Railway _railway = model.Railway;
    private readonly List<Exceedance> _exceedances = TrackGeometry.Exceedances(model);

    /// <inheritdoc cref="RoadReport.Write"/>
    public static void Write(Stream stream, Revision revision, IntensityBackdrop? backdrop, Func<Attachment, byte[]?>? attachments = null)
    {
        using var page = new Page(stream);
        var (report, sheets, railway) = (new CorridorReport(page, revision), new PlanSheets(revision.Model), revision.Model.Railway);
        var own = new RailReport(page, report, revision.Model);
        report.Summary(railway.Tracks is not [var main, ..] ? [] :
        [
            ("Nominal gauge", $"{railway.Gauge * 1000:F0} mm"),
            ("Tracks, masts", $"{railway.Tracks.Count}, {railway.Masts.Count}"),
            ("Track inferred", $"{main.Inferred.Sum(gap => gap.Length) / main.Stations().Length * 100:F1} %"),
            ("Exceedances", $"{own._exceedances.Count}"),
            ("Intrusions", railway.ClearanceProfile is null ? "no profile" : $"{railway.Intrusions.Count}"),
        ]);
        report.Condition(sheets.AnchorAt, attachments);
        own.Geometry();
        own.ContactWire();
        own.Clearance();
        report.Diagrams();
        report.Elements();
        report.Inventory(("tracks", "Tracks"), ("masts", "Masts"), ("wires", "Wires"));
        if (backdrop is not null)
        {
            sheets.Draw(page, backdrop, Key, own.Draw);
        }
    }

    private static string Title(TrackParameter parameter) => parameter switch
    {
        TrackParameter.Gauge => "Gauge less the nominal",
        TrackParameter.Cant => "Cant, left rail above right",
        TrackParameter.Twist => $"Twist over {TrackGeometry.TwistBase} m",
        TrackParameter.Versine => $"Versine on a {TrackGeometry.Chord} m chord, less the alignment's",
        _ => $"Longitudinal level on a {TrackGeometry.Chord} m chord",
    };

    private void Geometry()
    {
        if (TrackGeometry.Of(model) is not [_, ..] samples)
        {
            return;
        }

        page.Write($"""<h2>Track geometry</h2><p class="note">Of the main track, unloaded. A line breaks where a rail was not seen.</p>""");
        if (_exceedances.Count > 0)
        {
            page.Table(
                ["Stations", "Beyond its limit", "Peak", "At", "Limit", "By more than twice the uncertainty"],
                from each in _exceedances
                let unit = TrackGeometry.Unit(each.Parameter)
                select new[]
                {
                    report.Stations(each.Stations),
                    Wording.Word(each.Parameter),
                    $"{each.Peak.Value:F1} ± {each.Peak.Uncertainty:F1} {unit}",
                    report.Station(each.Station),
                    $"{each.Limit} {unit}",
                    each.IsCertain ? "yes" : "no",
                });
        }

        foreach (var parameter in Enum.GetValues<TrackParameter>())
        {
            var (limits, read) = (_railway.Limits.Of(parameter), samples.FindAll(sample => sample[parameter] is not null));
            var runs = read.Index().GroupBy(item => Math.Ceiling(item.Item.Station) - item.Index, item => item.Item).ToList();
            Series Line(string style, IEnumerable<TrackSample> run, int sigmas = 0) =>
                new(style, [.. run.Select(s => new Vec2(s.Station, s[parameter]!.Value.Value + sigmas * s[parameter]!.Value.Uncertainty))]);
            report.Chart(
                $"{Title(parameter)}, {TrackGeometry.Unit(parameter)}",
                1,
                [
                    .. runs.SelectMany(run => new[] { Line("band", run, -2), Line("band", run, 2), Line("line", run) }),
                    .. new[] { limits.Start, limits.End }
                        .Select(limit => new Series("limit", [new(0, limit), new(samples[^1].Station, limit)])),
                    .. _exceedances.Where(each => each.Parameter == parameter)
                        .Select(each => Line("beyond", read.Where(sample => each.Stations.Contains(sample.Station))))
                        .Select(line => line with { Points = [.. line.Points, line.Points[^1] + new Vec2(0.3, 0)] }),
                ]);
        }

        page.Key(("line", "measured"), ("band", "twice its uncertainty"), ("limit", "limit"), ("beyond", "exceedance"));
    }

    private void ContactWire()
    {
        bool IsOverMain(WireSection section) => Math.Abs(_railway.Tracks[0].At(section.Station).InTrackFrame(section.Point).X) < 1;
        var wires = _railway.Wires.Where(wire => wire.Type != WireType.Other && IsOverMain(wire.Sections[wire.Sections.Count / 2]))
            .ToList();
        Series[] Lines(Func<WireSection, double> value) =>
        [
            .. wires.Select(w => new Series(
                w.Type == WireType.Contact ? "line" : "arc",
                [.. w.Sections.Select(s => new Vec2(s.Station, value(s)))])),
        ];
        if (wires.Count > 0)
        {
            page.Write($"<h2>Overhead line of the main track</h2>");
            report.Chart("Height above the rails, m", 1, Lines(section => section.Height));
            report.Chart("Stagger, mm, positive to the left", 600, Lines(section => section.Stagger * 1000));
            page.Key(("line", "contact wire"), ("arc", "messenger wire"));
        }
    }

    private void Clearance()
    {
        if (_railway.ClearanceProfile is not { } profile)
        {
            return;
        }

        // Left is drawn on the left, looking in the direction of travel.
        static Vec2 Mirrored(Vec2 place) => place with { X = -place.X };
        var view = new PlanView([.. profile.Select(Mirrored)], new(1, 0), 0.3, 420, 420);
        page.Write(
            $"""<h2>Clearance</h2><svg class="profile" viewBox="0 0 {view.Width} {view.Height}" role="img" aria-label="The profile">""");
        page.Line("line", profile.Append(profile[0]).Select(corner => view.Pixel(Mirrored(corner))));
        foreach (var pixel in _railway.Intrusions.Select(intrusion => view.Pixel(Mirrored(intrusion.InProfile))))
        {
            page.Line("beyond", [pixel, pixel + new Vec2(0.5, 0)]);
        }

        page.Write($"</svg><p>{Wording.Count(_railway.Intrusions.Count, "intrusion")} into the main track's profile.</p>");
        if (_railway.Intrusions.Count > 0)
        {
            page.Table(
                ["Stations", "Depth, m", "Left of the centre, m", "Above the rails, m"],
                _railway.Intrusions.Select(i =>
                    new[] { report.Stations(i.Stations), $"{i.Depth:F2}", $"{i.InProfile.X:F2}", $"{i.InProfile.Y:F2}" }));
        }
    }

    private void Draw(PlanSheet sheet)
    {
        void Along(string style, Track track, Interval stretch, params Func<TrackSection, Vec3>[] lines)
        {
            foreach (var line in sheet.Shows(stretch) ? lines : [])
            {
                sheet.Line(style, stretch.Intersect(sheet.Stations).Steps(1).Select(track.At).Select(line));
            }
        }
        foreach (var track in _railway.Tracks)
        {
            Along("solid", track, track.Stations(), section => section.Right, section => section.Left);
            foreach (var gap in track.Inferred)
            {
                Along("inferred", track, gap, section => section.Right, section => section.Left);
            }
        }

        _exceedances.ForEach(each => Along("beyond", _railway.Tracks[0], each.Stations.Widened(0.5), section => section.Centre()));
        foreach (var wire in _railway.Wires.Where(wire => wire.Type == WireType.Contact && sheet.Shows(wire.Stations())))
        {
            sheet.Line("lane", wire.Sections.Where(section => sheet.Stations.Contains(section.Station)).Select(section => section.Point));
        }

        sheet.Uprights(_railway.Masts);
    }
}

using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;
using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Reports;

/// <summary>report.html for a road: one page, with no scripts and nothing to fetch.</summary>
internal static class RoadReport
{
    private const int SeriesStyles = 6;

    private static readonly (string, string)[] Key =
    [
        ("lane", "lane centre"), ("solid", "solid line"), ("dashed", "dash"), ("other", "other paint"), ("inferred", "inferred paint"),
        ("edge", "edge without paint"), ("guardrail", "guardrail"), ("upright", "sign or lamp post"),
    ];

    /// <param name="stream">Left open.</param>
    /// <param name="revision">The records.</param>
    /// <param name="backdrop">Null if the road has not been surveyed.</param>
    /// <param name="attachments">Gives the content of a photo.</param>
    public static void Write(Stream stream, Revision revision, IntensityBackdrop? backdrop, Func<Attachment, byte[]?>? attachments = null)
    {
        using var page = new Page(stream);
        var (report, sheets, road) = (new CorridorReport(page, revision), new PlanSheets(revision.Model), revision.Model.Road);
        var lines = road.Markings.Where(marking => marking.Type != MarkingType.Other).ToList();
        var inferred = lines.Sum(line => line.Inferred.Sum(gap => gap.Length)) / Math.Max(1, lines.Sum(line => line.Stations.Length));
        var clearances = road.Roadside.Overpasses.SelectMany(overpass => overpass.Clearances).ToList();
        report.Summary(
            ("Lanes", $"{road.Lanes.Count}"),
            ("Markings", $"{road.Markings.Count:N0}"),
            ("Lines inferred", $"{inferred * 100:F1} %"),
            ("Guardrail", $"{road.Roadside.Guardrails.Sum(guardrail => guardrail.Stations().Length):N0} m"),
            ("Signs, lamp posts", $"{road.Roadside.Signs.Count}, {road.Roadside.LampPosts.Count}"),
            ("Least clearance", clearances.Count > 0 ? $"{clearances.Min(clearance => clearance.Height):F2} m" : "open"));
        report.Condition(sheets.AnchorAt, attachments);
        report.Diagrams();

        Series[] ByLane(Func<LaneSection, double> value) =>
        [
            .. road.Lanes.Select(
                (lane, i) => new Series($"series-{i % SeriesStyles}", [.. lane.Sections.Select(s => new Vec2(s.Station, value(s)))])),
        ];
        if (road.Lanes.Count > 0)
        {
            report.Chart("Lane width, m", 0.5, ByLane(section => section.Width));
            report.Chart("Crossfall, %, positive rising to the left", 4, ByLane(section => section.Crossfall * 100));
            page.Key(road.Lanes.Take(SeriesStyles).Select((lane, i) => ($"series-{i}", lane.Id)));
        }

        report.Elements();
        report.Inventory(
            ("lanes", "Lanes"),
            ("edges", "Carriageway edges"),
            ("guardrails", "Guardrails"),
            ("signs", "Signs"),
            ("lamp-posts", "Lamp posts"),
            ("clearances", "Clearance under overpasses"));
        if (backdrop is not null)
        {
            sheets.Draw(page, backdrop, Key, sheet => Draw(sheet, road));
        }
    }

    private static void Draw(PlanSheet sheet, Road road)
    {
        foreach (var lane in road.Lanes.Where(lane => sheet.Shows(lane.Stations())))
        {
            sheet.Line("lane", lane.Sections.Where(section => sheet.Stations.Contains(section.Station)).Select(section => section.Centre));
        }

        foreach (var edge in road.Edges.Where(edge => edge.Type != EdgeType.Paint && sheet.Shows(edge.Stations)))
        {
            var (first, count) = sheet.Chords(edge.Stations, edge.Points.Length);
            sheet.Line("edge", edge.Points[first..(first + count + 1)]);
        }

        foreach (var marking in road.Markings.Where(marking => sheet.Shows(marking.Stations)))
        {
            var shown = sheet.Chords(marking.Stations, marking.Points.Length);
            foreach (var (first, count, inferred) in marking.Stretches(shown.First, shown.Count))
            {
                sheet.Line(inferred ? "inferred" : Wording.Word(marking.Type), marking.Points[first..(first + count + 1)]);
            }
        }

        foreach (var guardrail in road.Roadside.Guardrails.Where(guardrail => sheet.Shows(guardrail.Stations())))
        {
            sheet.Line("guardrail", guardrail.Sections.Where(s => sheet.Stations.Contains(s.Station)).Select(section => section.Top));
        }

        sheet.Uprights([.. road.Roadside.Signs, .. road.Roadside.LampPosts]);
    }
}

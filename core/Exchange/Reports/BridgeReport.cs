using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Exports;
using InfraTwin.Exchange.Products;

namespace InfraTwin.Exchange.Reports;

/// <summary>report.html for a bridge: its pictures, spans, supports and elements.</summary>
internal sealed class BridgeReport(Page page, AssetReport report, Bridge bridge)
{
    // More rows than anyone reads, and few enough for a browser.
    private const int Listed = 1000;

    public static void Write(Stream stream, Revision revision, IntensityBackdrop? _, Func<Attachment, byte[]?>? attachments = null)
    {
        using var page = new Page(stream);
        var (report, bridge) = (new AssetReport(page, revision), revision.Model.Bridge);
        report.Heading(
            ("Type", bridge.Type ?? "unknown"),
            ("Length", $"{revision.Model.Axis.Alignment.Length:N1} m"),
            ("Spans", $"{bridge.Spans.Count}"),
            ("Elements", $"{bridge.Elements.Count:N0}"),
            ("Inferred", $"{bridge.Elements.Count(element => element.Source == Source.Inferred):N0}"),
            ("Least clearance", bridge.Spans.Min(span => span.Clearance)?.ToString("0.00 m")),
            ("Greatest fit error, RMS", (bridge.Elements.Max(element => element.Fit?.Error) * 1000)?.ToString("0 mm")));
        if (bridge.Rules.Count > 0)
        {
            page.Write($"""<p class="note">Its type follows from: {string.Join("; ", bridge.Rules)}.</p>""");
        }

        report.Condition(_ => null, attachments);
        if (bridge.Elements.Count > 0)
        {
            var own = new BridgeReport(page, report, bridge);
            new BridgeViews(page, revision.Model).Draw();
            own.Layout();
            own.Elements();
        }
    }

    private void Layout()
    {
        page.Write($"<h2>Spans and supports</h2>");
        if (bridge.Spans.Count == 0)
        {
            page.Write($"<p>No span was found.</p>");
        }
        else
        {
            page.Table(
                ["Span", "Stations", "Length, m", "Clearance over the ground, m"],
                bridge.Spans.Select(span => new[]
                {
                    $"{span.Number}", report.Stations(BridgeLayers.Stations(bridge, span)), $"{span.Length:F2}", $"{span.Clearance:F2}",
                }));
        }

        if (bridge.Supports.Count > 0)
        {
            page.Write($"""<p class="note">A skew is positive where the support's left end lies ahead.</p>""");
            page.Table(
                ["Support", "Type", "Station", "Skew, degrees"],
                bridge.Supports.Select(support => new[]
                {
                    $"{support.Number}", support.IsAbutment ? "abutment" : "pier", report.Station(support.Station, 2),
                    $"{Math.Round(double.RadiansToDegrees(support.Skew), 1) + 0.0:F1}",
                }));
        }
    }

    private void Elements()
    {
        var measured = bridge.Elements.OrderBy(element => element.Type == ElementType.Other).ThenBy(element => element.Type)
            .ThenBy(element => element.Role.Span ?? element.Role.Support)
            .ThenBy(element => element.Title().Length)
            .ThenBy(element => element.Title(), StringComparer.Ordinal)
            .Select(element => (Element: element, Quantities: Takeoff.Of(element)))
            .ToList();
        page.Write($"<h2>Elements</h2>");
        page.Table(
            ["Type", "Count", "Surface, m²", "Volume, m³"],
            measured.GroupBy(each => BridgeProducts.FinishOf(each.Element.Type).Name, each => each.Quantities)
                .Select(all => new[] { all.Key, $"{all.Count():N0}", $"{all.Sum(q => q.Area):N1}", $"{all.Sum(q => q.Volume):N1}" }));
        page.Write(
            $"""
            <p class="note">A volume includes hollows that cannot be seen, and an open surface has none. The fit is the root mean square of
            the points' distances. {(measured.Count > Listed ? $"These are the first {Listed:N0}; the CSV export has them all." : "")}</p>
            """);
        page.Table(
            ["Name", "Id", "Type", "Place", "Section, m", "Length, m", "Volume, m³", "Fit, mm", "Seen, %", "Source", "Rules"],
            measured.Take(Listed).Select(each => Row(each.Element, each.Quantities)),
            "dense");
    }

    private static string[] Row(Element element, Takeoff quantities) =>
    [
        element.Title(), element.Id, element.Role.ObjectType ?? Wording.Word(element.Type),
        element.Role.Support is { } support ? $"support {support}" : element.Role.Span is { } span ? $"span {span}" : "",
        Wording.Section(element.Profile), $"{quantities.Length:F2}", $"{quantities.Volume:F2}", $"{element.Fit?.Error * 1000:F0}",
        $"{element.Fit?.Seen * 100:F0}", Wording.Word(element.Source), string.Join("; ", element.Role.Rules),
    ];
}

using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Exports;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Reports;

/// <summary>The parts of report.html that every kind of asset has: its figures, condition, corrections and inventory.</summary>
internal class AssetReport(Page page, Revision revision)
{
    private const int NamedScans = 6;

    protected Page Page => page;

    protected AssetModel Model => revision.Model;

    public string Station(double distance, int decimals = 0) => Wording.Station(Model.Chainage.At(distance), decimals);

    public string Stations(Interval distances) => Wording.Stations(Model.Chainage.At(distances));

    /// <summary>Figures without a value are left out.</summary>
    public void Heading(params (string Name, string? Value)[] figures)
    {
        var scans = Wording.Few(revision.Scans, NamedScans);
        var origin = Model.Bridge.Imported is var (file, schema, _, _) ? $"imported from {file} ({schema})"
            : revision.Points > 0 ? $"surveyed on {revision.Date:O}. {revision.Points:N0} points from {scans}"
            : "designed and not yet surveyed";
        page.Begin($"{revision.Asset}, revision {revision.Number}");
        page.Write(
            $"""
            <h1>{revision.Asset}</h1><p class="note">{Model.Kind}, revision {revision.Number}, {origin},
            in {Model.Crs.Label() ?? "an unnamed coordinate system"}. {revision.Change ?? ""}</p>
            """);
        page.Figures(figures);
    }

    /// <summary>What needs review and, around that, what any inspections have found; and then the corrections.</summary>
    /// <param name="anchorAt">The id of the sheet that shows a distance, if one does.</param>
    /// <param name="attachments">Gives the content of a photo.</param>
    public void Condition(Func<double, string?> anchorAt, Func<Attachment, byte[]?>? attachments)
    {
        var inspections = Model.Damage.Examinations is [] ? null : new InspectionReport(page, new(revision), attachments);
        inspections?.Summary();
        var ratings = Model.Condition is { } condition ? new RatingReport(page, revision, condition) : null;
        ratings?.Summary();
        Review(anchorAt);
        inspections?.Details();
        ratings?.Details();
        Corrections();
    }

    /// <summary>A table for each of these layers that holds anything, with the columns of its CSV.</summary>
    public void Inventory(params (string Layer, string Title)[] wanted)
    {
        page.Write($"""<h2>Inventory</h2><p class="note">Lengths are metres, and directions are degrees from grid north.</p>""");
        var layers = Layer.Of(Model).ToDictionary(layer => layer.Name, layer => layer.Features);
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
        foreach (var warning in revision.Warnings)
        {
            page.Write($"""<p class="note">{warning}</p>""");
        }

        if (Model.Review.Count == 0)
        {
            page.Write($"<p>No stretch is in doubt.</p>");
            return;
        }

        page.Write($"<table><tr><th>Stations</th><th>Length, m</th><th>Reason</th></tr>");
        foreach (var (stations, reason) in Model.Review)
        {
            page.Write($"""<tr><td><a href="#{anchorAt(stations.Middle) ?? "top"}">{Stations(stations)}</a></td>""");
            page.Write($"<td>{stations.Length:F0}</td><td>{reason}</td></tr>\n");
        }

        page.Write($"</table>");
    }

    private void Corrections()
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
}

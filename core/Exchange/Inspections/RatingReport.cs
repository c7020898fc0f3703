using InfraTwin.Assessment.Conditions;
using InfraTwin.Assets;
using InfraTwin.Assets.Conditions;
using InfraTwin.Exchange.Reports;

namespace InfraTwin.Exchange.Inspections;

/// <summary>The part of report.html with the ratings, and how each was reached.</summary>
internal sealed class RatingReport(Page page, Revision revision, AssetCondition condition)
{
    private const int Listed = 1000;

    public void Summary()
    {
        var (summary, sum) = (condition.Summary, condition.WeightedSum?.Numbers[^1]);
        page.Write($"<h2>Rating</h2>");
        page.Figures(
        [
            ("Grade", Wording.Grade(summary.Grade)),
            ("Health index", summary.HealthIndex?.ToString("F1", null)),
            ("Weighted sum", sum?.Class is null ? null : $"{Bound(sum)}{sum.Value:0.##}"),
            .. Intervals.Of(revision).Select(due => ($"Due: {due.Inspection}", (string?)$"{due.Date:O}")),
        ]);
        page.Write($"""<p class="note">{summary.Basis}. Scheme: {condition.Scheme}.</p>""");
    }

    public void Details()
    {
        page.Write($"<h2>How it is rated</h2>");
        Table(
            "Quantities in each condition state",
            ["Element", "Unit", "Total", "1", "2", "3", "4", "Not inspected"],
            condition.Quantities.Select(string[] (each) =>
            [
                each.Name == each.Element ? each.Element : $"{each.Element} {each.Name}", each.Unit, $"{each.Total:0.#}",
                .. each.States.Append(Math.Max(0, each.Total - each.Inspected())).Select(quantity => $"{quantity:0.#}"),
            ]));
        Table(
            "Elements",
            ["Element", "Grade", "Health index", "Because"],
            condition.Elements.OrderByDescending(each => each.Grade)
                .Select(each => new[] { each.Name, Wording.Grade(each.Grade), $"{each.HealthIndex:F1}", each.Basis }));
        Table(
            "Groups",
            ["Group", "Grade", "Because"],
            condition.Groups.Select(each => new[] { each.Name, Wording.Grade(each.Grade), each.Basis }));
        Table(
            "Defects",
            ["Defect", "Grade", "State", "Because"],
            condition.Defects.OrderByDescending(each => each.Grade)
                .Select(each => new[] { each.Id, Wording.Grade(each.Grade), $"{each.State}", each.Basis }));
        if (condition.WeightedSum is var (items, numbers))
        {
            Table(
                "Weighted sum",
                ["Number", "Value", "Maintenance", "Items not rated"],
                numbers.Where(each => each.Class is not null)
                    .Select(each => new[] { each.Name, $"{Bound(each)}{each.Value:0.##}", each.Maintenance!, $"{each.Unrated}" }));
            Table(
                "Its items",
                ["Item", "Number", "Importance", "Rating", "Because"],
                items.Where(each => each.Rating is not null)
                    .Select(each => new[] { each.Name, each.Number, $"{each.Importance}", $"{each.Rating}", each.Basis }));
        }
    }

    private static string Bound(CharacteristicNumber number) => number.Unrated > 0 ? "at least " : "";

    private void Table(string title, string[] headings, IEnumerable<string[]> rows)
    {
        if (rows.Take(Listed).ToList() is [_, ..] listed)
        {
            page.Write($"<h3>{title}</h3>");
            page.Table(headings, listed, "dense");
        }
    }
}

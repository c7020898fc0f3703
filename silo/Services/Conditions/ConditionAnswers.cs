using InfraTwin.Assessment.Conditions;
using InfraTwin.Assets.Conditions;
using InfraTwin.Client;
using InfraTwin.Exchange;

namespace InfraTwin.Silo.Services.Conditions;

/// <summary>Ratings as the public types have them.</summary>
internal static class ConditionAnswers
{
    public static ConditionReport Of(string asset, AssetCondition condition, IEnumerable<Due> due, Scheme scheme)
    {
        var (summary, sum) = (condition.Summary, condition.WeightedSum ?? new([], []));
        StateQuantities Quantities(ElementCondition each) =>
            new(each.Element, each.Name, each.Unit, each.Total, each.States, HealthIndex.Rounded(HealthIndex.Of(each, scheme)));
        return new(asset, condition.Scheme, (int?)summary.Grade, HealthIndex.Rounded(summary.HealthIndex), summary.Inspected, summary.Basis)
        {
            Due = [.. due.Select(each => new InspectionDue(each.Inspection, each.Date, each.Basis))],
            Quantities = [.. condition.Quantities.Select(Quantities)],
            Elements =
            [
                .. condition.Elements.Select(e => new ElementRating(e.Id, e.Name, (int?)e.Grade, Quantities(e.Quantities), e.Basis)),
            ],
            Groups = [.. condition.Groups.Select(group => new GroupRating(group.Name, (int)group.Grade, group.Basis))],
            Defects = [.. condition.Defects.Select(Of)],
            Numbers = [.. sum.Numbers.Select(each => new SumRating(each.Name, each.Value, each.Unrated, each.Class, each.Maintenance))],
            Items = [.. sum.Items.Select(item => new ItemRating(item.Name, item.Number, item.Importance, item.Rating, item.Basis))],
            History = [.. condition.History.Select(Of)],
        };
    }

    public static DatedRating Of(Rating rating) => new(rating.Component, rating.Scale, rating.Date, rating.Value);

    private static DefectRating Of(RatedDefect defect) =>
        new(defect.Id, defect.State, (int)defect.Grade, defect.Zone is { } zone ? Wording.Word(zone) : null, defect.Basis);
}

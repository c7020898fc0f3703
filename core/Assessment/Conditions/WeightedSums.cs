using InfraTwin.Assets.Conditions;

namespace InfraTwin.Assessment.Conditions;

/// <summary>The Serbian rating of a bridge (Isailović 2020, appendix 2).</summary>
internal static class WeightedSums
{
    public const string Total = "R";

    /// <param name="table">The items and classes.</param>
    /// <param name="rating">Of each item.</param>
    public static WeightedSum Of(SumTable table, Func<SumItem, Mark> rating)
    {
        List<RatedItem> items =
        [
            .. from item in table.Items
            let mark = rating(item)
            select new RatedItem(item.Name, item.Number, item.Importance, mark.Value, mark.Basis),
        ];
        CharacteristicNumber Sum(string name, List<RatedItem> terms, Func<IReadOnlyList<double>, double> limit)
        {
            var value = Math.Round(terms.Sum(term => term.Importance * term.Rating ?? 0), 2);
            var unrated = terms.Count(term => term.Rating is null);
            var (index, found) = table.Classes.Index().FirstOrDefault(each => each.Item.Limits is null || value <= limit(each.Item.Limits));
            return unrated == terms.Count || found is null
                ? new(name, value, unrated, null, null)
                : new(name, value, unrated, index + 1, found.Name);
        }

        return new(
            items,
            [
                .. table.Numbers().Select((name, i) => Sum(name, items.FindAll(item => item.Number == name), limits => limits[i])),
                Sum(Total, items, limits => limits.Sum()),
            ]);
    }
}

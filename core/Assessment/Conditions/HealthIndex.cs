using InfraTwin.Assets.Conditions;

namespace InfraTwin.Assessment.Conditions;

/// <summary>
/// What quantities in condition states come to. What was not inspected counts neither way. Where too little was, known damage still
/// counts, against the least that has to be inspected: it would overstate to hold it against itself alone.
/// </summary>
internal static class HealthIndex
{
    /// <summary>From 100 if all is in state 1 to 0. Null if too little was inspected, and no damage found.</summary>
    public static double? Of(ElementCondition element, Scheme scheme)
    {
        var (counted, weights) = (Counted(element, scheme), scheme.States.Weights);
        var worth = element.States.Zip(weights, (quantity, weight) => quantity * weight).Sum()
            + (counted - element.Inspected()) * weights[0];
        return IsSeen(element, scheme) || element.States.Skip(1).Sum() > 0 ? 100 * worth / counted : null;
    }

    /// <summary>The mean of the elements' by their importance, since their units differ. Null if none has one.</summary>
    public static double? Of(IEnumerable<ElementCondition> elements, Scheme scheme)
    {
        var known = elements.Select(each => (Index: Of(each, scheme), scheme.ImportanceOf(each.Element).Weight))
            .Where(each => each.Index is not null)
            .ToList();
        return known is [] ? null : known.Sum(each => each.Index * each.Weight) / known.Sum(each => each.Weight);
    }

    public static double? Rounded(double? index) => index is { } known ? Math.Round(known, 2) : null;

    /// <summary>The grade that the extent of its states gives an element. Null if too little was inspected to call it good.</summary>
    public static (Grade Grade, string Basis)? Graded(ElementCondition element, Scheme scheme)
    {
        double ShareFrom(int state) => element.States.Skip(state - 1).Sum() / Counted(element, scheme);
        return scheme.States.Extents.Where(rule => ShareFrom(rule.State) > rule.Share).MaxBy(rule => rule.Grade) is { } worst
                ? (worst.Grade, $"{100 * ShareFrom(worst.State):0.##} % in state {worst.State}{(worst.State < 4 ? " or worse" : "")}")
            : IsSeen(element, scheme) ? (Grade.Good, $"{100 * (1 - ShareFrom(2)):0.#} % in state 1")
            : null;
    }

    private static double Counted(ElementCondition element, Scheme scheme) =>
        Math.Max(element.Inspected(), scheme.States.LeastInspected * element.Total);

    private static bool IsSeen(ElementCondition element, Scheme scheme) =>
        element.Inspected() > 0 && element.Inspected() >= scheme.States.LeastInspected * element.Total;
}

using InfraTwin.Assets.Conditions;

namespace InfraTwin.Assessment.Conditions;

/// <summary>What quantities in condition states come to. What was not inspected counts neither way.</summary>
internal static class HealthIndex
{
    /// <summary>From 100 if all is in state 1 to 0. Null if too little was inspected.</summary>
    public static double? Of(ElementCondition element, Scheme scheme) => IsSeen(element, scheme)
        ? 100 * element.States.Zip(scheme.States.Weights, (quantity, weight) => quantity * weight).Sum() / element.Inspected()
        : null;

    /// <summary>The mean of the elements' by their importance, since their units differ. Null if none has one.</summary>
    public static double? Of(IEnumerable<ElementCondition> elements, Scheme scheme)
    {
        var known = elements.Where(each => IsSeen(each, scheme))
            .Select(each => (Index: Of(each, scheme)!.Value, scheme.ImportanceOf(each.Element).Weight))
            .ToList();
        return known is [] ? null : known.Sum(each => each.Index * each.Weight) / known.Sum(each => each.Weight);
    }

    public static double? Rounded(double? index) => index is { } known ? Math.Round(known, 2) : null;

    /// <summary>The grade that the extent of its states gives an element. Null if too little was inspected.</summary>
    public static (Grade Grade, string Basis)? Graded(ElementCondition element, Scheme scheme)
    {
        double ShareFrom(int state) => element.States.Skip(state - 1).Sum() / element.Inspected();
        return !IsSeen(element, scheme) ? null
            : scheme.States.Extents.Where(rule => ShareFrom(rule.State) > rule.Share).MaxBy(rule => rule.Grade) is { } worst
                ? (worst.Grade, $"{100 * ShareFrom(worst.State):0.##} % in state {worst.State}{(worst.State < 4 ? " or worse" : "")}")
                : (Grade.Good, $"{100 * (1 - ShareFrom(2)):0.#} % in state 1");
    }

    private static bool IsSeen(ElementCondition element, Scheme scheme) =>
        element.Inspected() > 0 && element.Inspected() >= scheme.States.LeastInspected * element.Total;
}

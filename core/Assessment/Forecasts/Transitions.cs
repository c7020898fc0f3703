using InfraTwin.Assessment.Conditions;
using InfraTwin.Assessment.Inspections;
using InfraTwin.Assets.Conditions;

namespace InfraTwin.Assessment.Forecasts;

/// <summary>So many times, one value was followed by another after so many years. Counts of parts of a network add up.</summary>
internal sealed record Transition(int From, int To, int Years, int Count);

internal static class Transitions
{
    // Ratings further apart say little of any one year, and most likely hide a repair.
    private const int LongestGap = 40;

    /// <summary>Between each rating and the next in one component's history. Of those in one year, the last stands.</summary>
    public static IEnumerable<Transition> Of(IEnumerable<Rating> history, Scale scale)
    {
        List<Rating> yearly =
        [
            .. history.Where(each => scale.Rank(each.Value) >= 0).OrderBy(each => each.Date)
                .GroupBy(each => each.Date.Year, (_, year) => year.Last()),
        ];
        return yearly.Zip(yearly.Skip(1), (from, to) => new Transition(from.Value, to.Value, Years(from.Date, to.Date), 1))
            .Where(transition => transition.Years <= LongestGap);
    }

    public static List<Transition> Tally(this IEnumerable<Transition> transitions) =>
    [
        .. transitions.GroupBy(each => each with { Count = 0 }, (key, same) => key with { Count = same.Sum(each => each.Count) })
            .OrderBy(each => (each.Years, each.From, each.To)),
    ];

    private static int Years(DateOnly from, DateOnly to) =>
        Math.Max(1, (int)Math.Round((to.DayNumber - from.DayNumber) / Growth.DaysInYear));
}

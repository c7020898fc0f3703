using InfraTwin.Assessment.Inspections;
using InfraTwin.Assets.Conditions;

namespace InfraTwin.Assessment.Forecasts;

/// <summary>So many times, one value was followed by another after so many years. Counts of parts of a network add up.</summary>
internal sealed record Transition(int From, int To, int Years, int Count)
{
    /// <summary>Years. Ratings further apart say little of any one year, and most likely hide a repair.</summary>
    public const int LongestGap = 40;

    /// <summary>Each kind once, with the shortest gaps first.</summary>
    public static List<Transition> Tally(IEnumerable<Transition> transitions) =>
    [
        .. transitions.GroupBy(each => each with { Count = 0 }, (key, same) => key with { Count = same.Sum(each => each.Count) })
            .OrderBy(each => (each.Years, each.From, each.To)),
    ];
}

/// <summary>How the ratings of one component on one scale have gone on, in many assets.</summary>
internal sealed record Experience(string Component, string Scale, IReadOnlyList<Transition> Transitions)
{
    /// <summary>From each rating to the next of its asset and component. Of those in one year, the last stands.</summary>
    /// <param name="assets">For each, all its ratings.</param>
    public static List<Experience> Of(IEnumerable<IEnumerable<Rating>> assets) =>
    [
        .. from ratings in assets
        from history in ratings.OrderBy(rating => rating.Date).GroupBy(rating => (rating.Component, rating.Scale))
        let yearly = history.GroupBy(rating => rating.Date.Year, (_, year) => year.Last()).ToList()
        from transition in yearly.Zip(yearly.Skip(1), Between)
        where transition.Years <= Transition.LongestGap
        group transition by history.Key into same
        select new Experience(same.Key.Component, same.Key.Scale, Transition.Tally(same)),
    ];

    private static Transition Between(Rating from, Rating to) =>
        new(from.Value, to.Value, Math.Max(1, (int)Math.Round((to.Date.DayNumber - from.Date.DayNumber) / Growth.DaysInYear)), 1);
}

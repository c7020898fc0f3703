using InfraTwin.Assessment.Conditions;
using InfraTwin.Assessment.Forecasts;
using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Inspections;
using InfraTwin.Client;

namespace InfraTwin.Silo.Services.Conditions;

/// <summary>Checks a request for a forecast, and answers it in the public types.</summary>
internal static class ForecastAnswers
{
    private const int UsualYears = 10, MostYears = 100, MostPairs = 20_000, MostCounted = 100_000_000, Decimals = 6;
    private const string Remedy = "Import ratings of several years, or give a file of them with --history.";

    /// <param name="ratings">All of the asset's.</param>
    /// <param name="damage">Its defects.</param>
    /// <param name="query">With the histories to fit to.</param>
    /// <param name="scheme">The asset's.</param>
    /// <param name="today">A forecast usually reaches ten years past it.</param>
    public static AssetForecast Of(IEnumerable<Rating> ratings, Damage damage, ForecastQuery query, Scheme scheme, DateOnly today)
    {
        Refuse.Unless(query.Years is null or > 0 and <= MostYears, $"A forecast is for 1 to {MostYears} years.");
        var histories = Checked(query.Histories ?? []);
        var latest = ratings.GroupBy(rating => rating.Component, (_, history) => history.MaxBy(rating => rating.Date)!).ToList();
        var asked = latest.FindAll(rating =>
            rating.Component.Equals(query.Component ?? rating.Component, StringComparison.OrdinalIgnoreCase));
        var rated = string.Join(", ", latest.Select(each => each.Component).DefaultIfEmpty("none"));
        Refuse.Unless(query.Component is null || asked is not [], $"That component is not rated; those that are: {rated}.", 404);
        var outlooks = asked.ConvertAll(rating => (Rating: rating, Outlook: Outlook.Of(rating, histories, scheme, query.WithRepairs)));
        var warnings = outlooks.Select(each => each.Outlook switch
        {
            null => $"There are no histories from which to forecast {Outlook.Subject(each.Rating)}. {Remedy}",
            { IsBaseless: true, Doubt: var lack } => $"{lack} {Remedy}",
            { Doubt: var doubt } => doubt,
        });
        int Years(Rating rating) => query.Years ?? UsualYears + Math.Max(0, today.Year - rating.Date.Year);
        return new(
            [
                .. outlooks.Where(each => each.Outlook is { IsBaseless: false })
                    .Select(each => Of(each.Rating, each.Outlook!, Years(each.Rating))),
            ],
            DefectGrowth.Of(damage, scheme).ConvertAll(Of),
            latest is [] ? ["It has no rating to start from."] : [.. warnings.OfType<string>()]);
    }

    public static List<RatingPairs> Pairs(IEnumerable<Experience> histories) =>
    [
        .. from history in histories
        from each in history.Transitions
        select new RatingPairs(history.Component, history.Scale, each.From, each.To, each.Years, each.Count),
    ];

    public static void RefuseTooMany(IReadOnlyList<RatingPairs>? pairs) =>
        Refuse.Unless(!(pairs?.Count > MostPairs), $"Give at most {MostPairs:N0} kinds of pairs of ratings.");

    private static List<Experience> Checked(IReadOnlyList<RatingPairs> pairs)
    {
        Refuse.Unless(
            pairs.All(each => each is { Component: not null, Scale: not null, Years: > 0 and <= Transition.LongestGap, Count: > 0 })
                && pairs.Sum(each => (long)each.Count) <= MostCounted,
            $"A pair has a component, a scale, 1 to {Transition.LongestGap} years and a count; {MostCounted:N0} in all at most.");
        return
        [
            .. from each in pairs
            group new Transition(each.From, each.To, each.Years, each.Count) by (each.Component, each.Scale) into same
            select new Experience(same.Key.Component, same.Key.Scale, [.. same]),
        ];
    }

    private static RatingForecast Of(Rating rating, Outlook outlook, int years)
    {
        var chain = outlook.Chain;
        var yearly = chain.From(rating.Value).Take(years + 1)
            .Select((chances, i) => new YearChances(rating.Date.Year + i, Rounded(chances)));
        return new(ConditionAnswers.Of(rating), chain.Scale.Values, [.. yearly], Array.ConvertAll(chain.Matrix, Rounded), outlook.Basis);
    }

    private static GrowthForecast Of(Crossing crossing) => new(
        crossing.Defect,
        crossing.Clause.Measure,
        Math.Round(crossing.Value, 9),
        Math.Round(crossing.Rate, 9),
        crossing.Clause.Limit!.Value,
        (int)crossing.Criterion.Grade,
        crossing.Earliest,
        crossing.Expected,
        crossing.Latest);

    private static double[] Rounded(double[] chances) => Array.ConvertAll(chances, chance => Math.Round(chance, Decimals));
}

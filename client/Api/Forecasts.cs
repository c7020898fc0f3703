namespace InfraTwin.Client;

/// <summary>What to forecast, and from what.</summary>
public sealed record ForecastQuery
{
    /// <summary>After each rating, up to 100. By default until 10 years from now.</summary>
    public int? Years { get; init; }

    /// <summary>Only this one, such as "deck".</summary>
    public string? Component { get; init; }

    /// <summary>Whether ratings go on improving as often as they did. By default nothing is repaired.</summary>
    public bool WithRepairs { get; init; }

    /// <summary>Histories to fit to, in place of the network's.</summary>
    public IReadOnlyList<RatingPairs>? Histories { get; init; }
}

/// <summary>So many times, a component's rating on a scale was followed by another after so many years.</summary>
public sealed record RatingPairs(string Component, string Scale, int From, int To, int Years, int Count);

/// <param name="Ratings">One for each rated component that there are enough histories for.</param>
/// <param name="Defects">Those with a size that was measured twice and has a limit ahead; soonest first.</param>
/// <param name="Warnings">What is lacking or doubtful, one line each.</param>
public sealed record AssetForecast(
    IReadOnlyList<RatingForecast> Ratings,
    IReadOnlyList<GrowthForecast> Defects,
    IReadOnlyList<string> Warnings);

/// <summary>What a Markov chain makes of a rating.</summary>
/// <param name="From">The latest rating.</param>
/// <param name="Values">Of its scale, from best to worst. Chances come in this order.</param>
/// <param name="Years">From that of the rating on.</param>
/// <param name="Transitions">For each value, the chances of each a year later.</param>
/// <param name="Basis">What those were fitted to.</param>
public sealed record RatingForecast(
    DatedRating From,
    IReadOnlyList<int> Values,
    IReadOnlyList<YearChances> Years,
    IReadOnlyList<IReadOnlyList<double>> Transitions,
    string Basis);

public sealed record YearChances(int Year, IReadOnlyList<double> Chances);

/// <summary>When a defect that goes on growing as it has passes its next limit. A date is null if that is over a century away.</summary>
/// <param name="Id">Of the defect.</param>
/// <param name="Measure">Such as "width".</param>
/// <param name="Value">As last measured, in SI units.</param>
/// <param name="Rate">Its growth in a year.</param>
/// <param name="Limit">In the same unit.</param>
/// <param name="Grade">Of the scheme's row with that limit, before any vulnerable zone counts.</param>
/// <param name="Earliest">At a rate that is greater by two standard deviations.</param>
/// <param name="Expected">At the measured rate.</param>
/// <param name="Latest">At one that is less by as much.</param>
public sealed record GrowthForecast(
    string Id,
    string Measure,
    double Value,
    double Rate,
    double Limit,
    int Grade,
    DateOnly? Earliest,
    DateOnly? Expected,
    DateOnly? Latest);

using InfraTwin.Assessment.Conditions;
using InfraTwin.Assets.Conditions;

namespace InfraTwin.Assessment.Forecasts;

/// <summary>The chain that a rating is forecast by, with what that was fitted to, and any reason to doubt it.</summary>
internal sealed record Outlook(MarkovChain Chain, string Basis, string? Doubt)
{
    // Over fewer years, a yearly chance of 5 % is as likely as not to go unseen.
    private const int FewYears = 14;

    /// <summary>Whether the histories are too few to give chances from. Its doubt then says so.</summary>
    public bool IsBaseless { get; init; }

    /// <summary>What is rated, as it stands in a sentence.</summary>
    public static string Subject(Rating rating) => rating.Component == Rating.Whole ? "the whole asset" : $"its {rating.Component}";

    /// <summary>Null if the histories have nothing for it.</summary>
    /// <remarks>
    /// It takes those of the same component and scale, or else of that scale. A grade takes them all, since every scale has grades.
    /// </remarks>
    public static Outlook? Of(Rating rating, IReadOnlyList<Experience> histories, Scheme scheme, bool withRepairs)
    {
        if (scheme.Scale(rating.Scale) is not { } scale || scale.Rank(rating.Value) < 0)
        {
            return null;
        }

        var alike = rating.Scale == Rating.Grades
            ? [.. histories.Select(each => InGrades(each, scheme))]
            : histories.Where(each => each.Scale == rating.Scale).ToList();
        alike = rating.Component != Rating.Whole && alike.FindAll(each => each.Component == rating.Component) is [_, ..] own ? own : alike;
        var transitions = alike.SelectMany(each => each.Transitions).ToList();
        if (MarkovChain.Fit(scale, transitions, withRepairs) is not { } chain)
        {
            return null;
        }

        var components = alike.Where(each => each.Transitions.Count > 0).Select(each => each.Component).Distinct().Order();
        var improved = transitions.Where(each => scale.Rank(each.To) < scale.Rank(each.From)).Sum(each => each.Count);
        var lack = LackOf(rating, chain, transitions, withRepairs);
        return new(
            chain,
            $"{transitions.Sum(each => each.Count):N0} pairs of ratings of {string.Join(", ", components)}; "
                + $"the {improved:N0} that improved are {(withRepairs ? "kept" : "left out as repairs")}",
            lack ?? DoubtOf(rating, chain))
        {
            IsBaseless = lack is not null,
        };
    }

    /// <summary>Pairs are counted, not years: a few long gaps are still a few observations. The worst rating can only stay.</summary>
    private static string? LackOf(Rating rating, MarkovChain chain, List<Transition> transitions, bool withRepairs)
    {
        var (scale, rank) = (chain.Scale, chain.Scale.Rank(rating.Value));
        var pairs = transitions
            .Where(each => scale.Rank(each.From) >= rank && scale.Rank(each.To) >= (withRepairs ? 0 : scale.Rank(each.From)))
            .Sum(each => each.Count);
        var cause = rank == scale.Values.Length - 1 && !withRepairs ? null
            : pairs < FewYears ? $"it takes {FewYears} pairs of ratings that start at {rating.Value} or worse, and they have {pairs}"
            : chain.Years[rank] < 1 ? $"none was at {rating.Value}"
            : null;
        return cause is null ? null : $"The histories are too few to forecast {Subject(rating)}: {cause}.";
    }

    private static string? DoubtOf(Rating rating, MarkovChain chain)
    {
        var rank = chain.Scale.Rank(rating.Value);
        var (years, worse) = (chain.Years[rank], chain.Matrix[rank][(rank + 1)..]);
        return worse is [] ? null
            : years < FewYears
                ? $"The histories spent only {years:0.#} years at {rating.Value}, so the forecast of {Subject(rating)} is rough."
            : worse.Sum() * years < 0.5
                ? $"No history fell from {rating.Value}, as when repairs come first, so the forecast of {Subject(rating)} is hopeful."
            : null;
    }

    private static Experience InGrades(Experience experience, Scheme scheme) => experience with
    {
        Transitions =
        [
            .. from each in experience.Transitions
            let scale = scheme.Scale(experience.Scale)
            where scale?.GradeOf(each.From) is not null && scale.GradeOf(each.To) is not null
            select each with { From = (int)scale.GradeOf(each.From)!, To = (int)scale.GradeOf(each.To)! },
        ],
    };
}

using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Inventories;

namespace InfraTwin.Assessment.Conditions;

/// <summary>Brings what an owner's inventory says of an asset onto the grades that modelled assets have.</summary>
internal static class OwnersRatings
{
    /// <summary>The grade is that of the worst component at its latest rating or, without ratings, of the worst element.</summary>
    /// <param name="ratings">Of any dates.</param>
    /// <param name="elements">As they were last assessed.</param>
    /// <param name="inspected">The last inspection, if that is known better than from the ratings' dates.</param>
    /// <param name="scheme">Gives the scales.</param>
    public static ConditionSummary Summary(
        IReadOnlyList<Rating> ratings, IReadOnlyList<ElementCondition> elements, DateOnly? inspected, Scheme scheme)
    {
        var byRating =
            from component in ratings.GroupBy(rating => rating.Component)
            let latest = component.MaxBy(rating => rating.Date)!
            let scale = scheme.Scale(latest.Scale)
            let grade = scale?.GradeOf(latest.Value)
            where grade is not null
            orderby grade descending, scale.Rank(latest.Value) descending
            select (Grade: grade, Basis: $"{latest.Component} rated {latest.Value}");
        var byElement =
            from element in elements
            let graded = HealthIndex.Graded(element, scheme)
            where graded is not null
            let grade = (Grade?)Math.Min((int)graded.Value.Grade, (int)scheme.ImportanceOf(element.Element).Worst)
            orderby grade descending, HealthIndex.Of(element, scheme)
            select (Grade: grade, Basis: $"{element.Name ?? $"element {element.Element}"}: {graded.Value.Basis}");
        var (worst, basis) = byRating.Concat(byElement).FirstOrDefault((null, "not rated"));
        return new(worst, HealthIndex.Of(elements, scheme), inspected ?? ratings.Max(rating => (DateOnly?)rating.Date), basis);
    }

    /// <summary>One that is milder than the scheme's lapses with a later inspection, so that it hides nothing.</summary>
    public static ConditionSummary Overridden(ConditionSummary rated, ListedOverride? said)
    {
        if (said?.Grade is not { } grade)
        {
            return rated;
        }

        var instead = rated.Grade is null ? "" : $" (the scheme gives {(int)rated.Grade}: {rated.Basis})";
        return grade < rated.Grade && rated.Inspected > (said.Inspected ?? DateOnly.MinValue)
            ? rated with { Basis = $"{rated.Basis}; correction {said.Number} lapsed with the inspection of {rated.Inspected:O}" }
            : rated with { Grade = grade, Basis = $"set by correction {said.Number}: {said.Note.ReplaceLineEndings(" ")}{instead}" };
    }
}

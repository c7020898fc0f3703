using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Corrections;
using InfraTwin.Assets.Inspections;

namespace InfraTwin.Assessment.Conditions;

/// <summary>A grade, a state or an item's rating, in all of which more is worse; null if it is unknown. And how it was reached.</summary>
internal readonly record struct Mark(int? Value, string Basis)
{
    /// <summary>Whether an engineer has set it.</summary>
    public bool IsOverridden { get; init; }

    public Grade? Grade => (Grade?)Value;
}

/// <summary>The engineers' ratings that had been made by the inspection of a date.</summary>
internal sealed class Overrides(IEnumerable<Correction> corrections, DateOnly until)
{
    private readonly ILookup<(string? Id, string? Name), Correction> _made = corrections
        .Where(correction => correction.Override is { } said && !(said.Inspected > until))
        .ToLookup(correction => (correction.Override!.Id, correction.Override.Name));

    /// <summary>
    /// One that is milder than the scheme's lapses when a later inspection finds new or grown damage, so that it hides none.
    /// </summary>
    /// <param name="subject">See <see cref="RatingOverride"/>.</param>
    /// <param name="value">Picks what the engineer says of this mark.</param>
    /// <param name="mark">The scheme's.</param>
    /// <param name="defects">Those that it rests on.</param>
    public Mark Over((string? Id, string? Name) subject, Func<RatingOverride, int?> value, Mark mark, IEnumerable<Defect> defects)
    {
        if (_made[subject].LastOrDefault() is not { Override: { } said } correction || value(said) is not { } set)
        {
            return mark;
        }

        var worsened = defects.SelectMany(defect => defect.History)
            .FirstOrDefault(state => state.Status is DefectStatus.New or DefectStatus.Grown && !(state.Date <= said.Inspected));
        var reason = correction.Note?.ReplaceLineEndings(" ");
        var instead = mark.Value is null ? "" : $" (the scheme gives {mark.Value}: {mark.Basis})";
        return set < mark.Value && worsened is not null
            ? mark with { Basis = $"{mark.Basis}; correction {correction.Number} lapsed with the damage of {worsened.Date:O}" }
            : new(set, $"set by correction {correction.Number}: {reason}{instead}") { IsOverridden = true };
    }
}

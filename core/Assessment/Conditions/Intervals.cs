using InfraTwin.Assets;
using InfraTwin.Assets.Conditions;

namespace InfraTwin.Assessment.Conditions;

/// <summary>An inspection that took place, with the owner's word for its kind.</summary>
internal sealed record Visit(DateOnly Date, string? Kind = null)
{
    /// <summary>Whether it saw only some places, and so meets no rule but one that names its kind.</summary>
    public bool IsLocal { get; init; }
}

/// <summary>Works out when inspections are due.</summary>
internal static class Intervals
{
    // An asset of unknown grade is not taken for a good one.
    private const Grade Unknown = Grade.Defective;

    /// <summary>Soonest first. A survey inspects all of a corridor, as nothing else does; it does not inspect a structure.</summary>
    public static List<Due> Of(Revision revision)
    {
        var model = revision.Model;
        List<Visit> visits =
            [.. model.Damage.Examinations.Select(each => new Visit(each.Date, each.Kind) { IsLocal = !model.Kind.IsStructure() })];
        if (!model.Kind.IsStructure() && revision.Scans is [_, ..])
        {
            visits.Add(new(model.Resurveyed?.Latest ?? revision.Date, "survey"));
        }

        return Of(model.Kind, model.Condition?.Summary.Grade, visits, revision.Date, Scheme.Of(revision.Corrections));
    }

    /// <summary>One for each kind of inspection that the asset needs, soonest first.</summary>
    /// <param name="kind">Of the asset.</param>
    /// <param name="grade">Null if it is unknown.</param>
    /// <param name="visits">In any order.</param>
    /// <param name="known">Since when the asset is on record. One that was never inspected is due from then.</param>
    /// <param name="scheme">Has the intervals.</param>
    /// <param name="months">The owner's own interval for this asset, in place of those that any inspection meets.</param>
    public static List<Due> Of(
        AssetKind kind,
        Grade? grade,
        IReadOnlyList<Visit> visits,
        DateOnly known,
        Scheme scheme,
        int? months = null) =>
        [
            .. from rule in scheme.Intervals
            where rule.Assets.Contains(kind)
            let last = visits.Where(visit => rule.MetBy?.Contains(visit.Kind, StringComparer.OrdinalIgnoreCase) ?? !visit.IsLocal)
                .Max(visit => (DateOnly?)visit.Date)
            where last is not null || rule.MetBy is null
            let due = last is { } date
                ? After(rule, date, grade, rule.MetBy is null ? months : null)
                : new(rule.Inspection, known, "never inspected")
            orderby due.Date
            select due,
        ];

    private static Due After(IntervalRule rule, DateOnly last, Grade? grade, int? own)
    {
        var months = own ?? rule.Months[(int)(grade ?? Unknown) - 1];
        var why = own is not null ? "the owner's interval" : grade is null ? "its grade being unknown" : $"at grade {(int)grade}";
        return new(rule.Inspection, last.AddMonths(months), $"{months} months after {last:O}, {why}");
    }
}

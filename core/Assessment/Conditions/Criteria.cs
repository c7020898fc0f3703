using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Inspections;

namespace InfraTwin.Assessment.Conditions;

/// <summary>Rates one defect by its type, its measurements and its zone.</summary>
internal static class Criteria
{
    public static RatedDefect Rate(Defect defect, Zone? zone, Scheme scheme)
    {
        // Of equal rows, the later is the more particular.
        List<Criterion> met = [.. scheme.Defects.Where(row => row.IsMetBy(defect)).Reverse()];
        Criterion?[] worst = [met.MaxBy(row => (row.Grade, row.State)), met.MaxBy(row => (row.State, row.Grade))];
        var (grade, state) = (worst[0]?.Grade ?? Grade.Good, worst[1]?.State ?? 1);
        var reasons = worst.SelectMany(row => row?.Clauses() ?? [])
            .Distinct()
            .Select(clause => clause.Shown(defect.Reading(clause.Measure)));
        var basis = string.Join(", ", reasons.Prepend(defect.Type.ToString().ToLowerInvariant())) + (met is [] ? " below every limit" : "");
        if (zone is null || (state, grade) == (1, Grade.Good))
        {
            return new(defect.Id, state, grade, zone, basis);
        }

        var (worseState, worseGrade) = (
            Math.Min(ElementCondition.StateCount, state + scheme.Zones.States),
            (Grade)Math.Min((int)Grade.Alarming, (int)grade + scheme.Zones.Grades));
        string?[] raised = [worseState > state ? $"state {state}" : null, worseGrade > grade ? $"grade {(int)grade}" : null];
        var effect = raised is [null, null] ? "" : $"raised from {string.Join(" and ", raised.OfType<string>())} ";
        return new(defect.Id, worseState, worseGrade, zone, $"{basis}; {effect}in a {zone.Value.ToString().ToLowerInvariant()} zone");
    }

    /// <summary>Whether it meets all of a row, but for one clause that may be left aside.</summary>
    public static bool IsMetBy(this Criterion row, Defect defect, Clause? aside = null) =>
        row.Covers(defect.Type) && row.Clauses().All(clause => clause == aside || clause.Holds(defect.Reading(clause.Measure)));

    /// <summary>As it was last measured, or as follows from what was.</summary>
    public static Measurement? Reading(this Defect defect, string name) =>
        defect.SinceNew().Select(state => state.Sighting?.Reading(name)).LastOrDefault(reading => reading is not null);

    /// <summary>A diameter that was not measured is that of a circle of its area, or else its length.</summary>
    public static Measurement? Reading(this Sighting sighting, string name) =>
        sighting.Measurements.FirstOrDefault(measurement => measurement.Name == name) ?? (
            name != Measures.Diameter ? null
            : sighting.Reading(Measures.Area) is { Number: > 0 and var area } given
                ? new(name, 2 * Math.Sqrt(area / Math.PI)) { Uncertainty = given.Uncertainty / Math.Sqrt(Math.PI * area) }
            : sighting.Reading(Measures.Length));
}

using InfraTwin.Assessment.Conditions;
using InfraTwin.Assessment.Inspections;
using InfraTwin.Assets.Inspections;

namespace InfraTwin.Assessment.Forecasts;

/// <summary>
/// When a size of a defect passes a limit of the scheme, if it goes on growing as it has. A date is null beyond a century.
/// </summary>
/// <param name="Defect">Its id.</param>
/// <param name="Clause">The limit.</param>
/// <param name="Criterion">What the defect is rated beyond it, outside any vulnerable zone.</param>
/// <param name="Value">As last measured, in SI units.</param>
/// <param name="Rate">In a year.</param>
/// <param name="Earliest">At a rate that is greater by two standard deviations.</param>
/// <param name="Expected">At that rate.</param>
/// <param name="Latest">At one that is less by as much.</param>
internal sealed record Crossing(
    string Defect, Clause Clause, Criterion Criterion, double Value, double Rate, DateOnly? Earliest, DateOnly? Expected, DateOnly? Latest);

/// <summary>Carries the straight line through a defect's sizes on to the next limit that would make its rating worse.</summary>
internal static class DefectGrowth
{
    private const double Deviations = 2, MostYears = 100;

    /// <summary>
    /// For each defect that has a size with a limit ahead and measured twice, the first that it will pass; soonest first.
    /// </summary>
    public static List<Crossing> Of(Damage damage, Scheme scheme) =>
        [.. damage.Present().SelectMany(defect => Ahead(defect, scheme).OrderBy(Urgency).Take(1)).OrderBy(Urgency)];

    private static (DateOnly, DateOnly, double) Urgency(Crossing crossing) =>
        (crossing.Expected ?? DateOnly.MaxValue, crossing.Earliest ?? DateOnly.MaxValue, crossing.Clause.Limit!.Value / crossing.Value);

    private static IEnumerable<Crossing> Ahead(Defect defect, Scheme scheme)
    {
        var now = Criteria.Rate(defect, null, scheme);
        return
            from row in scheme.Defects
            where row.State > now.State || row.Grade > now.Grade
            from clause in row.Clauses()
            where clause.IsLowerBound && row.IsMetBy(defect, aside: clause)
            let sizes = Sizes(defect, clause.Measure)
            where sizes.Count > 1
            let last = sizes[^1]
            let line = Line(sizes)
            let gap = clause.Limit!.Value - last.Value
            select new Crossing(
                defect.Id,
                clause,
                row,
                last.Value,
                line.Rate,
                Reached(last.Date, gap, line.Rate + Deviations * line.Doubt),
                Reached(last.Date, gap, line.Rate),
                Reached(last.Date, gap, line.Rate - Deviations * line.Doubt));
    }

    private static List<Size> Sizes(Defect defect, string name) =>
    [
        .. from state in defect.SinceNew()
        let reading = state.Sighting?.Reading(name)
        where reading?.Number is not null
        select new Size(state.Date, reading.Number!.Value, Growth.Doubt(reading, state.Sighting!.Source)),
    ];

    /// <summary>The least-squares slope, and its standard deviation from the sizes' own or from their scatter, whichever is more.</summary>
    private static (double Rate, double Doubt) Line(List<Size> sizes)
    {
        var (middle, mean) = (sizes.Average(size => size.Date.DayNumber), sizes.Average(size => size.Value));
        double Year(Size size) => (size.Date.DayNumber - middle) / Growth.DaysInYear;
        var spread = sizes.Sum(size => Year(size) * Year(size));
        var rate = sizes.Sum(size => Year(size) * (size.Value - sizes[0].Value)) / spread;
        var stated = sizes.Sum(size => Math.Pow(Year(size) * size.Doubt / spread, 2));
        var scatter = sizes.Sum(size => Math.Pow(size.Value - mean - rate * Year(size), 2)) / Math.Max(1, sizes.Count - 2) / spread;
        return (rate, Math.Sqrt(Math.Max(stated, scatter)));
    }

    private static DateOnly? Reached(DateOnly from, double gap, double rate) =>
        rate > 0 && gap / rate <= MostYears ? from.AddDays((int)Math.Round(gap / rate * Growth.DaysInYear)) : null;

    private sealed record Size(DateOnly Date, double Value, double Doubt);
}

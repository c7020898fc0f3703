using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;

namespace InfraTwin.Assessment.Inspections;

/// <summary>Tells growth from the scatter of measuring.</summary>
internal static class Growth
{
    // Standard deviations of a difference.
    private const double Significant = 2;

    // One standard deviation, as a share of a value that comes without one.
    private const double ByPerson = 0.05, ByMachine = 0.1;

    public const double DaysInYear = 365.25;

    private static readonly string[] Sizes =
        [Measures.Area, Measures.Depth, Measures.Volume, Measures.Length, Measures.Width, Measures.Diameter, Measures.SectionLoss];

    /// <summary>Whether any size is clearly greater than when it was last measured.</summary>
    /// <param name="sighting">The later one.</param>
    /// <param name="earlier">Oldest first.</param>
    public static bool HasGrown(Sighting sighting, IReadOnlyList<Sighting> earlier) => Sizes.Any(name =>
        Size(sighting, name) is var (now, doubt)
        && earlier.Select(each => Size(each, name)).LastOrDefault(size => size is not null) is var (before, doubtBefore)
        && now - before > Significant * double.Hypot(doubt, doubtBefore));

    /// <summary>For each size that was measured on two dates or more, the slope of the least-squares line, in a year.</summary>
    public static Dictionary<string, double> Rates(IEnumerable<DefectState> states) =>
        (
            from name in Sizes
            from state in states
            let value = state.Sighting?.Number(name)
            where value is not null
            group (Year: state.Date.DayNumber / DaysInYear, Value: value.Value) by name into series
            where series.Count() > 1
            let mean = series.Average(point => point.Year)
            select (
                series.Key,
                series.Sum(p => (p.Year - mean) * (p.Value - series.First().Value)) / series.Sum(p => Math.Pow(p.Year - mean, 2)))
        ).ToDictionary();

    /// <summary>One standard deviation of a size.</summary>
    public static double Doubt(Measurement size, Source source) =>
        size.Uncertainty ?? size.Number!.Value * (source == Source.Person ? ByPerson : ByMachine);

    private static (double Value, double Doubt)? Size(Sighting sighting, string name) =>
        sighting.Measurements.FirstOrDefault(measurement => measurement.Name == name) is { Number: { } value } size
            ? (value, Doubt(size, sighting.Source))
            : null;
}

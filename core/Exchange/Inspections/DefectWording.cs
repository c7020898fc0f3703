using InfraTwin.Assets.Inspections;

namespace InfraTwin.Exchange.Inspections;

/// <summary>How defects read for people, in the units that inspectors use.</summary>
internal static class DefectWording
{
    private const int LongestFileName = 80;

    /// <summary>"ExposedReinforcement" as "exposed reinforcement".</summary>
    public static string Words<T>(T value)
        where T : struct, Enum => Wording.Heading(value.ToString()).ToLowerInvariant();

    /// <summary>Such as "Spalling defect-7".</summary>
    public static string Title(this Defect defect) => $"{Wording.Heading(defect.Type.ToString())} {defect.Id}";

    /// <summary>An owner's own measurement keeps the name that they gave it.</summary>
    public static string Heading(string measurement) =>
        Measures.Known.ContainsKey(measurement) ? Wording.Heading(measurement) : measurement;

    /// <summary>Such as "34 ± 2 mm".</summary>
    public static string Text(this Measurement measurement) => measurement switch
    {
        { Text: { } text } => text,
        { Number: { } number } => Amount(measurement.Name, number, measurement.Uncertainty),
        _ => measurement.Truth == true ? "yes" : "no",
    };

    /// <summary>Such as "area 0.12 m², depth 34 ± 2 mm".</summary>
    public static string Summary(this Sighting sighting) =>
        string.Join(", ", sighting.Measurements.Select(each => $"{Phrase(each.Name)} {each.Text()}"));

    /// <summary>Such as "grown: area 0.12 m²".</summary>
    public static string Summary(this DefectState state) => $"{Words(state.Status)}: {state.Sighting?.Summary()}".TrimEnd(':', ' ');

    /// <summary>Such as "depth +4 mm, volume +1.2 dm³", for a year. Those of a defect that has never grown are only noise.</summary>
    public static string Rates(this Defect defect) => string.Join(
        ", ",
        defect.Growth.Where(_ => defect.History.Any(state => state.Status == DefectStatus.Grown))
            .Select(rate => $"{Phrase(rate.Key)} {(rate.Value > 0 ? "+" : "")}{Amount(rate.Key, rate.Value)}"));

    /// <summary>How many of it make the SI unit, and how it is written after a number and in a column's name.</summary>
    public static (double Factor, string Symbol, string Plain) UnitOf(string name) =>
        Measures.Known.GetValueOrDefault(name, Quantity.Text) switch
        {
            Quantity.Length => name == Measures.Length ? (1, " m", "m") : (1000, " mm", "mm"),
            Quantity.Area => (1, " m²", "m2"),
            Quantity.Volume => (1000, " dm³", "dm3"),
            Quantity.Angle => (180 / Math.PI, "°", "deg"),
            Quantity.Share => (100, " %", "percent"),
            _ => (1, "", ""),
        };

    public static string Amount(string name, double number, double? uncertainty = null)
    {
        var (factor, unit, _) = UnitOf(name);

        // Three figures; an owner's number is left as it is.
        var decimals = unit is "" ? 6 : (int)Math.Clamp(2 - Math.Floor(Math.Log10(Math.Abs(number * factor))), 0, 4);
        string Figures(double value) => $"{Math.Round(value * factor, decimals) + 0.0:0.######}";
        return $"{Figures(number)}{(uncertainty is { } spread && Figures(spread) != "0" ? $" ± {Figures(spread)}" : "")}{unit}";
    }

    /// <summary>Where an archive has it. The name is safe on any system, and is never taken for the archive's model.</summary>
    public static string Location(this Attachment attachment)
    {
        var name = string.Concat(
            attachment.Name.TakeLast(LongestFileName).Select(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' ? c : '_'));
        var isModel = name.EndsWith(".ifc", StringComparison.OrdinalIgnoreCase);
        return $"attachments/{attachment.Hash}-{name.TrimEnd('.')}{(isModel ? ".txt" : "")}";
    }

    /// <summary>Joined by commas; null if none is given.</summary>
    public static string? Listed(this IEnumerable<string?> texts) =>
        string.Join(", ", texts.Where(text => !string.IsNullOrEmpty(text)).Distinct()) is [_, ..] all ? all : null;

    private static string Phrase(string measurement) =>
        Measures.Known.ContainsKey(measurement) ? Wording.Heading(measurement).ToLowerInvariant() : measurement;
}

using System.Text.RegularExpressions;
using InfraTwin.Scans.Text;

namespace InfraTwin.Exchange.Sheets;

/// <summary>Dates and numbers as people write them in sheets. What may mean two things is not read.</summary>
internal static partial class CellText
{
    private static readonly string[] DateFormats =
    [
        "yyyy-M-d",
        "yyyy/M/d",
        "yyyy.M.d",
        "yyyyMMdd",
        "d.M.yyyy",
        "d MMM yyyy",
        "d MMMM yyyy",
        "d-MMM-yyyy",
        "MMM d, yyyy",
        "MMMM d, yyyy",
    ];

    /// <summary>If there is no date, the fault goes on from "the date so-and-so".</summary>
    public static DateOnly? Date(string cell, out string fault, bool? isDayFirst = null)
    {
        var (dayFirst, monthFirst) = EitherWay(cell);
        fault = $"{(dayFirst is null ? "cannot be read" : "may be either of two days")}; write it as 2026-06-01";
        return DateAs(cell, DateFormats) ?? (
            dayFirst is null || monthFirst is null || dayFirst == monthFirst ? dayFirst ?? monthFirst
            : isDayFirst switch { true => dayFirst, false => monthFirst, null => null });
    }

    /// <summary>By those of a column's dates that can be read only one way. Null if there are none, or they disagree.</summary>
    public static bool? IsDayFirst(IEnumerable<string> cells) =>
        cells.Distinct().Select(EitherWay).Where(date => date.DayFirst.HasValue != date.MonthFirst.HasValue)
            .Select(date => date.DayFirst.HasValue).Distinct().ToList() is [var only] ? only : null;

    public static double? Number(string text, bool hasDecimalCommas) =>
        Fields.TryNumber(text, out var value) && (hasDecimalCommas || !MayGroupThousands(text)) ? value : null;

    /// <summary>Of what has no decimals, so that a point or a comma before three digits groups thousands.</summary>
    public static double? Count(string text) => Number(Grouped().IsMatch(text) ? text.Remove(text.Length - 4, 1) : text, true);

    /// <summary>Such as 9,5, which cannot be thousands.</summary>
    public static bool HasDecimalComma(string text) => DecimalComma().IsMatch(text) && !MayGroupThousands(text);

    public static bool MayGroupThousands(string text) => Thousands().IsMatch(text);

    /// <summary>With slashes or dashes, either the day or the month may come first.</summary>
    private static (DateOnly? DayFirst, DateOnly? MonthFirst) EitherWay(string cell) =>
        (DateAs(cell, "d/M/yyyy", "d-M-yyyy"), DateAs(cell, "M/d/yyyy", "M-d-yyyy"));

    private static DateOnly? DateAs(string cell, params string[] formats) =>
        DateOnly.TryParseExact(TimeOfDay().Replace(cell, ""), formats, out var date) ? date : null;

    [GeneratedRegex(@"^-?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^-?[1-9][0-9]{0,2}[,.][0-9]{3}$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^-?[0-9.]+,[0-9]+$")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"[T ][0-9]{1,2}:[0-9]{2}.*$")]
    private static partial Regex TimeOfDay();
}

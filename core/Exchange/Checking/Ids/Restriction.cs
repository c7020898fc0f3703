using System.Globalization;
using System.Text.RegularExpressions;
using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Checking.Ids;

/// <summary>What an IDS allows for one name or value. A simple value is an enumeration of one.</summary>
/// <param name="Options">A value must be one of these, if there are any.</param>
/// <param name="Patterns">It must match one of these, if there are any.</param>
/// <param name="Limits">It must keep all of these: a facet of XML Schema, such as minInclusive, and its value.</param>
/// <param name="Text">For messages.</param>
internal sealed record Restriction(string[] Options, Regex[] Patterns, (string Facet, string Value)[] Limits, string Text)
{
    /// <summary>Relative and absolute, as IDS 1.0 sets it for real numbers.</summary>
    private const double Tolerance = 1e-6;

    public static double? Real(string text) =>
        double.TryParse(text, NumberStyles.Float, null, out var number) && double.IsFinite(number) ? number : null;

    public static bool IsLimit(string facet, string value) =>
        Real(value) is not null || !facet.Contains("length", StringComparison.OrdinalIgnoreCase) && Date(value) is not null;

    public bool Allows(object? value) => value switch
    {
        StepWord word => Allows(word.Text),
        string or bool or long or double =>
            (Options is [] || Options.Any(option => Is(value, option)))
            && (Patterns is [] || value is string text && Patterns.Any(pattern => pattern.IsMatch(text)))
            && Limits.All(limit => Keeps(value, limit.Facet, limit.Value)),
        _ => false,
    };

    public override string ToString() => Text;

    private static bool Is(object value, string option) => value switch
    {
        bool truth => option == (truth ? "true" : "false") || option == (truth ? "1" : "0"),
        long whole => long.TryParse(option, out var wanted) && whole == wanted,
        double => Compare(value, option) == 0,
        _ => option.Equals(value),
    };

    private static bool Keeps(object value, string facet, string limit) => facet switch
    {
        "minInclusive" => Compare(value, limit) >= 0,
        "minExclusive" => Compare(value, limit) > 0,
        "maxInclusive" => Compare(value, limit) <= 0,
        "maxExclusive" => Compare(value, limit) < 0,
        "minLength" => Length(value) >= Real(limit),
        "maxLength" => Length(value) <= Real(limit),
        _ => Length(value) == Real(limit),
    };

    private static int? Length(object value) => (value as string)?.EnumerateRunes().Count();

    private static DateTimeOffset? Date(string text) =>
        text is [_, _, _, _, '-', ..] && DateTimeOffset.TryParse(text, null, DateTimeStyles.AssumeUniversal, out var date) ? date : null;

    /// <summary>Null where the two cannot be compared, which keeps no limit.</summary>
    private static int? Compare(object value, string limit) => (value, Real(limit)) switch
    {
        (long whole, { } bound) => ((double)whole).CompareTo(bound),

        // The last term lets a value lie exactly on the edge of the tolerance, whichever way it was rounded.
        (double real, { } bound) => Math.Abs(real - bound) <= (Math.Abs(bound) + 1) * (Tolerance + 1e-15) ? 0 : real.CompareTo(bound),
        (string text, null) when Date(text) is { } date && Date(limit) is { } bound => date.CompareTo(bound),
        _ => null,
    };
}

using System.Globalization;
using System.Text.RegularExpressions;
using InfraTwin.Assets.Inspections;

namespace InfraTwin.Assessment.Conditions;

/// <summary>
/// One test of a defect's measurements: "width &gt; 0.3 mm", "mainRebarVisible", "severity is major" or "width is unknown".
/// </summary>
internal sealed partial record Clause(string Measure)
{
    private const string Unknown = "unknown";

    /// <summary>In SI units. Null unless it compares a number.</summary>
    public double? Limit { get; private init; }

    /// <summary>Whether a number meets it by growing.</summary>
    public bool IsLowerBound => Operator.StartsWith('>');

    private string Operator { get; init; } = "";

    private string? Word { get; init; }

    private string Unit { get; init; } = "";

    private double Factor { get; init; } = 1;

    /// <exception cref="FormatException">It has none of the forms, or names what does not exist.</exception>
    public static Clause Parse(string text)
    {
        var parts = Form().Match(text.Trim()) is { Success: true } match
            ? match.Groups
            : throw new FormatException("its 'if' is not like \"width > 0.3 mm\", \"mainRebarVisible\" or \"severity is major\"");
        var name = Measures.Known.Keys.FirstOrDefault(known => known.Equals(parts["name"].Value, StringComparison.OrdinalIgnoreCase))
            ?? throw new FormatException($"{parts["name"].Value} is none of {string.Join(", ", Measures.Known.Keys)}");
        var (quantity, word, unit) = (Measures.Known[name], parts["word"].Value.ToLowerInvariant(), parts["unit"].Value);
        return (quantity, parts["operator"].Value) switch
        {
            (_, "is") when word == Unknown || quantity == Quantity.Text => new(name) { Word = word },
            (Quantity.Truth, "") => new(name),
            (Quantity.Truth, _) => throw new FormatException($"{name} stands alone, as it is true or false"),
            (Quantity.Text, _) => throw new FormatException($"{name} is text, so it needs 'is' and a word"),
            (_, not ("" or "is") and var sign) when MeasureUnits.Factor(quantity, unit) is { } factor => new(name)
            {
                // Rounded as a measurement is, so that a size on the limit does not pass it.
                Limit = Math.Round(double.Parse(parts["number"].Value, CultureInfo.InvariantCulture) * factor, 12),
                Operator = sign,
                Unit = unit,
                Factor = factor,
            },
            _ => throw new FormatException($"{name} needs a limit in one of {MeasureUnits.Of(quantity)}"),
        };
    }

    public bool Holds(Measurement? given) => Operator switch
    {
        ">" => given?.Number > Limit,
        ">=" => given?.Number >= Limit,
        "<" => given?.Number < Limit,
        "<=" => given?.Number <= Limit,
        _ when Word is null => given?.Truth == true,
        _ => Word.Equals(given is null ? Unknown : given.Text, StringComparison.OrdinalIgnoreCase),
    };

    /// <summary>With the value that meets it, such as "width 1.4 mm &gt; 1 mm".</summary>
    public string Shown(Measurement? given) =>
        Limit is not { } limit || given?.Number is not { } value ? ToString()
        : Unit.ToLowerInvariant() is "in" or "ft" ? $"{Measure} {value * 1000:0.#} mm {Operator} {limit * 1000:0.#} mm ({InUnit(limit)})"
        : $"{Measure} {InUnit(value)} {Operator} {InUnit(limit)}";

    public override string ToString() =>
        Limit is { } limit ? $"{Measure} {Operator} {InUnit(limit)}" : Word is null ? Measure : $"{Measure} is {Word}";

    private string InUnit(double value) => $"{value / Factor:0.###} {Unit}";

    [GeneratedRegex(
        @"^(?<name>\w{1,40})(\s+(?<operator>is)\s+(?<word>\S.*)"
        + @"|\s*(?<operator>[<>]=?)\s*(?<number>[0-9]{1,9}(\.[0-9]{1,9})?)\s*(?<unit>\S*))?$")]
    private static partial Regex Form();
}

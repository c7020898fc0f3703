using System.Text.Json;
using InfraTwin.Assets.Inspections;
using InfraTwin.Client;
using InfraTwin.Exchange;

namespace InfraTwin.Silo.Services.Inspections;

/// <summary>Reads the words of inspectors, however they are spaced and capitalised. A fault is told, and gives null.</summary>
internal static class Vocabulary
{
    public const int LongestName = 255, LongestNote = 2000;
    private const int MostMeasurements = 100;

    /// <summary>"Section loss" and "section_loss" as "sectionloss".</summary>
    public static string Plain(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The name of one of <see cref="Measures"/>, or else null.</summary>
    public static string? Measure(string name) => Measures.Known.Keys.FirstOrDefault(known => Plain(known) == Plain(name));

    public static DefectType? Type(string word, Action<string> fault)
    {
        var types = Enum.GetValues<DefectType>().ToDictionary(Wording.Word);
        var plain = Plain(word) switch { "spall" => "spalling", "cracks" or "cracking" => "crack", var other => other };
        if (types.TryGetValue(plain, out var type))
        {
            return type;
        }

        fault($"the type {Quoted(word)} is none of {string.Join(", ", types.Keys)}");
        return null;
    }

    /// <summary>Trimmed. Only a note may have several lines.</summary>
    public static string? Text(string? text, string what, Action<string> fault, int longest = LongestName)
    {
        if (text?.Length > longest
            || text?.Any(c => c >= '\uFFFE' || char.IsControl(c) && !(longest == LongestNote && c is '\n' or '\r' or '\t')) == true)
        {
            fault($"its {what} has more than {longest:N0} characters, or one that cannot be printed");
            return null;
        }

        return text?.Trim().ReplaceLineEndings("\n");
    }

    /// <summary>As <see cref="Text"/>, but null if it is empty.</summary>
    public static string? Given(string? text, string what, Action<string> fault, int longest = LongestName) =>
        Text(text, what, fault, longest) is [_, ..] some ? some : null;

    public static List<Measurement> Measurements(IReadOnlyList<Reading?>? readings, Action<string> fault)
    {
        List<Measurement> read =
        [
            .. (readings ?? []).Take(MostMeasurements).Select(each => Measurement(each, fault)).OfType<Measurement>(),
        ];
        if (readings?.Count > MostMeasurements || read.DistinctBy(measurement => measurement.Name).Count() < read.Count)
        {
            fault($"it has more than {MostMeasurements} measurements, or one of them twice");
        }

        return read;
    }

    /// <summary>A user's text for a message, which stays short.</summary>
    public static string Quoted(string text) => text.Length > 60 ? $"'{text[..60]}…'" : $"'{text}'";

    private static Measurement? Measurement(Reading? reading, Action<string> fault)
    {
        Measurement? Bad(string cause)
        {
            fault(cause);
            return null;
        }

        if (Given(reading?.Name, "measurement's name", fault) is not { } given || reading!.Uncertainty is < 0 or > 1e9 or double.NaN)
        {
            return Bad("a measurement lacks its name, or has a negative uncertainty");
        }

        // An owner's own measurement keeps its unit in its name.
        var (unit, value) = (Given(reading.Unit, "unit", fault), reading.Value);
        var name = Measure(given) ?? (unit is null ? given : $"{given} ({unit})");
        var quantity = Measures.Known.TryGetValue(name, out var known) ? known : (Quantity?)null;
        switch (quantity, value.ValueKind)
        {
            case (Quantity.Text or null, JsonValueKind.String):
                return new(name, Text: Text(value.GetString(), name, fault) ?? "");
            case (Quantity.Text, JsonValueKind.Number):
                return new(name, Text: Text(value.GetRawText(), name, fault) ?? "");
            case (Quantity.Truth or null, JsonValueKind.True or JsonValueKind.False):
                return new(name, Truth: value.GetBoolean());
            case (null, JsonValueKind.Number) when double.IsFinite(value.GetDouble()):
                return new(name, value.GetDouble()) { Uncertainty = reading.Uncertainty };
            case (not (null or Quantity.Text or Quantity.Truth), JsonValueKind.Number):
                var factor = unit is null ? 1 : MeasureUnits.Factor(known, unit);
                var most = known switch { Quantity.Share => 1, Quantity.Angle => Math.PI, _ => 1e6 };
                return factor is null ? Bad($"the unit of {name} is one of {MeasureUnits.Of(known)}, not {Quoted(unit!)}")
                    : value.GetDouble() * factor is { } number && number >= 0 && number <= most * (1 + 1e-12)
                        ? new(name, Math.Round(number, 12)) { Uncertainty = reading.Uncertainty * factor }
                    : Bad(value.GetDouble() < 0 ? $"{name} cannot be negative" : $"{name} is at most {most / factor:G4} {unit}".TrimEnd());
            default:
                var wanted = quantity switch
                {
                    Quantity.Truth => "true or false",
                    Quantity.Text => "text",
                    null => "a value",
                    _ => "a number",
                };
                return Bad(
                    $"{name} needs {wanted}{(value.ValueKind == JsonValueKind.String ? $", not {Quoted(value.GetString()!)}" : "")}");
        }
    }
}

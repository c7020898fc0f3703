using System.Text;

namespace InfraTwin.Exchange.Step;

/// <summary>Numbers and strings as ISO 10303-21 spells them.</summary>
internal static class StepText
{
    /// <summary>The shortest text that reads back exactly, always with a point.</summary>
    public static void WriteReal(TextWriter writer, double value)
    {
        if (!double.IsFinite(value))
        {
            throw new ArgumentOutOfRangeException(nameof(value), value, "STEP has no such number.");
        }

        Span<char> buffer = stackalloc char[32];
        (value + 0.0).TryFormat(buffer, out var length, "R", System.Globalization.CultureInfo.InvariantCulture);
        var text = buffer[..length];
        var exponent = text.IndexOf('E') is >= 0 and var at ? at : length;
        writer.Write(text[..exponent]);
        writer.Write(text.Contains('.') ? "" : ".");
        writer.Write(text[exponent..]);
    }

    /// <summary>In quotes and in printable ASCII, whatever it holds.</summary>
    public static string Quoted(string text)
    {
        var quoted = new StringBuilder("'");
        foreach (var rune in text.EnumerateRunes())
        {
            quoted.Append(rune.Value switch
            {
                '\'' => "''",
                '\\' => @"\\",
                >= ' ' and <= '~' => rune.ToString(),
                <= 0xFFFF => $@"\X2\{rune.Value:X4}\X0\",
                _ => $@"\X4\{rune.Value:X8}\X0\",
            });
        }

        return quoted.Append('\'').ToString();
    }
}

using System.Text;
using System.Text.RegularExpressions;

namespace InfraTwin.Exchange.Step;

/// <summary>Values as ISO 10303-21 spells them.</summary>
internal static partial class StepText
{
    /// <summary>Any value that a <see cref="StepInstance"/> can hold.</summary>
    public static void Write(TextWriter writer, object? value)
    {
        switch (value)
        {
            case double real:
                WriteReal(writer, real);
                break;
            case Typed typed:
                writer.Write(typed.Type.ToUpperInvariant());
                Write(writer, new[] { typed.Value });
                break;
            case object?[] items:
                writer.Write('(');
                for (var i = 0; i < items.Length; i++)
                {
                    writer.Write(i > 0 ? "," : "");
                    Write(writer, items[i]);
                }

                writer.Write(')');
                break;
            case int whole:
                writer.Write(whole);
                break;
            default:
                writer.Write(value switch
                {
                    null => "$",
                    long whole => $"{whole}",
                    bool truth => truth ? ".T." : ".F.",
                    string text => Quoted(text),
                    StepWord word => $".{word.Text}.",
                    StepBinary binary => $"\"{binary.Digits}\"",
                    StepInstance instance => $"#{instance.Id}",
                    StepDangling missing => $"#{missing.Id}",
                    _ => "*",
                });
                break;
        }
    }

    /// <summary>Equal for equal values, so it serves to compare them.</summary>
    public static string Of(object? value)
    {
        var text = new StringWriter();
        Write(text, value);
        return text.ToString();
    }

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
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~') && !text.AsSpan().ContainsAny('\'', '\\'))
        {
            return $"'{text}'";
        }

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

    /// <summary>What stands between a string's quotes, as text. A backslash that begins no escape stays, as exporters mean it to.</summary>
    public static string Unescaped(string written)
    {
        if (!written.AsSpan().ContainsAny("'\\\r\n"))
        {
            return written;
        }

        // A line may be broken anywhere, even within an escape, and the break is no part of the string.
        var page = Encoding.Latin1;
        return Escape().Replace(written.Replace("\r", "").Replace("\n", ""), escape =>
        {
            var (text, digits) = (escape.Value, escape.Groups["digits"].Value);
            if (text is [_, 'P', var part, _])
            {
                page = part == 'A' ? Encoding.Latin1 : CodePage(28591 + part - 'A');
                return "";
            }

            return text switch
            {
                [_, 'S', _, var letter, ..] => page.GetString([(byte)(letter + 128)]),
                [_, 'X', '2', ..] => Wide(digits),
                [_, 'X', '4', ..] => new UTF32Encoding(bigEndian: true, false).GetString(Convert.FromHexString(digits)),
                [_, 'X', ..] => Encoding.Latin1.GetString(Convert.FromHexString(digits)),
                _ => text[..1],
            };
        });
    }

    public static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;

    /// <summary>Some exporters give each half of a surrogate pair an escape of its own, so halves are kept as they are.</summary>
    private static string Wide(string digits) => string.Concat(digits.Chunk(4).Select(unit => (char)Convert.ToUInt16(new(unit), 16)));

    [GeneratedRegex(
        """
        ''|\\\\|\\P[A-I]\\|\\S\\(?:''|[ -~])|\\X\\(?<digits>[0-9A-Fa-f]{2})
        |\\X2\\(?<digits>(?>(?:[0-9A-Fa-f]{4})*))\\X0\\|\\X4\\(?<digits>(?>(?:[0-9A-Fa-f]{8})*))\\X0\\
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Escape();
}

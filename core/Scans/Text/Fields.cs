using System.Globalization;

namespace InfraTwin.Scans.Text;

/// <summary>Splits a line of delimited text and reads its numbers, as spreadsheets in any locale write them.</summary>
internal static class Fields
{
    /// <summary>Least ambiguous first. A space stands for any run of white space.</summary>
    public static IReadOnlyList<char> Delimiters { get; } = ['\t', ';', '|', ',', ' '];

    public static List<string> Split(string line, char delimiter)
    {
        var fields = new List<string>();
        var (start, quoted) = (0, false);
        for (var i = 0; i <= line.Length; i++)
        {
            if (i < line.Length && line[i] == '"')
            {
                quoted = !quoted;
            }
            else if (i == line.Length || !quoted && (line[i] == delimiter || delimiter == ' ' && line[i] == '\t'))
            {
                if (delimiter != ' ' || i > start)
                {
                    fields.Add(line.AsSpan(start, i - start).Trim().Trim("\"'").Trim().ToString().Replace("\"\"", "\""));
                }

                start = i + 1;
            }
        }

        return fields;
    }

    /// <summary>A lone comma or point is the decimal mark; with both, the last is; a repeated one, or a space, groups thousands.</summary>
    public static bool TryNumber(string field, out double value)
    {
        if (!double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            var mark = field.LastIndexOfAny([',', '.']);
            var decimalAt = mark >= 0 && field.IndexOf(field[mark]) == mark ? mark : -1;
            var plain = string.Concat(field.Select((character, i) => character switch
            {
                _ when i == decimalAt => ".",
                ',' or '.' or ' ' or '\'' or '\u2019' or '\u00A0' or '\u202F' when IsGroupMark(field, i) => "",
                '\u2212' => "-",
                _ => character.ToString(),
            }));
            if (!double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
            {
                return false;
            }
        }

        return double.IsFinite(value);
    }

    private static bool IsGroupMark(string field, int i) =>
        i > 0 && field.AsSpan(i + 1).IndexOfAnyExceptInRange('0', '9') is var digits && (digits < 0 ? field.Length - i - 1 : digits) == 3;
}

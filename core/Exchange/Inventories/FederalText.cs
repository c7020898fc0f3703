using System.Text.RegularExpressions;
using InfraTwin.Scans.Text;

namespace InfraTwin.Exchange.Inventories;

/// <summary>Makes ordinary CSV of the Federal Highway Administration's files.</summary>
internal static partial class FederalText
{
    /// <summary>Stands in the first of a row's cells that blanks have overwritten.</summary>
    public const string Lost = "\uFFFD";

    // Far more than the widest item is padded with.
    private static readonly string Gap = new(' ', 60);

    public static string Mend(string text)
    {
        var lines = text.Split('\n');
        var top = Array.FindIndex(lines, line => line.Replace(' ', '_').Contains("STRUCTURE_NUMBER", StringComparison.OrdinalIgnoreCase));
        if (top is < 0 or > TextTable.MostLinesAbove)
        {
            return text;
        }

        var mark = "\t;|,".MaxBy(each => lines[top].Count(each.Equals));
        var cells = Fields.Split(lines[top], mark).Count;
        return string.Join('\n', lines.Select(line => Realigned(mark == ',' ? Requoted(line) : line, mark, cells)));
    }

    /// <summary>Without the apostrophes that a spreadsheet has left around it, or that keep it from being a formula.</summary>
    public static string Unquoted(string cell) => cell switch
    {
        ['\'', .. var text, '\''] => text.Trim(),
        ['\'', '=' or '+' or '-' or '@', ..] => cell[1..],
        _ => cell,
    };

    /// <summary>Text stands between apostrophes, and those within it are not doubled, so one closes it only before a comma.</summary>
    private static string Requoted(string line) => Quoted().Replace(
        line, match => match.Groups["text"] is { Success: true, Value: var text } ? $"\"{text.Replace("\"", "\"\"")}\"" : match.Value);

    /// <summary>
    /// In some published files a run of blanks has overwritten a row's middle, commas and all. The cells before it still count from
    /// the left, and those after it from the right. The one that it ends in is cut, and is not read.
    /// </summary>
    private static string Realigned(string line, char mark, int cells)
    {
        var at = line.IndexOf(Gap, StringComparison.Ordinal);
        var missing = at < 0 ? 0 : cells - Fields.Split(line, mark).Count;
        if (missing <= 0)
        {
            return line;
        }

        var (start, end) = (line.LastIndexOf(mark, at) + 1, line.IndexOf(mark, at));
        return line[..start] + Lost + new string(mark, missing) + (end < 0 ? "" : line[end..]);
    }

    [GeneratedRegex("""(?<=^|,)("([^"]|""){0,2000}"|'(?<text>((?!,'[^,]).){0,200}?)')(?=,|$)""", RegexOptions.ExplicitCapture)]
    private static partial Regex Quoted();
}

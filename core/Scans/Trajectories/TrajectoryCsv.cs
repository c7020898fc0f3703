using System.Globalization;
using System.Text.RegularExpressions;
using InfraTwin.Scans.Text;

namespace InfraTwin.Scans.Trajectories;

/// <summary>A trajectory as delimited text: a header naming x, y, z and optionally time, in any order, among any other columns.</summary>
internal static partial class TrajectoryCsv
{
    public const int MostRows = 20_000_000;
    private const int MostLinesBeforeHeader = 200;
    private const string NameTheColumns = "Begin it with a header that names the columns, such as time,x,y,z";

    // In order of preference, lower case, without units or punctuation.
    private static readonly string[] XNames = ["easting", "east", "eastings", "x", "e", "posx", "xcoord", "rechtswert"];
    private static readonly string[] YNames = ["northing", "north", "northings", "y", "n", "posy", "ycoord", "hochwert"];
    private static readonly string[] ZNames =
        ["z", "elevation", "height", "up", "altitude", "elev", "alt", "h", "u", "posz", "zcoord", "hell", "hmsl"];
    private static readonly string[] TimeNames = ["gpstime", "time", "timestamp", "t", "seconds", "sow", "utctime", "datetime"];

    public static Trajectory Read(InputFile file)
    {
        var fixes = new List<Fix>();
        Columns? columns = null;
        var (header, hasTitle) = ("", false);
        foreach (var (number, text) in TextLines.Read(file))
        {
            if (columns is null && FromHeader(text) is { } named)
            {
                (columns, header) = (named, text);
            }
            else if (text == header || Comment().IsMatch(text) || columns is not null && fixes.Count == 0 && !text.Any(char.IsDigit))
            {
                continue; // the header again where files were joined, a comment, or a row of units
            }
            else if ((columns ??= WithoutHeader(file, number, text, hasTitle)) is { } known)
            {
                AddRow(file, number, Fields.Split(text, known.Delimiter), known, fixes);
            }

            hasTitle = true;
        }

        if (fixes.Count < 2)
        {
            throw columns is null
                ? new InputException(file.Name, "no columns for x, y and z were found", NameTheColumns)
                : new InputException(file.Name, "the trajectory has fewer than two positions", "Export it again");
        }

        return new(file.Name, columns!.Time < 0 ? fixes : InOrderOfTime(fixes));
    }

    /// <summary>Sorts rows by time, unless the clock only wrapped round at midnight or at the end of the GPS week.</summary>
    private static List<Fix> InOrderOfTime(List<Fix> fixes)
    {
        var wraps = Enumerable.Range(1, fixes.Count - 1).Where(i => fixes[i].Time < fixes[i - 1].Time).Take(2).ToList();
        if (wraps is [var at]
            && new[] { GpsTime.Day, GpsTime.Week }.FirstOrDefault(period => Math.Abs(fixes[at - 1].Time - fixes[at].Time - period) < 60)
                is > 0
                    and var lost)
        {
            return [.. fixes.Select((fix, i) => i < at ? fix : fix with { Time = fix.Time + lost })];
        }

        return wraps.Count == 0 ? fixes : [.. fixes.OrderBy(fix => fix.Time)];
    }

    private static void AddRow(InputFile file, long line, List<string> fields, Columns columns, List<Fix> fixes)
    {
        if (fields.TrueForAll(field => field.Length == 0))
        {
            return;
        }

        if (fixes.Count == MostRows)
        {
            throw new InputException(file.Name, $"the trajectory has more than {MostRows:N0} rows", "Export it at a lower rate");
        }

        // Decimal commas between commas would otherwise shift every column unnoticed.
        if (fields.FindLastIndex(field => field.Length > 0) >= columns.Count && columns.Delimiter != ' ')
        {
            throw new InputException(
                file.Name,
                $"line {line} has {fields.Count} values, but the header has {columns.Count} columns",
                "Correct that line");
        }

        double Value(int column, string name)
        {
            var field = column < fields.Count ? fields[column] : "";
            return Fields.TryNumber(field, out var value) ? value
                : column == columns.Time
                && DateTimeOffset.TryParse(field, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var moment)
                    ? (moment - DateTimeOffset.UnixEpoch).TotalSeconds
                : throw new InputException(
                    file.Name,
                    field.Length == 0
                        ? $"line {line} has no {name}"
                        : $"line {line} has '{field[..Math.Min(field.Length, 40)]}' for {name}",
                    "Correct or remove that line");
        }

        fixes.Add(
            new(
                columns.Time < 0 ? double.NaN : Value(columns.Time, "time"),
                new(Value(columns.X, "x"), Value(columns.Y, "y"), Value(columns.Z, "z"))));
    }

    private static Columns? FromHeader(string line)
    {
        foreach (var delimiter in Fields.Delimiters)
        {
            var names = Fields.Split(Units().Replace(line, "").TrimStart('#', '%', '/', ' '), delimiter)
                .ConvertAll(name => Punctuation().Replace(name, "").ToLowerInvariant());
            int Find(string[] known) => known.Select(name => names.IndexOf(name)).FirstOrDefault(column => column >= 0, -1);
            var columns = new Columns(delimiter, names.Count, Find(XNames), Find(YNames), Find(ZNames), Find(TimeNames));
            if (columns is { X: >= 0, Y: >= 0, Z: >= 0 })
            {
                return columns;
            }
        }

        return null;
    }

    /// <summary>Null for a title. Three bare numbers are x, y and z, unless the line above may have said otherwise.</summary>
    private static Columns? WithoutHeader(InputFile file, long line, string text, bool hasTitle)
    {
        foreach (var delimiter in Fields.Delimiters)
        {
            var fields = Fields.Split(text, delimiter).FindAll(field => field.Length > 0);
            if (fields.Count >= 3 && fields.TrueForAll(field => Fields.TryNumber(field, out _)))
            {
                return fields.Count == 3 && !hasTitle
                    ? new(delimiter, 3, 0, 1, 2, -1)
                    : throw new InputException(
                        file.Name,
                        "no header names its columns for all of x, y and z (latitude and longitude will not do)",
                        NameTheColumns);
            }
        }

        return line <= MostLinesBeforeHeader
            ? null
            : throw new InputException(file.Name, "no columns for x, y and z were found", NameTheColumns);
    }

    [GeneratedRegex(@"\([^()]*\)|\[[^\[\]]*\]|(?<=[a-z])[_ ](m|ft|s|sec)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Units();

    // Not a spreadsheet's #VALUE! or #N/A.
    [GeneratedRegex("^(%|//|#(?![A-Z/0-9]+[!?]|N/A))")]
    private static partial Regex Comment();

    [GeneratedRegex(@"[\W_]")]
    private static partial Regex Punctuation();

    private sealed record Columns(char Delimiter, int Count, int X, int Y, int Z, int Time);
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace InfraTwin.Scans.Text;

/// <summary>How the rows of a delimited text are laid out, for scans and trajectories alike.</summary>
internal sealed partial record Columns(char Delimiter, Quantity[] Quantities)
{
    /// <summary>Whether x and y were named as longitude and latitude.</summary>
    public bool AreDegrees { get; private init; }

    /// <summary>Null unless the line names a position.</summary>
    public static Columns? FromHeader(string line)
    {
        var plain = Units().Replace(line, "").TrimStart('#', '%', '/', ' ');
        return Fields.Delimiters.Select(delimiter => Named(delimiter, Fields.Split(plain, delimiter)))
            .FirstOrDefault(found => found is not null);
    }

    /// <summary>From a user's list of names, such as "-,y,x,z".</summary>
    public static Columns FromOption(char delimiter, string names, string option) =>
        Named(delimiter, names.Split(',')) ?? throw new InputException(
            $"{option} {names}", "it does not name all of x, y and z, or of lon, lat and z", "List the columns in order, such as -,x,y,z");

    /// <summary>The delimiter and the numbers of a row that is mostly numbers, three at least; null for any other line.</summary>
    public static (char Delimiter, double[] Values)? AsRow(string line)
    {
        foreach (var delimiter in IsComment(line) ? [] : Fields.Delimiters)
        {
            var fields = Fields.Split(line, delimiter);
            var values = fields.Take(fields.FindLastIndex(field => field.Length > 0) + 1)
                .Select(field => Fields.TryNumber(field, out var value) ? value : double.NaN)
                .ToArray();
            if (values.Count(double.IsFinite) is >= 3 and var numbers
                && numbers >= values.Length - 2
                && (delimiter != ',' || !IsSpaced(fields)))
            {
                return (delimiter, values);
            }
        }

        return null;
    }

    public static bool IsComment(string line) => line[0] is '#' or '%' or '/' && Comment().IsMatch(line);

    /// <summary>Fills in a row's values by quantity. False for a row of empty cells.</summary>
    /// <param name="file">For messages.</param>
    /// <param name="line">The row.</param>
    /// <param name="values">By quantity.</param>
    /// <param name="allowsNaN">Whether "nan" marks an invalid point rather than a fault.</param>
    public bool Read(TextFile file, Line line, Span<double> values, bool allowsNaN)
    {
        if (TryPlain(line.Text, values, allowsNaN))
        {
            return true;
        }

        var fields = Fields.Split(line.Text, Delimiter);
        if (fields.TrueForAll(field => field.Length == 0))
        {
            return false;
        }

        // Decimal commas between commas would otherwise shift every column unnoticed.
        if (fields.FindLastIndex(field => field.Length > 0) >= Quantities.Length && Delimiter != ' ')
        {
            throw file.Fault(line, $"has {fields.Count} values, but the header has {Quantities.Length} columns", "Correct that line");
        }

        // An intensity of 1,200 is a whole number if x shows that the decimal mark is a point, and the other way round.
        var x = fields.ElementAtOrDefault(Array.IndexOf(Quantities, Quantity.X)) ?? "";
        var groupMark = x.LastOrDefault(character => character is ',' or '.') switch { ',' => ".", '.' => ",", _ => " " };
        foreach (var (column, quantity) in Quantities.Index().Where(column => column.Item != Quantity.Ignored))
        {
            var (field, name) = (fields.ElementAtOrDefault(column) ?? "", quantity.ToString().ToLowerInvariant());
            field =
                quantity > Quantity.Time && field is [.., _, _, _, _] && field[^4] == groupMark[0] ? field.Replace(groupMark, "") : field;
            values[(int)quantity] =
                Fields.TryNumber(field, out var value) ? value
                : allowsNaN && field.Contains("nan", StringComparison.OrdinalIgnoreCase) ? double.NaN
                : quantity == Quantity.Time
                && DateTimeOffset.TryParse(field, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var moment)
                    ? (moment - DateTimeOffset.UnixEpoch).TotalSeconds
                : throw file.Fault(
                    line,
                    field.Length == 0 ? $"has no {name}" : $"has '{field[..Math.Min(field.Length, 40)]}' for {name}",
                    "Correct or remove that line");
        }

        return true;
    }

    /// <summary>Map coordinates are preferred where a file has both them and degrees.</summary>
    private static Columns? Named(char delimiter, IEnumerable<string> names)
    {
        var quantities = Scans.Quantities.Of(names);
        var degrees = !quantities.HasMapPosition() && quantities.HasDegrees();
        quantities = Array.ConvertAll(quantities, quantity => quantity switch
        {
            Quantity.X or Quantity.Y when degrees => Quantity.Ignored,
            Quantity.Longitude => degrees ? Quantity.X : Quantity.Ignored,
            Quantity.Latitude => degrees ? Quantity.Y : Quantity.Ignored,
            _ => quantity,
        });
        return quantities.HasMapPosition() ? new(delimiter, quantities) { AreDegrees = degrees } : null;
    }

    /// <summary>"1,5 2,5 3,5" is three numbers with decimal commas, not four with spaces in them.</summary>
    private static bool IsSpaced(List<string> fields) => fields.Count(field => field.Contains(' ')) >= 2;

    /// <summary>The quick way through a row of plain numbers.</summary>
    private bool TryPlain(ReadOnlySpan<char> text, Span<double> values, bool allowsNaN)
    {
        foreach (var quantity in Quantities)
        {
            text = Delimiter == ' ' ? text.TrimStart(" \t") : text;
            var end = Delimiter == ' ' ? text.IndexOfAny(' ', '\t') : text.IndexOf(Delimiter);
            var field = end < 0 ? text : text[..end];
            if (quantity == Quantity.Ignored
                ? field.Contains('"')
                : !double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out values[(int)quantity])
                    || !allowsNaN && !double.IsFinite(values[(int)quantity]))
            {
                return false;
            }

            text = end < 0 ? [] : text[(end + 1)..];
        }

        return text.IsEmpty || Delimiter == ' ';
    }

    [GeneratedRegex(@"\([^()]*\)|\[[^\[\]]*\]|(?<=[a-z])[_ ](m|ft|s|sec|deg)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Units();

    // Not a spreadsheet's #VALUE! or #N/A.
    [GeneratedRegex("^(%|//|#(?![A-Z/0-9]+[!?]|N/A))")]
    private static partial Regex Comment();
}

namespace InfraTwin.Scans.Text;

/// <summary>The top of a delimited text: its header, if it has one among its titles and comments, and its first rows.</summary>
/// <param name="Start">The byte position of the first row.</param>
/// <param name="Header">The header's text.</param>
/// <param name="Above">The line above the first row.</param>
/// <param name="Delimiter">Of the first row.</param>
/// <param name="Rows">The first rows' numbers, with NaN for any other cell.</param>
internal sealed record TextTable(long Start, string? Header, string? Above, char Delimiter, List<double[]> Rows)
{
    public const int MostLinesAbove = 200;
    private const int SampledRows = 200;

    /// <summary>Null if no header and no row of numbers is near the top.</summary>
    public static TextTable? Of(TextFile file)
    {
        string? header = null, above = null;
        foreach (var line in file.Lines().Take(MostLinesAbove))
        {
            var row = Columns.AsRow(line.Text);
            if (row is null && Columns.FromHeader(line.Text) is not null)
            {
                header = line.Text;
            }
            else if (header is null
                    ? row is not null && (row.Value.Delimiter != ' ' || row.Value.Values.Count(double.IsNaN) < 2)
                    : IsData(line.Text))
            {
                var rows = file.Lines(line.Start).Take(SampledRows).Select(next => Columns.AsRow(next.Text)?.Values).OfType<double[]>();
                return new(line.Start, header, above, row?.Delimiter ?? Columns.FromHeader(header!)!.Delimiter, [.. rows]);
            }

            above = line.Text;
        }

        return header is null ? null : new(file.Stream.Length, header, above, ' ', []);
    }

    /// <summary>The columns as the user or else the header names them; null if neither does.</summary>
    public Columns? Named(string? names, string option) =>
        names is not null ? Columns.FromOption(Delimiter, names, option)
        : Header is null ? null
        : Columns.FromHeader(Header) is { Delimiter: ' ' or ',' } named && Delimiter != ',' ? named with { Delimiter = Delimiter }
        : Columns.FromHeader(Header);

    /// <summary>False for a comment, and for the header again where files were joined.</summary>
    public bool IsRow(string line) => line != Header && !Columns.IsComment(line);

    /// <summary>Not a comment, a row of units or a count of the rows.</summary>
    private static bool IsData(string line) => !Columns.IsComment(line) && line.Any(char.IsDigit) && !line.All(char.IsDigit);
}

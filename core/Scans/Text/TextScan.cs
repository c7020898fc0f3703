using System.Text.RegularExpressions;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Scans.Text;

/// <summary>Points as rows of text: PTS, XYZ and CSV, the vertices of an OBJ, and the text forms of PLY and PCD.</summary>
/// <param name="file">The text.</param>
/// <param name="header">What it says of itself.</param>
/// <param name="columns">Of its rows.</param>
/// <param name="bytes">Finds where the rows begin and end, which may take a pass over the file.</param>
/// <param name="isRow">Tells rows from the other lines among them.</param>
internal sealed partial class TextScan(
    TextFile file,
    ScanHeader header,
    Columns columns,
    Func<(long Start, long End)> bytes,
    Predicate<string> isRow) : IScanReader
{
    public const int MostLinesBeforePoints = TextTable.MostLinesAbove;
    private const string Option = "--columns";

    private readonly Lazy<(long Start, long End)> _bytes = new(bytes);
    private readonly PointBatch _batch = new();

    public ScanHeader Header => header;

    public static TextScan Open(TextFile file, string? names)
    {
        var table = TextTable.Of(file) ?? throw new InputException(
            file.Name, "this is not a scan in a format that can be read", "Export it as LAS, LAZ, E57, PLY, PCD, PTS, XYZ, CSV or OBJ");

        // A PTS file has a count of points above each of its scans.
        static bool IsCount(string line) => !line.AsSpan().ContainsAnyExceptInRange('0', '9');
        var isPts = table.Above is { } above && IsCount(above);
        var columns = table.Named(names, Option) ?? new(table.Delimiter, Guess(file.Name, table, isPts));
        return new(
            file,
            new(
                isPts ? "PTS" : "Text",
                Estimate(file, table.Start),
                columns.AreDegrees ? Epsg.Wgs84 : new() { Unit = FeetIn(table.Header) })
            {
                Announced = isPts && long.TryParse(table.Above, out var count) ? count : 0,
            },
            columns,
            () => (table.Start, file.Stream.Length),
            line => table.IsRow(line) && !(isPts && IsCount(line)));
    }

    public static TextScan OpenObj(TextFile file)
    {
        static bool IsVertex(string line) => line is ['v', ' ' or '\t', ..];
        var first = file.Lines().FirstOrDefault(line => IsVertex(line.Text), new("", file.Stream.Length, 0));
        Quantity[] colour = Fields.Split(first.Text, ' ').Count >= 7 ? [Quantity.Red, Quantity.Green, Quantity.Blue] : [];
        return new(
            file,
            new("OBJ", Estimate(file, first.Start), CoordinateSystem.Unknown),
            new(' ', [Quantity.Ignored, Quantity.X, Quantity.Y, Quantity.Z, .. colour]),
            () => (first.Start, file.Stream.Length),
            IsVertex);
    }

    /// <summary>A known number of rows, after a known number of other lines.</summary>
    public static TextScan OpenCounted(TextFile file, ScanHeader header, Quantity[] quantities, long start, long linesBefore)
    {
        long After(long position, long lines)
        {
            using var rest = file.Lines(position).GetEnumerator();
            for (; lines > 0; lines--)
            {
                position = rest.MoveNext() ? rest.Current.End : throw new EndOfStreamException();
            }

            return position;
        }

        (long, long) Bytes()
        {
            var first = After(start, linesBefore);
            return (first, After(first, header.Points));
        }

        return new(file, header, new(' ', quantities), Bytes, _ => true);
    }

    public IEnumerable<ScanPart> Split(long points)
    {
        var (start, end) = _bytes.Value;
        return ScanPart.Evenly(
            start,
            end - start,
            Math.Max(1, (long)Math.Ceiling((double)(end - start) / Math.Max(1, header.Points) * Math.Min(points, header.Points))));
    }

    public IEnumerable<PointBatch> Read(ScanPart part, int atATime)
    {
        var values = new double[Quantities.Count];
        _batch.Count = 0;
        foreach (var line in file.Lines(part.First, part.First + part.Count))
        {
            if (isRow(line.Text) && columns.Read(file, line, values, allowsNaN: true))
            {
                _batch.Add(values);
            }

            if (_batch.Count == atATime)
            {
                yield return _batch;
                _batch.Count = 0;
            }
        }

        yield return _batch;
    }

    /// <summary>Only where every unit of length in the header is a foot.</summary>
    private static CoordinateUnit? FeetIn(string? header) =>
        LengthUnits().Matches(header ?? "") is { Count: > 1 } units && units.All(unit => unit.Value is not ("m" or "M"))
            ? units[0].Value.Contains("us", StringComparison.OrdinalIgnoreCase) ? CoordinateUnit.UsSurveyFoot : CoordinateUnit.Foot
            : null;

    [GeneratedRegex(@"(?<=[(\[_])(m|(us[ -]?(survey )?)?(ft|feet|foot)(us)?)\b", RegexOptions.IgnoreCase)]
    private static partial Regex LengthUnits();

    /// <summary>About how many lines there are from a byte position on.</summary>
    public static long Estimate(TextFile file, long start) => file.Lines(start).Take(1000).ToList() is [.., var last] lines
        ? (long)Math.Round((double)(file.Stream.Length - start) / (last.End - start) * lines.Count)
        : 0;

    /// <summary>
    /// Unnamed columns are taken only in the orders that scanners' programs write, and only where the values leave no doubt.
    /// </summary>
    private static Quantity[] Guess(string name, TextTable table, bool isPts)
    {
        var rows = table.Rows.FindAll(row => row.Length == table.Rows[0].Length);
        bool Whole(Range columns, double most) =>
            rows.TrueForAll(row => row[columns].All(value => double.IsInteger(value) && value >= 0 && value <= most));
        bool IsNormal(int first) => rows.TrueForAll(row => Math.Abs(row[first..(first + 3)].Sum(value => value * value) - 1) < 0.01);
        var isNumbered = rows[0].Length > 3 && rows.Count > 1 && rows.Zip(rows.Skip(1)).All(pair => pair.Second[0] == pair.First[0] + 1);
        Quantity[] colour = [Quantity.Red, Quantity.Green, Quantity.Blue], normal = new Quantity[3];
        Quantity[]? rest = rows[0].Length switch
        {
            _ when isNumbered || double.IsNaN(rows[0][0]) || rows[0].Length > 3 && table.Delimiter == ',' && Whole(..3, double.MaxValue) =>
                null,
            3 => [],
            4 => [Quantity.Intensity],
            6 when IsNormal(3) => normal,
            6 when Whole(3.., ushort.MaxValue) => colour,
            7 when isPts || Whole(4.., 255) && !Whole(3..4, 255) => [Quantity.Intensity, .. colour],
            7 when Whole(3..6, 255) && !Whole(6.., 255) => [.. colour, Quantity.Intensity],
            9 when Whole(3..6, 255) && IsNormal(6) => [.. colour, .. normal],
            _ => null,
        };
        return rest is not null && (table.Above is null || isPts || !table.Above.Contains("lat", StringComparison.OrdinalIgnoreCase))
            ? [Quantity.X, Quantity.Y, Quantity.Z, .. rest]
            : throw new InputException(
                name,
                $"no header says what its {rows[0].Length} columns are",
                $"Name them in order, such as {Option} x,y,z,intensity,red,green,blue, with - for one to pass over");
    }
}

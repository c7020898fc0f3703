using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using InfraTwin.Scans;
using InfraTwin.Scans.Text;

namespace InfraTwin.Exchange.Sheets;

/// <summary>A row that holds something, with its number as a spreadsheet shows it and its cells trimmed.</summary>
internal sealed record SheetRow(int Number, string[] Cells);

/// <summary>The most that a kind of sheet may hold, in bytes and in rows.</summary>
internal sealed record SheetLimits(int Bytes, int Rows);

/// <summary>A table as text, from an Excel workbook or from CSV however it was saved.</summary>
/// <param name="Header">The first row that looks like one.</param>
/// <param name="Rows">Those below it.</param>
/// <param name="HasDecimalCommas">False where a comma in a number may as well group thousands.</param>
internal sealed record Sheet(string[] Header, List<SheetRow> Rows, bool HasDecimalCommas)
{
    private const int LargestUnzipped = 128 << 20, MostColumns = 256;

    static Sheet() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Whether it is text in neither UTF-8 nor UTF-16, and so was taken for Windows-1252.</summary>
    public bool IsEncodingGuessed { get; private init; }

    /// <summary>One for each worksheet that has a header.</summary>
    public static List<Sheet> Read(string path, Func<IReadOnlyList<string>, bool> isHeader) =>
        Read(InputFile.At(path), isHeader, new(16 << 20, 10_000), text => text);

    /// <summary>The same, with text that is put right before it is read as CSV. Its lines end in \n, and stay as many.</summary>
    public static List<Sheet> Read(
        InputFile input, Func<IReadOnlyList<string>, bool> isHeader, SheetLimits limits, Func<string, string> mend)
    {
        var path = input.Name;
        using var file = input.Open();
        if (file.Length > limits.Bytes)
        {
            throw new InputException(path, $"it is larger than {limits.Bytes >> 20} MiB", "Give it in parts");
        }

        try
        {
            var (reader, delimiter, isGuessed) = Open(path, file, isHeader, mend);
            using (reader)
            {
                var sheets = new List<Sheet>();
                do
                {
                    var rows = RowsOf(reader).SkipWhile(row => !isHeader(row.Cells)).Take(limits.Rows + 2).ToList();
                    if (rows.Count > limits.Rows + 1)
                    {
                        throw new InputException(path, $"it has more than {limits.Rows:N0} rows", "Give it in parts");
                    }

                    if (rows is [var top, .. var below])
                    {
                        var data = below.FindAll(row => IsData(row, top));
                        sheets.Add(new(top.Cells, data, delimiter != ',') { IsEncodingGuessed = isGuessed });
                    }
                }
                while (reader.NextResult());
                return sheets;
            }
        }
        catch (Exception fault)
            when (fault is ExcelReaderException or InvalidDataException or XmlException or FormatException or ArgumentException)
        {
            throw new InputException(path, "it is damaged, has a password, or is no Excel workbook", "Save it again as .xlsx or CSV");
        }
    }

    /// <summary>Joined files repeat their header, and a table that was copied from Markdown ends in a fence.</summary>
    private static bool IsData(SheetRow row, SheetRow header) =>
        !row.Cells.SequenceEqual(header.Cells) && !(string.Concat(row.Cells) is { Length: >= 3 } text && text.Trim('`', '~') is "");

    private static (IExcelDataReader Reader, char? Delimiter, bool IsGuessed) Open(
        string path, Stream file, Func<IReadOnlyList<string>, bool> isHeader, Func<string, string> mend)
    {
        var start = file.ReadAt(0, (int)Math.Min(file.Length, 4));
        if (start is [(byte)'P', (byte)'K', 3, 4])
        {
            using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
            if (zip.Entries.Sum(entry => (double)entry.Length) > LargestUnzipped)
            {
                throw new InputException(path, $"unzipped, it is larger than {LargestUnzipped >> 20} MiB", "Give it in parts");
            }
        }

        if (start is [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0])
        {
            file.Position = 0;
            return (ExcelReaderFactory.CreateReader(file), null, false);
        }

        // What a spreadsheet on Windows saves has dashes and quotes where Latin-1 has none.
        using var reader = TextFile.Reader(file);
        var isGuessed = reader.CurrentEncoding.Equals(Encoding.Latin1);
        using var decoded = isGuessed ? new StreamReader(file, Encoding.GetEncoding(1252)) : reader;
        var text = mend(decoded.ReadToEnd().TrimEnd('\u001A').Replace("\uFEFF", "").ReplaceLineEndings("\n"));
        var delimiter = text.Split('\n', TextTable.MostLinesAbove + 1).Take(TextTable.MostLinesAbove)
            .Where(line => line.Length <= TextFile.LongestLine)
            .SelectMany(line => "\t;|,".Where(mark => isHeader(Fields.Split(line, mark))))
            .FirstOrDefault(',');
        var options = new ExcelReaderConfiguration { FallbackEncoding = Encoding.UTF8, AutodetectSeparators = [delimiter] };
        return (ExcelReaderFactory.CreateCsvReader(new MemoryStream(Encoding.UTF8.GetBytes(text)), options), delimiter, isGuessed);
    }

    private static IEnumerable<SheetRow> RowsOf(IExcelDataReader reader)
    {
        for (var number = 1; reader.Read(); number++)
        {
            var cells = Enumerable.Range(0, Math.Min(reader.FieldCount, MostColumns)).Select(i => Cell(reader, i)).ToArray();
            if (Array.Exists(cells, cell => cell is not ""))
            {
                yield return new(number, cells);
            }
        }
    }

    private static string Cell(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        double share when reader.GetNumberFormatString(column)?.EndsWith('%') == true => $"{share * 100:G15} %",
        var value => Convert.ToString(value, CultureInfo.InvariantCulture)?.Replace('\u00A0', ' ').Trim() ?? "",
    };
}

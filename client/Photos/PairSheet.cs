using InfraTwin.Exchange.Sheets;
using InfraTwin.Extraction.Damage.Photos.Placing;
using InfraTwin.Scans;
using InfraTwin.Scans.Text;
using static InfraTwin.Silo.Services.Inspections.Vocabulary;

namespace InfraTwin.Cli.Photos;

/// <summary>Point pairs from CSV or Excel. Columns are known by their headers, in any order.</summary>
internal static class PairSheet
{
    /// <summary>By the photo that they name; under an empty name if the sheet has no such column.</summary>
    public static ILookup<string, PixelPair> OnFaces(string path) =>
        Rows(path, "u", "v", "x", "y")
            .ToLookup(
                row => row.Text("photo") ?? "",
                row => new PixelPair(
                    new(row.Number("u"), row.Number("v")),
                    new(row.Number("x"), row.Number("y"), row.Text("z") is null ? 0 : row.Number("z"))));

    private static List<Row> Rows(string path, params string[] columns) =>
        Sheet.Read(path, header => !columns.Select(Plain).Except(header.Select(Plain)).Any()) is [var sheet, ..]
            ? sheet
                .Rows.FindAll(row => row.Cells[0] is not ['#', ..])
                .ConvertAll(row => new Row(path, Array.ConvertAll(sheet.Header, Plain), row))
            : throw new InputException(path, $"it has no header with {string.Join(", ", columns)}", "See docs/cracks.md");

    private sealed record Row(string Path, string[] Header, SheetRow Cells)
    {
        public string? Text(string column) => Cells.Cells.ElementAtOrDefault(Array.IndexOf(Header, Plain(column)));

        public double Number(string column) => Fields.TryNumber(Text(column) ?? "", out var value) && Math.Abs(value) < 1e9
            ? value
            : throw new InputException(Path, $"row {Cells.Number} has no number under {column}", "Fill it in, or take the row out");
    }
}

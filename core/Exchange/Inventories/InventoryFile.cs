using InfraTwin.Assessment.Conditions;
using InfraTwin.Exchange.Sheets;
using InfraTwin.Scans;
using InfraTwin.Scans.Text;

namespace InfraTwin.Exchange.Inventories;

/// <summary>What an owner says of a file that does not say it itself.</summary>
internal sealed record InventoryOptions
{
    /// <summary>The header of a column, by one of the <see cref="Columns">meanings</see>.</summary>
    public IReadOnlyDictionary<string, string> Map { get; init; } = new Dictionary<string, string>();

    /// <summary>Of rows without one.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>The name of one of the scheme's, on which the ratings are.</summary>
    public string? Scale { get; init; }

    /// <summary>What is rated in columns that do not say.</summary>
    public string? Component { get; init; }

    /// <summary>Of the columns x and y.</summary>
    public string? Crs { get; init; }

    /// <summary>Goes before each name, to keep two owners' numbers apart.</summary>
    public string? Prefix { get; init; }

    public Scheme Scheme { get; init; } = Scheme.BuiltIn;
}

/// <summary>Tells an inventory's format by its content, and reads it.</summary>
internal static class InventoryFile
{
    // The largest state's bridge inventory is about 25 MB.
    private static readonly SheetLimits Limits = new(32 << 20, 200_000);

    /// <summary>Whether it is text that begins as an inventory does, rather than a model or a design.</summary>
    public static bool IsOne(InputFile file)
    {
        var text = TextFile.Start(file, 1 << 13).TrimStart();
        return text.StartsWith('<')
            ? text.Contains($"<{ElementXml.Root}", StringComparison.Ordinal)
            : !text.Contains("ISO-10303", StringComparison.Ordinal) && text.Split('\n', '\r').Take(TextTable.MostLinesAbove)
                .SelectMany(_ => "\t;|,", Fields.Split)
                .Any(cells => IsHeader(cells, new()) && !cells.Contains("z", StringComparer.OrdinalIgnoreCase));
    }

    /// <exception cref="InputException">It is none of the formats, or has no row that can be used.</exception>
    public static Inventory Read(InputFile file, InventoryOptions options)
    {
        Columns.Check(options.Map);
        var inventory = new Inventory(options.Prefix ?? "");
        if (IsXml(file))
        {
            ElementXml.Read(file, options, inventory);
        }
        else
        {
            var sheet = OnlySheet(file, options);
            if (sheet.IsEncodingGuessed)
            {
                inventory.Warnings.Add(
                    "The file is not UTF-8 or UTF-16, and is read as Windows-1252. If names look wrong, save it as UTF-8.");
            }

            if (BridgeInventory.IsHeader(sheet.Header))
            {
                BridgeInventory.Read(sheet, inventory);
            }
            else
            {
                new MappedSheet(file.Name, sheet, options).Read(inventory);
            }
        }

        return inventory.Records.Count > 0 ? inventory : throw new InputException(
            file.Name,
            inventory.Skipped is [var first, ..] ? $"none of its rows can be used; in row {first.Row}, {first.Text}" : "it has no rows",
            "See docs/inventories.md");
    }

    private static bool IsXml(InputFile file)
    {
        using var stream = file.Open();
        return new TextFile(file.Name, stream).BeginsWith("<");
    }

    private static bool IsHeader(IReadOnlyList<string> cells, InventoryOptions options) =>
        BridgeInventory.IsHeader(cells) || Columns.IsHeader(cells, options.Map);

    private static Sheet OnlySheet(InputFile file, InventoryOptions options) =>
        Sheet.Read(file, cells => IsHeader(cells, options), Limits, FederalText.Mend) switch
        {
            [var only] => only,
            [] => throw new InputException(
                file.Name,
                options.Map.Count > 0
                    ? $"it has no header with a column of assets and {string.Join(", ", options.Map.Values.Select(name => $"'{name}'"))}"
                    : "it has no header with a column of assets and another that is known",
                "Name the columns, as in --map asset=Number --map rating=Mark"),
            var all => all.FindAll(sheet => sheet.Rows is not []) is [var filled] ? filled
                : throw new InputException(file.Name, $"{all.Count} of its worksheets are inventories", "Save each as a file of its own"),
        };
}

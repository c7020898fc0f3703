namespace InfraTwin.Client;

/// <summary>An owner's inventory, element conditions or table of assets. Its format is recognised.</summary>
/// <param name="File">Its location.</param>
public sealed record NewInventory(string File)
{
    /// <summary>The header of a column by its meaning, such as "asset", "date" or "rating:deck".</summary>
    public IReadOnlyDictionary<string, string>? Map { get; init; }

    /// <summary>Of rows without one.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>Of the ratings: "nbi", "grade" or one of the scheme's.</summary>
    public string? Scale { get; init; }

    /// <summary>What is rated in columns that do not say. By default the whole asset.</summary>
    public string? Component { get; init; }

    /// <summary>Of the columns x and y.</summary>
    public string? Crs { get; init; }

    /// <summary>Goes before each name, to keep two owners' numbers apart.</summary>
    public string? Prefix { get; init; }

    /// <summary>The text of the owner's scheme, by which these assets are rated from now on.</summary>
    public string? Scheme { get; init; }
}

/// <summary>What an import did.</summary>
/// <param name="Format">What the file was recognised as, in words.</param>
/// <param name="Rows">In the file, with the skipped.</param>
/// <param name="Added">Assets that no inventory had before.</param>
/// <param name="Updated">Assets of which it said something new.</param>
/// <param name="Unchanged">Its other assets.</param>
/// <param name="Skipped">Each row that was not taken, with the reason.</param>
/// <param name="Doubts">Of rows that were taken in part.</param>
/// <param name="Warnings">Of the whole file.</param>
public sealed record InventoryImport(
    string Format,
    int Rows,
    int Added,
    int Updated,
    int Unchanged,
    IReadOnlyList<RowRemark> Skipped,
    IReadOnlyList<RowRemark> Doubts,
    IReadOnlyList<string> Warnings);

/// <summary>Its row is counted as a spreadsheet does; in XML it is a line.</summary>
public sealed record RowRemark(int Row, string? Asset, string Reason);

/// <summary>All that owners' files have said of an asset. Its histories begin with the oldest.</summary>
public sealed record AssetInventory(
    IReadOnlyDictionary<string, string> Facts, IReadOnlyList<ListedRating> Ratings, IReadOnlyList<ListedElement> Elements);

/// <summary>What a component, such as "deck", was rated on a date, and the grade from 1 to 5 that this is on its scale.</summary>
public sealed record ListedRating(DateOnly Date, string Component, string Scale, int Value, int? Grade);

/// <summary>How much of an element was in each of the four condition states on a date, in the owner's unit.</summary>
public sealed record ListedElement(DateOnly Date, string Element, double Total, IReadOnlyList<double> States, double? HealthIndex)
{
    public string? Name { get; init; }

    public string? Unit { get; init; }

    /// <summary>The element that it protects.</summary>
    public string? Parent { get; init; }
}

using InfraTwin.Assets;
using InfraTwin.Assets.Inventories;

namespace InfraTwin.Exchange.Inventories;

/// <summary>Something to tell of a row, counted as a spreadsheet does, or in XML of a line.</summary>
internal sealed record RowNote(int Row, string? Asset, string Text);

/// <summary>What a file's rows add up to. Each row is either taken or skipped with a reason.</summary>
internal sealed class Inventory(string prefix)
{
    public const int LongestText = 1000;
    private const int MostOfOneAsset = 2000;

    private readonly Dictionary<string, InventoryRecord> _records = [];
    private readonly List<(int Row, string Asset)> _taken = [];

    /// <summary>In words.</summary>
    public string Format { get; set; } = "";

    /// <summary>Whether rows are meant to repeat each other in part, as those of 1990 to 1991 and of 1991 to 1992 do.</summary>
    public bool RowsOverlap { get; set; }

    public int Rows => _taken.Count + Skipped.Count;

    /// <summary>One for each asset.</summary>
    public IReadOnlyCollection<InventoryRecord> Records => _records.Values;

    public List<RowNote> Skipped { get; } = [];

    /// <summary>Of rows that were taken in part.</summary>
    public List<RowNote> Doubts { get; } = [];

    /// <summary>Of the whole file.</summary>
    public List<string> Warnings { get; } = [];

    public bool Has(string name) => _records.ContainsKey(Named(name));

    public void Skip(int row, string? name, string reason) =>
        Skipped.Add(new(row, AssetNames.IsOne(name ?? "") ? Named(name!) : null, reason));

    /// <summary>Where two rows speak of one date, the first stands.</summary>
    public void Add(int row, InventoryRecord said, params IEnumerable<string> doubts)
    {
        var record = new InventoryRecord(Named(said.Asset)).With(said);
        var known = _records.GetValueOrDefault(record.Asset);
        var whole = known is null ? record : record.With(known);
        var reason =
            said.Asset is "" ? "it names no asset"
            : !AssetNames.IsOne(record.Asset) ? $"a name is 1 to {AssetNames.Longest} printable characters"
            : Texts(record).Any(text => text?.Length > LongestText) ? $"a cell has more than {LongestText:N0} characters"
            : whole.Ratings.Count + whole.Elements.Count > MostOfOneAsset
                ? $"its asset has more than {MostOfOneAsset:N0} ratings and elements"
            : known is null ? null
            : Conflict(known, record) ?? (!RowsOverlap && whole.SaysTheSameAs(known) ? "an earlier row has the same asset and date" : null);
        if (reason is not null)
        {
            Skip(row, said.Asset, reason);
            return;
        }

        _records[record.Asset] = whole;
        _taken.Add((row, record.Asset));
        Doubts.AddRange(doubts.Select(doubt => new RowNote(row, record.Asset, doubt)));
    }

    /// <summary>Skips all rows of some assets after all.</summary>
    public void Withdraw(IReadOnlySet<string> assets, string reason)
    {
        Skipped.AddRange(_taken.Where(each => assets.Contains(each.Asset)).Select(each => new RowNote(each.Row, each.Asset, reason)));
        _taken.RemoveAll(each => assets.Contains(each.Asset));
        Doubts.RemoveAll(doubt => assets.Contains(doubt.Asset!));
        foreach (var asset in assets)
        {
            _records.Remove(asset);
        }
    }

    private static IEnumerable<string?> Texts(InventoryRecord record) =>
    [
        record.Title, .. record.Facts.SelectMany(fact => new[] { fact.Name, fact.Value }),
        .. record.Elements.Select(each => each.Quantities).SelectMany(each => new[] { each.Element, each.Parent, each.Name, each.Unit }),
    ];

    private static string? Conflict(InventoryRecord known, InventoryRecord next) =>
        known.IsOfAnotherStateThan(next) ? InventoryRecord.OtherState
        : next.Ratings.Any(a => known.Ratings.Any(b => (a.Component, a.Date) == (b.Component, b.Date) && a != b))
            ? "an earlier row gives its asset another rating for the same date"
        : next.Elements.Any(a => known.Elements.Any(b => (a.Key(), a.Date) == (b.Key(), b.Date) && !a.AgreesWith(b)))
            ? "an earlier row gives its element other quantities for the same date"
        : null;

    private string Named(string name) => (prefix + name).Trim();
}

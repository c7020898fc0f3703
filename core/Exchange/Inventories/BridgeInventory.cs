using InfraTwin.Assets;
using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Inventories;
using InfraTwin.Exchange.Sheets;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Inventories;

/// <summary>
/// A row of the US National Bridge Inventory's delimited file, by the Recording and Coding Guide of 1995. Each header ends in its
/// item's number, as LAT_016 does.
/// </summary>
internal sealed class BridgeInventory(Dictionary<string, int> items, SheetRow row)
{
    private static readonly (string Item, string Component)[] Components =
        [("058", "deck"), ("059", "superstructure"), ("060", "substructure"), ("062", "culvert")];

    private static readonly (string Letter, string Kind)[] Specials = [("A", "fracture-critical"), ("B", "underwater"), ("C", "special")];

    private string Number => this["008"];

    /// <summary>Any other record is that of a route which passes beneath the structure.</summary>
    private bool IsOn => this["005A"] is "1" or "";

    private string this[string item] =>
        row.Cells.ElementAtOrDefault(items.GetValueOrDefault(item, -1)) is { } cell and not FederalText.Lost
            ? FederalText.Unquoted(cell)
            : "";

    public static bool IsHeader(IReadOnlyList<string> cells) =>
        cells.Any(cell => cell.Trim('\'').Replace(' ', '_').Equals("STRUCTURE_NUMBER_008", StringComparison.OrdinalIgnoreCase));

    public static void Read(Sheet sheet, Inventory inventory)
    {
        inventory.Format = "US bridge inventory";
        var items = sheet.Header.Select((header, i) => (Item: header.Trim('\'').Split('_', ' ')[^1].ToUpperInvariant(), i))
            .DistinctBy(column => column.Item).ToDictionary();
        foreach (var each in sheet.Rows.Select(row => new BridgeInventory(items, row)).OrderByDescending(each => each.IsOn))
        {
            each.AddTo(inventory);
        }
    }

    /// <summary>DDDMMSS and hundredths. Zero says that it is unknown.</summary>
    private static double? Degrees(string text, int most) =>
        Whole(text) is > 0 and var digits && (digits / 1_000_000, digits / 10_000 % 100, digits % 10_000 / 100.0)
            is (var degrees, < 60 and var minutes, < 60 and var seconds) && degrees < most
            ? Math.Round(degrees + minutes / 60.0 + seconds / 3600, 7)
            : null;

    /// <summary>MMYY, of which the first day is taken. The inspection standards date from 1971.</summary>
    private static DateOnly? Month(string text) => Whole(text) is { } digits && digits / 100 is >= 1 and <= 12
        ? new(digits % 100 + (digits % 100 > 70 ? 1900 : 2000), digits / 100, 1)
        : null;

    private static int? Whole(string text) => CellText.Count(text) is >= 0 and < 1e9 and var n && double.IsInteger(n) ? (int)n : null;

    private static string Tidy(string text) => string.Join(' ', text.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    private static Fact[] Given(params (string Name, string? Value)[] facts) =>
        [.. facts.Where(fact => fact.Value is not (null or "")).Select(fact => new Fact(fact.Name, fact.Value!))];

    private double? Amount(string item) => CellText.Number(this[item], hasDecimalCommas: true) is >= 0 and var number ? number : null;

    private string? Positive(string item) => Amount(item) is > 0 and var number ? $"{number}" : null;

    private void AddTo(Inventory inventory)
    {
        if (!IsOn && inventory.Has(Number))
        {
            inventory.Skip(row.Number, Number, "it describes a route beneath a structure that another row gives");
            return;
        }

        var (date, place, isCut) = (Month(this["090"]), Place(), row.Cells.Contains(FederalText.Lost));
        var record = Identity() with { Longitude = place?.X, Latitude = place?.Y };

        // With neither, its cells may well have slipped into other columns.
        record = date is null && place is null ? record : IsOn ? InUse(Built(record), date) : Built(record);
        string?[] doubts =
        [
            isCut ? "blanks have overwritten some of its items; those before and after them are read" : null,
            place is null && !isCut ? "it has no position, or not one in degrees, minutes and seconds" : null,
            !IsOn ? "only the route beneath its structure is on record, so it has no ratings"
            : date is null ? "it has no date of inspection, so no ratings are read"
            : null,
            .. from each in Components
            where IsOn && date is not null && this[each.Item] is not ("" or "N") && Whole(this[each.Item]) is not < 10
            select $"its {each.Component} rating is none of 0 to 9 and N",
        ];
        inventory.Add(row.Number, record, doubts.OfType<string>());
    }

    /// <summary>The file has no signs. All is north and west, but for Guam, the Northern Marianas and American Samoa.</summary>
    private Vec2? Place() =>
        (Degrees(this["017"], 180), Degrees(this["016"], 90), BridgeCodes.State(this["001"])) is ({ } x, { } y, var state)
            ? new(state is "66" or "69" ? x : -x, state is "60" ? -y : y)
            : null;

    private InventoryRecord Identity() => new(Number)
    {
        Kind = AssetKind.Bridge,
        Title = string.Join(" over ", new[] { this["007"], this["006A"] }.Select(Tidy).Where(text => text is not "")) is [_, ..] title
            ? title
            : null,
        Facts = Given(
            (Fact.State, BridgeCodes.State(this["001"])),
            (Fact.Number, Number),
            ("District", Positive("002")),
            ("County", Positive("003")),
            ("Location", Tidy(this["009"]))),
    };

    private InventoryRecord Built(InventoryRecord record) => record with
    {
        Length = Amount("049"),
        Facts =
        [
            .. record.Facts,
            .. Given(
                ("Owner", BridgeCodes.Of(BridgeCodes.Owners, this["022"])),
                ("Built", Positive("027")),
                ("Rebuilt", Positive("106")),
                ("Material", BridgeCodes.Of(BridgeCodes.Materials, this["043A"])),
                ("Design", BridgeCodes.Of(BridgeCodes.Designs, this["043B"])),
                ("Main spans", Positive("045")),
                ("Longest span (m)", Positive("048")),
                ("Deck width (m)", Positive("052"))),
        ],
    };

    private InventoryRecord InUse(InventoryRecord record, DateOnly? date) => record with
    {
        Traffic = Whole(this["029"]),
        Inspected = date,
        Interval = Whole(this["091"]) is > 0 and < 100 and var months ? months : null,
        Specials =
        [
            .. from each in Specials
            let every = this[$"092{each.Letter}"] is ['Y', .. var digits] ? Whole(digits.Trim()) : null
            let last = Month(this[$"093{each.Letter}"])
            where every is > 0 and < 100 && last is not null
            select new SpecialInspection(each.Kind, last.Value, every.Value),
        ],
        Ratings =
        [
            .. from each in Components
            where date is not null && Whole(this[each.Item]) < 10
            select new Rating(each.Component, Rating.Nbi, date!.Value, Whole(this[each.Item])!.Value),
        ],
        Absences =
        [
            .. from each in Components
            where date is not null && this[each.Item] is "N"
            select new Absence(each.Component, date!.Value),
        ],
        Facts =
        [
            .. record.Facts,
            .. Given(
                ("Lanes", Positive("028A")),
                ("Traffic counted in", Positive("030")),
                ("Trucks (%)", $"{Amount("109")}"),
                ("Detour (km)", $"{Amount("019")}"),
                (BridgeCodes.StatusFact, BridgeCodes.Of(BridgeCodes.Statuses, this["041"])),
                ("Operating rating (t)", $"{Amount("064")}"),
                ("Inventory rating (t)", $"{Amount("066")}"),
                ("Channel rating", this["061"]),
                (BridgeCodes.ScourFact, BridgeCodes.Of(BridgeCodes.Scour, this["113"]))),
        ],
    };
}

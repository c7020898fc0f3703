using InfraTwin.Assessment.Conditions;
using InfraTwin.Assets;
using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Inventories;
using InfraTwin.Exchange.Sheets;
using InfraTwin.Geometry;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Exchange.Inventories;

/// <summary>Reads a table with an asset in each row, an inspection of one, its ratings year by year, or one of its elements.</summary>
internal sealed class MappedSheet
{
    private static readonly Dictionary<string, double> Metres = new() { ["m"] = 1, ["km"] = 1000, ["ft"] = 0.3048, ["mi"] = 1609.344 };
    private static readonly Dictionary<string, double> Months = new() { ["months"] = 1, ["years"] = 12 };
    private static readonly HashSet<string> Blanks = new(["-", "NA", "N/A", "NULL"], StringComparer.OrdinalIgnoreCase);

    private readonly string _file;
    private readonly Sheet _sheet;
    private readonly InventoryOptions _options;
    private readonly Column[] _columns;
    private readonly bool _groupsByPoints;
    private readonly Func<Vec2, Vec2>? _toDegrees;
    private readonly bool?[] _isDayFirst;

    // Of the row that is being read.
    private SheetRow _row = new(0, []);
    private string? _fault, _doubt;

    public MappedSheet(string file, Sheet sheet, InventoryOptions options)
    {
        (_file, _sheet, _options, _columns) = (file, sheet, options, Columns.Of(sheet.Header, options.Map));
        _groupsByPoints = sheet.HasDecimalCommas && sheet.Rows.Exists(row => Array.Exists(row.Cells, CellText.HasDecimalComma));
        _isDayFirst =
        [
            .. _columns.Select((column, i) =>
                column.Meaning is "date" or "year" ? CellText.IsDayFirst(sheet.Rows.Select(row => Cell(row, i))) : null),
        ];
        _toDegrees = !Has("x") || !Has("y") || Has("longitude") ? null
            : Projection.Of(SurveySystem.Given(options.Crs) ?? CoordinateSystem.Unknown)?.ToWgs84()
                ?? throw new InputException(file, "its x and y need a coordinate system that can be brought into WGS 84", "Give --crs");
    }

    private bool HasElements => Has("element") && Has("total") && Has("state1");

    public void Read(Inventory inventory)
    {
        var rated = _columns.Index().Where(column => column.Item.Meaning is Columns.Rating or Columns.Grade).ToList();
        inventory.Format = HasElements ? "element conditions"
            : rated.Exists(column => column.Item is { Year: not null } or { Pair: not "" }) ? "ratings by year"
            : "table of assets";
        inventory.RowsOverlap = rated.Exists(column => column.Item.Pair is not "");
        var scale = Scale([.. rated.Where(column => column.Item.Meaning is Columns.Rating).Select(column => column.Index)], inventory);
        var others = HasElements ? [] : _columns.Index().Where(column => column.Item is { Meaning: null, Header: not "" }).ToList();
        if (others is not [])
        {
            inventory.Warnings.Add(
                $"Kept as text, since --map gives them no meaning: {string.Join(", ", others.Select(column => column.Item.Header))}.");
        }

        foreach (var row in _sheet.Rows.Where(row => row.Cells[0] is not ['#', ' ', ..]))
        {
            (_row, _fault, _doubt) = (row, null, null);
            var record = WithRatings(Described(others), rated, scale);
            record = HasElements ? WithElement(record) : record;
            if (_fault is null)
            {
                inventory.Add(row.Number, record, _doubt is null ? [] : [_doubt]);
            }
            else
            {
                inventory.Skip(row.Number, record.Asset, _fault);
            }
        }
    }

    private static string Cell(SheetRow row, int column) =>
        FederalText.Unquoted(row.Cells.ElementAtOrDefault(column) ?? "") is var cell && !Blanks.Contains(cell) ? cell : "";

    private int IndexOf(string meaning, string pair = "") =>
        Array.FindIndex(_columns, column => column.Meaning == meaning && column.Pair == pair);

    private bool Has(string meaning) => IndexOf(meaning) >= 0;

    private string Cell(string meaning, string pair = "") => Cell(_row, IndexOf(meaning, pair));

    private string? Text(string meaning) => Cell(meaning) is not "" and var text ? text : null;

    private T? Bad<T>(string fault)
    {
        _fault ??= fault;
        return default;
    }

    private double? Number(string text) =>
        _groupsByPoints && !text.Contains(',') ? CellText.Count(text) : CellText.Number(text, _sheet.HasDecimalCommas);

    private double? Amount(string meaning, double least, double most, Dictionary<string, double>? units = null)
    {
        var unit = units is null || !Has(meaning) || _columns[IndexOf(meaning)].Unit is not { } given ? 1
            : units.TryGetValue(given, out var factor) ? factor
            : throw new InputException(_file, $"its {meaning} is in '{given}'", $"Give it in {string.Join(" or ", units.Keys)}");
        var text = Cell(meaning);
        var number = (meaning is "traffic" ? CellText.Count(text) : Number(text)) * unit;
        return text is "" || number >= least && number <= most ? number
            : Bad<double?>(CellText.MayGroupThousands(text) ? $"its {meaning} has a comma, which may mean two things"
                : $"its {meaning} is no number from {least:N0} to {most:N0}");
    }

    /// <summary>On the US scale 9 is best, and on most others 1, so only ratings above 5 tell which it is.</summary>
    private Scale? Scale(List<int> columns, Inventory inventory)
    {
        var (name, names) = (_options.Scale, string.Join(" or ", _options.Scheme.Scales.Select(scale => scale.Name)));
        var values = _sheet.Rows.SelectMany(row => columns.Select(column => Number(Cell(row, column)))).OfType<double>().ToList();
        if (name is null && values is not [])
        {
            name = values.Count(value => value is > 5 and <= 9) > values.Count / 4
                ? Rating.Nbi
                : throw new InputException(_file, "its ratings do not show which scale they are on", $"Give --scale {names}");
            inventory.Warnings.Add("The ratings are taken to run from 9 (excellent) to 0 (failed). --scale names another scale.");
        }

        return name is null ? null
            : _options.Scheme.Scale(name)
                ?? throw new InputException($"There is no scale '{name}'; take {names}, or give a scheme with it.");
    }

    /// <summary>A year alone stands for its first day.</summary>
    private DateOnly? Date(string pair = "")
    {
        var column = IndexOf(Cell("date", pair) is "" ? "year" : "date", pair);
        var (text, fault) = (Cell(_row, column), "");
        var date = text is "" ? _options.Date
            : Number(text) is >= 1 and <= 9999 and var year && double.IsInteger(year) ? new((int)year, 1, 1)
            : CellText.Date(text, out fault, _isDayFirst[column]);
        return date is { } day ? InventoryRecord.IsPlausible(day) ? day : Bad<DateOnly?>("its date is not from 1900 to 2199")
            : text is "" ? null
            : Bad<DateOnly?>($"its date {fault}");
    }

    private DateOnly NeededDate(string pair = "") => Date(pair) ?? Bad<DateOnly>("it has no date; fill it in, or give --date");

    private Vec2? Place()
    {
        var (x, y) = _toDegrees is null
            ? (Amount("longitude", -180, 180), Amount("latitude", -90, 90))
            : (Amount("x", -1e8, 1e8), Amount("y", -1e8, 1e8));
        _doubt = x.HasValue == y.HasValue ? null : "it has only half a position, and so no place";
        return x is null || y is null || (x, y) is (0, 0) ? null
            : (_toDegrees?.Invoke(new(x.Value, y.Value)) ?? new(x.Value, y.Value)) is { X: >= -180 and <= 180, Y: >= -90 and <= 90 } place
                ? new(Math.Round(place.X, 7), Math.Round(place.Y, 7))
            : Bad<Vec2?>("its position is beyond the reach of its coordinate system");
    }

    private AssetKind? Kind() => Text("kind")?.ToLowerInvariant() switch
    {
        null => HasElements ? AssetKind.Bridge : null,
        "road" => AssetKind.Road,
        "rail" or "railway" => AssetKind.Rail,
        "truss" => AssetKind.Truss,
        "bridge" or "culvert" => AssetKind.Bridge,
        _ => Bad<AssetKind?>("its kind is none of road, rail, truss and bridge"),
    };

    private InventoryRecord Described(List<(int Index, Column Item)> others)
    {
        var place = Place();
        return new(Cell("asset"))
        {
            Kind = Kind(),
            Title = Text("title"),
            Longitude = place?.X,
            Latitude = place?.Y,
            Length = Amount("length", 0, 1e7, Metres),
            Traffic = Amount("traffic", 0, 1e7),
            Interval = Amount("interval", 1, 600, Months) is { } months ? (int)Math.Round(months) : null,
            Inspected = HasElements ? null : Date(),
            Facts =
            [
                .. others.Select(column => new Fact(column.Item.Header, Cell(_row, column.Index))).Where(fact => fact.Value is not ""),
                .. Text("region") is { } state ? [new(Fact.State, BridgeCodes.State(state)), new(Fact.Number, Cell("asset"))] : (Fact[])[],
            ],
        };
    }

    private InventoryRecord WithRatings(InventoryRecord record, List<(int Index, Column Item)> rated, Scale? usual)
    {
        var (ratings, absences) = (new List<Rating>(), new List<Absence>());
        foreach (var (index, column) in rated.Where(column => Cell(_row, column.Index) is not ""))
        {
            var (text, component) = (Cell(_row, index), column.Component ?? _options.Component?.ToLowerInvariant() ?? Rating.Whole);
            var scale = column.Meaning is Columns.Grade && _options.Scale is null ? _options.Scheme.Scale(Rating.Grades) : usual;
            var date = column.Year is { } year ? new(year, 1, 1) : NeededDate(column.Pair);
            if (text is "N" or "n")
            {
                absences.Add(new(component, date));
            }
            else if (Number(text) is { } value && scale?.Values.Any(each => each == value) == true)
            {
                ratings.Add(new(component, scale.Name, date, (int)value));
            }
            else
            {
                _fault ??= $"under '{column.Header}' it has no rating{(scale is null ? "" : $" of {string.Join(", ", scale.Values)}")}";
            }
        }

        return record with { Ratings = ratings, Absences = absences };
    }

    private InventoryRecord WithElement(InventoryRecord record)
    {
        string[] states = [Cell("state1"), Cell("state2"), Cell("state3"), Cell("state4")];
        var element = ElementRow.Read(Cell("element"), Cell("total"), states, Number, out var fault) ?? Bad<ElementCondition>(fault);
        if (element is null)
        {
            return record;
        }

        element = element with { Name = Text("elementname"), Unit = Cell("unit"), Parent = ElementRow.Parent(Cell("parent")) };
        return record with { Elements = [new(NeededDate(), element)] };
    }
}

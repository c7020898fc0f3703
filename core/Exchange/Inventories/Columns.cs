using System.Globalization;
using System.Text.RegularExpressions;
using InfraTwin.Scans;

namespace InfraTwin.Exchange.Inventories;

/// <summary>A column of an owner's sheet. Without a meaning, its cells are kept as facts.</summary>
internal sealed record Column(string Header, string? Meaning)
{
    /// <summary>As in "length (ft)".</summary>
    public string? Unit { get; init; }

    /// <summary>What a rating is of, if the header says.</summary>
    public string? Component { get; init; }

    /// <summary>Of a rating, as in "deck 2019".</summary>
    public int? Year { get; init; }

    /// <summary>The digit that pairs a rating with its date, as "deck1" with "year1".</summary>
    public string Pair { get; init; } = "";
}

/// <summary>Knows a sheet's columns by their headers, or by what the owner has mapped.</summary>
internal static partial class Columns
{
    public const string Rating = "rating", Grade = "grade";

    private static readonly string[] Components = ["deck", "superstructure", "substructure", "culvert"];

    // Each meaning, and then its other headers. Of several columns with one meaning, that with the earliest header counts.
    private static readonly string[][] Headers = Array.ConvertAll(
    [
        "asset structurenumber strucnum assetid structureid bridgeid assetname structure bridge id number nr no name",
        "title name description",
        "kind",
        "region statecode statename",
        "longitude lon long lng",
        "latitude lat",
        "x easting",
        "y northing",
        "length",
        "traffic adt aadt",
        "interval inspectioninterval inspectionfrequency",
        "date inspected inspectiondate lastinspection lastinspected",
        "year",
        "element elementnumber en",
        "parent parentelementnumber epn",
        "elementname",
        "unit elementunit",
        "total totalquantity totalqty quantity",
        "state1 conditionstate1 cs1",
        "state2 conditionstate2 cs2",
        "state3 conditionstate3 cs3",
        "state4 conditionstate4 cs4",
    ], (string words) => words.Split(' '));

    public static void Check(IReadOnlyDictionary<string, string> map)
    {
        string[] meanings = [.. Headers.Select(words => words[0]), Rating, Grade];
        if (map.Keys.FirstOrDefault(key => !meanings.Contains(key) && !Component().IsMatch(key)) is { } unknown)
        {
            throw new InputException($"No column can be mapped to '{unknown}'; take rating:COMPONENT or {string.Join(", ", meanings)}.");
        }
    }

    public static bool IsHeader(IReadOnlyList<string> cells, IReadOnlyDictionary<string, string> map) =>
        cells.Count <= 1000 && map.Values.All(header => cells.Any(cell => Plain(cell) == Plain(header)))
        && Of(cells, map) is var columns && columns.Any(column => column.Meaning == "asset")
        && (map.Count > 0 || columns.Count(column => column.Meaning is not (null or "x" or "y")) > 1);

    public static Column[] Of(IReadOnlyList<string> headers, IReadOnlyDictionary<string, string> map)
    {
        var columns = headers.Select(header => Parsed(FederalText.Unquoted(header.TrimStart('#').Trim()), map)).ToArray();
        var names = Array.ConvertAll(columns, column => Plain(WithUnit().Replace(column.Header, "")));
        var all = Enumerable.Range(0, names.Length);
        foreach (var words in Headers.Where(words => !map.ContainsKey(words[0])))
        {
            var free = words.SelectMany(word => all.Where(i => names[i] == word && columns[i].Meaning is null));
            if (free.FirstOrDefault(-1) is >= 0 and var i)
            {
                columns[i] = columns[i] with { Meaning = words[0] };
            }
        }

        return columns;
    }

    private static string Plain(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static Column Parsed(string header, IReadOnlyDictionary<string, string> map)
    {
        var unit = WithUnit().Match(header) is { Success: true } match ? match.Groups["unit"].Value.Trim().ToLowerInvariant() : null;
        var column = new Column(header, null) { Unit = unit };
        if (map.FirstOrDefault(entry => Plain(entry.Value) == Plain(header)).Key?.Split(':') is [var meaning, .. var component])
        {
            return column with { Meaning = meaning, Component = component.FirstOrDefault()?.ToLowerInvariant() };
        }

        var parts = Dated().Match(Plain(WithUnit().Replace(header, ""))).Groups;
        var (name, word, year, pair) = (parts["name"].Value, parts["word"].Value, parts["year"].Value, parts["pair"].Value);
        column = column with { Year = year is "" ? null : int.Parse(year, CultureInfo.InvariantCulture), Pair = pair };
        return !parts[0].Success ? column
            : name is "year" or "date" && word is "" && pair is not "" ? column with { Meaning = name }
            : Components.Contains(name) || name is "" && (word, year) is not ("", "")
                ? column with { Meaning = word is Grade ? Grade : Rating, Component = name is "" ? null : name }
            : column with { Pair = "" };
    }

    [GeneratedRegex(
        @"\s*[(（\[](?<unit>[^()\[\]]+)[)）\]]$|[ _](?<unit>k?m|ft|months|years)$",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex WithUnit();

    [GeneratedRegex(
        "^(?<year>(19|20)[0-9]{2})?(?<name>[a-z]{0,20}?)(?<word>conditionrating|rating|condition|cond|grade)?"
        + "((?<year>(19|20)[0-9]{2})|(?<pair>[0-9]))?$")]
    private static partial Regex Dated();

    [GeneratedRegex(@"^rating:[\w -]{1,40}$")]
    private static partial Regex Component();
}

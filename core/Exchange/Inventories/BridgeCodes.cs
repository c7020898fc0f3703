using InfraTwin.Assets.Inventories;

namespace InfraTwin.Exchange.Inventories;

/// <summary>The US bridge inventory's codes in words. Each entry is its codes, a colon and their meaning.</summary>
internal static class BridgeCodes
{
    public const string StatusFact = "Status", ScourFact = "Scour";

    public static Dictionary<string, string> Owners { get; } = Table(
        "1: state highway agency", "2: county highway agency", "3: town highway agency", "4: city highway agency",
        "11: state park or forest agency", "12: local park or forest agency", "21: other state agency", "25: other local agency",
        "26: private", "27: railroad", "31: state toll authority", "32: local toll authority", "61: tribal government",
        "62: Bureau of Indian Affairs", "63: Fish and Wildlife Service", "64: Forest Service", "66: National Park Service",
        "70 71: Corps of Engineers", "60 67 68 69 72 73 74 75 76: other federal agency", "80: unknown");

    public static Dictionary<string, string> Materials { get; } = Table(
        "1: concrete", "2: concrete, continuous", "3: steel", "4: steel, continuous", "5: prestressed concrete",
        "6: prestressed concrete, continuous", "7: timber", "8: masonry", "9: aluminium or iron", "0: other");

    public static Dictionary<string, string> Designs { get; } = Table(
        "1: slab", "2: multiple girders", "3: girders and floor beams", "4: tee beams", "5: multiple boxes", "6: single or spread boxes",
        "7: frame", "8: orthotropic", "9: deck truss", "10: through truss", "11: deck arch", "12: through arch", "13: suspension",
        "14: cable-stayed", "15: lift", "16: bascule", "17: swing", "18: tunnel", "19: culvert", "20: mixed", "21: segmental box",
        "22: channel beams", "0: other");

    public static Dictionary<string, string> Statuses { get; } = Table(
        "A: open", "B: open, posting recommended", "D: open with temporary shoring", "E: temporary structure in use", "G: not yet open",
        "K: closed", "P: posted for load", "R: restricted");

    public static Dictionary<string, string> Scour { get; } = Table(
        "N: not over water", "U: unknown foundation", "T 6: not evaluated", "5 7 8 9: stable", "4: stable, action required",
        "0 1 2 3: critical");

    /// <summary>Those of a record's facts that call for attention, in words.</summary>
    public static IEnumerable<string> Concerns(InventoryRecord record) =>
    [
        .. "BDEKPR".Select(code => Statuses[$"{code}"]).Where(status => status == record.Said(StatusFact)),
        .. record.Said(ScourFact) == Scour["0"] ? ["critical for scour"] : (string[])[],
    ];

    /// <summary>A code that is not known stays as it is. Spreadsheets drop leading zeros, so they do not count.</summary>
    public static string Of(Dictionary<string, string> table, string code) =>
        table.GetValueOrDefault(code is ['0', _] ? code[1..] : code, code);

    /// <summary>Two digits, from such as "6", "41 - Oregon", or "543" with its region. Any other text stays as it is.</summary>
    public static string State(string text) => string.Concat(text.TakeWhile(char.IsAsciiDigit)) is [_, ..] digits
        ? digits.PadLeft(2, '0')[..2]
        : text;

    private static Dictionary<string, string> Table(params string[] entries) => entries
        .Select(entry => entry.Split(": "))
        .SelectMany(entry => entry[0].Split(' '), (entry, code) => (code, entry[1]))
        .ToDictionary();
}

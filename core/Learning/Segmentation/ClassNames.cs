using System.Text.RegularExpressions;
using InfraTwin.Assets.Inspections;
using InfraTwin.Extraction.Damage.Photos;

namespace InfraTwin.Learning.Segmentation;

/// <summary>What the classes of a segmentation model stand for.</summary>
internal static partial class ClassNames
{
    private static readonly HashSet<string> Sound = ["", "background", "bg", "none", "sound", "intact", "nodamage", "nocrack"];

    // The types' own names, and the words of the public data sets for them.
    private static readonly Dictionary<string, DefectType> Types = new(
        Enum.GetValues<DefectType>().ToDictionary(type => type.ToString().ToLowerInvariant()))
    {
        ["cracking"] = DefectType.Crack,
        ["spall"] = DefectType.Spalling,
        ["spallation"] = DefectType.Spalling,
        ["rust"] = DefectType.Corrosion,
        ["corrosionstain"] = DefectType.RustStaining,
        ["rebar"] = DefectType.ExposedReinforcement,
        ["exposedrebar"] = DefectType.ExposedReinforcement,
        ["exposedbar"] = DefectType.ExposedReinforcement,
        ["wetspot"] = DefectType.Moisture,
        ["honeycomb"] = DefectType.PoorConcrete,
        ["rockpocket"] = DefectType.PoorConcrete,
        ["vegetation"] = DefectType.ForeignObject,
    };

    /// <summary>From "a,b", a JSON list, or a dictionary by index as Python prints it. A class that is no damage is null.</summary>
    public static DamageClass?[] Parse(string text) => [.. text.Trim().Trim('[', ']', '{', '}').Split(',').Select(Class)];

    private static DamageClass? Class(string entry)
    {
        // The name becomes a folder's, so it keeps only letters and digits.
        var words = Word().Matches(entry[(entry.IndexOf(':') + 1)..]).Select(word => word.Value.ToLowerInvariant()).ToList();
        var plain = string.Concat(words);
        var type = Types.GetValueOrDefault(plain, Types.GetValueOrDefault(plain.TrimEnd('s')));
        return Sound.Contains(plain) ? null : type == DefectType.Crack ? DamageClass.Crack : new(string.Join('-', words), type);
    }

    [GeneratedRegex(@"[\p{L}\p{Nd}]{1,40}")]
    private static partial Regex Word();
}

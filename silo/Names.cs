using System.Text;
using InfraTwin.Assets;
using InfraTwin.Client;
using InfraTwin.Exchange;

namespace InfraTwin.Silo;

/// <summary>Checks the names that users give.</summary>
internal static class Names
{
    public const int Longest = 100;

    /// <summary>Any printable text will do, because a name is never part of a path in the store.</summary>
    public static string Checked(string name)
    {
        var trimmed = name.Trim();
        return
            trimmed.Length is 0 or > Longest
            || trimmed is "." or ".."
            || trimmed.EnumerateRunes().Any(rune => Rune.IsControl(rune) || rune == Rune.ReplacementChar)
            ? throw new TwinException(400, $"A name is 1 to {Longest} printable characters, and not just one or two dots.")
            : trimmed;
    }

    public static AssetKind Kind(string word) =>
        Enum.GetValues<AssetKind>().Cast<AssetKind?>().FirstOrDefault(kind => Wording.Word(kind!.Value) == word)
        ?? throw new TwinException(
            400,
            $"The kind of an asset is one of: {string.Join(", ", Enum.GetValues<AssetKind>().Select(Wording.Word))}.");
}

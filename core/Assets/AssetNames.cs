using System.Text;

namespace InfraTwin.Assets;

internal static class AssetNames
{
    public const int Longest = 100;

    /// <summary>Any printable text will do, because a name is never part of a path in the store.</summary>
    public static bool IsOne(string name) => name is { Length: > 0 and <= Longest } and not ("." or "..")
        && !name.EnumerateRunes().Any(rune => Rune.IsControl(rune) || rune == Rune.ReplacementChar);
}

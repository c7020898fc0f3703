using InfraTwin.Assets;
using InfraTwin.Client;
using InfraTwin.Exchange;

namespace InfraTwin.Silo;

/// <summary>Checks the names that users give.</summary>
internal static class Names
{
    public static string Checked(string name) => AssetNames.IsOne(name.Trim())
        ? name.Trim()
        : throw new TwinException(400, $"A name is 1 to {AssetNames.Longest} printable characters, and not just one or two dots.");

    public static AssetKind Kind(string word) =>
        Enum.GetValues<AssetKind>().Cast<AssetKind?>().FirstOrDefault(kind => Wording.Word(kind!.Value) == word)
        ?? throw new TwinException(
            400,
            $"The kind of an asset is one of: {string.Join(", ", Enum.GetValues<AssetKind>().Select(Wording.Word))}.");
}

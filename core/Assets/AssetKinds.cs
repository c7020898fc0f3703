namespace InfraTwin.Assets;

internal static class AssetKinds
{
    /// <summary>Whether it is scanned from fixed places and found as a whole, rather than along a trajectory tile by tile.</summary>
    public static bool IsStructure(this AssetKind kind) => kind is AssetKind.Truss or AssetKind.Bridge;
}

using System.Runtime.InteropServices;

namespace InfraTwin.Scans.Tiles;

/// <summary>A point in the route's frame, as it is stored: eight little-endian bytes, lengths in millimetres.</summary>
/// <param name="Along">From the tile's <see cref="TileGrid.Origin"/>.</param>
/// <param name="Offset">Positive to the left of the route.</param>
/// <param name="Height">Above the route at the same station.</param>
/// <param name="Intensity">As in the scan.</param>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct TilePoint(ushort Along, short Offset, short Height, ushort Intensity)
{
    public const int Size = 8;
}

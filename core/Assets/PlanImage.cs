using System.Runtime.CompilerServices;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Assets;

/// <summary>One tile's ground as the scanner saw it, in the route's frame: rows along the route, columns from right to left.</summary>
/// <param name="RightOffset">Metres, of the first column's outer side.</param>
/// <param name="Greys">Row after row; 0 where nothing was seen.</param>
internal sealed record PlanImage(double RightOffset, byte[] Greys)
{
    public const double RowLength = 0.2;
    public const double ColumnWidth = 0.1;
    public const int Rows = (int)(TileGrid.Length / RowLength);

    public int Columns => Greys.Length / Rows;

    public static PlanImage Read(Stream stream)
    {
        using var reader = new BinaryReader(stream);
        return new(reader.ReadDouble(), reader.ReadBytes(reader.ReadInt32()));
    }

    public void Write(Stream stream)
    {
        using var writer = new BinaryWriter(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        writer.Write(RightOffset);
        writer.Write(Greys.Length);
        writer.Write(Greys);
    }

    /// <param name="along">Metres from the start of the tile's core.</param>
    /// <param name="offset">Metres left of the route.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte At(double along, double offset)
    {
        var column = (int)Math.Floor((offset - RightOffset) / ColumnWidth);
        return (uint)column < Columns ? Greys[Math.Clamp((int)(along / RowLength), 0, Rows - 1) * Columns + column] : (byte)0;
    }
}

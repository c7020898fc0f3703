using InfraTwin.Geometry;

namespace InfraTwin.Scans.Tiles;

/// <summary>How a corridor is cut into tiles. These sizes, in metres, are part of the stored format.</summary>
internal static class TileGrid
{
    /// <summary>The stretch that a tile answers for.</summary>
    public const int Length = 50;

    /// <summary>Held beyond each end, so that filters see the same points on both sides of a seam.</summary>
    public const int Overlap = 4;

    public const int Span = Length + 2 * Overlap;

    /// <summary>Points further than this beside, above or below the route are no part of the corridor.</summary>
    public const int Reach = 32;

    public static int Count(Route route) => (int)Math.Ceiling(route.Length / Length);

    /// <summary>The station from which a tile's points are counted.</summary>
    public static int Origin(int tile) => tile * Length - Overlap;

    public static Interval Core(int tile) => new(tile * Length, (tile + 1) * Length);
}

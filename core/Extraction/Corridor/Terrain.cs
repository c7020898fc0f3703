using InfraTwin.Geometry;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Corridor;

/// <summary>The lowest point in each square metre of a corridor, from which ground is told from what stands on it.</summary>
internal sealed class Terrain(Route route)
{
    private const int Width = 2 * TileGrid.Reach, Around = 2;

    // Metres: grass and noise; and the rise over a metre of the steepest bank.
    private const float Roughness = 0.1f, Steepest = 0.8f;

    private readonly float[] _heights = [.. Enumerable.Repeat(float.PositiveInfinity, ((int)route.Length + 1) * Width)];

    public void Add(StationOffset place, double height)
    {
        if (Cell(place) is >= 0 and var cell)
        {
            _heights[cell] = Math.Min(_heights[cell], (float)height);
        }
    }

    /// <summary>Once all points are in. Gives each cell the height up to which its points are ground.</summary>
    public void Finish()
    {
        // A reflection puts points under the ground, and would sink all around it.
        var usual = _heights.Select((low, cell) => float.IsFinite(low) ? (float)Finite(Near(cell, 1)).Median() : low).ToArray();
        for (var cell = 0; cell < usual.Length; cell++)
        {
            _heights[cell] = _heights[cell] < usual[cell] - Steepest ? usual[cell] : _heights[cell];
        }

        // A cell that stands above its neighbours more steeply than a bank holds a roof or a crown, and no ground.
        var lows = _heights.Select((low, cell) =>
            float.IsFinite(low) && low <= Near(cell, Around).Min(near => _heights[near.Cell] + Steepest * near.Distance + Roughness)
                ? low
                : float.NegativeInfinity).ToArray();
        for (var cell = 0; cell < lows.Length; cell++)
        {
            var low = lows[cell];
            _heights[cell] = float.IsFinite(low) ? Math.Min(Near(cell, 1).Max(near => lows[near.Cell]), low + Steepest) + Roughness : low;
        }
    }

    public bool IsGround(StationOffset place, double height) => Cell(place) is >= 0 and var cell && height <= _heights[cell];

    private IEnumerable<double> Finite(IEnumerable<(int Cell, float Distance)> cells) =>
        cells.Select(near => (double)_heights[near.Cell]).Where(double.IsFinite);

    private int Cell(StationOffset place) => place.Station >= 0 && place.Station <= route.Length && Math.Abs(place.Offset) < TileGrid.Reach
        ? (int)place.Station * Width + (int)(place.Offset + TileGrid.Reach)
        : -1;

    private IEnumerable<(int Cell, float Distance)> Near(int cell, int reach) =>
        from along in Enumerable.Range(-reach, 2 * reach + 1)
        from across in Enumerable.Range(-reach, 2 * reach + 1)
        let near = cell + along * Width + across
        where near >= 0 && near < _heights.Length && cell % Width + across is >= 0 and < Width
        select (near, float.Hypot(along, across));
}

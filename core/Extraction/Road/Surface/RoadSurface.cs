using InfraTwin.Assets.Roads;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Geometry;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Road.Surface;

/// <summary>The pavement of all tiles along the route. Row i covers the stations from i to i + 1.</summary>
internal sealed class RoadSurface
{
    private const int ShortestRun = 5;

    private readonly SurfaceRow?[] _rows;

    public RoadSurface(Route route, IEnumerable<RoadFindings> tiles, double narrowest)
    {
        _rows = new SurfaceRow?[(int)route.Length];
        foreach (var tile in tiles)
        {
            for (var (i, row) = (0, tile.Tile * TileGrid.Length); i < tile.Rows.Length && row < _rows.Length; i++, row++)
            {
                _rows[row] = tile.Rows[i]?.Heights.Length * Ground.CellWidth >= narrowest ? tile.Rows[i] : null;
            }
        }

        var runs = Runs.Where(0, _rows.Length, row => _rows[row] is not null).FindAll(run => run.Length >= ShortestRun);
        (First, Last) = runs.Count > 0 ? ((int)runs[0].Start, (int)runs[^1].End + 1) : (0, 0);
    }

    /// <summary>The station at which pavement is first seen.</summary>
    public int First { get; }

    /// <summary>The station at which it is last seen.</summary>
    public int Last { get; }

    /// <summary>How many whole stations there are from the first to the last.</summary>
    public int Count => Last - First + 1;

    public Interval Stations => new(First, Last);

    public SurfaceRow? RowAt(double station) => _rows[(int)Math.Clamp(station, 0, _rows.Length - 1)];

    /// <summary>Whether the scanner saw the pavement here, and so would have seen paint.</summary>
    public bool Seen(double station, double offset) => RowAt(station) is { } row && !double.IsNaN(row.HeightAt(offset, 1));

    /// <summary>Metres above the route, from the rows on both sides of a whole station; NaN if unseen.</summary>
    public double HeightAt(int station, double offset)
    {
        var (before, after) = (RowAt(station - 1)?.HeightAt(offset, 1) ?? double.NaN, RowAt(station)?.HeightAt(offset, 1) ?? double.NaN);
        return double.IsNaN(before) ? after : double.IsNaN(after) ? before : (before + after) / 2;
    }

    public Limit? LimitAt(int station, Side side) => RowAt(Math.Min(station, Last - 1))?.LimitOn(side);
}

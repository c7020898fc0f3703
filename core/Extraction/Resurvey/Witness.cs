using InfraTwin.Geometry;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Resurvey;

internal enum Sight
{
    /// <summary>Something was in the way, or the survey did not reach there.</summary>
    Hidden,

    /// <summary>It was in plain view, and nothing was there.</summary>
    Clear,
    Occupied,
}

/// <summary>
/// Asks a survey's own points about a place, since what is not in its model may only have been hidden. It is for one thread.
/// </summary>
/// <param name="route">The survey's, which is taken for the scanner's path.</param>
/// <param name="tiles">The points of a tile; not yet read; null if it has none.</param>
internal sealed class Witness(Route route, Func<int, IEnumerable<ArraySegment<TilePoint>>?> tiles)
{
    private const int TilesKept = 3, Bearings = 16, MostAMetre = 1 << 18;

    private readonly RouteIndex _index = new(route, TileGrid.Reach);
    private readonly List<(int Tile, List<TilePoint>[] Rows)> _kept = [];

    /// <summary>Station, offset and height on the route; null beyond it.</summary>
    public Vec3? Place(Vec3 point) => _index.Passes(point.Plan).Select(near => route.Locate(point.Plan, near))
        .Where(place => place.Station >= 0 && place.Station <= route.Length)
        .OrderBy(place => Math.Abs(place.Offset))
        .Select(place => (Vec3?)new Vec3(place.Station, place.Offset, point.Z - route.HeightAt(place.Station)))
        .FirstOrDefault();

    /// <summary>False where a scan is missing from the survey.</summary>
    public bool HasPoints(Vec3 point) => Place(point) is { } place && tiles((int)place.X / TileGrid.Length) is not null;

    /// <summary>A step along the route and to its left, at a point.</summary>
    public Vec3 OnMap(Vec3 point, Vec2 step) =>
        Place(point) is var (x, y, _) ? (route.PlanAt(x + step.X, y + step.Y) - route.PlanAt(x, y)).WithZ(0) : default;

    /// <summary>Those in a box around a point, from its middle: along the route, to its left, and up.</summary>
    public List<(Vec3 Away, ushort Intensity)> Around(Vec3 point, Vec3 half) => Place(point) is { } place ? Within(place, half) : [];

    /// <summary>Clear takes most lines of sight within 45 degrees of square to be free, as mirrors may be turned either way.</summary>
    public Sight Look(Vec3 point, Vec3 half)
    {
        if (Place(point) is not { } place)
        {
            return Sight.Hidden;
        }

        if (Within(place, half).Count is > 1 and var count)
        {
            return count >= 5 ? Sight.Occupied : Sight.Hidden;
        }

        var (blocked, reaches, distance) = (new int[Bearings], false, Math.Abs(place.Y));
        foreach (var (away, _) in Within(place, new(distance, distance, TileGrid.Reach)))
        {
            // The share of the way back from the place to the route.
            var back = -away.Y / place.Y;
            reaches |= back < 0.05 && Math.Abs(away.X) < 3;
            if (back * distance > half.Y && Math.Abs(away.Z + back * place.Z) < 0.15 && Math.Abs(away.X) < back * distance)
            {
                blocked[(int)((away.X / (back * distance) + 1) * Bearings / 2)]++;
            }
        }

        var isPassed = place.X > distance && place.X < route.Length - distance;
        return isPassed && reaches && blocked.Count(points => points > 1) <= 0.35 * Bearings ? Sight.Clear : Sight.Hidden;
    }

    /// <summary>
    /// How much brighter a line along the route is than the surface beside it, as a share of that; null if it was hidden.
    /// </summary>
    public double? Contrast(Vec3 point, double width)
    {
        var near = Around(point, new(0.5, width / 2 + 0.35, 0.1));
        var paint = near.Where(each => Math.Abs(each.Away.Y) < 0.35 * width).Select(each => (double)each.Intensity).ToList();

        // The darker side, since the other may be a second line or a verge.
        var beside = near.Where(each => Math.Abs(each.Away.Y) > width / 2 + 0.05)
            .GroupBy(each => each.Away.Y > 0, each => (double)each.Intensity)
            .Where(side => side.Count() >= 3)
            .Select(side => side.Median())
            .DefaultIfEmpty()
            .Min();
        return paint.Count >= 3 && beside > 0 ? paint.Median() / beside - 1 : null;
    }

    private List<(Vec3 Away, ushort Intensity)> Within(Vec3 place, Vec3 half)
    {
        var found = new List<(Vec3, ushort)>();
        for (var metre = Math.Max(0, (int)(place.X - half.X)); metre <= place.X + half.X; metre++)
        {
            var origin = new Vec3(TileGrid.Origin(metre / TileGrid.Length), 0, 0) - place;
            foreach (var point in Row(metre))
            {
                var away = origin + new Vec3(point.Along, point.Offset, point.Height) * 0.001;
                if (Math.Abs(away.Y) <= half.Y && Math.Abs(away.Z) <= half.Z && Math.Abs(away.X) <= half.X)
                {
                    found.Add((away, point.Intensity));
                }
            }
        }

        return found;
    }

    private List<TilePoint> Row(int metre)
    {
        var tile = metre / TileGrid.Length;
        if (!_kept.Exists(kept => kept.Tile == tile))
        {
            var rows = Enumerable.Range(0, TileGrid.Span).Select(_ => new List<TilePoint>()).ToArray();
            foreach (var block in tiles(tile) ?? [])
            {
                foreach (var point in block.AsSpan())
                {
                    // Where the scanner stood still, some of a metre's points are enough.
                    if (rows[point.Along / 1000] is { Count: < MostAMetre } row)
                    {
                        row.Add(point);
                    }
                }
            }

            _kept.RemoveRange(0, _kept.Count < TilesKept ? 0 : 1);
            _kept.Add((tile, rows));
        }

        return _kept.Find(kept => kept.Tile == tile).Rows[metre - TileGrid.Origin(tile)];
    }
}

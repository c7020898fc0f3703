using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Extraction.Corridor.Objects;
using InfraTwin.Extraction.Road.Layout;
using InfraTwin.Geometry;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Road.Roadside;

/// <summary>Finds what spans the carriageway, and the least height under it in each lane.</summary>
internal static class Overhead
{
    // Metres: across a cell, which is one long; the thickness of a surface with its noise; and room for a car under anything fixed.
    private const double Width = 0.5, Skin = 0.03, Headroom = 2;

    // Metres that an underside may step from one cell to the next. Foliage steps further.
    private const double Even = 0.08;

    /// <summary>The lowest firm underside in each cell of a row, as station, offset and height above the route.</summary>
    public static IEnumerable<Vec3> Soffits(Standing standing, int tile, int row)
    {
        var cells = standing.Between(row, row + 1, point => point.Above > 0.8).GroupBy(point => (int)Math.Floor(point.Offset / Width));

        // A cell with something lower in it holds a vehicle or a pier.
        foreach (var cell in cells.Where(cell => cell.Count(point => point.Above < Headroom) < 3))
        {
            float[] heights = [.. cell.Select(point => point.Height)];
            Array.Sort(heights);
            if (Enumerable.Range(0, Math.Clamp(heights.Length - 2, 0, 3)).Where(i => heights[i + 2] - heights[i] < Skin)
                .Select(i => cell.Where(point => Math.Abs(point.Height - heights[i + 1]) < Skin).OrderBy(point => point.Height).ToList())
                .FirstOrDefault() is { } lowest && lowest[0].Above >= Headroom)
            {
                yield return Moments.Of(lowest.Select(point => point.Place)).Mean + new Vec3(TileGrid.Origin(tile), 0, 0);
            }
        }
    }

    public static IEnumerable<Overpass> Find(Carriageway road, IEnumerable<Vec3> soffits, List<List<Strip>> lanes)
    {
        var above = soffits.Where(cell => road.Stations.Contains(cell.X) && road.Beyond(cell.X, cell.Y) < 0).ToLookup(cell => (int)cell.X);
        var firm = above.SelectMany(row => row.Where(cell => row.Count(other => IsBeside(cell, other)) >= 3)).ToLookup(cell => (int)cell.X);
        foreach (var rows in Interval.Merge(firm.Select(row => new Interval(row.Key, row.Key + 1)), gap: 3))
        {
            var cells = Enumerable.Range((int)rows.Start, (int)rows.Length).SelectMany(row => firm[row]).ToList();
            var covered = cells.DistinctBy(cell => Math.Floor(cell.Y / Width)).Count() * Width / road.WidthAt(rows.Middle);
            var clearances = lanes.Select((strips, lane) => Least(road, cells, strips, lane)).OfType<Clearance>().ToList();
            if (covered >= 0.7 && clearances.Count > 0)
            {
                var span = new Interval(cells.Min(cell => cell.X), cells.Max(cell => cell.X)).Widened(0.25).Intersect(road.Stations);
                var points = Polyline.Of(span, station => road.Axis.Axis.Alignment.PointAt(road.Axis.StationAt(station)));
                yield return new("", road.Axis.StationsAt(span), points, clearances, Source.Measured, Confidence.Of(covered));
            }
        }
    }

    private static bool IsBeside(Vec3 cell, Vec3 other) =>
        Math.Abs(cell.Y - other.Y) is var apart
        && apart < 2.5 * Width
        && Math.Abs(cell.Z - other.Z) < Even * Math.Max(apart / Width, 1) / 2;

    private static Clearance? Least(Carriageway road, List<Vec3> cells, List<Strip> strips, int lane)
    {
        var offsets = strips.Where(strip => strip.Station >= cells[0].X - 1 && strip.Station <= cells[^1].X)
            .ToDictionary(strip => strip.Station, strip => strip.Offsets);
        var clearances =
            from cell in cells
            where offsets.TryGetValue((int)cell.X, out var strip) && strip.Contains(cell.Y)
            let surface = road.Paved.PointAt(cell.X, cell.Y)
            let soffit = surface with { Z = cell.Z + road.Route.HeightAt(cell.X) }
            select new Clearance(lane, road.Locate(soffit, cell.X), soffit, Math.Round(soffit.Z - surface.Z, 3));
        return clearances.MinBy(clearance => clearance.Height);
    }
}

using InfraTwin.Extraction.Corridor;
using InfraTwin.Scans.Tiles;
using InfraTwin.Simulation;

namespace InfraTwin.Tests.Scans;

public class TileTests
{
    private static readonly Route Bend = Route.Through([
        .. new Interval(0, 2).Steps(0.01).Select(a => new Vec3(5e5 + 90 * Math.Cos(a), 5e6 + 90 * Math.Sin(a), 200 + 4 * a)),
    ]);

    [Fact]
    public void A_point_lies_in_its_own_tile_and_in_the_overlap_of_the_next_to_the_millimetre()
    {
        var noise = new Noise(3);
        var stations = Enumerable.Range(0, 20_000).Select(_ => noise.Between(0, Bend.Length)).ToList();
        var points = stations.Select(
                (s, i) =>
                    new ScanPoint(Bend.PlanAt(s, noise.Between(-31, 31)).WithZ(Bend.HeightAt(s) + noise.Between(-31, 31)), (ushort)i, 0))
            .ToList();
        var (bytes, runs) = Corridors.Tile(Bend, points);

        Assert.Equal(Enumerable.Range(0, TileGrid.Count(Bend)), runs.Select(run => run.Tile));
        foreach (var run in runs)
        {
            using var tile = new TilePoints([(() => new MemoryStream(bytes), run)]);
            var stored = tile.SelectMany(block => block).ToList();
            Assert.Equal(stations.Count(TileGrid.Core(run.Tile).Widened(TileGrid.Overlap).Contains), stored.Count, tolerance: 1.0);
            Assert.All(stored, point =>
            {
                var station = TileGrid.Origin(run.Tile) + point.Along / 1000.0;
                var restored = Bend.PlanAt(station, point.Offset / 1000.0).WithZ(Bend.HeightAt(station) + point.Height / 1000.0);
                Assert.InRange((restored - points[point.Intensity].Position).Length, 0, 0.0011);
            });
        }
    }

    [Theory]
    [InlineData(2000, 0.15)]
    [InlineData(160, 6.8)]
    [InlineData(25, 4)]
    public void Points_are_placed_together_exactly_as_each_is_alone(double radius, double angle)
    {
        var noise = new Noise(5);
        var route = Route.Through([
            .. new Interval(0, angle).Steps(2 / radius)
                .Select(a => new Vec3(5e5 + radius * Math.Cos(a), 5e6 + radius * Math.Sin(a), 200 + a)),
        ]);
        var (places, index) = (new RoutePlaces(route, TileGrid.Reach, 20_004), new RouteIndex(route, TileGrid.Reach));
        foreach (var count in new[] { 0, 3, 20_001, 6 })
        {
            var points = Enumerable.Range(0, count)
                .Select(_ => route.PlanAt(noise.Between(-9, route.Length + 9), noise.Between(-45, 45))).ToArray();
            var found = new List<(int Point, double, double, double)>();
            for (var (pass, hasMore) = (0, true); hasMore; pass++)
            {
                hasMore = places.Find([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)], new(1, 1), pass);
                found.AddRange(Enumerable.Range(0, (count + 3) / 4 * 4).Where(i => !double.IsNaN(places.Stations[i]))
                    .Select(i => (i, places.Stations[i], places.Offsets[i], places.Levels[i])));
            }

            Assert.Equal(
                from point in points.Index()
                from near in index.Passes(point.Item)
                let place = route.Locate(point.Item, near)
                select (point.Index, place.Station, place.Offset, route.HeightAt(place.Station)),
                found.OrderBy(place => place.Point));
        }
    }

    [Theory]
    [InlineData(1000, 100, 0)]
    [InlineData(1000, 100, 500)]
    [InlineData(100, 50, 0)]
    [InlineData(500, 20, 0)]
    public void The_cells_of_many_points_are_those_of_each(int rowLength, int columnWidth, int lead)
    {
        var grid = new CellGrid(rowLength, columnWidth, lead);
        var points = Enumerable.Range(0, (1 << 16) + 5).Select(i => new TilePoint((ushort)i, (short)(7 * i), (short)-i, 9)).ToArray();
        Assert.Equal(Array.ConvertAll(points, grid.CellOf), grid.CellsOf(points, new int[points.Length]).ToArray());
    }

    [Fact]
    public void Points_outside_the_corridor_are_stored_nowhere()
    {
        Vec3[] outside =
        [
            Bend.PlanAt(50, -33).WithZ(200),
            Bend.PlanAt(50, 0).WithZ(260),
            Bend.PlanAt(-6, 0).WithZ(200),
            new(1e15, -1e15, 0),
        ];
        Assert.Empty(Corridors.Tile(Bend, outside.Select(point => new ScanPoint(point, 0, 0))).Runs);
    }

    [Fact]
    public void A_tile_too_large_to_keep_is_read_again_in_blocks()
    {
        var (bytes, runs) = Corridors.Tile(
            Bend,
            Enumerable.Range(0, 250).Select(i => new ScanPoint(Bend.PlanAt(20, 1).WithZ(200), (ushort)i, 0)));
        using var tile = new TilePoints(
            [(() => new MemoryStream(bytes), runs[0]), (() => new MemoryStream(bytes), runs[0])],
            blockPoints: 64);
        for (var pass = 0; pass < 2; pass++)
        {
            Assert.Equal(
                [.. Enumerable.Range(0, 250), .. Enumerable.Range(0, 250)],
                tile.SelectMany(block => block).Select(point => (int)point.Intensity));
        }

        Assert.Equal(64, tile.Max(block => block.Count));
    }
}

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

using InfraTwin.Assets;
using InfraTwin.Extraction;
using InfraTwin.Extraction.Resurvey;
using InfraTwin.Scans;
using InfraTwin.Scans.Tiles;
using InfraTwin.Scans.Trajectories;
using InfraTwin.Simulation;

namespace InfraTwin.Tests.Support;

/// <summary>The pipeline without any silo.</summary>
internal static class Corridors
{
    public static (AssetModel Model, Dictionary<int, PlanImage> Images) Extract(
        Route route,
        IEnumerable<ScanPoint> points,
        AssetKind kind = AssetKind.Road) => Extract(route, Tile(route, points), kind);

    /// <summary>With what a later survey needs of it.</summary>
    public static (AssetModel Model, Witness Witness) Survey(MobileSurvey drive, AssetKind kind)
    {
        var route = new Trajectory("path", [.. drive.Fixes]).ToRoute(new(1, 1, 1), []);
        var (bytes, runs) = Tile(route, drive.Points());
        return (
            Extract(route, (bytes, runs), kind).Model,
            new(route, tile =>
                runs.FindAll(run => run.Tile == tile) is [var run] ? new TilePoints([(() => new MemoryStream(bytes), run)]) : null));
    }

    private static (AssetModel Model, Dictionary<int, PlanImage> Images) Extract(Route route, (byte[], List<TileRun>) tiled, AssetKind kind)
    {
        var (bytes, runs) = tiled;
        var method = ICorridorMethod.For(kind);
        var tiles = runs.ConvertAll(run =>
        {
            using var tile = new TilePoints([(() => new MemoryStream(bytes), run)]);
            return (run.Tile, Found: method.Examine(run.Tile, tile));
        });
        var model = method.Assemble(route, MobileSurvey.Crs, tiles.Select(tile => tile.Found.Findings));
        return (Identities.Assign(model, null), tiles.ToDictionary(tile => tile.Tile, tile => tile.Found.Image));
    }

    public static (byte[] Bytes, List<TileRun> Runs) Tile(Route route, IEnumerable<ScanPoint> points)
    {
        using var tiler = new Tiler(route, new(1, 1, 1));
        var batch = new PointBatch();
        foreach (var chunk in points.Chunk(PointBatch.Capacity))
        {
            batch.Count = chunk.Length;
            for (var i = 0; i < chunk.Length; i++)
            {
                ((batch.X[i], batch.Y[i], batch.Z[i]), batch.Intensity[i]) = (chunk[i].Position, chunk[i].Intensity);
            }

            tiler.Add(batch);
        }

        var stream = new MemoryStream();
        var runs = tiler.WriteTo(stream);
        return (stream.ToArray(), runs);
    }
}

using InfraTwin.Assets;
using InfraTwin.Extraction;
using InfraTwin.Scans;
using InfraTwin.Scans.Tiles;
using InfraTwin.Simulation;

namespace InfraTwin.Tests.Support;

/// <summary>The pipeline without any silo.</summary>
internal static class Corridors
{
    public static (AssetModel Model, Dictionary<int, PlanImage> Images) Extract(
        Route route,
        IEnumerable<ScanPoint> points,
        AssetKind kind = AssetKind.Road)
    {
        var (bytes, runs) = Tile(route, points);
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

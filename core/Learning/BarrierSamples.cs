using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Corridor.Objects;
using InfraTwin.Extraction.Road.Roadside;
using InfraTwin.Scans;
using InfraTwin.Scans.Las;
using InfraTwin.Scans.Tiles;
using Microsoft.ML.Data;

namespace InfraTwin.Learning;

internal sealed class Sample
{
    public bool Label { get; init; }

    [VectorType(BarrierClassifier.FeatureCount)]
    public float[] Features { get; init; } = [];

    [NoColumn]
    public int Tile { get; init; }
}

/// <summary>Classified scans as samples, through the same tiles and features that an ingestion has.</summary>
internal static class BarrierSamples
{
    private const int Most = 600_000, PointsAPart = 1 << 21;

    /// <param name="delivery">LAS or LAZ.</param>
    /// <param name="barrier">The class that barriers have in it.</param>
    /// <param name="cancellation">Stops it.</param>
    public static List<Sample> Of(Delivery delivery, int barrier, CancellationToken cancellation)
    {
        if (delivery.Scans.FirstOrDefault(scan => scan.Header.PointFormat is null) is { } other)
        {
            throw new InputException(other.File.Name, "only LAS and LAZ hold classes", "Export the classified scan as one of them");
        }

        var folder = Directory.CreateTempSubdirectory("infratwin-");
        try
        {
            var tiles = Tiled(delivery, barrier, folder.FullName, cancellation)
                .GroupBy(run => run.Run.Tile)
                .OrderBy(runs => runs.Key)
                .ToList();
            return
            [
                .. tiles.SelectAhead(runs => InTile(runs.Key, [.. runs], Most / tiles.Count + 1, cancellation)).SelectMany(tile => tile),
            ];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>No feature needs a point's intensity, so its label travels in that place.</summary>
    private static IEnumerable<(Func<Stream> Open, TileRun Run)> Tiled(
        Delivery delivery,
        int barrier,
        string folder,
        CancellationToken stop)
    {
        var route = delivery.FindRoute(stop);
        var parts = delivery.Scans.SelectMany(scan => scan.Split(PointsAPart).Select(part => (Scan: scan, Part: part)));
        return parts.Index().SelectAhead(job =>
        {
            var (path, (scan, part)) = (Path.Combine(folder, $"{job.Index}"), job.Item);
            using var source = scan.Open();
            using var tiler = new Tiler(route, scan.Conversion.ToMetres());
            var convert = scan.Conversion.Prepare();
            foreach (var batch in source.Read(part))
            {
                stop.ThrowIfCancellationRequested();
                convert(batch);
                for (var (i, length) = (0, batch.Records.Count / Math.Max(1, batch.Count)); i < batch.Count; i++)
                {
                    batch.Intensity[i] =
                        LasLayout.ClassOf(batch.Records.AsSpan(i * length), scan.Header.PointFormat!.Value) == barrier ? 1 : 0;
                }

                tiler.Add(batch);
            }

            using var file = File.Create(path);
            return tiler.WriteTo(file).ConvertAll(run => (InputFile.At(path).Open, run));
        }).SelectMany(runs => runs);
    }

    private static List<Sample> InTile(int tile, List<(Func<Stream> Open, TileRun Run)> runs, int most, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var points = new TilePoints(runs);
        using var ground = new Ground(points);
        using var standing = new Standing(ground, points);
        var core = BarrierClassifier.Describe(standing)
            .Where(item => TileGrid.Core(tile).Contains(TileGrid.Origin(tile) + item.Point.Along))
            .ToList();
        return
        [
            .. core.Where((_, i) => i % (core.Count / most + 1) == 0)
                .Select(item => new Sample { Label = item.Point.Intensity > 0, Features = item.Features, Tile = tile }),
        ];
    }
}

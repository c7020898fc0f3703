using System.Runtime.CompilerServices;
using InfraTwin.Geometry;

namespace InfraTwin.Scans;

/// <summary>What reading every point of a scan shows, in the file's own units. Headers' bounds are too often wrong to repeat.</summary>
internal sealed record ScanSummary(ScanHeader Header, long Points, Box Bounds, double IntensitySum)
{
    /// <summary>Its parts are read on several threads.</summary>
    public static ScanSummary Of(InputFile file, string? columns, int threads, CancellationToken cancellation)
    {
        using var whole = Scan.Open(file, columns);
        var parts = whole.Split(Math.Clamp(whole.Header.Points / (8 * threads), 1 << 15, 1 << 22));
        var summaries = new ScanSummary[parts.Count];
        Parallel.ForAsync(0, parts.Count, new ParallelOptions { MaxDegreeOfParallelism = threads }, (i, _) =>
        {
            using var scan = Scan.Open(file, columns);
            summaries[i] = new(scan.Header, 0, Box.Empty, 0);
            foreach (var batch in scan.Read(parts[i]))
            {
                cancellation.ThrowIfCancellationRequested();
                summaries[i] = summaries[i].With(batch);
            }

            return default;
        }).GetAwaiter().GetResult();
        return summaries.Aggregate(new ScanSummary(whole.Header, 0, Box.Empty, 0), (sum, part) =>
        {
            sum.Header.Warnings.UnionWith(part.Header.Warnings);
            var bounds = new Box(Vec3.Min(sum.Bounds.Min, part.Bounds.Min), Vec3.Max(sum.Bounds.Max, part.Bounds.Max));
            return new(sum.Header, sum.Points + part.Points, bounds, sum.IntensitySum + part.IntensitySum);
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ScanSummary With(PointBatch batch)
    {
        var (bounds, intensity) = (Bounds, IntensitySum);
        for (var i = 0; i < batch.Count; i++)
        {
            bounds = bounds.Including(batch[i]);
            intensity += batch.Intensity[i];
        }

        return new(Header, Points + batch.Count, bounds, intensity);
    }
}

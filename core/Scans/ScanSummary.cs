using InfraTwin.Geometry;

namespace InfraTwin.Scans;

/// <summary>What reading every point of a scan shows, in the file's own units. Headers' bounds are too often wrong to repeat.</summary>
internal sealed record ScanSummary(ScanHeader Header, Box Bounds, long IntensitySum)
{
    public static ScanSummary Of(InputFile file, CancellationToken cancellation)
    {
        using var reader = IScanReader.Open(file);
        var (bounds, intensity) = (Box.Empty, 0L);
        foreach (var batch in reader.Read(0, reader.Header.Points))
        {
            cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < batch.Count; i++)
            {
                bounds = bounds.Including(batch[i]);
                intensity += batch.Intensity[i];
            }
        }

        return new(reader.Header, bounds, intensity);
    }
}

using InfraTwin.Geometry;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Meshes;

namespace InfraTwin.Scans;

/// <summary>A scan of a delivery: what it says of itself, a sample of its points, and how they are to be converted.</summary>
internal sealed record CheckedScan(InputFile File, string? Columns, ScanHeader Header, Conversion Conversion)
{
    private const int SampledRuns = 64, PointsARun = 16;

    /// <summary>From all through the scan, in its own coordinates.</summary>
    public Vec3[] Sample { get; private init; } = [];

    /// <summary>The sample's intensities or, if those are all alike, its colours' luma; empty if those are too.</summary>
    public (bool FromColour, float[] Values) Shades { get; private init; }

    /// <summary>The greatest luma in the sample, which shows the scale of the colours.</summary>
    public float BrightestColour { get; private init; }

    /// <summary>Whether it has a column of member ids.</summary>
    public bool HasMembers { get; private init; }

    public Interval? Times { get; private init; }

    private Companions Companions { get; init; } = Companions.None;

    public static CheckedScan Of(InputFile file, string? columns, Companions? companions = null, CoordinateUnit? unit = null)
    {
        using var scan = Scan.OpenSurface(file, columns, companions ??= Companions.None, unit);
        var (places, intensities, lumas, times) = (new List<Vec3>(), new List<float>(), new List<float>(), new List<double>());
        var hasMembers = false;
        foreach (var part in scan.Split(scan.Header.Points / SampledRuns + 1))
        {
            foreach (var batch in scan.Read(part, PointsARun).Where(batch => batch.Count > 0).Take(1))
            {
                places.AddRange(Enumerable.Range(0, batch.Count).Select(i => batch[i]));
                hasMembers |= batch.Member.Take(batch.Count).Any(id => id > 0);
                intensities.AddRange(batch.Intensity.Take(batch.Count));
                lumas.AddRange(batch.Colour.Take(batch.Count).Select(Brightness.Luma));
                times.AddRange(batch.Time.Take(batch.Count).Where(time => time != 0 && double.IsFinite(time)));
            }
        }

        static bool Vary(List<float> values) => values.Exists(value => value != values[0]);
        return new(file, columns, scan.Header, new(scan.Header.Crs))
        {
            Companions = companions,
            HasMembers = hasMembers,
            Sample = [.. places],
            Shades = Vary(intensities) ? (false, [.. intensities]) : (true, Vary(lumas) ? [.. lumas] : []),
            BrightestColour = MathF.Round(lumas.Append(0).Max(), 3),
            Times = times.Count > 0 && times.Min() < times.Max() ? new(times.Min(), times.Max()) : null,
        };
    }

    public Scan Open() => Scan.OpenSurface(File, Columns, Companions, Conversion.From.Unit, Conversion.Scale);

    public List<ScanPart> Split(long points)
    {
        using var scan = Open();
        return scan.Split(points);
    }

    /// <summary>The sample in the survey's system, in metres.</summary>
    public Vec3[] Places() => [.. Sample.Select(Conversion.PreparePlace()).Where(point => point.IsFinite)];

    /// <summary>Every point likewise.</summary>
    public IEnumerable<Vec3> AllPlaces(CancellationToken cancellation)
    {
        using var scan = Open();
        var place = Conversion.PreparePlace();
        foreach (var batch in scan.ReadAll())
        {
            cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < batch.Count; i++)
            {
                yield return place(batch[i]);
            }
        }
    }
}

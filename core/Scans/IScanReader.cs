using InfraTwin.Geometry;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Scans;

/// <summary>What a scan says of itself.</summary>
/// <param name="Format">For people, such as "LAS 1.4, point format 6".</param>
/// <param name="Points">About how many it holds: text does not say, and some may be marked invalid.</param>
/// <param name="Crs">Its coordinate system.</param>
internal sealed record ScanHeader(string Format, long Points, CoordinateSystem Crs)
{
    public Clock Clock { get; init; }

    /// <summary>Of a LAS or LAZ file.</summary>
    public int? PointFormat { get; init; }

    public bool IsLas => PointFormat is not null;

    /// <summary>Whether its format says metres where it names no system.</summary>
    public bool ImpliesMetres { get; init; }

    /// <summary>Where it says that its points lie, give or take their rounding.</summary>
    public Box? Bounds { get; init; }

    /// <summary>One line each, naming the file. Reading points may add to them.</summary>
    public HashSet<string> Warnings { get; init; } = [];

    /// <summary>How many points a PTS file announces, which only reading it all can check.</summary>
    public long Announced { get; init; }

    public IEnumerable<string> Shortfall(string name, long read) =>
        read < Announced ? [$"{name} announces {Announced:N0} points but holds {read:N0}. It may be truncated."] : [];

    /// <summary>The warnings, given points that lie within <paramref name="seen"/>.</summary>
    public IEnumerable<string> WarningsAfter(string name, Box seen) =>
        Bounds is { } stated && seen.Min.IsFinite && stated.Including(seen.Min).Including(seen.Max) != stated
            ? Warnings.Append($"{name} has points outside the bounds in its header; they are read all the same.")
            : Warnings;
}

/// <summary>What a scan's times count from.</summary>
internal enum Clock
{
    Unknown,
    GpsWeek,
    AdjustedStandard,
}

/// <summary>Some of a scan's points, in its reader's own terms: records, chunks or bytes, and what else it needs to start there.</summary>
internal sealed record ScanPart(long First, long Count, long[]? Cursor = null)
{
    public static IEnumerable<ScanPart> Evenly(long first, long count, long most)
    {
        var parts = (count + most - 1) / most;
        long Start(long part) => (long)((Int128)count * part / parts);
        for (var part = 0L; part < parts; part++)
        {
            yield return new(first + Start(part), Start(part + 1) - Start(part));
        }
    }
}

/// <summary>Streams a scan's points. Each part can be read on its own, so that workers can share a file.</summary>
internal interface IScanReader
{
    ScanHeader Header { get; }

    /// <summary>The whole scan in order, in parts of about that many points where the format allows.</summary>
    IEnumerable<ScanPart> Split(long points);

    /// <summary>The valid points of a part. One batch is filled again for each step.</summary>
    IEnumerable<PointBatch> Read(ScanPart part, int atATime);
}

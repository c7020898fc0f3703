using InfraTwin.Assets;
using InfraTwin.Exchange;
using InfraTwin.Extraction;
using InfraTwin.Extraction.Concrete;
using InfraTwin.Extraction.Truss;
using InfraTwin.Grains.Deliveries;
using InfraTwin.Scans;
using InfraTwin.Scans.Meshes;
using InfraTwin.Scans.Structures;

namespace InfraTwin.Grains.Surveys;

/// <summary>What to ingest. Without a date, that of the scans is taken, or else the day of the ingestion.</summary>
[GenerateSerializer, Immutable, Alias("survey-request")]
internal sealed record SurveyRequest(
    [property: Id(0)] string Asset,
    [property: Id(1)] AssetKind Kind,
    [property: Id(2)] Input[] Scans,
    [property: Id(3)] Input? Trajectory,
    [property: Id(4)] DateOnly? Date,
    [property: Id(5)] string? Crs = null,
    [property: Id(6)] string? Columns = null,
    [property: Id(7)] string? TrajectoryColumns = null,
    [property: Id(8)] Input? Classifier = null,
    [property: Id(9)] double? Gauge = null,
    [property: Id(10)] Input? Catalogue = null,
    [property: Id(11)] bool SourceIds = false)
{
    [Id(12)]
    public InspectionRequest? Inspection { get; init; }

    /// <inheritdoc cref="Models.Draft.Replaces"/>
    [Id(13)]
    public bool Replaces { get; init; }

    public DeliveryOptions Options() => new(Crs, Columns, TrajectoryColumns);

    /// <summary>Only a truss's points may come divided among its members.</summary>
    public StructureDelivery CheckStructure(IReadOnlyList<InputFile> files, CancellationToken cancellation) => Kind == AssetKind.Truss
        ? StructureDelivery.Check(files, Options(), SourceIds, cancellation)
        : new(Delivery.Check(files, null, Options() with { SeeksPaint = false }, cancellation), [], false);

    /// <summary>Each content once, in an order that names and folders do not affect, so that a survey can go on from moved files.</summary>
    public Input[] DistinctScans() =>
        [
            .. Scans
                .DistinctBy(scan => Companions.IsOne(scan.Name) ? scan.Name : scan.Hash)
                .OrderBy(scan => scan.Hash, StringComparer.Ordinal),
        ];

    /// <summary>What to call the scans if nothing is found in them.</summary>
    public string Blamed() =>
        Scans[0].Name + (DistinctScans().Length is > 1 and var all ? $" and {Wording.Count(all - 1, "other scan")}" : "");

    /// <summary>The same for the same asset, content and settings, and for nothing else.</summary>
    public string SurveyId()
    {
        var scans = string.Join(',', DistinctScans().Select(scan => scan.Hash));
        var version = Kind switch
        {
            AssetKind.Truss => $"{TrussMethod.Version} {Catalogue?.Hash} {SourceIds}",
            AssetKind.Bridge => Inspection?.Identity() ?? $"{BridgeMethod.Version}",
            _ => $"{ICorridorMethod.For(Kind).Version}",
        };
        var identity = $"{Asset}\n{Kind}\n{version}\n{Date:O}\n{Trajectory?.Hash}\n{scans}";
        return Hashes.OfText($"{identity}\n{Crs}\n{Columns}\n{TrajectoryColumns}\n{Classifier?.Hash}{Gauge}{(Replaces ? "!" : "")}");
    }
}

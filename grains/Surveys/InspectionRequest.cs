using InfraTwin.Extraction.Damage;
using InfraTwin.Extraction.Damage.Placing;
using InfraTwin.Geometry;
using InfraTwin.Grains.Storage;
using InfraTwin.Scans;

namespace InfraTwin.Grains.Surveys;

/// <summary>Makes a survey an inspection: its scans are held against the asset's model, and do not replace it.</summary>
/// <param name="Records">Of the latest revision when it was asked for.</param>
/// <param name="Model">The hash of what that revision's survey or import found. Against another model, the scans are another
/// survey.</param>
/// <param name="Scales">Whether the scans' scale is unknown.</param>
/// <param name="Pairs">Each is x, y and z in the scans as they are, and then in the model.</param>
/// <param name="LeastDepth">Metres.</param>
[GenerateSerializer, Immutable, Alias("inspection-request")]
internal sealed record InspectionRequest(
    [property: Id(0)] Blob Records,
    [property: Id(1)] string Model,
    [property: Id(2)] bool Scales,
    [property: Id(3)] double[][] Pairs,
    [property: Id(4)] double LeastDepth)
{
    [Id(5)]
    public string? Inspector { get; init; }

    [Id(6)]
    public string? Kind { get; init; }

    [Id(7)]
    public string? Note { get; init; }

    /// <summary>All that a survey's id depends on.</summary>
    public string Identity() =>
        $"{LossMethod.Version} {Model} {Scales} {string.Join(',', Pairs.SelectMany(pair => pair))} {LeastDepth}"
        + $"\n{Inspector}\n{Kind}\n{Note}";

    /// <summary>With the scans' side as a conversion gives it.</summary>
    public List<PointPair> PairsOf(Conversion conversion) =>
        [.. Pairs.Select(p => new PointPair(conversion.PreparePlace()(new Vec3(p[0], p[1], p[2])), new(p[3], p[4], p[5])))];
}

using InfraTwin.Assets;
using InfraTwin.Grains.Network;

namespace InfraTwin.Grains.Models;

/// <summary>The figures of a revision that lists and queries need. Lengths and the bounds in plan are metres.</summary>
[GenerateSerializer, Immutable, Alias("summary")]
internal sealed record Summary(
    [property: Id(0)] AssetKind Kind,
    [property: Id(1)] string? Crs,
    [property: Id(2)] double Length,
    [property: Id(3)] double[] Bounds,
    [property: Id(4)] int Lanes,
    [property: Id(5)] int Markings,
    [property: Id(6)] int Elements,
    [property: Id(7)] double PlanResidual,
    [property: Id(8)] int ReviewItems,
    [property: Id(9)] Stretch[] Stretches,
    [property: Id(10)] int Signs = 0,
    [property: Id(11)] double GuardrailLength = 0,
    [property: Id(12)] double? LeastClearance = null,
    [property: Id(13)] RailSummary? Rail = null,
    [property: Id(14)] TrussSummary? Truss = null,
    [property: Id(15)] BridgeSummary? Bridge = null,
    [property: Id(16)] DamageSummary? Damage = null)
{
    /// <summary>Null without a coordinate system.</summary>
    [Id(30)]
    public Place? Place { get; init; }

    [Id(31)]
    public Standing? Standing { get; init; }

    [Id(32)]
    public DefectDigest[]? Defects { get; init; }

    /// <summary>That its last survey found.</summary>
    [Id(33)]
    public int Changes { get; init; }

    /// <summary>The latest date of a corridor's surveys, if it has had several.</summary>
    [Id(34)]
    public DateOnly? Surveyed { get; init; }

    /// <summary>Of its <see cref="Changes"/>, such as "sign gone (2)", the commonest first.</summary>
    [Id(35)]
    public string[]? KindsOfChange { get; init; }
}

[GenerateSerializer, Immutable, Alias("damage-summary")]
internal sealed record DamageSummary([property: Id(0)] int Present, [property: Id(1)] int Open, [property: Id(2)] DateOnly Inspected);

[GenerateSerializer, Immutable, Alias("bridge-summary")]
internal sealed record BridgeSummary(
    [property: Id(0)] string? Type, [property: Id(1)] int Elements, [property: Id(2)] double[] Spans, [property: Id(3)] double? Clearance,
    [property: Id(4)] double? FitError, [property: Id(5)] string? ImportedSchema);

[GenerateSerializer, Immutable, Alias("truss-summary")]
internal sealed record TrussSummary([property: Id(0)] string Pattern, [property: Id(1)] int Members, [property: Id(2)] int Joints);

[GenerateSerializer, Immutable, Alias("rail-summary")]
internal sealed record RailSummary(
    [property: Id(0)] double Gauge, [property: Id(1)] int Tracks, [property: Id(2)] int Masts, [property: Id(3)] int Exceedances,
    [property: Id(4)] int? Intrusions);

/// <summary>Some hundreds of metres of a corridor, so that a query finds the place and not just the asset.</summary>
[GenerateSerializer, Immutable, Alias("stretch")]
internal sealed record Stretch(
    [property: Id(0)] double From,
    [property: Id(1)] double To,
    [property: Id(2)] double[] Bounds,
    [property: Id(3)] int Lanes,
    [property: Id(4)] int ReviewItems,
    [property: Id(5)] int Exceedances = 0);

using InfraTwin.Assets;
using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Inspections;
using InfraTwin.Grains.Models;

namespace InfraTwin.Grains.Network;

/// <summary>An asset's latest revision and its listing. With only the listing, its revision is 0.</summary>
[GenerateSerializer, Immutable, Alias("catalog-entry")]
internal sealed record CatalogEntry(
    [property: Id(0)] string Asset, [property: Id(1)] int Revision, [property: Id(2)] DateOnly Date, [property: Id(3)] Summary? Summary)
{
    [Id(4)]
    public Listing? Listing { get; init; }

    public CatalogEntry With(CatalogEntry next) => (next.Revision > Revision ? next : this) with
    {
        Listing = next.Listing?.Version > (Listing?.Version ?? 0) ? next.Listing : Listing,
    };
}

/// <summary>What lists and queries need of an asset's inventory record.</summary>
/// <param name="Version">Rises with each change of the record.</param>
/// <param name="Date">Of its last inspection, or else of its import.</param>
/// <param name="Standing">Its condition and due dates.</param>
/// <param name="Concerns">What the owner has flagged, such as "posted for load".</param>
[GenerateSerializer, Immutable, Alias("listing")]
internal sealed record Listing(
    [property: Id(0)] int Version,
    [property: Id(1)] DateOnly Date,
    [property: Id(2)] Standing Standing,
    [property: Id(3)] string[] Concerns)
{
    [Id(4)]
    public AssetKind Kind { get; init; }

    [Id(5)]
    public string? Title { get; init; }

    [Id(6)]
    public Place? Place { get; init; }

    [Id(7)]
    public double? Length { get; init; }

    [Id(8)]
    public double? Traffic { get; init; }
}

/// <summary>A <see cref="ConditionSummary"/>, and the inspections that are due, soonest first.</summary>
[GenerateSerializer, Immutable, Alias("standing")]
internal sealed record Standing(
    [property: Id(0)] Grade? Grade,
    [property: Id(1)] double? HealthIndex,
    [property: Id(2)] DateOnly? Inspected,
    [property: Id(3)] string Basis,
    [property: Id(4)] Deadline[] Deadlines)
{
    public static Standing Unknown { get; } = Of(ConditionSummary.Unknown, []);

    public static Standing Of(ConditionSummary condition, IEnumerable<Due> due) => new(
        condition.Grade,
        condition.HealthIndex is { } index ? Math.Round(index, 2) : null,
        condition.Inspected,
        condition.Basis,
        [.. due.OrderBy(each => each.Date).Select(each => new Deadline(each.Inspection, each.Date, each.Basis))]);

    /// <summary>With what only an earlier one knows.</summary>
    public Standing After(Standing earlier) => (Grade is null && earlier.Grade is not null ? earlier : this) with
    {
        Inspected = Inspected ?? earlier.Inspected,
        Deadlines = [.. Deadlines.UnionBy(earlier.Deadlines, each => each.Inspection).OrderBy(each => each.Date)],
    };
}

/// <inheritdoc cref="Due"/>
[GenerateSerializer, Immutable, Alias("deadline")]
internal sealed record Deadline([property: Id(0)] string Inspection, [property: Id(1)] DateOnly Date, [property: Id(2)] string Basis);

/// <summary>A defect as it stands, with its sizes in metres and square metres.</summary>
[GenerateSerializer, Immutable, Alias("defect-digest")]
internal sealed record DefectDigest(
    [property: Id(0)] DefectType Type,
    [property: Id(1)] DefectStatus Status,
    [property: Id(2)] double? Area,
    [property: Id(3)] double? Depth,
    [property: Id(4)] double? Width,
    [property: Id(5)] double? Length)
{
    public static DefectDigest[] Of(Damage damage) =>
    [
        .. from defect in damage.Defects
        where defect.Verdict != Verdict.Rejected && defect.History[^1].Status != DefectStatus.Merged
        let seen = defect.Latest()
        select new DefectDigest(
            defect.Type,
            defect.History[^1].Status,
            seen.Number(Measures.Area),
            seen.Number(Measures.Depth),
            seen.Number(Measures.Width),
            seen.Number(Measures.Length)),
    ];
}

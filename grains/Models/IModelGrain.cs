using InfraTwin.Assets;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Surveys;
using InfraTwin.Grains.Work;
using Orleans.Concurrency;

namespace InfraTwin.Grains.Models;

/// <summary>An asset's immutable revisions, and the files written from each. Keyed by the asset's name.</summary>
[Alias("model")]
internal interface IModelGrain : IGrainWithStringKey
{
    /// <summary>Adds the survey's revision, unless it has one already.</summary>
    [Alias("publish"), AlwaysInterleave]
    Task<Outcome<StoredRevision>> Publish(Draft draft);

    /// <summary>Adds a revision with other corrections. If they are as they were, gives the latest.</summary>
    [Alias("amend"), AlwaysInterleave]
    Task<Outcome<StoredRevision>> Amend(Amendment amendment);

    /// <summary>Stops publishing a survey. If it is too late for that, gives its revision.</summary>
    [Alias("withdraw"), AlwaysInterleave]
    Task<StoredRevision?> Withdraw(string survey);

    /// <summary>Takes over revisions whose blobs are stored. False if the asset has a different history already.</summary>
    [Alias("restore"), AlwaysInterleave]
    Task<bool> Restore(StoredRevision[] revisions);

    /// <summary>Oldest first; none if there is no such asset.</summary>
    [Alias("revisions"), AlwaysInterleave]
    Task<StoredRevision[]> Revisions();
}

/// <summary>A survey's model, and what else its revision needs.</summary>
[GenerateSerializer, Immutable, Alias("draft")]
internal sealed record Draft(
    [property: Id(0)] string Survey,
    [property: Id(1)] DateOnly Date,
    [property: Id(2)] Blob Model,
    [property: Id(3)] Blob? Route,
    [property: Id(4)] ExaminedTile[] Tiles,
    [property: Id(5)] TiledPart[] Parts,
    [property: Id(6)] string[] Scans,
    [property: Id(7)] long PointCount,
    [property: Id(8)] string[] Warnings)
{
    /// <summary>Whether it takes the place of a corridor's earlier surveys, rather than updating them.</summary>
    [Id(9)]
    public bool Replaces { get; init; }

    /// <inheritdoc cref="Manifest.Origin"/>
    [Id(10)]
    public double[]? Origin { get; init; }
}

/// <param name="Id">Unique to this request.</param>
/// <param name="Kind">Of the asset, if a design makes it.</param>
/// <param name="Corrections">Those to add, as the records store them.</param>
/// <param name="Withdrawn">The number of one to take back.</param>
[GenerateSerializer, Immutable, Alias("amendment")]
internal sealed record Amendment(
    [property: Id(0)] string Id, [property: Id(1)] AssetKind Kind, [property: Id(2)] string Corrections, [property: Id(3)] int? Withdrawn)
{
    /// <summary>The content of their attachments.</summary>
    [Id(4)]
    public Blob[]? Kept { get; init; }
}

/// <param name="Number">From 1.</param>
/// <param name="Survey">The id of the survey that it rests on, or of the import or the examinations that came last.</param>
/// <param name="Date">Of that survey, or of a later inspection's scan.</param>
/// <param name="Created">When it was stored.</param>
/// <param name="Summary">Its main figures.</param>
/// <param name="Records">A <see cref="Revision"/>.</param>
/// <param name="Files">What users download; the key ends in the file's name.</param>
/// <param name="Manifest">Lists the survey's other blobs with their hashes.</param>
/// <param name="Warnings">One line each.</param>
[GenerateSerializer, Immutable, Alias("stored-revision")]
internal sealed record StoredRevision(
    [property: Id(0)] int Number,
    [property: Id(1)] string Survey,
    [property: Id(2)] DateOnly Date,
    [property: Id(3)] DateTimeOffset Created,
    [property: Id(4)] Summary Summary,
    [property: Id(5)] Blob Records,
    [property: Id(6)] Blob[] Files,
    [property: Id(7)] Blob Manifest,
    [property: Id(8)] string[] Warnings)
{
    /// <summary>What made it, if no survey did.</summary>
    [Id(9)]
    public string? Change { get; init; }

    /// <summary>Whether one list of revisions is the beginning of the other.</summary>
    public static bool AreOneHistory(StoredRevision[] a, StoredRevision[] b) =>
        a.Zip(b).All(pair => pair.First.Records == pair.Second.Records);
}

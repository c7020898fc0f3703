using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Work;
using Orleans.Concurrency;

namespace InfraTwin.Grains.Models;

/// <summary>The side of an asset's Model grain that takes in examinations.</summary>
[Alias("model-inspections")]
internal interface IModelInspections : IGrainWithStringKey
{
    /// <summary>Adds their revision, unless it has one already. <see cref="IModelGrain.Withdraw"/> stops it as it does a survey.</summary>
    [Alias("record"), AlwaysInterleave]
    Task<Outcome<StoredRevision>> Record(Examined examined);
}

/// <param name="Id">It stands where a survey's id does, and names the job and the folder that the blobs lie in.</param>
/// <param name="Examinations">A list of them, whose sightings need no ids yet. Those that the asset has already are left out.</param>
[GenerateSerializer, Immutable, Alias("examined")]
internal sealed record Examined([property: Id(0)] string Id, [property: Id(1)] Blob Examinations)
{
    /// <summary>What else the asset keeps from now on, such as attachments and a scan's thinned parts.</summary>
    [Id(2)]
    public Blob[] Kept { get; init; } = [];

    [Id(3)]
    public string[] Warnings { get; init; } = [];

    /// <summary>The names of the scans, if it is one.</summary>
    [Id(4)]
    public string[] Scans { get; init; } = [];

    [Id(5)]
    public long PointCount { get; init; }
}

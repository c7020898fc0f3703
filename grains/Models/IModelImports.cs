using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Work;
using Orleans.Concurrency;

namespace InfraTwin.Grains.Models;

/// <summary>The side of an asset's Model grain that takes in IFC models.</summary>
[Alias("model-imports")]
internal interface IModelImports : IGrainWithStringKey
{
    /// <summary>Adds the model's revision. If the latest rests on the same import, gives that.</summary>
    [Alias("import"), AlwaysInterleave]
    Task<Outcome<StoredRevision>> Import(ModelImport import);
}

/// <param name="Job">Unique to this request.</param>
/// <param name="Id">A hash of the asset's name, the settings and the file's content. It stands where a survey's id does.</param>
/// <param name="Source">The file as it was delivered.</param>
/// <param name="Name">Of the file.</param>
/// <param name="Alignment">The name of the one that has to be the axis.</param>
/// <param name="Crs">The user's word, over the file's.</param>
[GenerateSerializer, Immutable, Alias("model-import")]
internal sealed record ModelImport(
    [property: Id(0)] string Job,
    [property: Id(1)] string Id,
    [property: Id(2)] Blob Source,
    [property: Id(3)] string Name,
    [property: Id(4)] string? Alignment,
    [property: Id(5)] string? Crs);

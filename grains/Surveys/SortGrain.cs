using InfraTwin.Extraction.Damage;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Grains.Deliveries;
using InfraTwin.Grains.Models;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Work;
using InfraTwin.Scans.Meshes;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace InfraTwin.Grains.Surveys;

/// <summary>Reads one part of an inspection's scans again, now that they are placed, and sorts its points by element.</summary>
[Alias("sort")]
internal interface ISortGrain : IStepGrain
{
    /// <summary>A run's tile is the index of its element, and its count is of bytes.</summary>
    [Alias("run"), AlwaysInterleave]
    Task<Outcome<TiledPart>> Run(SortJob job);
}

/// <summary>The part, and the records and the matrix of its <see cref="PlacedScan"/>.</summary>
[GenerateSerializer, Immutable, Alias("sort-job")]
internal sealed record SortJob([property: Id(0)] PartJob Part, [property: Id(1)] Blob Records, [property: Id(2)] double[] Matrix);

[GrainType("sort")]
internal sealed class SortGrain(
    [PersistentState("state")] IPersistentState<StepState<TiledPart>> state,
    IBlobStore blobs,
    WorkPool pool,
    IInputs inputs,
    ILogger<SortGrain> logger) : StepGrain<SortJob, TiledPart>(state, blobs, pool, logger), ISortGrain
{
    protected override TiledPart Work(SortJob job, CancellationToken cancellation)
    {
        // It learns its way around the model as it goes, so the parts on a silo share one.
        var sorter = Recent<Sorter>.Of(job.Records.Hash, () => new(Blobs.Subjects(job.Records)));
        var (clouds, (x, y, z)) = (sorter.NewClouds(), PartPlan.Parse(job.Part.Plan).Conversion.ToMetres());
        var toModel = Affine.FromNumbers(job.Matrix) * new Affine(new(x, 0, 0), new(0, y, 0), new(0, 0, z), default);
        var count = job.Part.Read(inputs, batch => sorter.Add(batch, toModel, clouds), cancellation);
        var (key, runs, all) = (BlobKeys.Scratch(Survey, $"points-{Index:D6}"), new List<PointRun>(), new MemoryStream());
        foreach (var (element, cloud) in clouds.Index().Where(each => each.Item.Count > 0))
        {
            var start = all.Position;
            cloud.WriteTo(all);
            runs.Add(new(element, key, start, (int)(all.Position - start)));
        }

        return new(Blobs.Write(key, all.WriteTo), [.. runs], 0, count);
    }
}

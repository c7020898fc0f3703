using InfraTwin.Assets;
using InfraTwin.Extraction;
using InfraTwin.Grains.Deliveries;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Work;
using InfraTwin.Scans.Tiles;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace InfraTwin.Grains.Surveys;

/// <summary>One stretch of a corridor, with its overlap: examines its points and keeps what was found.</summary>
[Alias("tile")]
internal interface ITileGrain : IStepGrain
{
    [Alias("run"), AlwaysInterleave]
    Task<Outcome<ExaminedTile>> Run(TileJob job);
}

[GenerateSerializer, Immutable, Alias("tile-job")]
internal sealed record TileJob([property: Id(0)] AssetKind Kind, [property: Id(1)] PointRun[] Points, [property: Id(2)] Input? Classifier);

[GenerateSerializer, Immutable, Alias("examined-tile")]
internal sealed record ExaminedTile([property: Id(0)] int Tile, [property: Id(1)] Blob Image, [property: Id(2)] Blob Findings) : IStepResult
{
    public Blob Last => Findings;
}

[GrainType("tile")]
internal sealed class TileGrain(
    [PersistentState("state")] IPersistentState<StepState<ExaminedTile>> state,
    IBlobStore blobs,
    WorkPool pool,
    IInputs inputs,
    ILogger<TileGrain> logger) : StepGrain<TileJob, ExaminedTile>(state, blobs, pool, logger), ITileGrain
{
    protected override ExaminedTile Work(TileJob job, CancellationToken cancellation)
    {
        using var points = Blobs.Points(job.Points);
        var (findings, image) = ICorridorMethod.For(job.Kind, job.Classifier is null ? null : inputs.Open(job.Classifier))
            .Examine(Index, points);
        return new(
            Index,
            Blobs.Write(BlobKeys.Image(Survey, Index), image.Write),
            Blobs.Write(BlobKeys.Findings(Survey, Index), stream => stream.Write(findings)));
    }
}

internal static class TileStore
{
    public static TilePoints Points(this IBlobStore blobs, IEnumerable<PointRun> runs) =>
        new([.. runs.Select(run => ((Func<Stream>)(() => blobs.OpenRead(run.Key)), new TileRun(run.Tile, run.Position, run.Count)))]);
}

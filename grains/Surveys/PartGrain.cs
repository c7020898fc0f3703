using InfraTwin.Grains.Deliveries;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Work;
using InfraTwin.Scans;
using InfraTwin.Scans.Tiles;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace InfraTwin.Grains.Surveys;

/// <summary>Sorts one range of one scan's points into tiles, so that even a single file is shared among cores and silos.</summary>
[Alias("part")]
internal interface IPartGrain : IStepGrain
{
    [Alias("run"), AlwaysInterleave]
    Task<Outcome<TiledPart>> Run(PartJob job);
}

/// <param name="Scan">The file.</param>
/// <param name="First">The index of the first point.</param>
/// <param name="Count">How many.</param>
/// <param name="PlanUnit">Metres in the scan's unit of x and y.</param>
/// <param name="HeightUnit">Metres in its unit of z.</param>
/// <param name="Route">The survey's.</param>
[GenerateSerializer, Immutable, Alias("part-job")]
internal sealed record PartJob(
    [property: Id(0)] Input Scan,
    [property: Id(1)] long First,
    [property: Id(2)] long Count,
    [property: Id(3)] double PlanUnit,
    [property: Id(4)] double HeightUnit,
    [property: Id(5)] Blob Route)
{
    /// <summary>About 20 MB of tiles: large against the cost of a job, small against a silo's memory.</summary>
    public const long MostPoints = 1 << 21;
}

/// <summary>Some of one tile's points: a byte position in a blob, and a count.</summary>
[GenerateSerializer, Immutable, Alias("point-run")]
internal sealed record PointRun(
    [property: Id(0)] int Tile,
    [property: Id(1)] string Key,
    [property: Id(2)] long Position,
    [property: Id(3)] int Count);

/// <summary>The blob of a part's points, each tile's run in it, and how many points lay outside the corridor.</summary>
[GenerateSerializer, Immutable, Alias("tiled-part")]
internal sealed record TiledPart([property: Id(0)] Blob Points, [property: Id(1)] PointRun[] Runs, [property: Id(2)] long Outside)
    : IStepResult
{
    public Blob Last => Points;
}

[GrainType("part")]
internal sealed class PartGrain(
    [PersistentState("state")] IPersistentState<StepState<TiledPart>> state,
    IBlobStore blobs,
    WorkPool pool,
    IInputs inputs,
    ILogger<PartGrain> logger) : StepGrain<PartJob, TiledPart>(state, blobs, pool, logger), IPartGrain
{
    protected override TiledPart Work(PartJob job, CancellationToken cancellation)
    {
        var key = BlobKeys.Points(Survey, Index);
        using var reader = IScanReader.Open(inputs.Open(job.Scan));
        using var tiler = new Tiler(Blobs.Read(job.Route, RouteFile.Read), new(job.PlanUnit, job.PlanUnit, job.HeightUnit));
        foreach (var batch in reader.Read(job.First, job.Count))
        {
            cancellation.ThrowIfCancellationRequested();
            tiler.Add(batch);
        }

        List<TileRun> runs = [];
        var points = Blobs.Write(key, stream => runs = tiler.WriteTo(stream));
        Telemetry.Points.Add(job.Count);
        return new(points, [.. runs.Select(run => new PointRun(run.Tile, key, run.Position, run.Count))], tiler.Outside);
    }
}

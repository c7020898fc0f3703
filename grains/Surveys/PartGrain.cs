using System.Text.Json;
using System.Text.Json.Serialization;
using InfraTwin.Assets;
using InfraTwin.Geometry;
using InfraTwin.Grains.Deliveries;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Work;
using InfraTwin.Scans;
using InfraTwin.Scans.Meshes;
using InfraTwin.Scans.Structures;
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
/// <param name="Columns">Their names, if it is plain text and the user gave them.</param>
/// <param name="Plan">The <see cref="PartPlan"/> as JSON.</param>
/// <param name="Route">The survey's; null for a structure, whose points are thinned instead.</param>
/// <param name="Companions">The materials and pictures of the survey's meshes.</param>
[GenerateSerializer, Immutable, Alias("part-job")]
internal sealed record PartJob(
    [property: Id(0)] Input Scan,
    [property: Id(6)] string? Columns,
    [property: Id(7)] string Plan,
    [property: Id(5)] Blob? Route,
    [property: Id(8)] Input[] Companions)
{
    /// <summary>About 20 MB of tiles: large against the cost of a job, small against a silo's memory.</summary>
    public const long MostPoints = 1 << 21;

    /// <summary>Hands over its points, converted but for their unit, and gives their number.</summary>
    public long Read(IInputs inputs, Action<PointBatch> add, CancellationToken cancellation)
    {
        var (part, conversion, _) = PartPlan.Parse(Plan);
        var (convert, companions, count) = (conversion.Prepare(), new Companions(Companions.Select(inputs.Open)), 0L);
        using var scan = Scans.Scan.OpenSurface(inputs.Open(Scan), Columns, companions, conversion.From.Unit, conversion.Scale);
        foreach (var batch in scan.Read(part))
        {
            cancellation.ThrowIfCancellationRequested();
            convert(batch);
            add(batch);
            count += batch.Count;
        }

        return count;
    }
}

/// <summary>Which of a scan's points a part holds, and how they become the survey's. A structure's count from an origin.</summary>
internal sealed record PartPlan(ScanPart Part, Conversion Conversion, Vec3 Origin = default)
{
    public static PartPlan Parse(string json) => JsonSerializer.Deserialize(json, PartPlanJson.Default.PartPlan)!;

    public string ToJson() => JsonSerializer.Serialize(this, PartPlanJson.Default.PartPlan);
}

[JsonSourceGenerationOptions(Converters = [typeof(Vec3Json)])]
[JsonSerializable(typeof(PartPlan))]
internal sealed partial class PartPlanJson : JsonSerializerContext;

/// <summary>Some of one tile's points: a byte position in a blob, and a count.</summary>
[GenerateSerializer, Immutable, Alias("point-run")]
internal sealed record PointRun(
    [property: Id(0)] int Tile,
    [property: Id(1)] string Key,
    [property: Id(2)] long Position,
    [property: Id(3)] int Count);

/// <summary>The blob of a part's points, each tile's run in it, how many points lay outside the corridor, and of how many.</summary>
[GenerateSerializer, Immutable, Alias("tiled-part")]
internal sealed record TiledPart(
    [property: Id(0)] Blob Points,
    [property: Id(1)] PointRun[] Runs,
    [property: Id(2)] long Outside,
    [property: Id(3)] long Count = 0) : IStepResult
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
        var ((_, conversion, origin), count) = (PartPlan.Parse(job.Plan), 0L);
        void Read(Action<PointBatch> add) => Telemetry.Points.Add(count = job.Read(inputs, add, cancellation));
        if (job.Route is null)
        {
            var cloud = new ThinCloud(origin);
            Read(batch => cloud.Add(batch, conversion.ToMetres()));
            return new(Blobs.Write(key, cloud.WriteTo), [], cloud.Outside, count);
        }

        using var tiler = new Tiler(Blobs.Read(job.Route, RouteFile.Read), conversion.ToMetres());
        Read(tiler.Add);
        List<TileRun> runs = [];
        var points = Blobs.Write(key, stream => runs = tiler.WriteTo(stream));
        return new(points, [.. runs.Select(run => new PointRun(run.Tile, key, run.Position, run.Count))], tiler.Outside, count);
    }
}

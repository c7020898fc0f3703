using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Surveys;
using InfraTwin.Scans;

namespace InfraTwin.Grains.Deliveries;

/// <summary>A file that arrives in chunks, in any order and over any number of connections. Keyed by the upload's id.</summary>
[Alias("upload")]
internal interface IUploadGrain : IGrainWithStringKey
{
    /// <summary>Begins the upload, or says how far it has come.</summary>
    [Alias("open")]
    Task<UploadState> Open(string name, long length);

    /// <summary>Null if it was never opened.</summary>
    [Alias("get")]
    Task<UploadState?> Get();

    /// <summary>Records a chunk whose blob has been stored.</summary>
    [Alias("received")]
    Task Received(int index, string hash);

    /// <summary>Keeps the upload from being pruned while the survey runs.</summary>
    [Alias("use")]
    Task Use(string survey);

    /// <summary>Removes the upload, unless it has been touched since the given time or a running survey reads it.</summary>
    [Alias("prune")]
    Task<bool> Prune(DateTimeOffset untouchedSince, bool dryRun);
}

[GenerateSerializer, Immutable, Alias("upload-state")]
internal sealed record UploadState
{
    [Id(0)]
    public string Name { get; init; } = "";

    [Id(1)]
    public long Length { get; init; }

    /// <summary>Each chunk's hash; null while it is missing.</summary>
    [Id(2)]
    public string?[] Chunks { get; init; } = [];

    [Id(3)]
    public DateTimeOffset Touched { get; init; }

    [Id(4)]
    public string[] Surveys { get; init; } = [];

    public int LengthOf(int chunk) => (int)Math.Min(InputFile.ChunkSize, Length - (long)chunk * InputFile.ChunkSize);
}

[GrainType("upload")]
internal sealed class UploadGrain([PersistentState("state")] IPersistentState<UploadState> state, IBlobStore blobs, TimeProvider time)
    : Grain, IUploadGrain
{
    public async Task<UploadState> Open(string name, long length)
    {
        var chunks = (length + InputFile.ChunkSize - 1) / InputFile.ChunkSize;
        await Touch(state.RecordExists ? state.State : new() { Name = name, Length = length, Chunks = new string?[chunks] });
        return state.State;
    }

    public Task<UploadState?> Get() => Task.FromResult(state.RecordExists ? state.State : null);

    public Task Received(int index, string hash) =>
        Touch(state.State with { Chunks = [.. state.State.Chunks.Select((known, i) => i == index ? hash : known)] });

    public Task Use(string survey) => Touch(state.State with { Surveys = [.. state.State.Surveys.Union([survey])] });

    public async Task<bool> Prune(DateTimeOffset untouchedSince, bool dryRun)
    {
        var surveys = await Task.WhenAll(state.State.Surveys.Select(survey => GrainFactory.GetGrain<ISurveyGrain>(survey).Watch(default)));
        if (state.State.Touched > untouchedSince || surveys.Any(survey => survey is { HasEnded: false }))
        {
            return false;
        }

        if (!dryRun)
        {
            // The record goes first, so that it never lists a chunk that is gone.
            await (state.RecordExists ? state.ClearStateAsync() : Task.CompletedTask);
            await blobs.DeleteFolderAsync(BlobKeys.UploadFolder(this.GetPrimaryKeyString()));
        }

        return true;
    }

    private Task Touch(UploadState next) => state.Store(next with { Touched = time.GetUtcNow() });
}

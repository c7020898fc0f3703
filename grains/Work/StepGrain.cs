using InfraTwin.Grains.Storage;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace InfraTwin.Grains.Work;

/// <summary>A grain that does one step of a survey, keyed by the step's index and the survey's id.</summary>
[Alias("step")]
internal interface IStepGrain : IGrainWithIntegerCompoundKey
{
    /// <summary>Returns once the step can write nothing more.</summary>
    [Alias("stop"), AlwaysInterleave]
    Task Stop();

    [Alias("forget"), AlwaysInterleave]
    Task Forget();
}

/// <summary>What a step of a survey leaves behind.</summary>
internal interface IStepResult
{
    /// <summary>The blob that the step writes last.</summary>
    Blob Last { get; }
}

[GenerateSerializer, Alias("step-state`1")]
internal sealed record StepState<TResult>
    where TResult : class
{
    [Id(0)]
    public TResult? Result { get; init; }
}

/// <summary>Does its step on the work pool, and remembers the result so that it is never done again.</summary>
internal abstract class StepGrain<TJob, TResult>(
    IPersistentState<StepState<TResult>> state,
    IBlobStore blobs,
    WorkPool pool,
    ILogger logger) : Grain
    where TResult : class, IStepResult
{
    private const string Only = "";

    private readonly Jobs<TResult> _jobs = new();

    protected IBlobStore Blobs { get; } = blobs;

    protected int Index => (int)this.GetPrimaryKeyLong(out _);

    protected string Survey => GrainIdKeyExtensions.TryGetIntegerKey(this.GetGrainId(), out _, out var survey) ? survey! : "";

    public Task<Outcome<TResult>> Run(TJob job) => _jobs.Poll(Only, async cancellation =>
    {
        // A survey that was being discarded when its silo died has lost its blobs but not yet all its state.
        if (state.State.Result is { } known && await Blobs.ExistsAsync(known.Last.Key))
        {
            return new(known, WasDone: true);
        }

        var (step, index, survey) = (this.GetGrainId().Type.ToString()!, Index, Survey);
        using var span = Telemetry.Source.StartActivity(step)?.SetTag("survey", survey).SetTag("index", index);
        var result = await pool.Run(() => Work(job, cancellation), cancellation);
        await state.Store(new() { Result = result });
        StepLog.Done(logger, step, index, survey);
        return new(result);
    });

    public async Task Forget()
    {
        await _jobs.Stop(Only);
        await state.ReadStateAsync();
        if (state.RecordExists)
        {
            await state.ClearStateAsync();
        }

        DeactivateOnIdle();
    }

    public Task Stop() => _jobs.Stop(Only);

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        _jobs.Drain(cancellationToken);

    /// <summary>Runs on the work pool, away from the grain.</summary>
    protected abstract TResult Work(TJob job, CancellationToken cancellation);
}

internal static partial class StepLog
{
    [LoggerMessage(LogLevel.Information, "Finished {Step} {Index} of survey {Survey}")]
    public static partial void Done(ILogger logger, string step, int index, string survey);
}

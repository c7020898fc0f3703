using System.Diagnostics;
using InfraTwin.Exchange;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Webhooks;
using InfraTwin.Grains.Work;
using Microsoft.Extensions.Logging;

namespace InfraTwin.Grains.Surveys;

[GenerateSerializer, Immutable, Alias("step-counts")]
internal sealed record StepCounts([property: Id(0)] int Parts, [property: Id(1)] int Tiles);

[GenerateSerializer, Alias("survey-state")]
internal sealed record SurveyState
{
    [Id(0)]
    public SurveyRequest? Request { get; init; }

    /// <summary>Null until the survey has ended.</summary>
    [Id(1)]
    public SurveyProgress? End { get; init; }

    /// <summary>The grains that may hold state of this survey.</summary>
    [Id(2)]
    public StepCounts Steps { get; init; } = new(0, 0);

    [Id(3)]
    public bool IsCancelled { get; init; }

    /// <summary>How often it has been taken up after its silo went away.</summary>
    [Id(4)]
    public int Resumptions { get; init; }

    /// <summary>The W3C trace of the request that started it, which a resumed run carries on.</summary>
    [Id(5)]
    public string? Trace { get; init; }
}

[GrainType("survey")]
internal sealed partial class SurveyGrain(
    [PersistentState("state")] IPersistentState<SurveyState> state, SurveyServices services, ILogger<SurveyGrain> logger)
    : Grain, ISurveyGrain, IRemindable, IDisposable
{
    // Ends a survey that brings down every silo that takes it up.
    private const int MostResumptions = 25;

    private readonly CancellationTokenSource _deactivating = new();

    // Requests and the run both change the state.
    private readonly SemaphoreSlim _turn = new(1);
    private CancellationTokenSource _stop = new();
    private SurveyRun? _run;
    private Task<SurveyProgress>? _running;

    private string Id => this.GetPrimaryKeyString();

    private bool IsRunning => _running is { IsCompleted: false };

    private bool IsUnfinished => state.State is { Request: not null, End: null };

    private SurveyProgress? Progress => _running is { IsCompletedSuccessfully: true } ? _running.Result
        : _run?.Progress ?? state.State.End ?? (state.State.Request is { } request ? new(request.Asset, Stage.Checking) : null);

    public async Task<SurveyProgress> Start(SurveyRequest request)
    {
        if (!IsRunning && state.State.End?.Stage != Stage.Done)
        {
            // The reminder comes first, so that a survey that is stored is never left without one.
            await (services.Options.IsService ? this.StartTicks(services.Options) : Task.CompletedTask);
            await Change(last => new() { Request = request, Steps = last.Steps, Trace = Activity.Current?.Id });
            Launch(resumed: false);
        }

        return Progress!;
    }

    public async Task<SurveyProgress?> Watch(TimeSpan wait)
    {
        Resume();
        await Task.WhenAny(_running ?? Task.CompletedTask, Task.Delay(wait, services.Time, _deactivating.Token));
        return Progress;
    }

    public async Task<SurveyProgress?> Cancel()
    {
        if (IsUnfinished)
        {
            await Change(last => last with { IsCancelled = true });
            await _stop.CancelAsync();
            Resume();
        }

        return Progress;
    }

    public async Task<bool> Prune(bool dryRun)
    {
        if (IsRunning || IsUnfinished && await this.GetReminders() is [_, ..])
        {
            return false;
        }

        if (dryRun || state.State.Request is null)
        {
            await (dryRun ? Task.CompletedTask : services.Blobs.DeleteFolderAsync(BlobKeys.Folder(Id)));
            return true;
        }

        return await new SurveyRun(Id, state.State.Request, services).Discard(state.State.Steps) is null;
    }

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        Resume();
        await (IsRunning || IsUnfinished ? Task.CompletedTask : this.StopTicks());
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => _deactivating.CancelAsync();

    public void Dispose()
    {
        _stop.Dispose();
        _turn.Dispose();
        _deactivating.Dispose();
    }

    private void Resume()
    {
        // While the state is being written, it may yet go back to what it was.
        if (services.Options.IsService && IsUnfinished && _turn.CurrentCount > 0 && !_deactivating.IsCancellationRequested)
        {
            Launch(resumed: true);
        }
    }

    private void Launch(bool resumed)
    {
        if (!IsRunning)
        {
            _stop.Dispose();
            _stop = CancellationTokenSource.CreateLinkedTokenSource(_deactivating.Token);
            _running = Run(state.State.Request!, resumed);
        }
    }

    private async Task<SurveyProgress> Run(SurveyRequest request, bool resumed)
    {
        using var span = Telemetry.Source.StartActivity("survey", ActivityKind.Internal, state.State.Trace)
            ?.SetTag("survey", Id).SetTag("asset", request.Asset);
        var (run, dispatcher, deactivating) = (_run = new(Id, request, services), services.Dispatcher, _deactivating.Token);
        LogStarted(Id, request.Asset, RuntimeIdentity, resumed);
        DelayDeactivation(TimeSpan.FromDays(365));
        try
        {
            var end = await End(run, resumed, deactivating);
            if (end.Revision is { } number)
            {
                var news = new RevisionCreated(Id, request.Asset, number, services.Time.GetUtcNow());
                await dispatcher.Retry(
                    "Queueing the webhooks",
                    () => WebhookGrain.Announce(GrainFactory, services.Options, news),
                    deactivating);
            }

            await dispatcher.Retry("Storing the outcome", () => Change(last => last with { End = end }), deactivating);
            Telemetry.Surveys.Add(1, new KeyValuePair<string, object?>("state", Wording.Word(end.Stage)));
            span?.SetStatus(end.Failure is null ? ActivityStatusCode.Ok : ActivityStatusCode.Error, end.Failure?.Message);
            LogEnded(Id, end.Stage, end.Failure?.Message ?? "");
            DelayDeactivation(TimeSpan.Zero);
            return end;
        }
        catch (Exception fault)
        {
            // Nothing has been stored, so a service takes the survey up again. A command has to tell its user.
            return services.Options.IsService ? run.Progress : run.Progress with { Stage = Stage.Failed, Failure = Failure.Of(fault) };
        }
    }

    private async Task<SurveyProgress> End(SurveyRun run, bool resumed, CancellationToken deactivating)
    {
        var stop = _stop.Token;
        Task Store(Func<SurveyState, SurveyState> next) => services.Dispatcher.Retry("Storing the survey", () => Change(next), stop);
        Failure? failure = null;
        try
        {
            if (resumed)
            {
                await Store(last => last with { Resumptions = last.Resumptions + 1 });
            }

            if (state.State.Resumptions > MostResumptions)
            {
                failure = new($"The survey lost its silo {MostResumptions} times. Check the silos' memory.", Blame.Unknown);
            }
            else if (!state.State.IsCancelled)
            {
                var revision = await run.Run(steps => Store(last => last with { Steps = steps }), stop);
                return run.Progress with { Stage = Stage.Done, Revision = revision.Number };
            }
        }
        catch (Exception fault) when (!deactivating.IsCancellationRequested)
        {
            failure = state.State.IsCancelled ? null : Failure.Of(fault);
        }

        // Unless the input is to blame or the survey is not wanted, the finished tiles stay for the next attempt.
        var published = failure is null or { Blame: Blame.Input }
            ? await services.Dispatcher.Retry("Removing the survey", () => run.Discard(state.State.Steps), deactivating)
            : null;
        return published is not null ? run.Progress with { Stage = Stage.Done, Revision = published.Number }
            : run.Progress with { Stage = failure is null ? Stage.Cancelled : Stage.Failed, Failure = failure };
    }

    private async Task Change(Func<SurveyState, SurveyState> next)
    {
        await _turn.WaitAsync();
        try
        {
            await state.Store(next(state.State));
        }
        finally
        {
            _turn.Release();
        }
    }

    [LoggerMessage(LogLevel.Information, "Survey {Survey} of {Asset} runs on {Silo}; resumed: {Resumed}")]
    private partial void LogStarted(string survey, string asset, string silo, bool resumed);

    [LoggerMessage(LogLevel.Information, "Survey {Survey} ended: {State} {Reason}")]
    private partial void LogEnded(string survey, Stage state, string? reason);
}

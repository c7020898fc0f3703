using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Work;

namespace InfraTwin.Grains.Surveys;

[GenerateSerializer, Alias("survey-state")]
internal sealed class SurveyState
{
    [Id(0)]
    public SurveyRequest? Request { get; set; }

    /// <summary>Null until the survey has ended.</summary>
    [Id(1)]
    public SurveyProgress? End { get; set; }
}

[GrainType("survey")]
internal sealed class SurveyGrain([PersistentState("state")] IPersistentState<SurveyState> state, SurveyServices services)
    : Grain, ISurveyGrain, IDisposable
{
    private readonly CancellationTokenSource _deactivating = new();
    private SurveyRun? _run;
    private Task<SurveyProgress>? _running;

    private SurveyProgress? Progress => _running is { IsCompletedSuccessfully: true } ? _running.Result : _run?.Progress ?? state.State.End;

    public Task<SurveyProgress> Start(SurveyRequest request)
    {
        if (Progress is null or { Stage: Stage.Failed })
        {
            _run = new(this.GetPrimaryKeyString(), request, services);
            _running = Run(_run, request);
        }

        return Task.FromResult(Progress!);
    }

    public async Task<SurveyProgress?> Watch(TimeSpan wait)
    {
        await Task.WhenAny(_running ?? Task.CompletedTask, Task.Delay(wait, services.Time));
        return Progress;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => _deactivating.CancelAsync();

    public void Dispose() => _deactivating.Dispose();

    private async Task<SurveyProgress> Run(SurveyRun run, SurveyRequest request)
    {
        DelayDeactivation(TimeSpan.FromDays(365));
        try
        {
            await state.Change(stored => (stored.Request, stored.End) = (request, null));
            var end = await End(run);
            await state.Change(stored => stored.End = end);
            return end;
        }
        catch (Exception fault)
        {
            return run.Progress with { Stage = Stage.Failed, Failure = Failure.Of(fault) };
        }
        finally
        {
            DelayDeactivation(TimeSpan.Zero);
        }
    }

    private async Task<SurveyProgress> End(SurveyRun run)
    {
        try
        {
            var revision = await run.Run(_deactivating.Token);
            return run.Progress with { Stage = Stage.Done, Revision = revision.Number };
        }
        catch (Exception fault) when (!_deactivating.IsCancellationRequested)
        {
            // Unless the input is to blame, the finished tiles stay for the next attempt.
            var failure = Failure.Of(fault);
            return failure.IsBadInput && await run.Discard() is { } revision
                ? run.Progress with { Stage = Stage.Done, Revision = revision.Number }
                : run.Progress with { Stage = Stage.Failed, Failure = failure };
        }
    }
}

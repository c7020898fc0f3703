using InfraTwin.Grains.Network;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Work;

namespace InfraTwin.Grains.Models;

[GenerateSerializer, Alias("model-state")]
internal sealed record ModelState
{
    [Id(0)]
    public StoredRevision[] Revisions { get; init; } = [];
}

[GrainType("model")]
internal sealed class ModelGrain(
    [PersistentState("state")] IPersistentState<ModelState> state,
    IBlobStore blobs,
    WorkPool pool,
    TimeProvider time) : Grain, IModelGrain, IModelImports, IModelInspections, IDisposable
{
    private readonly Jobs<StoredRevision> _jobs = new();

    // A revision's files carry its number and the ids of the one before, so revisions are made one at a time.
    private readonly SemaphoreSlim _turn = new(1);

    // Only what has been stored: state that is still being written may yet fail to be.
    private StoredRevision[] _revisions = [];

    private string Asset => this.GetPrimaryKeyString();

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _revisions = state.State.Revisions;
        return Task.CompletedTask;
    }

    public Task<StoredRevision[]> Revisions() => Task.FromResult(_revisions);

    public Task<Outcome<StoredRevision>> Publish(Draft draft) =>
        Revise(draft.Survey, async (reviser, stop) => Of(draft.Survey) ?? await reviser.After(draft, stop));

    public Task<Outcome<StoredRevision>> Amend(Amendment amendment) =>
        Revise(amendment.Id, async (reviser, stop) => await reviser.After(amendment, stop) ?? _revisions[^1]);

    public Task<Outcome<StoredRevision>> Import(ModelImport import) =>
        Revise(import.Job, async (reviser, stop) => await reviser.After(import, stop) ?? _revisions[^1]);

    public Task<Outcome<StoredRevision>> Record(Examined examined) =>
        Revise(examined.Id, async (reviser, stop) => Of(examined.Id) ?? await reviser.After(examined, stop));

    public async Task<StoredRevision?> Withdraw(string survey)
    {
        await _jobs.Stop(survey);
        return await InTurn(async () =>
        {
            if (Of(survey) is not null)
            {
                await Announce();
            }

            return Of(survey);
        });
    }

    public Task<bool> Restore(StoredRevision[] revisions) => InTurn(async () =>
    {
        if (!StoredRevision.AreOneHistory(_revisions, revisions))
        {
            return false;
        }

        if (revisions.Length > _revisions.Length)
        {
            await state.Store(new() { Revisions = revisions });
            _revisions = revisions;
        }

        await Announce();
        return true;
    });

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        _jobs.Drain(cancellationToken);

    public void Dispose() => _turn.Dispose();

    private StoredRevision? Of(string survey) => Array.Find(_revisions, revision => revision.Survey == survey);

    private Task Announce()
    {
        var last = _revisions[^1];
        return Catalog.ShardOf(GrainFactory, Asset).Put([new(Asset, last.Number, last.Summary.Surveyed ?? last.Date, last.Summary)]);
    }

    /// <summary>Starts from what is stored, because a write that seemed to fail may have gone through.</summary>
    private async Task<T> InTurn<T>(Func<Task<T>> work)
    {
        await _turn.WaitAsync();
        try
        {
            await state.ReadStateAsync();
            _revisions = state.State.Revisions;
            return await work();
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>Adds the revision that a job gives, unless it is one of those that are there.</summary>
    private Task<Outcome<StoredRevision>> Revise(string job, Func<Reviser, CancellationToken, Task<StoredRevision>> next) =>
        _jobs.Poll(job, cancellation => InTurn<Outcome<StoredRevision>>(async () =>
        {
            var revision = await next(new(Asset, _revisions.LastOrDefault(), blobs, pool, time), cancellation);
            if (revision.Number > _revisions.Length)
            {
                cancellation.ThrowIfCancellationRequested();
                await state.Store(new() { Revisions = [.. _revisions, revision] });
                _revisions = state.State.Revisions;
            }

            await Announce();
            return new(revision);
        }));
}

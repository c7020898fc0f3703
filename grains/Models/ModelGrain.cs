using InfraTwin.Assets;
using InfraTwin.Exchange;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Work;
using InfraTwin.Scans.Tiles;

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
    TimeProvider time) : Grain, IModelGrain, IDisposable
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

    public Task<Outcome<StoredRevision>> Publish(Draft draft) => _jobs.Poll(draft.Survey, cancellation => InTurn<Outcome<StoredRevision>>(
                async () =>
                {
                    if (Of(draft.Survey) is not { } revision)
                    {
                        revision = await Write(draft, _revisions.LastOrDefault(), cancellation);
                        cancellation.ThrowIfCancellationRequested();
                        await state.Store(new() { Revisions = [.. _revisions, revision] });
                        _revisions = state.State.Revisions;
                    }

                    await Announce();
                    return new(revision);
                }));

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

    private Task Announce() =>
        Catalog.ShardOf(GrainFactory, Asset).Put([new(Asset, _revisions[^1].Number, _revisions[^1].Date, _revisions[^1].Summary)]);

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

    private static IEnumerable<string> Doubts(StoredRevision last, DateOnly date, Summary summary)
    {
        if (!Summaries.Overlap(last.Summary.Bounds, summary.Bounds))
        {
            yield return $"This survey lies nowhere near revision {last.Number}. If it is of another asset, give it its own name.";
        }

        if (date < last.Date)
        {
            yield return $"This survey is older than revision {last.Number} of {last.Date:O}, but lists and queries now show it as the latest.";
        }
    }

    private async Task<StoredRevision> Write(Draft draft, StoredRevision? last, CancellationToken cancellation)
    {
        var asset = Asset;
        var (revision, summary, route) = await pool.Run(
            () =>
            {
                var model = Identities.Assign(
                    blobs.Read(draft.Model, RevisionFile.ReadModel),
                    last is null ? null : blobs.Read(last.Records, RevisionFile.ReadRevision).Model);
                var summary = Summaries.Of(model);
                string[] warnings = [.. draft.Warnings, .. last is null ? [] : Doubts(last, draft.Date, summary)];
                return (
                    new Revision(asset, (last?.Number ?? 0) + 1, draft.Date, model, draft.Scans, draft.PointCount, warnings),
                    summary,
                    blobs.Read(draft.Route, RouteFile.Read));
            },
            cancellation);

        var images = draft.Tiles.ToDictionary(tile => tile.Tile, tile => tile.Image);
        (string Name, Action<Stream> Write)[] files =
        [
            .. RevisionFiles.Of(revision, route, tile =>
                images.TryGetValue(tile, out var image) ? blobs.Read(image, PlanImage.Read) : null),
            (RevisionFile.Name, stream => RevisionFile.Write(stream, revision)),
            ("manifest.json", new Manifest(draft.Route, draft.Model, draft.Parts, draft.Tiles).Write),
        ];
        var stored = await Task.WhenAll(files.Select(file =>
            pool.Run(() => blobs.Write(BlobKeys.RevisionFile(draft.Survey, revision.Number, file.Name), file.Write), cancellation)));
        return new(
            revision.Number,
            draft.Survey,
            draft.Date,
            time.GetUtcNow(),
            summary,
            stored[^2],
            stored[..^2],
            stored[^1],
            [.. revision.Warnings]);
    }
}

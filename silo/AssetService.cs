using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Grains.Models;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Surveys;

namespace InfraTwin.Silo;

/// <summary>Asks the grains, and answers in the public types.</summary>
internal sealed class AssetService(IGrainFactory grains, IBlobStore blobs)
{
    public async Task<Survey> Start(SurveyRequest request)
    {
        var id = request.SurveyId();
        return Describe(id, await grains.GetGrain<ISurveyGrain>(id).Start(request));
    }

    public async Task<Survey> Watch(string id, TimeSpan wait) =>
        Describe(id, await grains.GetGrain<ISurveyGrain>(id).Watch(wait) ?? throw new TwinException(404, $"There is no survey {id}."));

    public async Task<IEnumerable<Asset>> Assets() =>
        (await Catalog.List(grains)).Select(entry => new Asset(entry.Asset, entry.Revision, entry.Date, Describe(entry.Summary)));

    public async Task<IReadOnlyList<AssetRevision>> Revisions(string asset) => Array.ConvertAll(await Stored(asset), Describe);

    public async Task<Stream> OpenFile(string asset, int number, string name)
    {
        var revisions = await Stored(asset);
        var revision = Array.Find(revisions, revision => revision.Number == number)
            ?? throw new TwinException(404, $"{asset} has no revision {number}; its latest is {revisions[^1].Number}.");
        var file = Array.Find(revision.Files, file => Path.GetFileName(file.Key) == name)
            ?? throw new TwinException(404, $"A revision has no file {name}.");
        return blobs.OpenRead(file.Key);
    }

    private static Survey Describe(string id, SurveyProgress progress) =>
        new(
            id,
            progress.Asset,
            progress.Stage switch
            {
                Stage.Done => Client.SurveyState.Done,
                Stage.Failed => Client.SurveyState.Failed,
                _ => Client.SurveyState.Running,
            },
            Wording.Word(progress.Stage),
            progress.Done,
            progress.Total,
            progress.ReusedTiles,
            progress.Revision,
            progress.Failure?.Message,
            progress.Failure?.IsBadInput ?? false);

    private static AssetSummary Describe(Summary summary) => new(
        Wording.Word(summary.Kind), summary.Crs, Math.Round(summary.Length, 3), summary.Bounds, summary.Lanes, summary.Markings,
        summary.Elements, Math.Round(summary.PlanResidual, 4), summary.ReviewItems);

    private static AssetRevision Describe(StoredRevision revision) => new(
        revision.Number, revision.Date, revision.Created, revision.Survey, Describe(revision.Summary),
        Array.ConvertAll(revision.Files, file => new RevisionFile(Path.GetFileName(file.Key), file.Length, file.Hash)), revision.Warnings);

    private async Task<StoredRevision[]> Stored(string asset) =>
        await grains.GetGrain<IModelGrain>(Names.Asset(asset)).Revisions() is [_, ..] revisions
            ? revisions
            : throw new TwinException(404, $"There is no asset named {asset}. `infratwin assets` lists them.");
}

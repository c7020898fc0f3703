using InfraTwin.Assets;

namespace InfraTwin.Cli;

internal static class TwinRecords
{
    /// <summary>Of an asset that has a model, so there is at least one.</summary>
    public static async Task<IReadOnlyList<Client.AssetRevision>> GetModelRevisionsAsync(
        this Client.ITwin twin, string asset, CancellationToken cancellation) =>
        await twin.GetRevisionsAsync(asset, cancellation) is [_, ..] revisions
            ? revisions
            : throw Silo.Services.AssetService.Unmodelled(asset);

    public static async Task<Revision> GetRecordsAsync(this Client.ITwin twin, string asset, int revision, CancellationToken cancellation)
    {
        using var records = new MemoryStream();
        await twin.DownloadAsync(asset, revision, RevisionFile.Name, records, cancellation);
        records.Position = 0;
        return RevisionFile.ReadRevision(records);
    }
}

using InfraTwin.Assets;

namespace InfraTwin.Cli;

internal static class TwinRecords
{
    public static async Task<Revision> GetRecordsAsync(this Client.ITwin twin, string asset, int revision, CancellationToken cancellation)
    {
        using var records = new MemoryStream();
        await twin.DownloadAsync(asset, revision, RevisionFile.Name, records, cancellation);
        records.Position = 0;
        return RevisionFile.ReadRevision(records);
    }
}

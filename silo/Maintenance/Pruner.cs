using InfraTwin.Client;
using InfraTwin.Grains;
using InfraTwin.Grains.Deliveries;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Surveys;
using InfraTwin.Silo.Services;

namespace InfraTwin.Silo.Maintenance;

/// <summary>Removes what no revision needs: uploads, and what failed or abandoned surveys left. It never touches a revision.</summary>
internal sealed class Pruner(IGrainFactory grains, AssetService assets, IBlobStore blobs, AuditTrail audit, TimeProvider time)
{
    public async Task<Pruned> Prune(double olderThanDays, bool dryRun, string actor)
    {
        Refuse.Unless(olderThanDays is >= 0 and <= 36_500, "The age is a number of days, from 0.");
        if (!dryRun)
        {
            await audit.Record(actor, "prune", $"older than {olderThanDays} days");
        }

        var cutoff = time.GetUtcNow().AddDays(-olderThanDays);
        var needed = new HashSet<string>();
        await foreach (var asset in assets.Modelled())
        {
            needed.UnionWith((await assets.Stored(asset.Name)).Select(revision => revision.Survey));
        }

        var surveys = await Sweep(BlobKeys.Surveys, cutoff, async id =>
            !needed.Contains(id) && await grains.GetGrain<ISurveyGrain>(id).Prune(dryRun));
        var uploads = await Sweep(BlobKeys.Uploads, cutoff, id => grains.GetGrain<IUploadGrain>(id).Prune(cutoff, dryRun));
        return new(surveys.Count, uploads.Count, surveys.Sum() + uploads.Sum());
    }

    /// <summary>Offers each subfolder that has not been written to since the cutoff, and gives the bytes of those that go.</summary>
    private async Task<List<long>> Sweep(string folder, DateTimeOffset cutoff, Func<string, Task<bool>> remove)
    {
        var folders = await blobs.ListAsync(folder)
            .AggregateBy(
                blob => blob.Key.Split('/')[1],
                (Bytes: 0L, IsOld: true),
                (sum, blob) => (sum.Bytes + blob.Length, sum.IsOld && blob.Modified <= cutoff))
            .ToListAsync();
        var removed = new List<long>();
        foreach (var (id, (bytes, isOld)) in folders)
        {
            if (isOld && await remove(id))
            {
                removed.Add(bytes);
            }
        }

        return removed;
    }
}

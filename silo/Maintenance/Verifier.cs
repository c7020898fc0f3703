using System.Runtime.CompilerServices;
using System.Text.Json;
using InfraTwin.Client;
using InfraTwin.Grains.Models;
using InfraTwin.Grains.Network;
using InfraTwin.Grains.Storage;
using InfraTwin.Silo.Services;
using InfraTwin.Silo.Streams;

namespace InfraTwin.Silo.Maintenance;

/// <summary>Checks every blob of every revision and inventory against the hash that it was stored with.</summary>
internal sealed class Verifier(IGrainFactory grains, AssetService assets, IBlobStore blobs)
{
    /// <summary>All that a revision consists of. The manifest comes before the blobs that only it lists.</summary>
    public static IEnumerable<Blob> BlobsOf(StoredRevision revision, IBlobStore blobs)
    {
        foreach (var blob in revision.Files.Append(revision.Records).Append(revision.Manifest))
        {
            yield return blob;
        }

        foreach (var blob in blobs.Read(revision.Manifest, stream => Manifest.Read(new CheckedStream(stream, revision.Manifest))).Blobs())
        {
            yield return blob;
        }
    }

    /// <summary>The batches of all shards, each shard's oldest first.</summary>
    public static async Task<List<Blob>> Inventories(IGrainFactory grains)
    {
        var shards = await Task.WhenAll(Catalog.Inventories(grains).Select(shard => shard.Batches()));
        return [.. shards.SelectMany(batches => batches)];
    }

    public async IAsyncEnumerable<Verified> Verify([EnumeratorCancellation] CancellationToken cancellation)
    {
        await foreach (var asset in assets.Modelled())
        {
            // Corrections make several revisions of the same tiles.
            var known = new Dictionary<Blob, string?>();
            foreach (var revision in await assets.Stored(asset.Name))
            {
                yield return await Blocking.Run(() => Verify(asset.Name, revision, known, cancellation));
            }
        }

        if (await Inventories(grains) is [_, ..] batches)
        {
            var faults = await Blocking.Run(() =>
                batches.ConvertAll(blob => CheckedStream.FaultOf(blob, blobs) is { } fault ? $"{blob.Key} is {fault}" : null));
            yield return new("The inventories", 0, batches.Count, batches.Sum(blob => blob.Length), [.. faults.OfType<string>()]);
        }
    }

    private Verified Verify(string asset, StoredRevision revision, Dictionary<Blob, string?> known, CancellationToken cancellation)
    {
        var (count, bytes, faults) = (0, 0L, new List<string>());
        try
        {
            foreach (var blob in BlobsOf(revision, blobs))
            {
                cancellation.ThrowIfCancellationRequested();
                (count, bytes) = (count + 1, bytes + blob.Length);
                known[blob] = known.TryGetValue(blob, out var verdict) ? verdict : CheckedStream.FaultOf(blob, blobs);
                if (known[blob] is { } fault)
                {
                    faults.Add($"{blob.Key} is {fault}");
                }
            }
        }
        catch (Exception fault) when (fault is FileNotFoundException or InvalidDataException or JsonException)
        {
            faults.Add("its tiles cannot be checked without its manifest");
        }

        return new(asset, revision.Number, count, bytes, faults);
    }
}

using System.Runtime.CompilerServices;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Specialized;
using InfraTwin.Grains.Storage;
using InfraTwin.Silo.Streams;

namespace InfraTwin.Silo.Azure;

/// <summary>Blobs in one container of an Azure storage account.</summary>
internal sealed class AzureBlobStore(BlobContainerClient container) : IBlobStore
{
    public Stream OpenRead(string key) => new BlobReader(container.GetBlobClient(BlobKeys.Checked(key)));

    public Blob Write(string key, Action<Stream> write)
    {
        using var writer = new BlobWriter(container.GetBlockBlobClient(BlobKeys.Checked(key)));
        var blob = HashingStream.Fill(key, writer, write);
        writer.Commit();
        return blob;
    }

    public Task<bool> ExistsAsync(string key) =>
        AzureCalls.Make(async () => (await container.GetBlobClient(BlobKeys.Checked(key)).ExistsAsync()).Value);

    public IAsyncEnumerable<Listed> ListAsync(string folder) => List(container, BlobKeys.Checked(folder) + "/");

    public Task DeleteFolderAsync(string folder) => Task.Run(() => Parallel.ForEachAsync(
        ListAsync(folder),
        new ParallelOptions { MaxDegreeOfParallelism = 16 },
        async (blob, stop) => await AzureCalls.Make(() => container.DeleteBlobIfExistsAsync(blob.Key, cancellationToken: stop))));

    /// <summary>In order of name; none if there is no such container.</summary>
    public static async IAsyncEnumerable<Listed> List(
        BlobContainerClient container, string prefix, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        await using var blobs = container.GetBlobsAsync(new() { Prefix = prefix }, cancellation).GetAsyncEnumerator(cancellation);
        async Task<bool> Next()
        {
            try
            {
                return await blobs.MoveNextAsync();
            }
            catch (RequestFailedException fault) when (fault.Status == 404)
            {
                return false;
            }
        }

        while (await AzureCalls.Make(Next))
        {
            yield return new(
                blobs.Current.Name,
                blobs.Current.Properties.ContentLength ?? 0,
                blobs.Current.Properties.LastModified ?? default);
        }
    }
}

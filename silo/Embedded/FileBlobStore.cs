using InfraTwin.Grains.Storage;
using InfraTwin.Silo.Streams;

namespace InfraTwin.Silo.Embedded;

/// <summary>Blobs as plain files under the store's folder.</summary>
internal sealed class FileBlobStore(StoreFolder store) : IBlobStore
{
    public Stream OpenRead(string key)
    {
        try
        {
            return new FileStream(PathOf(key), FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception fault) when (fault is DirectoryNotFoundException or FileNotFoundException)
        {
            throw new FileNotFoundException($"The store has no blob {key}.", fault);
        }
    }

    public Blob Write(string key, Action<Stream> write)
    {
        try
        {
            Blob? blob = null;
            Directory.CreateDirectory(Path.GetDirectoryName(PathOf(key))!);
            Files.WriteWhole(PathOf(key), store.Scratch, stream => blob = HashingStream.Fill(key, stream, write));
            return blob!;
        }
        catch (IOException fault) when (Files.IsDiskFull(fault))
        {
            throw Files.DiskFull(store.Path);
        }
    }

    public Task<bool> ExistsAsync(string key) => Task.FromResult(File.Exists(PathOf(key)));

    public IAsyncEnumerable<Listed> ListAsync(string folder) => Files.Below(PathOf(folder))
        .Select(file => file with { Key = $"{folder}/{file.Key}" })
        .ToAsyncEnumerable();

    public Task DeleteFolderAsync(string folder) => Task.Run(() =>
    {
        if (Directory.Exists(PathOf(folder)))
        {
            Directory.Delete(PathOf(folder), recursive: true);
        }
    });

    private string PathOf(string key) => Path.Combine(store.Blobs, BlobKeys.Checked(key));
}

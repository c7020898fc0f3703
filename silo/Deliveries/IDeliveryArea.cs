using Azure.Storage.Blobs;
using InfraTwin.Grains.Storage;
using InfraTwin.Scans;
using InfraTwin.Silo.Azure;

namespace InfraTwin.Silo.Deliveries;

/// <summary>A place where others put files, which is only read. Paths have slashes and cannot lead upward.</summary>
internal interface IDeliveryArea
{
    string Scheme { get; }

    /// <summary>The file at a path, or else the files below it.</summary>
    Task<List<Listed>> List(string path);

    Stream Open(string path);
}

internal sealed class FolderArea(string root) : IDeliveryArea
{
    public string Scheme => "folder";

    public Task<List<Listed>> List(string path) =>
        Task.Run<List<Listed>>(() =>
            new FileInfo(Resolve(path)) is { Exists: true } file ? [new(path, file.Length, file.LastWriteTimeUtc)]
            : !Directory.Exists(Resolve(path))
                ? throw new InputException($"folder:{path}", "there is nothing there", "Check the location") { IsIncomplete = true }
            : [.. Files.Below(Resolve(path)).Select(below => below with { Key = $"{path}/{below.Key}".TrimStart('/') })]);

    public Stream Open(string path)
    {
        try
        {
            return new FileStream(Resolve(path), FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException($"{Scheme}:{path}", "the server may not read it", "Check its permissions");
        }
    }

    /// <summary>A link could lead anywhere on the server, so none is followed.</summary>
    private string Resolve(string path) => path.Split('/', StringSplitOptions.RemoveEmptyEntries).Aggregate(root, (folder, name) =>
        new FileInfo(Path.Combine(folder, name)) is { LinkTarget: null } entry
            ? entry.FullName
            : throw new InputException($"{Scheme}:{path}", "it leads through a link", "Put the files themselves under the server's root"));
}

internal sealed class BlobArea(BlobContainerClient container) : IDeliveryArea
{
    public string Scheme => "blob";

    public async Task<List<Listed>> List(string path) => await AzureBlobStore.List(container, path)
        .Where(blob => path.Length == 0 || blob.Key == path || blob.Key[path.Length] == '/')
        .ToListAsync();

    public Stream Open(string path) => new BlobReader(container.GetBlobClient(path));
}

namespace InfraTwin.Grains.Storage;

/// <summary>A stored blob, with the XXH128 of its content.</summary>
[GenerateSerializer, Immutable, Alias("blob")]
internal sealed record Blob([property: Id(0)] string Key, [property: Id(1)] long Length, [property: Id(2)] string Hash);

/// <summary>A blob or a delivered file, by its key or path.</summary>
internal sealed record Listed(string Key, long Length, DateTimeOffset Modified);

/// <summary>The storage service did not answer. The same call may well succeed later.</summary>
internal sealed class StorageUnavailableException(Exception cause)
    : IOException($"The storage is not answering: {cause.GetBaseException().Message.Split('\n')[0]}", cause);

/// <summary>
/// Holds all that is too large for grain state. Keys are paths of letters, digits, dots and dashes. A blob appears whole or not
/// at all, and is never changed: a step that runs twice writes the same bytes again. Reads and writes block, so they belong
/// on the <see cref="Work.WorkPool"/>.
/// </summary>
internal interface IBlobStore
{
    /// <summary>A seekable stream.</summary>
    /// <exception cref="FileNotFoundException">There is no such blob.</exception>
    Stream OpenRead(string key);

    /// <summary>Returns once the blob would survive a power cut.</summary>
    Blob Write(string key, Action<Stream> write);

    Task<bool> ExistsAsync(string key);

    /// <summary>Every blob whose key begins with the folder and a slash, in order of key.</summary>
    IAsyncEnumerable<Listed> ListAsync(string folder);

    /// <summary>Deletes every blob whose key begins with the folder and a slash.</summary>
    Task DeleteFolderAsync(string folder);
}

internal static class BlobStoreExtensions
{
    public static T Read<T>(this IBlobStore blobs, Blob blob, Func<Stream, T> read)
    {
        using var stream = blobs.OpenRead(blob.Key);
        return read(stream);
    }

    public static byte[] ReadAll(this IBlobStore blobs, Blob blob) => blobs.Read(blob, stream =>
    {
        var bytes = new byte[blob.Length];
        stream.ReadExactly(bytes);
        return bytes;
    });
}

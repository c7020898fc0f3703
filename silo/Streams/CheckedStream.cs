using System.IO.Hashing;
using InfraTwin.Grains.Storage;

namespace InfraTwin.Silo.Streams;

/// <summary>
/// Reads a blob's content from start to end, and throws <see cref="InvalidDataException"/> there if it is not that blob's.
/// </summary>
internal sealed class CheckedStream(Stream content, Blob blob) : ReadStream
{
    private readonly XxHash128 _hash = new();

    public override long Length => blob.Length;

    /// <summary>Reads a stored blob through: "missing", "damaged", or null if it is sound.</summary>
    public static string? FaultOf(Blob blob, IBlobStore blobs)
    {
        try
        {
            using var content = blobs.OpenRead(blob.Key);
            new CheckedStream(content, blob).CopyTo(Null, 1 << 20);
            return null;
        }
        catch (Exception fault) when (fault is FileNotFoundException or InvalidDataException)
        {
            return fault is FileNotFoundException ? "missing" : "damaged";
        }
    }

    protected override int ReadAt(long position, Span<byte> buffer)
    {
        var count = content.Read(buffer);
        _hash.Append(buffer[..count]);
        var end = position + count;
        return end > blob.Length || count == 0 && end < blob.Length
            || end == blob.Length && Convert.ToHexStringLower(_hash.GetCurrentHash()) != blob.Hash
            ? throw new InvalidDataException($"{blob.Key} is damaged")
            : count;
    }
}

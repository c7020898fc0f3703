using System.IO.Hashing;
using InfraTwin.Grains.Storage;

namespace InfraTwin.Silo.Streams;

/// <summary>Counts and hashes what is written through it.</summary>
internal sealed class HashingStream(Stream inner) : WriteStream
{
    private readonly XxHash128 _hash = new();
    private long _length;

    public string Hash => Convert.ToHexStringLower(_hash.GetCurrentHash());

    /// <summary>Has <paramref name="write"/> fill <paramref name="target"/>, and describes what it wrote.</summary>
    public static Blob Fill(string key, Stream target, Action<Stream> write)
    {
        using var stream = new HashingStream(target);
        write(stream);
        return new(key, stream._length, stream.Hash);
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        _hash.Append(buffer);
        _length += buffer.Length;
        inner.Write(buffer);
    }
}

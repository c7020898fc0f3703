using System.IO.Hashing;
using InfraTwin.Grains.Storage;

namespace InfraTwin.Silo;

/// <summary>Counts and hashes what is written through it.</summary>
internal sealed class HashingStream(Stream inner) : Stream
{
    private readonly XxHash128 _hash = new();
    private long _length;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => _length;

    public override long Position { get => _length; set => throw new NotSupportedException(); }

    /// <summary>Has <paramref name="write"/> fill <paramref name="target"/>, and describes what it wrote.</summary>
    public static Blob Fill(string key, Stream target, Action<Stream> write)
    {
        using var stream = new HashingStream(target);
        write(stream);
        return new(key, stream._length, Convert.ToHexStringLower(stream._hash.GetCurrentHash()));
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        _hash.Append(buffer);
        _length += buffer.Length;
        inner.Write(buffer);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    // The store flushes once, at the end.
    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}

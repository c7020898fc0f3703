using System.Buffers;
using Azure;
using Azure.Storage.Blobs;
using InfraTwin.Silo.Streams;

namespace InfraTwin.Silo.Azure;

/// <summary>
/// Reads a blob by ranges. It reads further ahead the longer the caller keeps going straight on, so that both sampling a scan
/// and streaming it take few requests and little more than they need.
/// </summary>
internal sealed class BlobReader(BlobClient blob) : ReadStream
{
    private const int LeastAhead = 1 << 15, MostAhead = 1 << 23;

    private byte[]? _buffer;
    private (long Start, int Count) _held;
    private long? _length;

    public override long Length => _length ??= Call(() => blob.GetProperties().Value.ContentLength);

    protected override int ReadAt(long position, Span<byte> buffer)
    {
        if (position >= _length)
        {
            return 0;
        }

        if (position < _held.Start || position >= _held.Start + _held.Count)
        {
            var ahead = position == _held.Start + _held.Count ? 4L * _held.Count : 0;
            Fetch(position, (int)Math.Clamp(Math.Max(ahead, buffer.Length), LeastAhead, MostAhead));
        }

        var held = _buffer.AsSpan((int)(position - _held.Start), (int)Math.Min(buffer.Length, _held.Start + _held.Count - position));
        held.CopyTo(buffer);
        return held.Length;
    }

    protected override void Dispose(bool disposing)
    {
        Release();
        base.Dispose(disposing);
    }

    private void Fetch(long position, int count)
    {
        Release();
        _buffer = ArrayPool<byte>.Shared.Rent(count);
        _held = (position, Call(() =>
        {
            try
            {
                using var range = blob.DownloadStreaming(new() { Range = new(position, count) }).Value;
                _length = range.Details.ContentRange is { } part
                    ? long.Parse(part.AsSpan(part.IndexOf('/') + 1))
                    : range.Details.ContentLength;
                range.Content.ReadExactly(_buffer, 0, (int)range.Details.ContentLength);
                return (int)range.Details.ContentLength;
            }
            catch (RequestFailedException fault) when (fault.Status == 416)
            {
                return 0;
            }
        }));
    }

    private T Call<T>(Func<T> call)
    {
        try
        {
            return AzureCalls.Make(call);
        }
        catch (RequestFailedException fault) when (fault.Status == 404)
        {
            throw new FileNotFoundException($"The store has no blob {blob.Name}.", fault);
        }
    }

    private void Release()
    {
        if (_buffer is not null)
        {
            ArrayPool<byte>.Shared.Return(_buffer);
            (_buffer, _held) = (null, default);
        }
    }
}

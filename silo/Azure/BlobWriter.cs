using System.Buffers;
using Azure.Storage.Blobs.Specialized;
using InfraTwin.Silo.Streams;

namespace InfraTwin.Silo.Azure;

/// <summary>Writes a blob in blocks, which stay invisible until they are committed. A small blob takes one request.</summary>
internal sealed class BlobWriter(BlockBlobClient blob) : WriteStream
{
    private const int BlockSize = 1 << 25;

    private readonly List<string> _blocks = [];
    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(1 << 16);
    private int _used;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            if (_used == BlockSize)
            {
                Stage();
            }
            else if (_used == _buffer.Length)
            {
                var larger = ArrayPool<byte>.Shared.Rent(Math.Min(BlockSize, 8 * _used));
                _buffer.CopyTo(larger, 0);
                ArrayPool<byte>.Shared.Return(_buffer);
                _buffer = larger;
            }

            var count = Math.Min(buffer.Length, _buffer.Length - _used);
            buffer[..count].CopyTo(_buffer.AsSpan(_used));
            buffer = buffer[count..];
            _used += count;
        }
    }

    public void Commit()
    {
        if (_blocks.Count == 0)
        {
            AzureCalls.Make(() => blob.Upload(new MemoryStream(_buffer, 0, _used)));
        }
        else
        {
            Stage();
            AzureCalls.Make(() => blob.CommitBlockList(_blocks));
        }
    }

    protected override void Dispose(bool disposing)
    {
        ArrayPool<byte>.Shared.Return(_buffer);
        _buffer = [];
        base.Dispose(disposing);
    }

    private void Stage()
    {
        // A silo that is taken for dead may still be writing the same blob, so the names must be this writer's own.
        _blocks.Add(Convert.ToBase64String(Guid.NewGuid().ToByteArray()));
        AzureCalls.Make(() => blob.StageBlock(_blocks[^1], new MemoryStream(_buffer, 0, _used)));
        _used = 0;
    }
}

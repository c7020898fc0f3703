using System.Buffers;
using InfraTwin.Client;
using InfraTwin.Grains;
using InfraTwin.Grains.Deliveries;
using InfraTwin.Grains.Storage;
using InfraTwin.Scans;
using InfraTwin.Silo.Deliveries;
using InfraTwin.Silo.Hosting;

namespace InfraTwin.Silo.Services;

/// <summary>Takes files in chunks. Each chunk is a blob, so that any gateway can take the next.</summary>
internal sealed class UploadService(IGrainFactory grains, IBlobStore blobs, AuditTrail audit, Settings settings) : IDisposable
{
    private const int LongestName = 255;

    // Bounds the memory that uploads take on one server. Further chunks wait.
    private readonly SemaphoreSlim _buffers = new(8);

    public async Task<Upload> Open(NewUpload upload, string actor)
    {
        Refuse.Unless(
            upload.Name.Length is > 0 and <= LongestName && !upload.Name.Any(char.IsControl),
            $"A file's name is 1 to {LongestName} characters.");
        Refuse.Unless(upload.Length >= 0, "A file's length cannot be negative.");
        Refuse.Unless(
            upload.Length <= settings.Limits.UploadBytes,
            $"{upload.Name}: it is larger than the {settings.Limits.UploadBytes:N0} bytes that this server takes. Split it, "
                + "or deliver it to storage.",
            413);
        var id = Hashes.OfText($"{actor}\n{upload.Name}\n{upload.Length}\n{upload.Key ?? Guid.NewGuid().ToString()}");
        await audit.Record(actor, "upload.open", $"{upload.Name}: {id}");
        return Describe(id, await Grain(id).Open(upload.Name, upload.Length));
    }

    public async Task<Upload> Get(string id) => Describe(id, await State(id));

    public async Task Receive(string id, int index, long? length, Stream body, CancellationToken cancellation)
    {
        var upload = await State(id);
        Refuse.Unless((uint)index < upload.Chunks.Length, $"The upload has {upload.Chunks.Length} chunks, counted from 0.", 404);
        var expected = upload.LengthOf(index);
        Refuse.Unless(length == expected, $"Chunk {index} needs a Content-Length of {expected}.", length > expected ? 413 : 400);

        await _buffers.WaitAsync(cancellation);
        var buffer = ArrayPool<byte>.Shared.Rent(expected);
        try
        {
            await body.ReadExactlyAsync(buffer.AsMemory(0, expected), cancellation);
            if (upload.Chunks[index] is { } known)
            {
                Refuse.Unless(
                    known == Hashes.Of(buffer.AsSpan(0, expected)),
                    $"Chunk {index} has arrived before, with other content.",
                    409);
                return;
            }

            var chunk = await Blocking.Run(() => blobs.Write(BlobKeys.Chunk(id, index), stream => stream.Write(buffer, 0, expected)));
            await Grain(id).Received(index, chunk.Hash);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
            _buffers.Release();
        }
    }

    public async Task<Input> Finished(string id)
    {
        var upload = await State(id);
        Refuse.Unless(!upload.Chunks.Contains(null), $"{upload.Name}: the upload is not complete. Send its missing chunks.", 409);
        return new(upload.Name, InputFile.HashOfChunks(upload.Chunks!), Inputs.Upload + id, upload.Length);
    }

    public Task Use(string id, string survey) => Grain(id).Use(survey);

    public void Dispose() => _buffers.Dispose();

    private static Upload Describe(string id, UploadState upload) => new(
        id,
        upload.Name,
        upload.Length,
        InputFile.ChunkSize,
        [.. Enumerable.Range(0, upload.Chunks.Length).Where(i => upload.Chunks[i] is null)]);

    private IUploadGrain Grain(string id) => grains.GetGrain<IUploadGrain>(id);

    private async Task<UploadState> State(string id) =>
        (Hashes.IsOne(id) ? await Grain(id).Get() : null) ?? throw new TwinException(404, $"There is no upload {id}.");
}

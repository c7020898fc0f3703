using InfraTwin.Grains.Models;
using InfraTwin.Grains.Storage;
using Microsoft.Extensions.Caching.Memory;

namespace InfraTwin.Silo.Services.Views;

/// <summary>Keeps revisions open while a viewer asks for one piece after another.</summary>
internal sealed class ViewService(AssetService assets, IBlobStore blobs) : IDisposable
{
    private const long MostBytes = 512 << 20;

    // Bytes in memory for each byte of stored records, with their products.
    private const int Swelling = 10;

    private readonly MemoryCache _open = new(new MemoryCacheOptions { SizeLimit = MostBytes });

    // Viewers wait for each other rather than take every core from the surveys.
    private readonly SemaphoreSlim _turns = new(Environment.ProcessorCount);

    public async Task<T> Ask<T>(RevisionKey key, Func<OpenRevision, T> question, CancellationToken cancellation)
    {
        await _turns.WaitAsync(cancellation);
        try
        {
            var revision = await Open(key);
            return await Blocking.Run(() => question(revision));
        }
        finally
        {
            _turns.Release();
        }
    }

    public void Dispose()
    {
        _open.Dispose();
        _turns.Dispose();
    }

    private async Task<OpenRevision> Open(RevisionKey key) => (await _open.GetOrCreateAsync(key, async entry =>
    {
        var stored = await assets.Stored(key.Name, key.Number);
        var records = await assets.Records(key.Name, key.Number, key.Inspection);
        var manifest = await Blocking.Run(() => blobs.Read(assets.Checked(stored.Manifest), Manifest.Read));

        // A structure's points stay in memory. The largest is kept too, alone.
        var points = manifest.Route is null ? manifest.Blobs().Sum(blob => blob.Length) : 0;
        (entry.Size, entry.SlidingExpiration) = (Math.Min(MostBytes, Swelling * stored.Records.Length + points), TimeSpan.FromMinutes(5));
        return new OpenRevision(records, () => new StoredCloud(blobs, manifest, records).Tiles(isAsAt: key.Inspection is not null));
    }))!;
}

/// <summary>An asset's revision, now or as at an inspection.</summary>
internal sealed record RevisionKey(string Name, int Number, DateOnly? Inspection);

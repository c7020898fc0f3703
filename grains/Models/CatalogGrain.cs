using System.IO.Hashing;
using System.Text;
using InfraTwin.Grains.Storage;

namespace InfraTwin.Grains.Models;

/// <summary>The latest revision of some of the assets, so that the network can be listed without waking each one. Keyed by shard.</summary>
[Alias("catalog")]
internal interface ICatalogGrain : IGrainWithIntegerKey
{
    /// <summary>An older revision never replaces a newer one.</summary>
    [Alias("put")]
    Task Put(CatalogEntry entry);

    [Alias("list")]
    Task<CatalogEntry[]> List();
}

[GenerateSerializer, Immutable, Alias("catalog-entry")]
internal sealed record CatalogEntry(
    [property: Id(0)] string Asset,
    [property: Id(1)] int Revision,
    [property: Id(2)] DateOnly Date,
    [property: Id(3)] Summary Summary);

internal static class Catalog
{
    /// <summary>Part of the store's format. A shard of a network of 10,000 assets is written in about 150 kB.</summary>
    public const int Shards = 8;

    public static ICatalogGrain ShardOf(IGrainFactory grains, string asset) =>
        grains.GetGrain<ICatalogGrain>(XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(asset)) % Shards);

    /// <summary>In order of name.</summary>
    public static async Task<IEnumerable<CatalogEntry>> List(IGrainFactory grains) =>
        (await Task.WhenAll(Enumerable.Range(0, Shards).Select(shard => grains.GetGrain<ICatalogGrain>(shard).List())))
        .SelectMany(entries => entries).OrderBy(entry => entry.Asset, StringComparer.Ordinal);
}

[GenerateSerializer, Alias("catalog-state")]
internal sealed class CatalogState
{
    /// <summary>In order of name.</summary>
    [Id(0)]
    public CatalogEntry[] Entries { get; set; } = [];
}

[GrainType("catalog")]
internal sealed class CatalogGrain([PersistentState("state")] IPersistentState<CatalogState> state) : Grain, ICatalogGrain
{
    public async Task Put(CatalogEntry entry)
    {
        var entries = state.State.Entries;
        if (!Array.Exists(entries, known => known.Asset == entry.Asset && known.Revision >= entry.Revision))
        {
            await state.Change(stored =>
                stored.Entries = [
                    .. entries
                        .Where(known => known.Asset != entry.Asset)
                        .Append(entry)
                        .OrderBy(known => known.Asset, StringComparer.Ordinal),
                ]);
        }
    }

    public Task<CatalogEntry[]> List() => Task.FromResult(state.State.Entries);
}

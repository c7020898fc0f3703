using System.IO.Hashing;
using System.Text;
using InfraTwin.Grains.Storage;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Concurrency;
using Orleans.Core;
using Orleans.Providers;
using Orleans.Storage;

namespace InfraTwin.Grains.Network;

/// <summary>The latest figures of some of the assets, so that the network is queried without waking each one. Keyed by shard.</summary>
[Alias("catalog")]
internal interface ICatalogGrain : IGrainWithIntegerKey
{
    /// <summary>An older revision or listing never replaces a newer one.</summary>
    [Alias("put")]
    Task Put(CatalogEntry[] entries);

    [Alias("get"), AlwaysInterleave]
    Task<CatalogEntry?> Entry(string asset);

    /// <summary>In the query's order.</summary>
    [Alias("find"), AlwaysInterleave]
    Task<CatalogEntry[]> Find(CatalogQuery query);

    /// <summary>On all pages.</summary>
    [Alias("count"), AlwaysInterleave]
    Task<int> Count(CatalogQuery query);
}

internal static class Catalog
{
    /// <summary>Part of the store's format. Each query asks every shard.</summary>
    public const int Shards = 8;

    public static IEnumerable<int> AllShards => Enumerable.Range(0, Shards);

    public static int Shard(string asset) => (int)(XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(asset)) % Shards);

    public static ICatalogGrain ShardOf(IGrainFactory grains, string asset) => grains.GetGrain<ICatalogGrain>(Shard(asset));

    public static IInventoryGrain InventoryOf(IGrainFactory grains, string asset) => grains.GetGrain<IInventoryGrain>(Shard(asset));

    public static IEnumerable<IInventoryGrain> Inventories(IGrainFactory grains) =>
        AllShards.Select(shard => grains.GetGrain<IInventoryGrain>(shard));

    public static async Task<List<CatalogRow>> Find(IGrainFactory grains, CatalogQuery query)
    {
        var shards = await Task.WhenAll(AllShards.Select(shard => grains.GetGrain<ICatalogGrain>(shard).Find(query)));
        var rows = shards.SelectMany(entries => entries).Select(entry => new CatalogRow(entry));
        return [.. rows.OrderBy(query.Order.RankOf, query.Order).Take(query.Limit)];
    }

    public static async Task<int> Count(IGrainFactory grains, CatalogQuery query) =>
        (await Task.WhenAll(AllShards.Select(shard => grains.GetGrain<ICatalogGrain>(shard).Count(query)))).Sum();
}

/// <summary>One page of a shard.</summary>
[GenerateSerializer, Alias("catalog-state")]
internal sealed record CatalogState
{
    [Id(0)]
    public CatalogEntry[] Entries { get; init; } = [];
}

/// <summary>An asset stays on the page that had room when it came, so a change writes one page however large the network is.</summary>
[GrainType("catalog")]
internal sealed class CatalogGrain : Grain, ICatalogGrain
{
    public const int PageSize = 128;

    private readonly List<IStorage<CatalogState>> _pages = [];
    private readonly Dictionary<string, int> _pageOf = [];
    private readonly CatalogIndex _index = new();

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        do
        {
            await AddPage();
        }
        while (_pages[^1].State.Entries.Length >= PageSize);
    }

    public async Task Put(CatalogEntry[] entries)
    {
        var changed = entries.GroupBy(entry => entry.Asset)
            .Select(same => same.Aggregate(_index.Entry(same.Key) ?? same.First(), (known, next) => known.With(next)))
            .Where(entry => entry != _index.Entry(entry.Asset))
            .ToLookup(entry => _pageOf.GetValueOrDefault(entry.Asset, -1));
        try
        {
            foreach (var page in changed.Where(page => page.Key >= 0))
            {
                await Write(page.Key, [.. page]);
            }

            for (var left = changed[-1].ToArray(); left is not [];)
            {
                var count = Math.Clamp(PageSize - _pages[^1].State.Entries.Length, 0, left.Length);
                await (count == 0 ? AddPage() : Write(_pages.Count - 1, left[..count]));
                left = left[count..];
            }
        }
        catch
        {
            // A write that seemed to fail may have gone through, so the next call starts from what is stored.
            DeactivateOnIdle();
            throw;
        }
    }

    public Task<CatalogEntry?> Entry(string asset) => Task.FromResult(_index.Entry(asset));

    public Task<CatalogEntry[]> Find(CatalogQuery query) => Task.FromResult(_index.Find(query).Select(row => row.Entry).ToArray());

    public Task<int> Count(CatalogQuery query) => Task.FromResult(_index.Count(query));

    private async Task AddPage()
    {
        var storage = ServiceProvider.GetRequiredKeyedService<IGrainStorage>(ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME);
        var page = new StateStorageBridge<CatalogState>(_pages is [] ? "state" : $"page{_pages.Count}", GrainContext, storage);
        await page.ReadStateAsync();
        _pages.Add(page);
        Index(_pages.Count - 1, page.State!.Entries);
    }

    private async Task Write(int page, CatalogEntry[] entries)
    {
        await _pages[page].Store(new() { Entries = [.. entries.UnionBy(_pages[page].State.Entries, entry => entry.Asset)] });
        Index(page, entries);
    }

    private void Index(int page, CatalogEntry[] entries)
    {
        foreach (var entry in entries)
        {
            _pageOf[entry.Asset] = page;
            _index.Put(entry);
        }
    }
}

using System.IO.Hashing;
using System.Text;
using InfraTwin.Assets;
using InfraTwin.Grains.Storage;
using Orleans.Concurrency;

namespace InfraTwin.Grains.Models;

/// <summary>The latest revision of some of the assets, so that the network is queried without waking each one. Keyed by shard.</summary>
[Alias("catalog")]
internal interface ICatalogGrain : IGrainWithIntegerKey
{
    /// <summary>An older revision never replaces a newer one.</summary>
    [Alias("put")]
    Task Put(CatalogEntry[] entries);

    /// <summary>In order of name, each with only the stretches that match.</summary>
    [Alias("find"), AlwaysInterleave]
    Task<CatalogEntry[]> Find(CatalogQuery query);
}

[GenerateSerializer, Immutable, Alias("catalog-entry")]
internal sealed record CatalogEntry(
    [property: Id(0)] string Asset, [property: Id(1)] int Revision, [property: Id(2)] DateOnly Date, [property: Id(3)] Summary Summary);

/// <summary>The first assets after a name that have a stretch within both the bounds and the stations. Null matches all.</summary>
[GenerateSerializer, Immutable, Alias("catalog-query")]
internal sealed record CatalogQuery(
    [property: Id(0)] int Limit,
    [property: Id(1)] string? After = null,
    [property: Id(2)] AssetKind? Kind = null,
    [property: Id(3)] string? Crs = null,
    [property: Id(4)] double[]? Bounds = null,
    [property: Id(5)] double? From = null,
    [property: Id(6)] double? To = null,
    [property: Id(7)] bool Exceeding = false)
{
    public bool Matches(Stretch stretch) =>
        !(stretch.To < From || stretch.From > To) && Touches(stretch.Bounds) && (!Exceeding || stretch.Exceedances > 0);

    public bool Matches(CatalogEntry entry) =>
        (Kind is null || Kind == entry.Summary.Kind)
        && Touches(entry.Summary.Bounds)
        && (Crs is null || Crs.Equals(entry.Summary.Crs, StringComparison.OrdinalIgnoreCase))
        && Array.Exists(entry.Summary.Stretches, Matches);

    private bool Touches(double[] bounds) => Bounds is null || Summaries.Overlap(Bounds, bounds);
}

internal static class Catalog
{
    /// <summary>Part of the store's format. Each query asks every shard, and each new revision writes one whole.</summary>
    public const int Shards = 8;

    public static ICatalogGrain ShardOf(IGrainFactory grains, string asset) =>
        grains.GetGrain<ICatalogGrain>(XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(asset)) % Shards);

    /// <summary>In order of name.</summary>
    public static async Task<List<CatalogEntry>> Find(IGrainFactory grains, CatalogQuery query)
    {
        var shards = await Task.WhenAll(Enumerable.Range(0, Shards).Select(shard => grains.GetGrain<ICatalogGrain>(shard).Find(query)));
        return [.. shards.SelectMany(entries => entries).OrderBy(entry => entry.Asset, StringComparer.Ordinal).Take(query.Limit)];
    }
}

[GenerateSerializer, Alias("catalog-state")]
internal sealed record CatalogState
{
    /// <summary>In order of name.</summary>
    [Id(0)]
    public CatalogEntry[] Entries { get; init; } = [];
}

[GrainType("catalog")]
internal sealed class CatalogGrain([PersistentState("state")] IPersistentState<CatalogState> state) : Grain, ICatalogGrain
{
    public Task Put(CatalogEntry[] entries) => state.Store(new()
    {
        Entries =
        [
            .. state.State.Entries.Concat(entries)
                .OrderBy(entry => entry.Asset, StringComparer.Ordinal)
                .ThenByDescending(entry => entry.Revision)
                .DistinctBy(entry => entry.Asset),
        ],
    });

    public Task<CatalogEntry[]> Find(CatalogQuery query) => Task.FromResult(state.State.Entries
        .SkipWhile(entry => string.CompareOrdinal(entry.Asset, query.After) <= 0)
        .Where(query.Matches)
        .Take(query.Limit)
        .Select(entry => entry with { Summary = entry.Summary with { Stretches = Array.FindAll(entry.Summary.Stretches, query.Matches) } })
        .ToArray());
}

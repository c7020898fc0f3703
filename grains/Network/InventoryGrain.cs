using InfraTwin.Assessment.Forecasts;
using InfraTwin.Assets.Inventories;
using InfraTwin.Grains.Storage;
using InfraTwin.Scans;

namespace InfraTwin.Grains.Network;

/// <summary>What owners' inventories say of the assets of one of the catalogue's shards, and keyed like it.</summary>
[Alias("inventory")]
internal interface IInventoryGrain : IGrainWithIntegerKey
{
    /// <summary>Stores what is new in an <see cref="InventoryBatch"/>, all in one blob.</summary>
    [Alias("add")]
    Task<Intake> Add(byte[] batch);

    /// <summary>Takes over a batch whose blob is stored, unless it has it already, and gives the names of its assets.</summary>
    [Alias("restore")]
    Task<string[]> Restore(Blob batch);

    /// <summary>Oldest first.</summary>
    [Alias("batches")]
    Task<Blob[]> Batches();

    /// <summary>An asset's whole record as a batch with its scheme; null if it has none.</summary>
    [Alias("record")]
    Task<byte[]?> Record(string asset);

    /// <summary>Whole records in the order in which they came, as a batch for each scheme; none after the last.</summary>
    [Alias("records")]
    Task<byte[][]> Records(int skip, int take);

    /// <summary>How its assets' ratings have gone on, which is all that a forecast needs of them.</summary>
    [Alias("histories")]
    Task<CountedPairs[]> Histories();
}

/// <summary>A <see cref="Transition"/> of a component's ratings.</summary>
[GenerateSerializer, Immutable, Alias("counted-pairs")]
internal sealed record CountedPairs(
    [property: Id(0)] string Component,
    [property: Id(1)] string Scale,
    [property: Id(2)] int From,
    [property: Id(3)] int To,
    [property: Id(4)] int Years,
    [property: Id(5)] int Count);

/// <summary>How many assets were new and changed, and those that were refused because their numbers are another state's.</summary>
[GenerateSerializer, Immutable, Alias("intake")]
internal sealed record Intake([property: Id(0)] int Added, [property: Id(1)] int Updated, [property: Id(2)] string[] Refused);

[GenerateSerializer, Alias("inventory-state")]
internal sealed record InventoryState
{
    [Id(0)]
    public Blob[] Batches { get; init; } = [];
}

/// <summary>Its state lists immutable batches, and its records are what those add up to.</summary>
[GrainType("inventory")]
internal sealed class InventoryGrain([PersistentState("state")] IPersistentState<InventoryState> state, IBlobStore blobs)
    : Grain, IInventoryGrain
{
    private readonly OrderedDictionary<string, Holding> _holdings = [];
    private int _applied;

    public async Task<Intake> Add(byte[] batch)
    {
        await CatchUp();
        var given = InventoryBatch.From(batch);
        var refused = given.Records.Where(next => Held(next)?.Record.IsOfAnotherStateThan(next) == true).ToList();
        var taken = given.Records.Except(refused).ToList();
        var news = taken.FindAll(next => Held(next) is not { } held
            || !held.Record.With(next).SaysTheSameAs(held.Record) || (given.Scheme ?? held.Scheme) != held.Scheme);
        var added = news.Count(next => Held(next) is null);
        if (news is not [])
        {
            var bytes = (given with { Records = news }).ToBytes();
            var key = BlobKeys.Inventory((int)this.GetPrimaryKeyLong(), state.State.Batches.Length + 1, Hashes.Of(bytes));
            await Append(await Task.Run(() => blobs.Write(key, stream => stream.Write(bytes))));
        }

        // Also those that are as they were, in case an earlier import broke off just here.
        await Announce(taken);
        return new(added, news.Count - added, [.. refused.Select(record => record.Asset)]);
    }

    public async Task<string[]> Restore(Blob batch)
    {
        var records = (await Read(batch)).Records;
        await (state.State.Batches.Contains(batch) ? CatchUp() : Append(batch));
        await Announce(records);
        return [.. records.Select(record => record.Asset)];
    }

    public Task<Blob[]> Batches() => Task.FromResult(state.State.Batches);

    public async Task<byte[]?> Record(string asset)
    {
        await CatchUp();
        return _holdings.TryGetValue(asset, out var held) ? new InventoryBatch([held.Record]) { Scheme = held.Scheme }.ToBytes() : null;
    }

    public async Task<byte[][]> Records(int skip, int take)
    {
        await CatchUp();
        return
        [
            .. _holdings.Values.Skip(skip).Take(take).GroupBy(held => held.Scheme, held => held.Record)
                .Select(same => new InventoryBatch([.. same]) { Scheme = same.Key }.ToBytes()),
        ];
    }

    public async Task<CountedPairs[]> Histories()
    {
        await CatchUp();
        var histories = await Task.Run(() => Experience.Of(_holdings.Values.Select(held => held.Record.Ratings)));
        return
        [
            .. from history in histories
            from each in history.Transitions
            select new CountedPairs(history.Component, history.Scale, each.From, each.To, each.Years, each.Count),
        ];
    }

    private Holding? Held(InventoryRecord record) => _holdings.GetValueOrDefault(record.Asset);

    private async Task Append(Blob batch)
    {
        await state.Store(new() { Batches = [.. state.State.Batches, batch] });
        await CatchUp();
    }

    /// <summary>Not on activation, so that a damaged blob keeps nobody from finding and mending it.</summary>
    private async Task CatchUp()
    {
        for (; _applied < state.State.Batches.Length; _applied++)
        {
            var batch = await Read(state.State.Batches[_applied]);
            foreach (var next in batch.Records)
            {
                var held = Held(next) ?? new(new(next.Asset), null, 0, batch.Imported);
                _holdings[next.Asset] = new(held.Record.With(next), batch.Scheme ?? held.Scheme, _applied + 1, held.Since);
            }
        }
    }

    private Task<InventoryBatch> Read(Blob batch) => Task.Run(async () =>
        await blobs.ExistsAsync(batch.Key) && blobs.Read(batch, stream => stream.Length) == batch.Length
        && blobs.ReadAll(batch) is var bytes && Hashes.Of(bytes) == batch.Hash
            ? InventoryBatch.From(bytes)
            : throw new InvalidDataException($"{batch.Key} is missing or damaged. Run `infratwin verify`, and restore it from a backup."));

    private Task Announce(IEnumerable<InventoryRecord> records) => GrainFactory.GetGrain<ICatalogGrain>(this.GetPrimaryKeyLong()).Put(
    [
        .. from held in records.Select(record => _holdings[record.Asset]).GroupBy(held => held.Scheme)
        let scheme = Listings.SchemeOf(held.Key)
        from each in held
        let listing = Listings.Of(each.Record, scheme, each.Version, each.Since)
        select new CatalogEntry(each.Record.Asset, 0, default, null) { Listing = listing },
    ]);

    /// <summary>Its version counts the batches up to the last that changed it.</summary>
    private sealed record Holding(InventoryRecord Record, string? Scheme, int Version, DateOnly Since);
}

using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Inventories;
using InfraTwin.Client;
using InfraTwin.Grains;
using InfraTwin.Grains.Network;

namespace InfraTwin.Silo.Services.Network;

/// <summary>
/// The one correction that an asset without a model takes: a grade for the whole. It is stored as a batch of the inventory, and makes no
/// revision, so the answers are revision 0.
/// </summary>
internal sealed class ListedCorrections(IGrainFactory grains, AssetService assets, AuditTrail audit, TimeProvider time)
{
    public async Task<IReadOnlyList<AssetCorrection>> List(string asset) => (await Record(asset)).Override is { Grade: not null } said
        ? [new(said.Number, "rate", Summary(said), said.Author, said.Made, said.Note)]
        : [];

    /// <summary>The last replaces those before it.</summary>
    public async Task<AssetRevision> Add(string asset, IReadOnlyList<NewCorrection> requests, string actor)
    {
        foreach (var (index, request) in requests.Index())
        {
            Check(asset, request, $"Entry {index + 1}");
        }

        var (record, grade, note) = (await Record(asset), (Grade?)requests[^1].Grade, requests[^1].Note!);
        var said = record.Override is { } known && (known.Grade, known.Note, known.Inspected) == (grade, note, record.LastInspected())
            ? known
            : new((record.Override?.Number ?? 0) + 1, grade, note, actor, time.GetUtcNow(), record.LastInspected());
        await audit.Record(actor, "correction.add", $"{record.Asset}: {Summary(said)}");
        return await Store(record.Asset, said, $"Correction {said.Number}: {Summary(said)}");
    }

    public async Task<AssetRevision> Withdraw(string asset, int number, string actor)
    {
        var record = await Record(asset);
        Refuse.Unless(record.Override?.Number == number, $"{record.Asset} has no correction {number}.", 404);
        await audit.Record(actor, "correction.withdraw", $"{record.Asset}: {number}");
        return await Store(record.Asset, record.Override! with { Grade = null }, $"Correction {number} is withdrawn");
    }

    private static string Summary(ListedOverride said) => $"rate the asset grade {(int?)said.Grade}";

    private static void Check(string asset, NewCorrection request, string where)
    {
        if (request is not { Type: "rate", Id: null, Name: null })
        {
            throw AssetService.Unmodelled(asset);
        }

        Refuse.Unless(request is { Grade: >= 1 and <= 5, State: null, Rating: null }, $"{where}: it needs a 'grade' from 1 to 5.", 422);
        Refuse.Unless(
            request.Note is { Length: <= 1000 } note && note.Trim() is not "" && !note.Any(c => char.IsControl(c) && !char.IsWhiteSpace(c)),
            $"{where}: it needs its reason as a 'note', of up to 1,000 printable characters.",
            422);
    }

    private IInventoryGrain Shard(string asset) => Catalog.InventoryOf(grains, Names.Checked(asset));

    private async Task<InventoryRecord> Record(string asset) =>
        InventoryBatch.From(await Shard(asset).Record(Names.Checked(asset)) ?? throw AssetService.Unmodelled(asset)).Records.Single();

    private async Task<AssetRevision> Store(string asset, ListedOverride said, string change)
    {
        await Shard(asset).Add(new InventoryBatch([new(asset) { Override = said }]).ToBytes());
        var listed = await assets.At(asset, null);
        return new(0, listed.Date, said.Made, "", listed.Summary, [], []) { Change = change };
    }
}

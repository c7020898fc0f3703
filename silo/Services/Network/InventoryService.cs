using InfraTwin.Assessment.Conditions;
using InfraTwin.Assets.Inventories;
using InfraTwin.Client;
using InfraTwin.Exchange.Inventories;
using InfraTwin.Grains;
using InfraTwin.Grains.Network;
using InfraTwin.Scans;

namespace InfraTwin.Silo.Services.Network;

/// <summary>Imports what owners hold, and gives it back.</summary>
internal sealed class InventoryService(
    IGrainFactory grains, AssetService assets, QueryService queries, CorrectionService files, AuditTrail audit)
{
    // So many records make a message of a few megabytes, and a call of well under a second.
    private const int BatchSize = 1000;

    public async Task<InventoryImport> Import(NewInventory request, string actor) =>
        await Import(await files.Open(request.File), request, actor);

    /// <summary>The whole file is read before anything is stored. If storing breaks off, the same import completes it.</summary>
    public async Task<InventoryImport> Import(InputFile file, NewInventory request, string actor)
    {
        Refuse.Unless(request.Map?.Values.Contains(null) != true, "Each meaning is mapped to the header of a column.");
        Refuse.Unless(request.Date is not { } date || InventoryRecord.IsPlausible(date), "The date is from 1900 to 2199.");
        Refuse.Unless(request.Component is null || Assets.AssetNames.IsOne(request.Component), "A component has a short printable name.");
        var options = new InventoryOptions
        {
            Map = request.Map ?? new Dictionary<string, string>(),
            Date = request.Date,
            Scale = request.Scale,
            Component = request.Component,
            Crs = request.Crs,
            Prefix = request.Prefix,
            Scheme = Listings.SchemeOf(request.Scheme),
        };
        var (inventory, name) = (await Blocking.Run(() => InventoryFile.Read(file, options)), Path.GetFileName(file.Name));
        await audit.Record(actor, "inventory.import", name);
        var intakes = await Add(new([.. inventory.Records]) { Source = name, Imported = queries.Today, Scheme = request.Scheme });
        inventory.Withdraw(intakes.SelectMany(intake => intake.Refused).ToHashSet(), InventoryRecord.OtherState);
        var (added, updated) = (intakes.Sum(intake => intake.Added), intakes.Sum(intake => intake.Updated));
        static List<RowRemark> Told(List<RowNote> notes) =>
            [.. notes.OrderBy(note => note.Row).Select(note => new RowRemark(note.Row, note.Asset, note.Text))];
        return new(
            inventory.Format, inventory.Rows, added, updated, inventory.Records.Count - added - updated, Told(inventory.Skipped),
            Told(inventory.Doubts), inventory.Warnings);
    }

    /// <summary>Each record goes to its shard.</summary>
    public async Task<List<Intake>> Add(InventoryBatch all)
    {
        var shards = await Task.WhenAll(all.Records.GroupBy(record => Catalog.Shard(record.Asset)).Select(async shard =>
        {
            var intakes = new List<Intake>();
            foreach (var records in shard.Chunk(BatchSize))
            {
                intakes.Add(await grains.GetGrain<IInventoryGrain>(shard.Key).Add((all with { Records = records }).ToBytes()));
            }

            return intakes;
        }));
        return [.. shards.SelectMany(intakes => intakes)];
    }

    /// <summary>Of one asset's whole record, with the text of its scheme. Null if no inventory has it.</summary>
    public async Task<InventoryBatch?> Batch(string asset)
    {
        var name = Names.Checked(asset);
        return await Catalog.InventoryOf(grains, name).Record(name) is { } bytes ? InventoryBatch.From(bytes) : null;
    }

    /// <summary>An asset's whole record, and the scheme that it is rated by. Null if no inventory has it.</summary>
    public async Task<(InventoryRecord Record, Scheme Scheme)?> Find(string asset) =>
        await Batch(asset) is { } batch ? Unpacked(batch).Single() : null;

    /// <summary>The same of all assets, in no order. These are the network's rating histories.</summary>
    public async IAsyncEnumerable<(InventoryRecord Record, Scheme Scheme)> All()
    {
        foreach (var shard in Catalog.Inventories(grains))
        {
            for (var skip = 0; await shard.Records(skip, BatchSize) is [_, ..] batches; skip += BatchSize)
            {
                foreach (var each in batches.Select(InventoryBatch.From).SelectMany(Unpacked))
                {
                    yield return each;
                }
            }
        }
    }

    /// <summary>Empty for an asset that only has a model.</summary>
    public async Task<AssetInventory> Of(string asset)
    {
        var (record, scheme) = await OfKnown(asset);
        return new(
            record.Facts.ToDictionary(fact => fact.Name, fact => fact.Value),
            [
                .. from each in record.Ratings
                let grade = scheme.Scale(each.Scale)?.GradeOf(each.Value)
                select new ListedRating(each.Date, each.Component, each.Scale, each.Value, (int?)grade),
            ],
            [
                .. from each in record.Elements
                let element = each.Quantities
                let index = HealthIndex.Of(element, scheme) is { } exact ? Math.Round(exact, 2) : (double?)null
                select new ListedElement(each.Date, element.Element, element.Total, element.States, index)
                {
                    Name = element.Name,
                    Unit = element.Unit is "" ? null : element.Unit,
                    Parent = element.Parent,
                },
            ]);
    }

    /// <summary>The element conditions of some assets or, with none named, of all, as "xml" or "csv".</summary>
    public async Task<byte[]> Elements(string format, IReadOnlyList<string> names)
    {
        Refuse.Unless(format is "xml" or "csv", "Element conditions are exported as xml or csv.");
        var listed = new SortedDictionary<string, (InventoryRecord Record, Scheme Scheme)>(StringComparer.Ordinal);
        var some = names.ToAsyncEnumerable().Select(async (string name, CancellationToken _) => await OfKnown(name));
        await foreach (var each in names is [] ? All() : some)
        {
            listed[each.Record.Asset] = each;
        }

        var rated = (await queries.All(new() { MaxHealth = 100 })).Where(asset => asset is { Revision: > 0, Kind: "bridge" or "truss" })
            .Select(asset => asset.Name);
        foreach (var name in names is [] ? rated : rated.Where(listed.ContainsKey))
        {
            var revision = await assets.Records(name);
            listed[name] = ((listed.GetValueOrDefault(name).Record ?? new(name)).With(RecordOf(revision)), Scheme.Of(revision.Corrections));
        }

        Refuse.Unless(listed.Values.Any(each => each.Record.Elements is not []), "There are no element conditions to export.", 404);
        return await Blocking.Run(() =>
        {
            var stream = new MemoryStream();
            Action<Stream, IEnumerable<(InventoryRecord, Scheme)>> write = format is "xml" ? ElementFiles.WriteXml : ElementFiles.WriteCsv;
            write(stream, listed.Values);
            return stream.ToArray();
        });
    }

    /// <summary>A rated model's quantities, as if an inventory had them.</summary>
    private static InventoryRecord RecordOf(Assets.Revision revision) => new(revision.Asset)
    {
        Elements =
        [
            .. from each in revision.Model.Condition?.Quantities ?? []
            where each.Total > 0
            select new AssessedElement(revision.Model.Condition!.Summary.Inspected ?? revision.Date, each),
        ],
    };

    private async Task<(InventoryRecord Record, Scheme Scheme)> OfKnown(string asset) =>
        await Find(asset) ?? (new((await assets.At(asset, null)).Name), Scheme.BuiltIn);

    private static IEnumerable<(InventoryRecord Record, Scheme Scheme)> Unpacked(InventoryBatch batch)
    {
        var scheme = Listings.SchemeOf(batch.Scheme);
        return batch.Records.Select(record => (record, scheme));
    }
}

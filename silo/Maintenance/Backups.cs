using System.Formats.Tar;
using System.Text.Json;
using System.Text.Json.Serialization;
using InfraTwin.Client;
using InfraTwin.Grains;
using InfraTwin.Grains.Models;
using InfraTwin.Grains.Network;
using InfraTwin.Grains.Schedules;
using InfraTwin.Grains.Storage;
using InfraTwin.Scans;
using InfraTwin.Silo.Services;
using InfraTwin.Silo.Streams;

namespace InfraTwin.Silo.Maintenance;

/// <summary>
/// A store as a tar archive that either kind of store can take in. It holds backup.json; each asset's JSON and then its blobs;
/// the inventories' blobs; the schedules; the audit trail; and an end mark. Blobs never change, so a backup needs no pause.
/// </summary>
internal sealed class Backups(IGrainFactory grains, AssetService assets, IBlobStore blobs, AuditTrail audit)
{
    private const int Format = 1;
    private const int LargestJson = 1 << 28;
    private const string Head = "backup.json", End = "end", HashAttribute = "comment";
    private const string Remedy = "Use a whole backup that `infratwin backup` made";

    // The property names of the stored records are thereby part of this format.
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter() },
        RespectNullableAnnotations = true,
    };

    public async Task Write(Stream destination, string actor, CancellationToken cancellation)
    {
        await audit.Record(actor, "backup", "");

        // Schedules first: one that then misses a revision only sends a survey again, which changes nothing.
        var schedules = await ScheduleListGrain.All(grains);

        // Disposing the writer would end the archive as if it were whole.
        var tar = new TarWriter(destination, leaveOpen: true);
        Task Add(string name, object value)
        {
            var json = new MemoryStream(JsonSerializer.SerializeToUtf8Bytes(value, Json));
            return tar.WriteEntryAsync(new PaxTarEntry(TarEntryType.RegularFile, name) { DataStream = json }, cancellation);
        }

        async Task AddBlob(Blob blob)
        {
            try
            {
                await using var content = blobs.OpenRead(blob.Key);
                var attributes = new Dictionary<string, string> { [HashAttribute] = blob.Hash };
                await tar.WriteEntryAsync(
                    new PaxTarEntry(TarEntryType.RegularFile, $"blobs/{blob.Key}", attributes)
                    {
                        DataStream = new CheckedStream(content, blob),
                    },
                    cancellation);
            }
            catch (Exception fault) when (fault is InvalidDataException or FileNotFoundException)
            {
                throw new TwinException(
                    500,
                    $"{blob.Key} is missing or damaged. Run `infratwin verify`, and restore it from an earlier backup.");
            }
        }

        await Add(Head, new Header(Format));
        await foreach (var (i, asset) in assets.Modelled().Index())
        {
            var revisions = await assets.Stored(asset.Name);
            await Add($"assets/{i}.json", new SavedAsset(asset.Name, revisions));
            foreach (var blob in revisions.SelectMany(revision => Verifier.BlobsOf(revision, blobs)).Distinct())
            {
                await AddBlob(blob);
            }
        }

        foreach (var batch in await Verifier.Inventories(grains))
        {
            await AddBlob(batch);
        }

        foreach (var (i, (name, state)) in schedules.Index())
        {
            await Add($"schedules/{i}.json", new SavedSchedule(name, state));
        }

        await foreach (var entry in blobs.ListAsync(BlobKeys.Audit))
        {
            var blob = new Blob(entry.Key, entry.Length, "");
            await AddBlob(blob with { Hash = Hashes.Of(blobs.ReadAll(blob)) });
        }

        await Add(End, true);
        await tar.DisposeAsync();
    }

    /// <summary>Each asset appears once all its blobs are in, so a restore that breaks off can be run again.</summary>
    public async Task<Restored> Read(Stream source, string actor, CancellationToken cancellation)
    {
        await audit.Record(actor, "restore", "");
        var restored = new Restored(0, 0, 0);
        SavedAsset? asset = null;
        var arrived = new HashSet<Blob>();
        var (names, batches) = (new HashSet<string>(), new List<(int Shard, Blob Blob)>());
        try
        {
            await using var tar = new TarReader(source, leaveOpen: true);
            var format = await tar.GetNextEntryAsync(false, cancellation) is { Name: Head } head ? (await Parse<Header>(head)).Format : 0;
            if (format != Format)
            {
                throw new InputException(
                    "The backup",
                    format == 0 ? "this is not one" : $"it has format {format}, which needs a newer release",
                    Remedy);
            }

            while (await tar.GetNextEntryAsync(false, cancellation) is { } entry)
            {
                if (asset is not null && !entry.Name.StartsWith($"blobs/{BlobKeys.Surveys}/", StringComparison.Ordinal))
                {
                    await Publish(asset, arrived);
                    names.Add(asset.Name);
                    restored = restored with { Assets = restored.Assets + 1, Revisions = restored.Revisions + asset.Revisions.Length };
                    (asset, arrived) = (null, []);
                }

                switch (entry.Name.Split('/'))
                {
                    case [End]:
                        // Only now, since a shard cannot be read while any of its blobs is still to be mended.
                        foreach (var (shard, batch) in batches)
                        {
                            names.UnionWith(await grains.GetGrain<IInventoryGrain>(shard).Restore(batch));
                        }

                        return restored with { Assets = names.Count };
                    case ["blobs", BlobKeys.Inventories, [>= '0' and < (char)('0' + Catalog.Shards) and var shard], _]:
                        batches.Add((shard - '0', await Blocking.Run(() => Store(entry))));
                        break;
                    case ["assets", _]:
                        asset = await Parse<SavedAsset>(entry);
                        await RefuseOtherHistory(asset);
                        break;
                    case ["schedules", _]:
                        var schedule = await Parse<SavedSchedule>(entry);
                        await grains.GetGrain<IScheduleGrain>(Names.Checked(schedule.Name)).Restore(schedule.State);
                        restored = restored with { Schedules = restored.Schedules + 1 };
                        break;
                    case ["blobs", BlobKeys.Surveys, var survey, ..]
                        when asset?.Revisions.Any(revision => revision.Survey == survey) == true:
                    case ["blobs", BlobKeys.Audit, ..] when !await blobs.ExistsAsync(entry.Name["blobs/".Length..]):
                        arrived.Add(await Blocking.Run(() => Store(entry)));
                        break;
                }
            }

            throw new EndOfStreamException();
        }
        catch (Exception fault) when (fault is InvalidDataException or EndOfStreamException or JsonException or FormatException
            or ArgumentException or OverflowException)
        {
            var cause =
                fault is EndOfStreamException ? "it ends too soon" : $"it is damaged or not a backup ({fault.Message.TrimEnd('.')})";
            throw new InputException("The backup", $"{cause}; {restored.Assets} assets were restored from it", Remedy);
        }
    }

    private static async Task<T> Parse<T>(TarEntry entry) =>
        entry is { Length: <= LargestJson, DataStream: { } data } && await JsonSerializer.DeserializeAsync<T>(data, Json) is { } value
            ? value
            : throw new InvalidDataException($"{entry.Name} cannot be read");

    private static TwinException OtherHistory(string asset) =>
        new(409, $"The store has an asset {asset} with other revisions than the backup's. Restore into an empty store.");

    private Blob Store(TarEntry entry)
    {
        var blob = new Blob(
            entry.Name["blobs/".Length..],
            entry.Length,
            (entry as PaxTarEntry)?.ExtendedAttributes.GetValueOrDefault(HashAttribute) ?? "");
        return blobs.Write(blob.Key, stream => new CheckedStream(entry.DataStream ?? Stream.Null, blob).CopyTo(stream, 1 << 20));
    }

    /// <summary>Before any blob is written, because the two histories may use the same keys.</summary>
    private async Task RefuseOtherHistory(SavedAsset asset)
    {
        if (asset.Revisions.Length == 0
            || !StoredRevision.AreOneHistory(await grains.GetGrain<IModelGrain>(Names.Checked(asset.Name)).Revisions(), asset.Revisions))
        {
            throw OtherHistory(asset.Name);
        }
    }

    private async Task Publish(SavedAsset asset, HashSet<Blob> arrived)
    {
        var needed = asset.Revisions.SelectMany(revision => Verifier.BlobsOf(revision, blobs));
        if (needed.FirstOrDefault(blob => !arrived.Contains(blob)) is { } missing)
        {
            throw new InvalidDataException($"it lacks {missing.Key}");
        }

        if (!await grains.GetGrain<IModelGrain>(Names.Checked(asset.Name)).Restore(asset.Revisions))
        {
            throw OtherHistory(asset.Name);
        }
    }

    private sealed record Header(int Format);

    private sealed record SavedAsset(string Name, StoredRevision[] Revisions);

    private sealed record SavedSchedule(string Name, ScheduleState State);
}

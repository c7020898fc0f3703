using System.Text;
using Azure.Storage.Blobs;
using InfraTwin.Client;
using InfraTwin.Grains.Schedules;
using InfraTwin.Grains.Storage;
using InfraTwin.Scans;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;

namespace InfraTwin.Tests.Cluster;

public sealed class EmbeddedStoreTests(SampleSurvey sample) : StoreContract(sample)
{
    protected override Task<string?> Connection() => Task.FromResult<string?>(null);

    private protected override Task<string> Deliver(TestServer server, string folder, IEnumerable<string> files)
    {
        server.Deliver(folder, files);
        return Task.FromResult("folder:");
    }
}

public sealed class AzureStoreTests(SampleSurvey sample, Azurite azurite) : StoreContract(sample)
{
    protected override async Task<string?> Connection() => await azurite.Connection();

    private protected override async Task<string> Deliver(TestServer server, string folder, IEnumerable<string> files)
    {
        var container = new BlobContainerClient(await Connection(), server.Settings.Storage.Deliveries);
        await container.CreateIfNotExistsAsync();
        await Task.WhenAll(files.Select(file => container.GetBlobClient($"{folder}/{Path.GetFileName(file)}").UploadAsync(file)));
        return "blob:";
    }
}

/// <summary>What both stores must do alike.</summary>
public abstract class StoreContract(SampleSurvey sample)
{
    [Fact]
    public async Task Blobs_are_whole_or_absent_and_can_be_read_anywhere_listed_and_deleted()
    {
        await using var server = await TestServer.Start(await Connection());
        var blobs = server.Service<IBlobStore>();
        var content = new byte[(1 << 25) + 12_345];
        new Random(1).NextBytes(content);

        var large = blobs.Write("a/large", stream => stream.Write(content));
        Assert.Equal(new("a/large", content.Length, Hashes.Of(content)), large);
        Assert.True(content.AsSpan().SequenceEqual(blobs.ReadAll(large)));
        using (var stream = blobs.OpenRead("a/large"))
        {
            stream.Position = stream.Length - 3;
            Assert.Equal([.. content[^3..], -1], Enumerable.Range(0, 4).Select(_ => stream.ReadByte()));
        }

        Assert.Empty(blobs.ReadAll(blobs.Write("a/b/empty", _ => { })));
        blobs.Write("ab/other", stream => stream.WriteByte(1));
        Assert.Throws<InvalidDataException>(() => blobs.Write("a/half", stream =>
        {
            stream.Write(content);
            throw new InvalidDataException();
        }));
        Assert.Throws<FileNotFoundException>(() => blobs.OpenRead("a/half").ReadByte());
        Assert.Equal(
            [("a/b/empty", 0), ("a/large", content.Length)],
            await blobs.ListAsync("a").Select(blob => (blob.Key, blob.Length)).ToListAsync());

        await blobs.DeleteFolderAsync("a");
        await blobs.DeleteFolderAsync("never");
        Assert.Equal((false, true), (await blobs.ExistsAsync("a/large"), await blobs.ExistsAsync("ab/other")));
        Assert.All(["../up", "/root", "a//b", "a\\b", "a/.."], key => Assert.Throws<ArgumentException>(() => blobs.OpenRead(key)));
    }

    [Fact]
    public async Task Grain_state_is_kept_and_a_stale_writer_is_refused()
    {
        await using var server = await TestServer.Start(await Connection());
        var (storage, id) = (
            server.Server.App.Services.GetRequiredKeyedService<IGrainStorage>("Default"),
            GrainId.Create("test", "a/b é?#"));
        GrainState<ScheduleListState> first = new(new()), second = new(new());
        await storage.ReadStateAsync("state", id, first);
        Assert.False(first.RecordExists);

        first.State = new() { Names = ["one"] };
        await storage.WriteStateAsync("state", id, first);
        await Assert.ThrowsAnyAsync<InconsistentStateException>(() => storage.WriteStateAsync("state", id, second));
        await storage.ReadStateAsync("state", id, second);
        Assert.Equal(["one"], second.State!.Names);

        await storage.WriteStateAsync("state", id, second);
        await Assert.ThrowsAnyAsync<InconsistentStateException>(() => storage.WriteStateAsync("state", id, first));
        await storage.ClearStateAsync("state", id, second);
        await storage.ReadStateAsync("state", id, first);
        Assert.Equal((false, 0), (first.RecordExists, first.State!.Names.Length));
    }

    [Fact]
    public async Task Reminders_are_found_by_grain_and_by_range_and_removed_only_with_their_tag()
    {
        await using var server = await TestServer.Start(await Connection());
        var (table, id) = (server.Service<IReminderTable>(), GrainId.Create("test", "one"));
        var start = new DateTime(2100, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        var tag = await table.UpsertRow(new() { GrainId = id, ReminderName = "tick", StartAt = start, Period = TimeSpan.FromHours(1) });
        var (entry, hash) = (Assert.Single((await table.ReadRows(id)).Reminders), id.GetUniformHashCode());

        Assert.Equal((start, TimeSpan.FromHours(1)), (entry.StartAt, entry.Period));
        Assert.Single((await table.ReadRows(hash - 1, hash + 1)).Reminders);
        Assert.Single((await table.ReadRows(hash + 2, hash + 1)).Reminders);
        Assert.Empty((await table.ReadRows(hash + 1, hash + 2)).Reminders);
        var newer = await table.UpsertRow(entry);
        Assert.Equal((false, true), (await table.RemoveRow(id, "tick", tag!), await table.RemoveRow(id, "tick", newer!)));
        Assert.Null(await table.ReadRow(id, "tick"));
    }

    [Fact]
    public async Task An_uploaded_survey_gives_the_commands_result_and_outlives_a_restart()
    {
        await using var server = await TestServer.Start(await Connection());
        Assert.Equal(1, (await server.Client.Ingest(sample.For("A52"))).Revision);
        await server.Stop();
        await server.Resume();

        Assert.Equal(await sample.Expected, await server.Client.Text("A52", 1, "result.json"));
        Assert.Equal(SurveyState.Done, (await server.Client.SubmitAsync(sample.For("A52"))).State);
        Assert.Equal(1, Assert.Single(await server.Client.ListAssetsAsync().ToListAsync()).Revision);
    }

    [Fact]
    public async Task Files_that_are_already_in_storage_are_ingested_where_they_lie()
    {
        await using var server = await TestServer.Start(await Connection());
        var scheme = await Deliver(server, "runs/May 12", sample.Files);
        await Deliver(server, "runs/May 12 again", [sample.Trajectory]);
        await server.Client.Ended(await server.Client.SubmitAsync(new NewSurvey("A52", "road", [$"{scheme}runs/May 12"])));
        Assert.Equal(await sample.Expected, await server.Client.Text("A52", 1, "result.json"));
    }

    [Fact]
    public async Task A_survey_that_a_restart_interrupts_is_finished_with_nobody_asking()
    {
        using var released = new ManualResetEventSlim();
        var written = new System.Collections.Concurrent.ConcurrentBag<string>();
        await using var server = await TestServer.Start(await Connection(), configure: services => services.WatchBlobs(key =>
        {
            written.Add(key);
            Assert.True(!key.EndsWith("model.json", StringComparison.Ordinal) || released.Wait(TimeSpan.FromMinutes(2)));
        }));
        await server.Client.SubmitAsync(sample.For("A52"));
        await Eventually.True(() => written.Any(key => key.EndsWith("model.json", StringComparison.Ordinal)), "the fit");
        server.Server.App.Lifetime.ApplicationStopping.Register(() =>
            Task.Delay(1000).ContinueWith(_ => released.Set(), TaskScheduler.Default));
        await server.Stop();
        Assert.DoesNotContain(written, key => key.Contains("revision-"));

        await server.Resume();
        await Eventually.Get(async () => await server.Client.ListAssetsAsync().CountAsync(), count => count == 1, "the revision");
        Assert.Equal(SampleSurvey.Tiles, written.Count(key => key.EndsWith(".image", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_backup_restores_whole_mends_damage_and_pruning_spares_every_revision()
    {
        await using var source = await TestServer.Start();
        await source.Client.Ingest(sample.For("A52"));
        await source.Client.SetScheduleAsync("nightly", new("A52", "folder:in", "0 2 * * *", "Europe/Madrid"));
        var backup = new MemoryStream();
        await source.Client.BackupAsync(backup);

        await using var server = await TestServer.Start(await Connection());
        var (client, blobs) = (server.Client, server.Service<IBlobStore>());
        var cut = await Assert.ThrowsAsync<TwinException>(() => client.RestoreAsync(new MemoryStream(backup.ToArray()[..^2_000_000])));
        Assert.Equal((422, 0), (cut.Status, await client.ListAssetsAsync().CountAsync()));
        Assert.Equal(new(1, 1, 1), await client.RestoreAsync(new MemoryStream(backup.ToArray())));
        Assert.Equal("Europe/Madrid", (await client.GetScheduleAsync("nightly")).Settings.Zone);

        var tile = await blobs.ListAsync(BlobKeys.Surveys).FirstAsync(blob => blob.Key.EndsWith(".image", StringComparison.Ordinal));
        blobs.Write(tile.Key, stream => stream.Write(new byte[tile.Length]));
        Assert.Equal([$"{tile.Key} is damaged"], (await client.VerifyAsync().SingleAsync()).Faults);
        await Assert.ThrowsAsync<TwinException>(() => client.BackupAsync(Stream.Null));
        await client.RestoreAsync(new MemoryStream(backup.ToArray()));

        await client.UploadAsync(sample.Trajectory);
        blobs.Write(BlobKeys.Route(Hashes.OfText("abandoned")), stream => stream.Write(Encoding.ASCII.GetBytes("left")));
        Assert.Equal(new(0, 0, 0), await client.PruneAsync(olderThanDays: 1));
        var expected = new Pruned(1, 1, 4 + new FileInfo(sample.Trajectory).Length);
        Assert.Equal(
            [expected, expected, new(0, 0, 0)],
            [await client.PruneAsync(0, dryRun: true), await client.PruneAsync(0), await client.PruneAsync(0)]);
        Assert.Empty((await client.VerifyAsync().SingleAsync()).Faults);
        Assert.Equal(await sample.Expected, await client.Text("A52", 1, "result.json"));
        Assert.Equal(1, (await client.Ingest(sample.For("A52"))).Revision);
    }

    protected abstract Task<string?> Connection();

    /// <summary>Puts files where this kind of store takes deliveries, and gives the scheme of that place.</summary>
    private protected abstract Task<string> Deliver(TestServer server, string folder, IEnumerable<string> files);
}

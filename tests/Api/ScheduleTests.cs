using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using InfraTwin.Assets;
using InfraTwin.Client;
using InfraTwin.Grains.Schedules;

namespace InfraTwin.Tests.Api;

public sealed class ScheduleTests(SampleSurvey sample)
{
    private const string EverySecond = "* * * * * *";

    [Fact]
    public async Task An_inbox_that_is_not_there_is_reported()
    {
        await using var server = await TestServer.Start();
        await server.Client.SetScheduleAsync("daily", new("A52", "folder:typo", EverySecond));
        var schedule = await Eventually.Get(() => server.Client.GetScheduleAsync("daily"), found => found.Problem is not null, "a problem");
        Assert.StartsWith("folder:typo: there is nothing there", schedule.Problem);
    }

    [Fact]
    public async Task Whole_deliveries_are_ingested_once_half_copied_ones_wait_and_bad_ones_are_set_aside()
    {
        await using var server = await TestServer.Start();
        server.Deliver("in/2026-06-01", sample.Files);
        var half = Path.Combine(server.Deliver("in/2026-07-01", sample.Files), "scan-002.las");
        File.WriteAllBytes(half, File.ReadAllBytes(half)[..500_000]);
        File.WriteAllText(Path.Combine(server.Deliver("in/copying", sample.Files), "scan-003.las.part"), "");
        File.WriteAllText(Path.Combine(server.Deliver("in/elsewhere", sample.Scans), "trajectory.csv"), "x,y,z\n0,0,0\n90,0,0\n");
        File.WriteAllText(Path.Combine(server.Deliver("in/foreign", sample.Trajectory), "photo.las"), "JFIF");
        server.Deliver("in", sample.Trajectory);
        await server.Client.SetScheduleAsync("daily", new("A52", "folder:in", EverySecond));

        async Task Until(params string[] expected) =>
            await Eventually.Get(
                async () =>
                    (await server.Client.GetScheduleAsync("daily")).Deliveries.Select(d => $"{d.State} {d.Revision}{d.Reason}").ToList(),
                found =>
                    found.Count == expected.Length
                    && found.Zip(expected).All(pair => System.Text.RegularExpressions.Regex.IsMatch(pair.First, pair.Second)),
                string.Join(", ", expected));
        string[] rest =
        [
            "Waiting .*scan-003.las.part",
            "SetAside .*another place",
            "SetAside .*photo.las: this is not a scan",
            "SetAside .*loose",
        ];
        await Until(["Ingested 1", "Waiting .*truncated", .. rest]);

        // Copying the first one again, and a restart, must add nothing.
        await server.Stop();
        server.Deliver("in/2026-06-01", sample.Files);
        server.Deliver("in/2026-07-01", sample.Files);
        await server.Resume();
        await Until(["Ingested 1", "Ingested 2", .. rest]);

        server.Deliver("in/elsewhere", sample.Trajectory);
        await Until(["Ingested 1", "Ingested 2", rest[0], "Ingested 3", .. rest[2..]]);
        Assert.Equal(
            [new(2026, 6, 1), new(2026, 7, 1), new DateOnly(2026, 5, 12)],
            (await server.Client.GetRevisionsAsync("A52")).Select(revision => revision.Date));
    }

    [Fact]
    public async Task A_run_that_fell_while_the_server_was_down_is_caught_up_and_none_comes_early()
    {
        await using var server = await TestServer.Start();
        server.Deliver("in/May", sample.Files);
        var yearly = new SchedulePlan("A52", AssetKind.Road, "folder:in", "0 0 29 2 *", "UTC");
        var grains = server.Service<IGrainFactory>();
        await grains.GetGrain<IScheduleGrain>("future").Set(yearly with { Asset = "B7" });
        await grains.GetGrain<IScheduleGrain>("missed").Restore(new() { Plan = yearly, Due = DateTimeOffset.UtcNow.AddSeconds(1) });
        await server.Stop();
        await Task.Delay(1000);
        await server.Resume();

        var missed = await Eventually.Get(
            () => server.Client.GetScheduleAsync("missed"),
            s => s.Deliveries is [{ Revision: 1 }],
            "the missed run");
        Assert.Equal((2, 29), (missed.Due!.Value.Month, missed.Due.Value.Day));
        Assert.Empty((await server.Client.GetScheduleAsync("future")).Deliveries);
        await server.Client.DeleteScheduleAsync("missed");
        Assert.Equal("future", Assert.Single(await server.Client.ListSchedulesAsync()).Name);
    }

    [Fact]
    public void Times_are_in_the_schedules_zone_through_a_change_of_the_clocks()
    {
        var plan = new SchedulePlan("A52", AssetKind.Road, "", "30 2 * * *", "Europe/Madrid");
        static DateTimeOffset Utc(int day, int hour, int minute = 0) => new(2027, 3, day, hour, minute, 0, default);

        // On 28 March there is no half past two.
        Assert.Equal([Utc(27, 1, 30), Utc(28, 1), Utc(29, 0, 30)], new[] { 26, 27, 28 }.Select(day => plan.NextAfter(Utc(day, 12))!.Value));
    }

    [Fact]
    public async Task A_schedule_that_cannot_work_is_refused()
    {
        await using var server = await TestServer.Start();
        var good = new ScheduleSettings("A52", "folder:in", "0 2 * * *");
        foreach (var bad in new[]
            {
                good with
                {
                    Cron = "soon",
                },
                good with
                {
                    Cron = "0 0 30 2 *",
                },
                good with
                {
                    Zone = "Mars/Base",
                },
                good with
                {
                    Inbox = "folder:..",
                },
            })
        {
            Assert.InRange((await Assert.ThrowsAsync<TwinException>(() => server.Client.SetScheduleAsync("s", bad))).Status, 400, 422);
        }
    }

    [Fact]
    public async Task A_new_revision_is_announced_signed_until_it_is_accepted_and_no_redirect_is_followed()
    {
        var secret = RandomNumberGenerator.GetBytes(32);
        await using var receiver = await Receiver.Start((response, before) =>
            (response.StatusCode, response.Headers.Location) = (before switch { 0 => 500, 1 => 307, _ => 204 }, "/elsewhere"));
        await using var server = await TestServer.Start(settings: settings =>
            settings.Webhooks.Add(new() { Url = $"{receiver.Address}/hook", Secret = $"whsec_{Convert.ToBase64String(secret)}" }));
        await server.Client.Ingest(sample.For("A52"));
        await Eventually.True(() => receiver.Received.Count >= 3, "three attempts");
        await server.Client.Ingest(sample.For("A52"));
        await server.Client.Ingest(sample.For("B7"));
        await Eventually.True(() => receiver.Received.Count >= 4, "the second revision");

        Assert.Equal(["A52", "A52", "A52", "B7"], receiver.Received.Select(sent => (string?)JsonNode.Parse(sent.Body)!["data"]!["asset"]));
        Assert.Equal(2, receiver.Received.DistinctBy(sent => sent.Headers["webhook-id"]).Count());
        Assert.All(receiver.Received, sent =>
        {
            byte[] signed = [.. Encoding.UTF8.GetBytes($"{sent.Headers["webhook-id"]}.{sent.Headers["webhook-timestamp"]}."), .. sent.Body];
            Assert.Equal(
                ("/hook", $"v1,{Convert.ToBase64String(HMACSHA256.HashData(secret, signed))}"),
                (sent.Path, sent.Headers["webhook-signature"]));
        });
    }
}

using InfraTwin.Client;
using InfraTwin.Silo;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Roads;

namespace InfraTwin.Tests.Cluster;

[CollectionDefinition(DisableParallelization = true)]
public sealed class Alone;

/// <summary>
/// Three silos and a gateway as real processes on Azurite. INFRATWIN_KILLS sets how many seeded kills there are, and
/// INFRATWIN_OUTAGE the seconds for which the storage is away.
/// </summary>
[Collection(typeof(Alone))]
public sealed class ClusterTests(Azurite azurite)
{
    private static int Setting(string name, int fallback) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), out var value) ? value : fallback;

    [Fact]
    public async Task Silos_share_a_survey_and_neither_kills_nor_an_outage_nor_a_drain_change_its_result()
    {
        using var temp = new TempFolder();
        var files = new RoadScene(
            new(31, 900)
            {
                Scanner = new() { ProfileSpacing = 0.3, RaysATurn = 400 },
            }
        ).Drive.Write(temp["root/survey"]);
        await using var embedded = new LocalTwin(temp["store"]);
        var ports = await azurite.Ports();
        using Breaker blobs = new(ports.Blobs), tables = new(ports.Tables);
        using var cluster = new ProcessCluster(Infratwin.Program, Azurite.ConnectionTo(blobs.Port, tables.Port))
        {
            Settings = { ["Cluster__ProbeSeconds"] = "2", ["Inboxes__TickSeconds"] = "2", ["Inboxes__Root"] = temp["root"] },
        };
        await cluster.StartSilo();
        var (gateway, _) = (cluster.StartGateway(), await Task.WhenAll(cluster.StartSilo(), cluster.StartSilo()));
        await using var client = (await gateway).Client();

        // Enough assets for a second page in each shard, and a query with all that has to pass from the gateway to the silos.
        File.WriteAllLines(
            temp["assets.csv"], ["asset,date,grade,lon,lat", .. Enumerable.Range(0, 1500).Select(i => $"B{i},2020,{1 + i % 5},9,48")]);
        await client.ImportInventoryFileAsync(new(temp["assets.csv"]));
        var worst = new NetworkQuery { Priority = true, MinGrade = 5, Near = new(9, 48), Radius = 10 };

        // Runs a survey, does something to the cluster once it has come so far, and holds the result against the embedded one.
        async Task<string> Survive(string asset, int steps, Func<string, Task> trouble)
        {
            await embedded.Ingest(new(asset, "road", files.Scans, files.Trajectory));
            var clock = System.Diagnostics.Stopwatch.StartNew();
            var id = (await client.SubmitAsync(new NewSurvey(asset, "road", ["folder:survey"]))).Id;
            await Eventually.True(
                () =>
                    cluster.Silos.Sum(silo => silo.Logged(id, "Finished")) >= steps
                    && cluster.Silos.Any(silo => silo.Logged(id, "runs on") > 0),
                asset);
            await trouble(id);

            // Only the catalogue is asked, so it is the cluster itself that takes the survey up again.
            await Eventually.Get(
                async () => await client.ListAssetsAsync().AnyAsync(found => found.Name == asset),
                listed => listed,
                asset);
            Assert.Equal(SurveyState.Done, (await client.Ended(await client.GetSurveyAsync(id))).State);
            Assert.Single(await client.GetRevisionsAsync(asset));
            Assert.Equal(await embedded.Text(asset, 1, "result.json"), await client.Text(asset, 1, "result.json"));
            Assert.Equal(await embedded.Text(asset, 1, "model.ifc"), await client.Text(asset, 1, "model.ifc"));
            TestContext.Current.SendDiagnosticMessage($"{asset}: after {steps} steps, done in {clock.Elapsed.TotalSeconds:F0} s");
            return id;
        }

        ProcessCluster.Node Coordinator(string id) => cluster.Silos.First(silo => silo.Logged(id, "runs on") > 0);

        var calm = await Survive("calm", 0, _ => Task.CompletedTask);
        Assert.Equal(18, cluster.Silos.Sum(silo => silo.Logged(calm, "Finished tile")));
        Assert.All(cluster.Silos, silo => Assert.NotEqual(0, silo.Logged(calm, "Finished tile")));

        for (var seed = 0; seed < Setting("INFRATWIN_KILLS", 2); seed++)
        {
            var (noise, isCoordinator, port) = (new Noise(seed), seed % 2 == 0, 0);
            await Survive($"kill {seed} of {(isCoordinator ? "the coordinator" : "another silo")}", (int)noise.Between(0, 22), async id =>
            {
                await Task.Delay(TimeSpan.FromSeconds(noise.Between(0, 0.2)));
                var victim = isCoordinator ? Coordinator(id) : noise.Pick([.. cluster.Silos.Except([Coordinator(id)])]);
                victim.Child.Kill();
                port = victim.Port;
            });
            await cluster.StartSilo(port);
        }

        var outage = TimeSpan.FromSeconds(Setting("INFRATWIN_OUTAGE", 5));
        await Survive("outage", 5, _ => Task.WhenAll(blobs.Trip(outage), tables.Trip(outage)));
        Assert.Equal(3, cluster.Silos.Count());
        if (!OperatingSystem.IsWindows())
        {
            await Survive("drain", 3, async id => Assert.Equal(0, await Coordinator(id).Child.Terminate()));
        }

        Assert.All(await client.VerifyAsync().ToListAsync(), revision => Assert.Empty(revision.Faults));

        var rest = await client.QueryAsync(worst, 1000, (await client.QueryAsync(worst, 100)).Next, total: true);
        Assert.Equal((200, 300), (rest.Items.Count, rest.Total));
        Assert.Equal(5, Assert.Single((await client.GetInventoryAsync("B4")).Ratings).Value);
    }
}

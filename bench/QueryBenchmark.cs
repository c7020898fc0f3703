using System.Diagnostics;
using InfraTwin.Assets;
using InfraTwin.Client;
using InfraTwin.Grains.Network;
using InfraTwin.Silo;
using InfraTwin.Simulation;
using InfraTwin.Tests.Support;

namespace InfraTwin.Bench;

/// <summary>
/// How long queries over 10,000 assets take while the same server ingests surveys, against how long they take when it is idle.
/// </summary>
internal static class QueryBenchmark
{
    private const int Assets = 10_000, Columns = 100, Rounds = 3;

    public static async Task Run(Workspace workspace)
    {
        var (store, scans) = (workspace.NewFolder(), Path.GetDirectoryName(workspace.Scenes.Of("road", 5).Trajectory)!);
        await Seed(store);
        using var server = new Child(
            [workspace.Program, "serve", "--store", store, "--urls", "http://127.0.0.1:0"],
            [new("InfraTwin__Inboxes__Root", scans), new("InfraTwin__Limits__RequestsPerSecond", "100000")]);
        var address = new Uri(await server.After("Listening on "));
        await using var client = new TwinClient(address);
        using var http = new HttpClient { BaseAddress = address };

        // A service has compiled its code long ago.
        await Ask(http, Task.WhenAll(Workspace.Ingest(client, "warm-up"), Task.Delay(TimeSpan.FromSeconds(15))));
        var (idle, busy) = (new List<double>(), new List<double>());
        for (var round = 0; round < Rounds; round++)
        {
            idle.AddRange(await Ask(http, Task.Delay(TimeSpan.FromSeconds(6))));
            busy.AddRange(await Ask(http, Workspace.Ingest(client, $"survey {round}")));
        }

        Console.WriteLine($"Idle: {idle.Count} queries, median {idle.Median():F2} ms, 99th percentile {idle.Quantile(0.99):F2} ms");
        Console.WriteLine($"Ingesting: {busy.Count} queries, median {busy.Median():F2} ms, 99th percentile {busy.Quantile(0.99):F2} ms");
        Console.WriteLine($"The 99th percentile is {busy.Quantile(0.99) / idle.Quantile(0.99):F1} times the idle one");
    }

    /// <summary>Roads of a kilometre each, on a grid.</summary>
    private static async Task Seed(string store)
    {
        await using var twin = new LocalTwin(store);
        var grains = await twin.Service<IGrainFactory>();
        var entries = Enumerable.Range(0, Assets).Select(i =>
        {
            double[] Bounds(double from, double to) =>
                [i % Columns * 1000 + from, i / Columns * 1000, i % Columns * 1000 + to, i / Columns * 1000 + 20];
            Grains.Models.Stretch[] halves = [new(0, 500, Bounds(0, 500), 2, 0), new(500, 1000, Bounds(500, 1000), 2, 1)];
            return new CatalogEntry(
                $"R{i:D5}",
                1,
                default,
                new(AssetKind.Road, "EPSG:25832", 1000, Bounds(0, 1000), 2, 90, 9, 0.002, 1, halves));
        });
        await Task.WhenAll(entries.GroupBy(entry => Catalog.ShardOf(grains, entry.Asset)).Select(shard => shard.Key.Put([.. shard])));
    }

    /// <summary>
    /// Milliseconds for each query until the task ends: by place, by station and by page in turn, a few milliseconds apart.
    /// </summary>
    private static async Task<List<double>> Ask(HttpClient http, Task until)
    {
        var (times, noise) = (new List<double>(), new Noise(1));
        while (!until.IsCompleted)
        {
            var (x, y, after) = (noise.Between(0, 95_000), noise.Between(0, 95_000), $"R{noise.Between(0, Assets):00000}");
            var query = (times.Count % 3) switch
            {
                0 => $"bbox={x:F0},{y:F0},{x + 5000:F0},{y + 5000:F0}",
                1 => $"from=600&to=700&after={after}",
                _ => $"kind=road&after={after}",
            };
            var start = Stopwatch.GetTimestamp();
            await http.GetByteArrayAsync($"api/v1/assets?{query}");
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            await Task.Delay(5);
        }

        await until;
        return times;
    }
}

using System.Diagnostics;
using InfraTwin.Geometry;
using InfraTwin.Tests.Support;

namespace InfraTwin.Bench;

/// <summary>
/// One silo on one core against two on a core each, with Linux's taskset. The storage emulator gets a core of its own if
/// there is a third; otherwise it shares the silos' cores in both cases, so that one silo is not lent the second core.
/// </summary>
internal static class SiloBenchmark
{
    private const int Metres = 4000, Rounds = 3, AtOnce = 4;

    public static async Task Run(Workspace workspace)
    {
        var (one, two) = (await Measure(workspace, 1), await Measure(workspace, 2));
        Console.WriteLine(
            $"One survey: {one.Single:F1} s on one silo and {two.Single:F1} s on two, {one.Single / two.Single:F2} times as fast");
        Console.WriteLine(
            $"{AtOnce} at once: {one.Several:F1} s on one silo and {two.Several:F1} s on two, {one.Several / two.Several:F2} times as fast"
        );
        Console.WriteLine($"A kilometre takes {one.Cpu * 1000 / Metres:F2} core-seconds of one silo");
    }

    private static async Task<(double Single, double Several, double Cpu)> Measure(Workspace workspace, int silos)
    {
        var scans = Path.GetDirectoryName(workspace.Road(Metres).Trajectory);
        using var azurite = new Azurite { Prefix = ["taskset", "-c", Environment.ProcessorCount > 2 ? "2" : $"0-{silos - 1}"] };
        using var cluster = new ProcessCluster([workspace.Program], await azurite.Connection())
        {
            Settings = { ["Inboxes__Root"] = scans },
        };
        foreach (var core in Enumerable.Range(0, silos))
        {
            await cluster.StartSilo(0, "taskset", "-c", $"{core}");
        }

        await using var client = cluster.Silos.First().Client();
        async Task<double> Seconds(int surveys)
        {
            var clock = Stopwatch.StartNew();
            await Task.WhenAll(Enumerable.Range(0, surveys).Select(_ => Workspace.Ingest(client, $"{Guid.NewGuid()}")));
            return clock.Elapsed.TotalSeconds;
        }

        await Seconds(2); // compiles every silo's code
        var (process, single) = (cluster.Silos.First().Child.Process, new List<double>());
        var before = process.TotalProcessorTime;
        while (single.Count < Rounds)
        {
            single.Add(await Seconds(1));
        }

        process.Refresh();
        var cpu = (process.TotalProcessorTime - before).TotalSeconds / Rounds;
        return (single.Median(), await Seconds(AtOnce), cpu);
    }
}

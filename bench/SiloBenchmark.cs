using System.Diagnostics;
using InfraTwin.Tests.Support;

namespace InfraTwin.Bench;

/// <summary>
/// One silo on one core against two on a core each, with Linux's taskset. The two clusters take turns, so that a machine
/// whose speed drifts treats them alike. It needs about 6 GB of memory.
/// </summary>
internal static class SiloBenchmark
{
    private const int Metres = 4000, WarmUps = 3, Rounds = 3;

    public static async Task Run(Workspace workspace)
    {
        using PinnedCluster one = new(1), two = new(2);
        await one.Start(workspace);
        await two.Start(workspace);
        var rounds = new List<(Cost One, Cost Two)>();
        while (rounds.Count < WarmUps + Rounds)
        {
            rounds.Add((await one.Ingest(), await two.Ingest()));
        }

        rounds.RemoveRange(0, WarmUps);
        double Median(Func<(Cost One, Cost Two), double> figure) => rounds.Select(figure).ToList().Median();
        rounds.ForEach(round => Console.WriteLine($"{round.One.Seconds:F1} s on one silo and {round.Two.Seconds:F1} s on two"));
        Console.WriteLine($"Two silos are {Median(round => round.One.Seconds / round.Two.Seconds):F2} times as fast as one");
        Console.WriteLine($"A kilometre takes {Median(round => round.One.CoreSeconds) * 1000 / Metres:F2} core-seconds of one silo");
        Console.WriteLine($"  and {Median(round => round.Two.CoreSeconds) * 1000 / Metres:F2} of two");
    }

    private readonly record struct Cost(double Seconds, double CoreSeconds);

    /// <summary>
    /// The storage emulator gets a core of its own if there is a third. Otherwise it shares the silos' cores, so that one silo
    /// is not lent the second core.
    /// </summary>
    private sealed class PinnedCluster(int silos) : IDisposable
    {
        private readonly Azurite _azurite = new()
        {
            Prefix = ["taskset", "-c", Environment.ProcessorCount > 2 ? "2" : $"0-{silos - 1}"],
            InMemory = true,
        };

        private ProcessCluster? _cluster;

        public async Task Start(Workspace workspace)
        {
            var survey = workspace.Scenes.Of("road", Metres / Scenes.UsualRoad);
            _cluster = new([workspace.Program], await _azurite.Connection())
            {
                Settings = { ["Inboxes__Root"] = Path.GetDirectoryName(survey.Trajectory) },
            };
            foreach (var core in Enumerable.Range(0, silos))
            {
                await _cluster.StartSilo(0, "taskset", "-c", $"{core}");
            }
        }

        public async Task<Cost> Ingest()
        {
            await using var client = _cluster!.Silos.First().Client();
            var (clock, before) = (Stopwatch.StartNew(), CoreSeconds());
            await Workspace.Ingest(client, $"{Guid.NewGuid()}");
            return new(clock.Elapsed.TotalSeconds, CoreSeconds() - before);
        }

        public void Dispose()
        {
            _cluster?.Dispose();
            _azurite.Dispose();
        }

        private double CoreSeconds() => _cluster!.Silos.Sum(silo =>
        {
            silo.Child.Process.Refresh();
            return silo.Child.Process.TotalProcessorTime.TotalSeconds;
        });
    }
}

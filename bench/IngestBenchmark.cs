
namespace InfraTwin.Bench;

/// <summary>A whole ingestion, from start-up to the last output, at two lengths and against md5sum on the same files.</summary>
internal static class IngestBenchmark
{
    private const int Rounds = 3;

    public static async Task Run(Workspace workspace, string kind, int usual)
    {
        var results = new List<(double Seconds, double Memory)>();
        foreach (var metres in new[] { usual, 10 * usual })
        {
            var survey = kind == "rail" ? workspace.Railway(metres) : workspace.Road(metres);
            var (bytes, stored) = (survey.Scans.Sum(scan => new FileInfo(scan).Length), 0L);
            var rounds = new List<(double Floor, double Seconds, double Memory)>();
            for (var round = 0; round < Rounds; round++)
            {
                var store = workspace.NewFolder();
                var (floor, _) = await Workspace.Measure("md5sum", survey.Scans);
                var (seconds, memory) = await Workspace.Measure(
                    workspace.Program,
                    ["ingest", kind, .. survey.Scans, "--trajectory", survey.Trajectory, "--store", store, "--out", workspace.NewFolder()]
                );
                rounds.Add((floor, seconds, memory));
                stored = new DirectoryInfo(store).EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);
                Directory.Delete(store, recursive: true);
            }

            results.Add((rounds.Select(r => r.Seconds).Median(), rounds.Select(r => r.Memory).Median()));
            var ratio = rounds.Select(r => r.Seconds / r.Floor).Median();
            Console.WriteLine($"{metres} m, {bytes / 1e9:F2} GB: {results[^1].Seconds:F1} s, {ratio:F1} times md5sum");
            Console.WriteLine($"  {results[^1].Memory / 1e9:F2} GB of memory, a store of {100.0 * stored / bytes:F0}% of the scans");
        }

        var (time, space) = (results[1].Seconds / results[0].Seconds, results[1].Memory / results[0].Memory);
        Console.WriteLine($"Ten times the length takes {time:F1} times the time and {space:F2} times the memory");
    }
}

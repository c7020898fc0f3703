using System.Diagnostics;
using InfraTwin.Scans;
using InfraTwin.Simulation;

namespace InfraTwin.Bench;

/// <summary>
/// The published program from start-up to its last output, at the usual size and ten times it, with the scans in the page cache. Each
/// of three rounds follows md5sum on the same files, and the round of the median time is reported.
/// </summary>
internal static class IngestBenchmark
{
    /// <summary>Times the usual.</summary>
    public static readonly int[] Sizes = [1, 10];

    private const int Rounds = 3;
    private const string Asset = "bench";

    public static async Task Run(Workspace workspace, IEnumerable<string> kinds)
    {
        var (hasMd5, hasOpen3D) = (await Timing.IsInstalled("md5sum", ["md5sum", "--version"]), await Open3D.IsInstalled());
        var cases = new List<Case>();
        foreach (var (kind, times) in kinds.SelectMany(_ => Sizes, (kind, times) => (kind, times)))
        {
            var (survey, rounds) = (workspace.Scenes.Of(kind, times), new List<Round>());
            Console.Error.WriteLine($"Measuring {kind} x {times}...");
            var (points, bytes) = (survey.Scans.Sum(Load), survey.Scans.Sum(scan => new FileInfo(scan).Length));
            while (rounds.Count < Rounds)
            {
                rounds.Add(await Measure(workspace, kind, survey, hasMd5));
            }

            // A corridor's files adjoin, and would not fit in memory together. A structure's overlap, so they are thinned as one.
            var open3D = hasOpen3D ? await Open3D.Seconds(IsCorridor(kind) ? survey.Scans.Chunk(1) : [survey.Scans]) : double.NaN;
            cases.Add(new($"{kind} × {times}", points, bytes, rounds.OrderBy(round => round.Run.Seconds).ElementAt(Rounds / 2), open3D));
        }

        Print(cases);
    }

    private static bool IsCorridor(string kind) => kind is "road" or "rail";

    /// <summary>Brings a scan into the page cache, and gives its number of points.</summary>
    private static long Load(string path)
    {
        using var file = File.OpenRead(path);
        file.CopyTo(Stream.Null);
        using var scan = Scan.Open(InputFile.At(path));
        return scan.Header.Points;
    }

    private static async Task<Round> Measure(Workspace workspace, string kind, SurveyFiles survey, bool hasMd5)
    {
        var folder = Directory.CreateDirectory(workspace.NewFolder()).FullName;
        var (store, log) = (Path.Combine(folder, "store"), Path.Combine(folder, "stages"));
        string[] Command(params string[] words) => [workspace.Program, .. words, "--store", store, "--out", Path.Combine(folder, "out")];
        if (kind == "inspection")
        {
            await Timing.Of(Command(["ingest", "bridge", .. workspace.Scenes.Of("bridge", 1).Scans, "--asset", Asset]));
        }

        var (before, md5) = (Size(store), hasMd5 ? (await Timing.Of(["md5sum", .. survey.Scans])).Seconds : double.NaN);
        var run = await Timing.Of(
            Command(
                kind == "inspection" ? ["inspect", Asset, .. survey.Scans]
                : IsCorridor(kind) ? ["ingest", kind, .. survey.Scans, "--trajectory", survey.Trajectory]
                : ["ingest", kind, .. survey.Scans]),
            ("DOTNET_STARTUP_HOOKS", typeof(StartupHook).Assembly.Location),
            (StartupHook.Log, log));
        var round = new Round(run, md5, Size(store) - before, Stages(run, log));
        Directory.Delete(folder, recursive: true);
        return round;
    }

    private static long Size(string folder) =>
        Directory.Exists(folder) ? new DirectoryInfo(folder).EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length) : 0;

    /// <summary>The program's own stages, after starting it and hashing the scans, and before copying the outputs and stopping.</summary>
    private static ILookup<string, double> Stages(Timing run, string log)
    {
        var own = File.ReadLines(log).Select(line => line.Split(' '))
            .Select(words => (Name: words[0], Start: long.Parse(words[1]), End: long.Parse(words[2])))
            .ToList();
        return own.Prepend((Name: "starting", run.Start, End: own[0].Start)).Append((Name: "ending", Start: own[^1].End, run.End))
            .ToLookup(stage => stage.Name, stage => Stopwatch.GetElapsedTime(stage.Start, stage.End).TotalSeconds);
    }

    private static void Print(List<Case> cases)
    {
        static string Figure(double value, string unit = "") => double.IsNaN(value) ? "skipped" : $"{value:F1}{unit}";
        Table.Print(
            ["Survey", "Points", "Scans", "Time", "Times `md5sum`", "Open3D", "Times as fast", "Peak memory", "Store, of the scans"],
            cases.Select(string[] (each) =>
            [
                each.Name,
                $"{each.Points / 1e6:F1} M",
                $"{each.Bytes / 1e9:F2} GB",
                Figure(each.Round.Run.Seconds, " s"),
                Figure(each.Round.Run.Seconds / each.Round.Md5),
                Figure(each.Open3D, " s"),
                Figure(each.Open3D / each.Round.Run.Seconds),
                $"{each.Round.Run.Memory / 1e9:F2} GB",
                $"{100.0 * each.Round.Stored / each.Bytes:F0}%",
            ]));

        // Kinds share a table if they have the same stages.
        foreach (var alike in cases.GroupBy(each => string.Join(' ', each.Round.Stages.Select(stage => stage.Key))))
        {
            Table.Print(
                ["Seconds", .. alike.Key.Split(' ')],
                alike.Select(string[] (each) => [each.Name, .. each.Round.Stages.Select(stage => $"{stage.Sum():F2}")]));
        }
    }

    private sealed record Round(Timing Run, double Md5, long Stored, ILookup<string, double> Stages);

    private sealed record Case(string Name, long Points, long Bytes, Round Round, double Open3D);
}

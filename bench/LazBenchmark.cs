using System.Diagnostics;
using InfraTwin.Scans;
using InfraTwin.Tests.Support;

namespace InfraTwin.Bench;

/// <summary>
/// Decoding the LAZ files in the folder that INFRATWIN_LAZ names, from memory, against the npm package laz-perf. Each figure
/// is the median of several passes, after some that are not counted.
/// </summary>
internal static class LazBenchmark
{
    private const int WarmUps = 3, Rounds = 7;

    private const string Rival = """
        const [module, path, passes] = process.argv.slice(1);
        require(module).createLazPerf().then(laz => {
          const bytes = require("fs").readFileSync(path);
          const [file, point] = [laz._malloc(bytes.length), laz._malloc(1 << 16)];
          laz.HEAPU8.set(bytes, file);
          const seconds = Array.from({ length: Number(passes) }, () => {
            const [start, reader] = [performance.now(), new laz.LASZip()];
            reader.open(file, bytes.length);
            for (let left = reader.getCount(); left > 0; left--) {
              reader.getPoint(point);
            }

            reader.delete();
            return (performance.now() - start) / 1000;
          });
          console.log(seconds.join());
        });
        """;

    public static async Task Run()
    {
        if (Environment.GetEnvironmentVariable("INFRATWIN_LAZ") is not { } folder)
        {
            Console.WriteLine("laz-perf is skipped: set INFRATWIN_LAZ to a folder of LAZ files.\n");
            return;
        }

        if (!await Timing.IsInstalled("laz-perf", ["node", "--version"]))
        {
            return;
        }

        var (module, rows) = (Path.Combine(NodeTools.Folder, "node_modules", "laz-perf"), new List<string[]>());
        foreach (var path in DeliveryFolder.ScansAt(folder))
        {
            var bytes = await File.ReadAllBytesAsync(path);
            var file = new InputFile(path, () => new MemoryStream(bytes, writable: false));
            double Seconds(int threads)
            {
                var clock = Stopwatch.StartNew();
                ScanSummary.Of(file, null, threads, default);
                return clock.Elapsed.TotalSeconds;
            }

            var ours = Enumerable.Range(0, WarmUps + Rounds).Select(_ => (One: Seconds(1), Two: Seconds(2))).ToList()[WarmUps..];
            var node = await Timing.Of(["node", "-e", Rival, module, path, $"{WarmUps + Rounds}"]);
            var theirs = node.Output.Split(',').Skip(WarmUps).Select(double.Parse).Median();
            var (one, two) = (ours.Select(round => round.One).Median(), ours.Select(round => round.Two).Median());
            rows.Add([Path.GetFileName(path), $"{theirs * 1000:F0} ms", $"{theirs / one:F1}", $"{theirs / two:F1}"]);
        }

        Table.Print(["File", "laz-perf", "Times as fast on one thread", "On two"], rows);
    }
}

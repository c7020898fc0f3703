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
          console.log(`Seconds: ${seconds}`);
        });
        """;

    public static async Task Run()
    {
        if (Environment.GetEnvironmentVariable("INFRATWIN_LAZ") is not { } folder)
        {
            Console.WriteLine("Skipped: set INFRATWIN_LAZ to a folder of LAZ files.");
            return;
        }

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
            using var node = new Child(
                ["node", "-e", Rival, Path.Combine(NodeTools.Folder, "node_modules", "laz-perf"), path, $"{WarmUps + Rounds}"],
                []);
            var theirs = (await node.After("Seconds: ")).Split(',').Skip(WarmUps).Select(double.Parse).Median();
            var (one, two) = (theirs / ours.Select(round => round.One).Median(), theirs / ours.Select(round => round.Two).Median());
            Console.WriteLine($"{Path.GetFileName(path)}: {one:F2} times as fast as laz-perf on one thread, and {two:F2} times on two");
        }
    }
}

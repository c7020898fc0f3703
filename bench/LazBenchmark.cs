using System.Diagnostics;
using InfraTwin.Scans;
using InfraTwin.Scans.Las;
using InfraTwin.Tests.Support;
using InfraTwin.Tests.Support.Laz;

namespace InfraTwin.Bench;

/// <summary>
/// Decoding a simulated LAZ file, and those in the folder that INFRATWIN_LAZ names, from memory, against the npm package laz-perf.
/// Each figure is the median of several passes, after some that are not counted.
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

    public static async Task Run(Workspace workspace)
    {
        if (!await Timing.IsInstalled("laz-perf", ["node", "--version"]))
        {
            return;
        }

        var (module, rows) = (Path.Combine(NodeTools.Folder, "node_modules", "laz-perf"), new List<string[]>());
        var given = Environment.GetEnvironmentVariable("INFRATWIN_LAZ") is { } folder ? DeliveryFolder.ScansAt(folder) : [];
        foreach (var path in given.Prepend(Simulated(workspace)))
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

    /// <summary>The first million points of the usual road, in chunks of LASzip's default size.</summary>
    private static string Simulated(Workspace workspace)
    {
        const int Points = 1_000_000, Chunk = 50_000;
        var las = File.ReadAllBytes(workspace.Scenes.Of("road", 1).Scans[0]);
        var (format, records) = (las[LasLayout.PointFormat], new LasReader("road.las", new MemoryStream(las)).Records);
        var bytes = records.Split(Points).SelectMany(part => records.Read(part, Chunk)).SelectMany(batch => batch);
        var path = Path.Combine(Directory.CreateDirectory(workspace.NewFolder()).FullName, "simulated.laz");
        File.WriteAllBytes(path, LazFiles.Of(format, [.. bytes.Chunk(LasLayout.PointLengths[format]).Take(Points).Chunk(Chunk)], false));
        return path;
    }
}

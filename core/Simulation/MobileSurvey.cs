using InfraTwin.Geometry;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Las;
using InfraTwin.Scans.Trajectories;

namespace InfraTwin.Simulation;

/// <summary>The paths of a simulated delivery.</summary>
internal sealed record SurveyFiles(IReadOnlyList<string> Scans, string Trajectory);

/// <summary>Drives a scanner through a scene. The same seed gives the same points, however many threads there are.</summary>
/// <param name="scene">What is scanned.</param>
/// <param name="scanner">With what.</param>
/// <param name="path">The scanner's position by station.</param>
/// <param name="length">The last station.</param>
/// <param name="seed">Of the noise.</param>
internal sealed class MobileSurvey(RayCaster scene, Scanner scanner, Func<double, Vec3> path, double length, int seed)
{
    private const double Speed = 18, MetresAFile = 300, FixSpacing = 0.9;
    private const int TurnsABlock = 128;

    /// <summary>Of every simulated survey.</summary>
    public static double StartTime { get; } = GpsTime.Adjusted(new(2026, 5, 12, 9, 30, 0, DateTimeKind.Utc));

    /// <summary>ETRS89 / UTM zone 32N.</summary>
    public static CoordinateSystem Crs { get; } = new() { Epsg = 25832, Unit = CoordinateUnit.Metre, VerticalUnit = CoordinateUnit.Metre };

    /// <summary>The error of its positioning, by the metres driven.</summary>
    public Func<double, Vec3>? Drift { get; init; }

    public IEnumerable<Fix> Fixes => new Interval(0, length).Steps(FixSpacing)
        .Select(station => new Fix(TimeAt(station), path(station) + (Drift?.Invoke(station) ?? default)));

    /// <summary>
    /// Another drive over a part of the scene, backward if that ends before it starts, which drifts by up to some metres.
    /// </summary>
    public MobileSurvey Again(Interval stations, int visit, double drift)
    {
        var noise = new Noise(seed, stream: -10 - visit);
        var waves = Enumerable.Range(0, 3)
            .Select(_ => (Level: noise.Between(-0.5, 0.5), Phase: noise.Between(0, 7), Scale: noise.Between(100, 200)))
            .ToList();
        double Wave(int axis, double driven) => drift * (waves[axis].Level + Math.Sin(waves[axis].Phase + driven / waves[axis].Scale) / 2);
        return new(
            scene,
            scanner,
            driven => path(stations.Start + Math.Sign(stations.Length) * driven),
            Math.Abs(stations.Length),
            seed + 1000 * visit)
        {
            Drift = driven => new(Wave(0, driven), Wave(1, driven), Wave(2, driven)),
        };
    }

    private int Turns => (int)(length / scanner.ProfileSpacing);

    public IEnumerable<ScanPoint> Points() => Blocks(Enumerable.Range(0, Turns)).SelectMany(block => block).SelectMany(turn => turn);

    /// <param name="folder">Created if need be.</param>
    /// <param name="progress">Told the turns of the mirrors done, and all.</param>
    /// <param name="cancellation">Stops between blocks.</param>
    public SurveyFiles Write(string folder, Action<int, int>? progress = null, CancellationToken cancellation = default)
    {
        Directory.CreateDirectory(folder);
        var (scans, done) = (new List<string>(), 0);
        foreach (var turns in Enumerable.Range(0, Turns).Chunk((int)(MetresAFile / scanner.ProfileSpacing)))
        {
            scans.Add(Path.Combine(folder, $"scan-{scans.Count + 1:D3}.las"));
            var origin = new Vec3(Math.Round(path(0).X), Math.Round(path(0).Y), 0);
            using var file = File.Create(scans[^1]);
            using var writer = new LasWriter(file, new(MinorVersion: 2, PointFormat: 1, StandardTime: true), origin, Crs);
            foreach (var block in Blocks(turns))
            {
                cancellation.ThrowIfCancellationRequested();
                foreach (var point in block.SelectMany(turn => turn))
                {
                    writer.Write(point.Position, point.Intensity, point.Time);
                }

                progress?.Invoke(done += block.Length, Turns);
            }
        }

        var trajectory = Path.Combine(folder, "trajectory.csv");
        File.WriteAllLines(
            trajectory,
            Fixes.Select(fix => $"{fix.Time:F3},{fix.Position.X:F3},{fix.Position.Y:F3},{fix.Position.Z:F3}").Prepend("time,x,y,z"));
        return new(scans, trajectory);
    }

    private static double TimeAt(double station) => StartTime + station / Speed;

    private IEnumerable<ScanPoint[][]> Blocks(IEnumerable<int> turns) => turns.Chunk(TurnsABlock).Select(block =>
    {
        var points = new ScanPoint[block.Length][];
        Parallel.For(0, block.Length, i =>
        {
            var (from, to) = (block[i] * scanner.ProfileSpacing, (block[i] + 1) * scanner.ProfileSpacing);
            var (turn, error) = (
                scanner.Turn(scene, path(from), path(to), new(TimeAt(from), TimeAt(to)), new(seed, block[i])),
                Drift?.Invoke(from));
            points[i] = [.. error is { } by ? turn.Select(point => point with { Position = point.Position + by }) : turn];
        });
        return points;
    });
}

using InfraTwin.Geometry;
using InfraTwin.Scans.Las;

namespace InfraTwin.Simulation;

/// <summary>Scans a scene from tripods, in even steps of azimuth and elevation. The same seed gives the same points.</summary>
/// <param name="scene">What is scanned.</param>
/// <param name="stations">Where the scanner stands.</param>
/// <param name="step">Radians between rays.</param>
/// <param name="seed">Of the noise.</param>
internal sealed class StaticSurvey(RayCaster scene, IReadOnlyList<Vec3> stations, double step, int seed)
{
    // Metres, and radians below the level at which the tripod hides the ground.
    private const double RangeNoise = 0.002, GreatestRange = 45, Lowest = -0.25;

    /// <summary>Each point with the material that it lies on.</summary>
    public IEnumerable<(Vec3 Position, Material Material)> Points() => stations.SelectMany((_, i) => From(i));

    /// <inheritdoc cref="MobileSurvey.Write"/>
    public SurveyFiles Write(string folder, Action<int, int>? progress = null, CancellationToken cancellation = default)
    {
        Directory.CreateDirectory(folder);
        var scans = stations.Select((_, i) => Path.Combine(folder, $"scan-{i + 1:D3}.las")).ToList();
        foreach (var (i, path) in scans.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            using var file = File.Create(path);
            using var writer = new LasWriter(file, new(MinorVersion: 2, PointFormat: 1, StandardTime: true), stations[0], MobileSurvey.Crs);
            foreach (var (n, (position, material)) in From(i).Index())
            {
                writer.Write(
                    position,
                    (ushort)(material.Reflectance(default) * ushort.MaxValue),
                    MobileSurvey.StartTime + 300 * i + n * 1e-5);
            }

            progress?.Invoke(i + 1, scans.Count);
        }

        return new(scans, "");
    }

    private IEnumerable<(Vec3 Position, Material Material)> From(int station) =>
        new Interval(Lowest, Math.PI / 2 - step).Steps(step).Index().AsParallel().AsOrdered().Select(ring =>
        {
            var (noise, (level, up), points) = (
                new Noise(seed, (long)station << 32 | (uint)ring.Index),
                Vec2.FromAngle(ring.Item),
                new List<(Vec3, Material)>());
            for (var azimuth = noise.Next() * step; azimuth < Math.Tau; azimuth += step / level)
            {
                var direction = (Vec2.FromAngle(azimuth) * level).WithZ(up);
                if (scene.Cast(stations[station], direction, GreatestRange) is { } hit)
                {
                    var relief = hit.Normal * (hit.Facet.Material.Roughness * noise.Normal());
                    points.Add((stations[station] + direction * (hit.Range + RangeNoise * noise.Normal()) + relief, hit.Facet.Material));
                }
            }

            return points;
        }).AsSequential().SelectMany(points => points);
}

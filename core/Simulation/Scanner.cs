using InfraTwin.Geometry;

namespace InfraTwin.Simulation;

internal readonly record struct ScanPoint(Vec3 Position, ushort Intensity, double Time);

/// <summary>A mobile scanner: two mirrors that each sweep an upright plane, turned to either side of square to the travel.</summary>
internal sealed record Scanner
{
    private const double GreatestRange = 40, Yaw = 0.6, StrayShare = 5e-5;

    /// <summary>Metres above the road.</summary>
    public double Height { get; init; } = 2.3;

    /// <summary>Metres travelled during one turn of a mirror.</summary>
    public double ProfileSpacing { get; init; } = 0.14;

    public int RaysATurn { get; init; } = 800;

    /// <summary>The standard deviation of a range, in metres.</summary>
    public double RangeNoise { get; init; } = 0.005;

    /// <summary>The standard deviation of an echo's strength, as a share of it.</summary>
    public double Speckle { get; init; } = 0.13;

    /// <summary>What is recorded for no echo at all, and for the strongest.</summary>
    public Interval IntensityScale { get; init; } = new(0, 60000);

    /// <summary>The echoes of one turn of both mirrors, while the scanner moves from one place to the next.</summary>
    public IEnumerable<ScanPoint> Turn(RayCaster scene, Vec3 from, Vec3 to, Interval times, Noise noise)
    {
        var (heading, phase) = ((to - from).Plan.Angle, noise.Next());
        Vec2[] sideways = [Vec2.FromAngle(heading + Yaw).Left, Vec2.FromAngle(heading - Yaw).Left];
        for (var ray = 0; ray < 2 * RaysATurn; ray++)
        {
            var share = (ray / 2.0 + phase) / RaysATurn;
            var swing = Vec2.FromAngle(Math.Tau * share);
            var (origin, direction) = (Vec3.Lerp(from, to, share), (sideways[ray % 2] * swing.Y).WithZ(swing.X));
            if (scene.Cast(origin, direction, GreatestRange) is not { } hit)
            {
                continue;
            }

            var (material, normal) = (hit.Facet.Material, hit.Normal);
            var echo =
                material.Reflectance(hit.OnSurface)
                * Math.Sqrt(Math.Abs(normal.Dot(direction)))
                / (1 + hit.Range / 15)
                * (1 + Speckle * noise.Normal());
            var range = noise.Next() < StrayShare ? hit.Range * noise.Between(0.2, 1.6) : hit.Range + RangeNoise * noise.Normal();
            yield return new(
                origin + direction * range + normal * (material.Roughness * noise.Normal()),
                (ushort)Math.Round(IntensityScale.Start + IntensityScale.Length * Math.Clamp(echo, 0, 1)),
                times.Start + times.Length * share);
        }
    }
}

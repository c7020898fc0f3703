using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;

namespace InfraTwin.Simulation.Bridges;

/// <summary>Where a simulated bridge lies: its axis along the top of the deck from the first support to the last, and the ground.</summary>
internal sealed class BridgeSite
{
    private readonly BridgeSpec _spec;
    private readonly (Vec2 Wave, double Phase)[] _waves;
    private readonly double _floor;

    public BridgeSite(BridgeSpec spec)
    {
        var (noise, length) = (new Noise(spec.Seed), spec.Spans.Sum());
        var start = new Vec2(Math.Round(noise.Between(4e5, 6e5)), Math.Round(noise.Between(5.3e6, 5.9e6)));
        var bend = 4 * spec.Crest / length;
        _spec = spec;
        Axis = new(
            [new(start, noise.Between(0, Math.Tau), length, spec.Curvature, spec.Curvature)],
            [new(0, length, 200, spec.Slope + bend, spec.Slope - bend)]);
        Supports = [.. Enumerable.Range(0, spec.Spans.Count + 1).Select(i => spec.Spans.Take(i).Sum())];
        _waves =
            [.. Enumerable.Range(1, 3).Select(i => (Vec2.FromAngle(noise.Between(0, Math.Tau)) * (0.17 * i), noise.Between(0, Math.Tau)))];
        _floor = Supports.Min(station => Axis.HeightAt(station) - DepthAt(station)) - spec.Headroom;
    }

    public Alignment Axis { get; }

    /// <summary>Their stations.</summary>
    public double[] Supports { get; }

    /// <summary>The unit vector to the left along the skewed line through a station.</summary>
    public Vec2 Across(double station) => Vec2.FromAngle(Axis.DirectionAt(station) - _spec.Skew).Left;

    /// <summary>Where that line reaches an offset from the curved axis.</summary>
    public Vec2 At(double station, double offset)
    {
        var (cosine, reach) = (Math.Cos(_spec.Skew), offset * (2 - _spec.Curvature * offset));
        var root = Math.Sqrt(Math.Max(0, cosine * cosine - _spec.Curvature * reach));
        return Axis.PlanAt(station, 0) + Across(station) * (reach / (cosine + root));
    }

    /// <summary>A depth below the road's surface.</summary>
    public Vec3 Under(Vec2 place, double depth)
    {
        var (station, offset) = Axis.Locate(place);
        return place.WithZ(Axis.HeightAt(station) + _spec.Crossfall * offset - _spec.Crown * Math.Abs(offset) - depth);
    }

    public Vec3 OnGround(Vec2 place) =>
        place.WithZ(_floor + _spec.Relief * _waves.Average(each => Math.Sin(each.Wave.Dot(place - Axis.PlanAt(0, 0)) + each.Phase)));

    /// <summary>Of the superstructure. A haunch is level for a metre either side of its pier, and a parabola beyond.</summary>
    public double DepthAt(double station) => _spec.Depth + _spec.Haunch * Supports[1..^1]
        .Select(pier => Math.Pow(Math.Clamp(1 - (Math.Abs(station - pier) - 1) / (0.35 * _spec.Spans.Min()), 0, 1), 2))
        .DefaultIfEmpty()
        .Max();
}

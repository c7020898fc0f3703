using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Simulation.Roads;

/// <summary>A pole on the right with plates, from the lowest, that face the traffic unless they are turned away.</summary>
internal sealed record SignSpec(double Station, params (PlateShape Shape, double Width, double Height)[] Plates)
{
    public double MountingHeight { get; init; } = 2.1;

    /// <summary>Radians counter-clockwise.</summary>
    public double Turn { get; init; }

    /// <summary>Metres ahead and to the left, for each metre of height.</summary>
    public Vec2 Lean { get; init; }

    public bool Reflects { get; init; } = true;
}

/// <summary>What stands on the right of a simulated road, and what spans it. Lengths are metres.</summary>
internal sealed record RoadsideSpec
{
    /// <summary>Steel beams on posts.</summary>
    public IReadOnlyList<Interval> Guardrails { get; init; } = [];

    /// <summary>Where a beam is pushed back, and by how much in the middle.</summary>
    public IReadOnlyList<(Interval Stations, double Depth)> Dents { get; init; } = [];

    public double GuardrailHeight { get; init; } = 0.72;

    public double PostSpacing { get; init; } = 2.5;

    public IReadOnlyList<SignSpec> Signs { get; init; } = [];

    public IReadOnlyList<double> LampPosts { get; init; } = [];

    /// <summary>Stations of bushes that grow over the line of the guardrails.</summary>
    public IReadOnlyList<double> Bushes { get; init; } = [];

    /// <summary>Each has a level underside, so high above the middle of the road at its start.</summary>
    public IReadOnlyList<(Interval Stations, double Height)> Overpasses { get; init; } = [];

    public static RoadsideSpec Showcase(double length) => new()
    {
        Guardrails = [new(0.05 * length, 0.28 * length), new(0.55 * length, 0.7 * length)],
        Signs =
        [
            new(0.12 * length, (PlateShape.Circle, 0.9, 0.9)),
            new(0.33 * length, (PlateShape.Rectangle, 0.8, 0.45), (PlateShape.Triangle, 1.05, 0.91)),
            new(0.72 * length, (PlateShape.Rectangle, 1.25, 1.6)),
        ],
        LampPosts = [0.36 * length, 0.82 * length, 0.9 * length],
        Bushes = [0.18 * length],
        Overpasses = [(new(0.62 * length, 0.62 * length + 11), 4.9)],
    };
}

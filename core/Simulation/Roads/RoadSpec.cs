using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;

namespace InfraTwin.Simulation.Roads;

/// <summary>What lies beyond the pavement on one side.</summary>
internal enum Border
{
    Verge,
    Kerb,
    Barrier,
}

/// <summary>
/// A vehicle that stands in a lane while the scanner passes. Lanes count from 0 on the right; -0.9 is about the shoulder.
/// </summary>
internal sealed record Vehicle(double Station, double Lane, double Length = 4.5, double Height = 1.5);

/// <summary>A road to simulate. Lengths are metres, and stations count from where the survey starts.</summary>
internal sealed record RoadSpec(int Seed, double Length)
{
    public double LeastRadius { get; init; } = 300;

    /// <summary>Replaces the random design. It starts <see cref="RoadLayout.RunUp"/> before the survey.</summary>
    public Alignment? Design { get; init; }

    public int Lanes { get; init; } = 2;

    public double LaneWidth { get; init; } = 3.5;

    /// <summary>Falls from the middle to both sides, rather than from left to right.</summary>
    public bool IsCrowned { get; init; }

    public bool HasEdgeLines { get; init; } = true;

    public bool HasLaneLines { get; init; } = true;

    public (double Dash, double Gap) Dashes { get; init; } = (4, 8);

    /// <summary>Where the lines between lanes are solid.</summary>
    public Interval? NoOvertaking { get; init; }

    /// <summary>Whether those solid lines are double.</summary>
    public bool HasDoubleLines { get; init; }

    /// <summary>Where one more lane runs at full width on the right. It tapers in before that and out after it.</summary>
    public Interval? ExtraLane { get; init; }

    public (double Right, double Left) Shoulders { get; init; } = (1.2, 0.6);

    public (Border Right, Border Left) Borders { get; init; }

    /// <summary>Where the scanner moves over to the second lane.</summary>
    public Interval? Overtaking { get; init; }

    public IReadOnlyList<Vehicle> Traffic { get; init; } = [];

    /// <summary>Where all paint is worn away.</summary>
    public IReadOnlyList<Interval> Worn { get; init; } = [];

    /// <summary>
    /// Where the paint on one side of the middle, -1 for right, 0 for between and 1 for left, has only a share of its contrast.
    /// </summary>
    public IReadOnlyList<(Interval Stations, int Side, double Share)> Faded { get; init; } = [];

    /// <summary>Stations of arrows in the first lane.</summary>
    public IReadOnlyList<double> Arrows { get; init; } = [];

    /// <summary>Stations of stop lines across the first lane.</summary>
    public IReadOnlyList<double> StopLines { get; init; } = [];

    /// <summary>Fresh paint's reflectance over the asphalt's.</summary>
    public double PaintContrast { get; init; } = 3;

    public RoadsideSpec Roadside { get; init; } = new();

    public Scanner Scanner { get; init; } = new();

    /// <summary>A little of everything.</summary>
    public static RoadSpec Showcase(int seed, double length = 600) => new(seed, length)
    {
        LeastRadius = 250,
        Borders = (Border.Verge, Border.Barrier),
        ExtraLane = new(0.78 * length, 2 * length),
        Overtaking = new(0.38 * length, 0.52 * length),
        Traffic = [new(0.1 * length, 1), new(0.2 * length, 1, 16, 3.6), new(0.44 * length, 0, 12, 3.2), new(0.9 * length, 1)],
        Worn = [new(0.3 * length, 0.3 * length + 5)],
        Arrows = [0.6 * length, 0.85 * length],
        Roadside = RoadsideSpec.Showcase(length),
    };
}

using InfraTwin.Geometry;

namespace InfraTwin.Simulation.Railways;

/// <summary>A smooth local fault of the left rail: how far, in metres, it lies outward and low at its station.</summary>
internal sealed record TrackFault(double Station, double Length, double Outward, double Low)
{
    /// <summary>How far both rails lie to the left and above.</summary>
    public Vec2 Shift { get; init; }

    /// <summary>1 at its station, easing to 0 at its ends.</summary>
    public double Share(double station) =>
        Math.Abs(station - Station) < Length / 2 ? Math.Pow(Math.Cos(Math.PI * (station - Station) / Length), 2) : 0;
}

/// <summary>A railway to simulate. Lengths and stations are metres, and offsets are positive to the left.</summary>
internal sealed record RailSpec(int Seed, double Length)
{
    public double Gauge { get; init; } = 1.435;

    public double LeastRadius { get; init; } = 450;

    /// <summary>The offset of a second track, on the left.</summary>
    public double? SecondTrack { get; init; }

    /// <summary>Where a crossover leaves the first track and joins the second.</summary>
    public Interval? Crossover { get; init; }

    public Interval? LevelCrossing { get; init; }

    /// <summary>On the right.</summary>
    public Interval? Platform { get; init; }

    /// <summary>Over the right rail.</summary>
    public Interval? Weeds { get; init; }

    /// <summary>Where a branch reaches in from the right, to 1.2 m from the centre and 3 m above the rails.</summary>
    public double? Branch { get; init; }

    public bool IsElectrified { get; init; }

    public IReadOnlyList<TrackFault> Faults { get; init; } = [];

    /// <summary>0 on the track, or that of a road beside it.</summary>
    public double ScannerOffset { get; init; }

    public Scanner Scanner { get; init; } = new() { Height = 2.6, ProfileSpacing = 0.12, RaysATurn = 1300, RangeNoise = 0.003 };

    /// <summary>An electrified double line with one of everything.</summary>
    public static RailSpec Showcase(int seed, double length = 400) => new(seed, length)
    {
        SecondTrack = 4,
        Crossover = new(30, 100),
        Platform = new(0.35 * length, 0.35 * length + 50),
        LevelCrossing = new(0.6 * length, 0.6 * length + 9),
        Weeds = new(0.72 * length, 0.72 * length + 5),
        Branch = 0.78 * length,
        IsElectrified = true,
        Faults = [new(0.53 * length, 20, Outward: 0.031, Low: 0), new(0.86 * length, 10, Outward: 0, Low: 0.022)],
    };
}

namespace InfraTwin.Simulation.Bridges;

internal enum Superstructure
{
    Slab,
    Girders,
    Box,
}

internal enum PierShape
{
    Round,
    Rectangular,
    Wall,

    /// <summary>A wall that widens upward.</summary>
    Tapered,
}

/// <summary>A concrete bridge to simulate. Lengths are metres, and slopes are rise over run.</summary>
internal sealed record BridgeSpec(int Seed, Superstructure Form = Superstructure.Girders)
{
    public IReadOnlyList<double> Spans { get; init; } = [16, 19];

    public double Width { get; init; } = 10;

    /// <summary>Of the whole superstructure at mid-span.</summary>
    public double Depth { get; init; } = Form switch { Superstructure.Slab => 0.8, Superstructure.Girders => 1.4, _ => 1.9 };

    /// <summary>How much deeper it is over the piers.</summary>
    public double Haunch { get; init; }

    /// <summary>How far the deck reaches beyond a box or, tapering, beyond a slab's soffit. A slab may have none.</summary>
    public double Cantilever { get; init; } = 2;

    public int Girders { get; init; } = 4;

    /// <summary>Whether girders are I-sections with sloping flanges, or else rectangles.</summary>
    public bool HasFlanges { get; init; } = true;

    /// <summary>Rows of them in each span: one lies at mid-span, and more are spread from end to end.</summary>
    public int Crossbeams { get; init; } = 3;

    /// <summary>Radians from square; positive where a support's left end lies ahead.</summary>
    public double Skew { get; init; }

    /// <summary>In 1/m, positive to the left.</summary>
    public double Curvature { get; init; }

    public double Slope { get; init; } = 0.015;

    /// <summary>How far the middle of the deck lies above the line between its ends.</summary>
    public double Crest { get; init; }

    /// <summary>Positive where the left edge is higher.</summary>
    public double Crossfall { get; init; }

    /// <summary>The fall from the axis to both edges.</summary>
    public double Crown { get; init; }

    public PierShape Pier { get; init; }

    /// <summary>In each row of round or rectangular piers.</summary>
    public int Columns { get; init; } = 2;

    public bool HasCaps { get; init; } = Form == Superstructure.Girders;

    public bool HasWingWalls { get; init; } = true;

    public bool HasParapets { get; init; } = true;

    /// <summary>Between the superstructure and its supports. The bearings themselves are not built.</summary>
    public double BearingGap { get; init; } = 0.15;

    /// <summary>About the least height of the soffit over the ground.</summary>
    public double Headroom { get; init; } = 5;

    /// <summary>How far the ground rises and falls.</summary>
    public double Relief { get; init; } = 0.4;

    public int Bushes { get; init; } = 5;

    /// <summary>Radians between the scanner's rays.</summary>
    public double Step { get; init; } = 0.004;

    /// <summary>Three spans. The seed chooses the form: skewed girders for 1, a curved and haunched box for 2, a slab for 3.</summary>
    public static BridgeSpec Showcase(int seed) => (Superstructure)((seed % 3 + 3) % 3) switch
    {
        Superstructure.Girders => new(seed) { Spans = [14, 19, 14], Skew = 0.25, Crown = 0.02, Columns = 3 },
        Superstructure.Box => new(seed, Superstructure.Box)
        {
            Spans = [16, 24, 16],
            Curvature = 1 / 160.0,
            Haunch = 0.8,
            Crossfall = -0.035,
            Pier = PierShape.Tapered,
        },
        _ => new(seed, Superstructure.Slab) { Spans = [11, 15, 11], Skew = -0.2, Crest = 0.2, Crown = 0.02, Pier = PierShape.Rectangular },
    };

    /// <summary>Every choice is drawn from the seed.</summary>
    public static BridgeSpec Random(int seed)
    {
        var (noise, form) = (new Noise(seed, stream: -2), (Superstructure)((seed % 3 + 3) % 3));
        double Often(double least, double greatest) => noise.Pick(0, 1) * noise.Between(least, greatest);
        var (span, width) = (noise.Between(9, 16) * (1 + 0.6 * (int)form), noise.Between(7, 15));
        return new(seed, form)
        {
            Spans = [.. Enumerable.Range(0, noise.Pick(1, 2, 3, 4)).Select(_ => span * noise.Between(0.85, 1.15))],
            Width = width,
            Depth = 0.25 + span / noise.Between(14, 22),
            Haunch = Often(0.02, 0.04) * span,
            Cantilever = width * (form == Superstructure.Slab ? Often(0.1, 0.22) : noise.Between(0.15, 0.25)),
            Girders = (int)(width / noise.Between(1.8, 3.4)),
            HasFlanges = noise.Pick(true, false),
            Crossbeams = noise.Pick(0, 1, 2, 3, 4),
            Skew = Often(-0.6, 0.6),
            Curvature = Often(-1, 1) / 120,
            Slope = noise.Between(-0.04, 0.04),
            Crest = Often(0.005, 0.02) * span,
            Crossfall = Often(-0.04, 0.04),
            Crown = Often(0.01, 0.025),
            Pier = noise.Pick(Enum.GetValues<PierShape>()),
            Columns = noise.Pick(1, 2, 3),
            HasCaps = form == Superstructure.Girders || noise.Next() < 0.3,
            HasWingWalls = noise.Pick(true, false),
            HasParapets = noise.Next() < 0.8,
            BearingGap = Often(0.08, 0.35),
            Headroom = noise.Between(4, 9),
        };
    }
}

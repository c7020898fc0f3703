using InfraTwin.Assets.Trusses;

namespace InfraTwin.Simulation.Trusses;

internal enum WebPattern
{
    Pratt,
    Howe,

    /// <summary>Without posts, and with the top joints midway between the bottom ones.</summary>
    Warren,
    Crossed,
}

/// <summary>A truss bridge to simulate. Lengths are metres.</summary>
internal sealed record TrussSpec(int Seed, WebPattern Pattern = WebPattern.Pratt, int Panels = 6)
{
    public double Panel { get; init; } = 4;

    public double Depth { get; init; } = 4.4;

    public double Width { get; init; } = 4.6;

    /// <summary>How much higher the top chord is at mid-span than at its ends.</summary>
    public double Rise { get; init; }

    /// <summary>Rise over run.</summary>
    public double Slope { get; init; } = 0.02;

    /// <summary>Whether the deck lies on top, with cross-frames under it. Otherwise it lies between the planes, with handrails.</summary>
    public bool IsDeckTruss { get; init; }

    /// <summary>Whether the top chords stop a panel short of each end, with a raking member down to the bearing.</summary>
    public bool HasRakingEnds { get; init; }

    /// <summary>Whether nothing joins the top chords, as in a pony truss.</summary>
    public bool IsOpen { get; init; }

    /// <summary>How far the left plane lies ahead of the right.</summary>
    public double Skew { get; init; }

    public Section Chord { get; init; } = Section.Usual(SectionShape.Box, 0.36, 0.4);

    public Section Post { get; init; } = new(SectionShape.I, 0.24, 0.24, 0.01, 0.017);

    public Section Diagonal { get; init; } = Section.Usual(SectionShape.Box, 0.2, 0.16);

    public Section Strut { get; init; } = new(SectionShape.I, 0.16, 0.33, 0.0075, 0.0115);

    public Section Brace { get; init; } = Section.Usual(SectionShape.Round, 0.114, 0.114);

    /// <summary>The panel whose diagonal in the right plane is gone.</summary>
    public int? Missing { get; init; }

    /// <summary>The panel whose diagonal in the left plane is bent outward by 8 cm.</summary>
    public int? Bent { get; init; }

    /// <summary>Radians between the scanner's rays.</summary>
    public double Step { get; init; } = 0.0035;

    /// <summary>A polygonal top chord and a bent diagonal; the seed chooses the pattern.</summary>
    public static TrussSpec Showcase(int seed) => new(seed, (WebPattern)((seed + 3) & 3), 8) { Rise = 1.4, Bent = 5 };
}

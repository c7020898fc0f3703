using InfraTwin.Extraction.Corridor;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments.Fitting;

namespace InfraTwin.Extraction.Rail;

/// <summary>The thresholds that cannot come from the data. Lengths are metres.</summary>
internal sealed record RailOptions
{
    /// <summary>The nominal gauge, if it is given.</summary>
    public double? Gauge { get; init; }

    /// <summary>Of a rail's top above the bed: from a light rail in high ballast to a heavy one on a low slab.</summary>
    public Interval RailHeights { get; init; } = new(0.08, 0.35);

    /// <summary>A turnout of 1 in 4 is the sharpest in use.</summary>
    public LinkRule Rails { get; init; } = new(Aside: 0.03, Up: 0.025, Bending: 0.01, Steepest: 0.25, Gaps: new(1, 8));

    public LinkRule Tracks { get; init; } = new(Aside: 0.03, Up: 0.04, Bending: 0.006, Steepest: 0.25, Gaps: new(2, 16));

    /// <summary>A messenger wire turns by about 1 in 10 at each support.</summary>
    public LinkRule Wires { get; init; } = new(Aside: 0.05, Up: 0.05, Bending: 0.1, Steepest: 0.25, Gaps: new(2, 5));

    /// <summary>
    /// By which a track's gauge may differ from the line's: the most that is tolerated anywhere, with widening in curves.
    /// </summary>
    public Interval GaugeRange { get; init; } = new(-0.03, 0.06);

    public double GreatestCant { get; init; } = 0.22;

    /// <summary>A track beside the main one is carried this far behind a standing train.</summary>
    public double LongestHiddenTrack { get; init; } = 100;

    public double ShortestTrack { get; init; } = 12;

    /// <summary>How far from the rails wires, masts and obstacles are looked for.</summary>
    public double Lineside { get; init; } = 5;

    /// <summary>Of a contact wire above the rails, from a tram's tunnel to a line for double-stacked containers.</summary>
    public Interval ContactHeights { get; init; } = new(3.7, 7.6);

    /// <summary>Half the width of a pantograph's strip.</summary>
    public double GreatestStagger { get; init; } = 0.7;

    public double ShortestWire { get; init; } = 12;

    public double ThickestMast { get; init; } = 0.7;

    /// <summary>The lower rail bends a little at each end of a cant ramp, which the profile should follow.</summary>
    public FitOptions Fit { get; init; } = new() { LeastHeightTolerance = 0.0015 };
}

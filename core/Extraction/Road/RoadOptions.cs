using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments.Fitting;

namespace InfraTwin.Extraction.Road;

/// <summary>The thresholds that cannot come from the data, one record a stage. Lengths are metres.</summary>
internal sealed record RoadOptions
{
    public SurfaceOptions Surface { get; init; } = new();

    public PaintOptions Paint { get; init; } = new();

    public LineOptions Lines { get; init; } = new();

    public LaneOptions Lanes { get; init; } = new();

    public RoadsideOptions Roadside { get; init; } = new();

    public FitOptions Fit { get; init; } = new();
}

internal sealed record SurfaceOptions
{
    /// <summary>A pavement may step by this much however clean the scan is: ruts, joints and rumble strips do.</summary>
    public double Step { get; init; } = 0.02;

    /// <summary>The standard deviation of heights that a pavement may have however clean the scan is.</summary>
    public double Roughness { get; init; } = 0.01;

    /// <summary>Rise over run. The steepest superelevation in use is 0.10.</summary>
    public double SteepestCrossfall { get; init; } = 0.12;

    /// <summary>The widest gap between points across which the surface is followed.</summary>
    public double WidestGap { get; init; } = 1.0;

    public double LowestKerb { get; init; } = 0.04;

    public double HighestKerb { get; init; } = 0.3;
}

internal sealed record PaintOptions
{
    /// <summary>How many standard deviations of the surface's own texture a ridge must rise to be followed.</summary>
    public double LeastSignificance { get; init; } = 2.5;

    /// <summary>The significance from which a stroke is believed without a line to support it.</summary>
    public double SureSignificance { get; init; } = 4;

    /// <summary>Paint is brighter than the surface beside it by at least this share. Tyre tracks and joints are not.</summary>
    public double LeastContrast { get; init; } = 0.15;

    /// <summary>Worn paint keeps at least this share of the contrast of the paint around it.</summary>
    public double LeastShareOfContrast { get; init; } = 0.2;

    public double ShortestStroke { get; init; } = 0.4;
}

internal sealed record LineOptions
{
    /// <summary>Longer than the dashes of any lane line in use (9 m).</summary>
    public double LongestDash { get; init; } = 10;

    /// <summary>Longer than any gap between dashes (18 m) with a dash missing.</summary>
    public double LongestGap { get; init; } = 45;

    /// <summary>A line that is well established is followed this far, as behind a queue of lorries.</summary>
    public double LongestHiddenGap { get; init; } = 150;

    /// <summary>Bare surface in a solid line is wear up to this length, and beyond it an opening such as a junction.</summary>
    public double LongestWornGap { get; init; } = 8;

    /// <summary>Wider than any lane line in use. Wider paint is a bar of a crossing, or no paint but a strip of new surface.</summary>
    public double WidestLine { get; init; } = 0.5;

    public double ShortestLine { get; init; } = 12;
}

internal sealed record LaneOptions
{
    public double NarrowestLane { get; init; } = 2.3;

    /// <summary>An unmarked strip at least this wide has room for two vehicles.</summary>
    public double NarrowestTwoLanes { get; init; } = 5;

    /// <summary>Assumed where no lane of the survey is marked.</summary>
    public double UsualWidth { get; init; } = 3.25;

    public double LongestTaper { get; init; } = 150;

    public double ShortestLane { get; init; } = 15;
}

internal sealed record RoadsideOptions
{
    /// <summary>From a beam that has sunk to the highest containment barriers.</summary>
    public Interval BarrierHeights { get; init; } = new(0.45, 1.6);

    /// <summary>Longer than a car or a van.</summary>
    public double ShortestBarrier { get; init; } = 7;

    /// <summary>A barrier is carried this far behind a queue or a thicket.</summary>
    public double LongestHiddenBarrier { get; init; } = 80;

    /// <summary>From the carriageway's edge: a hard shoulder and a verge.</summary>
    public double FurthestWall { get; init; } = 5;

    /// <summary>Of the lower edge above the ground. Number plates are mostly lower, and chevrons no lower.</summary>
    public double LowestPlate { get; init; } = 0.8;

    public double SmallestPlate { get; init; } = 0.3;

    public double LargestPlate { get; init; } = 7;

    public double ShortestLampPost { get; init; } = 4;

    public double ThickestLampPost { get; init; } = 0.45;
}

using InfraTwin.Assets.Roads;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Road.Surface;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Layout;

/// <summary>A line that bounds a lane, with its paint read and completed.</summary>
/// <param name="Line">Its course.</param>
/// <param name="Stripes">In order of station.</param>
/// <param name="Stations">Where it bounds a lane: its paint, and on to an end of the survey that is less than a gap away.</param>
/// <param name="IsSolid">Whether it is nowhere dashed to speak of, as edge lines are not.</param>
internal sealed record LaneLine(Line Line, IReadOnlyList<Stripe> Stripes, Interval Stations, bool IsSolid)
{
    /// <summary>Metres. Lines closer than this are one double line.</summary>
    public const double DoubleLineSpacing = 0.6;

    // The least share of its length that a lane line is painted over: 2 m in 18 m is the sparsest pattern in use.
    private const double LeastPaintedShare = 0.1;

    // Paint that was seen this many metres away still fixes the line's course, as between dashes.
    private const double Support = 6;

    private readonly StationIndex<Interval> _supported =
        new(Line.Strokes.Select(stroke => stroke.Along), along => along.Widened(IsSolid ? 1 : Support));

    public bool IsSeenAt(double station) => _supported.At(station).Any();

    /// <summary>Tells lane lines from other paint. A row of arrows looks like a dashed line, but lies in the middle of a lane.</summary>
    public static List<LaneLine> Among(List<Line> lines, RoadSurface surface, RoadOptions options)
    {
        var candidates = new StationIndex<Line>(
            lines.Where(line => line.Strokes.Sum(stroke => stroke.Along.Length) is var painted
                && line.Stations.Length >= options.Lines.ShortestLine
                && painted >= Math.Max(options.Lines.ShortestLine / 3, LeastPaintedShare * line.Stations.Length)),
            line => line.Stations.Widened(options.Lines.LongestGap / 2));

        bool SplitsALane(Line line, double station)
        {
            var offset = line.OffsetAt(station);
            var beside = candidates.At(station).Where(other => other.Evidence > line.Evidence).Select(other => other.OffsetAt(station) - offset).ToList();
            bool IsNear(double distance, Side side) => distance * (int)side is > DoubleLineSpacing and var away && away < options.Lanes.NarrowestLane;
            bool IsBounded(Side side) => beside.Exists(distance => IsNear(distance, side))
                || surface.LimitAt((int)station, side) is { } limit && IsNear(limit.Offset - offset, side);
            return IsBounded(Side.Left) && IsBounded(Side.Right) && beside.Exists(distance => IsNear(distance, Side.Left) || IsNear(distance, Side.Right));
        }

        return
        [
            .. candidates.All
                .Where(line => line.Stations.Steps(5).Average(station => SplitsALane(line, station) ? 1 : 0) < 0.5)
                .Select(line => Read(line, surface, options.Lines)),
        ];
    }

    private static LaneLine Read(Line line, RoadSurface surface, LineOptions options)
    {
        var stripes = new LinePattern(line, surface, options).Read();
        var (start, end) = (stripes[0].Stations.Start, stripes[^1].Stations.End);
        var dashed = stripes.Sum(stripe => stripe.Pattern is { } rhythm ? rhythm.Dash + rhythm.Gap : 0);
        var solid = stripes.Sum(stripe => stripe.Type == MarkingType.Solid ? stripe.Stations.Length : 0);
        return new(
            line,
            stripes,
            new(start - surface.First < options.LongestGap / 2 ? surface.First : start, surface.Last - end < options.LongestGap / 2 ? surface.Last : end),
            solid > 4 * dashed && solid > 0);
    }
}

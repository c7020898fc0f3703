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

    // So many dashes in a regular rhythm are no accident, however faint each is.
    private const int ConvincingDashes = 5;

    // Paint that was seen this many metres away still fixes the line's course, as between dashes.
    private const double Support = 6;

    private readonly StationIndex<Interval> _supported =
        new(Line.Strokes.Select(stroke => stroke.Along), along => along.Widened(IsSolid ? 1 : Support));

    public bool IsSeenAt(double station) => _supported.At(station).Any();

    /// <summary>Tells lane lines from other paint, and from the streaks that scanners and tyres leave.</summary>
    public static List<LaneLine> Among(List<Line> lines, RoadSurface surface, RoadOptions options)
    {
        Interval Reach(LaneLine line) => line.Line.Stations.Widened(options.Lines.LongestGap / 2);
        bool IsEnough(Line line, double painted) =>
            painted >= Math.Max(options.Lines.ShortestLine / 3, LeastPaintedShare * line.Stations.Length);
        var candidates = lines.Where(line =>
                line.Stations.Length >= options.Lines.ShortestLine && IsEnough(line, line.Strokes.Sum(stroke => stroke.Along.Length)))
            .Where(line => line.Strokes.Select(stroke => stroke.Width).Median() <= options.Lines.WidestLine)
            .Select(line => Read(line, surface, options.Lines))
            .ToLookup(line =>
                line.Stripes.Count(stripe => stripe is { Pattern: not null, Inferred: [] }) >= ConvincingDashes
                || IsEnough(
                    line.Line,
                    line.Line.Strokes.Sum(stroke => stroke.Significance >= options.Paint.SureSignificance ? stroke.Along.Length : 0)));
        var sure = new StationIndex<LaneLine>(candidates[true], Reach);

        bool IsNear(double distance, Side side) =>
            distance * (int)side is > DoubleLineSpacing and var away && away < options.Lanes.NarrowestLane;
        bool HasLineNear(Line line, double station, Side side, double evidence) =>
            sure.At(station)
                .Any(other => other.Line.Evidence > evidence && IsNear(other.Line.OffsetAt(station) - line.OffsetAt(station), side));
        bool HasLimitNear(Line line, double station, Side side) =>
            surface.LimitAt((int)station, side) is { } limit && IsNear(limit.Offset - line.OffsetAt(station), side);
        static bool Mostly(Line line, Func<double, bool> holds) => line.Stations.Steps(5).Average(station => holds(station) ? 1 : 0) >= 0.5;

        // A row of arrows looks like a dashed line, but has less than a lane on either side of it.
        bool SplitsALane(Line line) => Mostly(line, station =>
            {
                var (left, right) = (
                    HasLineNear(line, station, Side.Left, line.Evidence),
                    HasLineNear(line, station, Side.Right, line.Evidence));
                return left && (right || HasLimitNear(line, station, Side.Right)) || right && HasLimitNear(line, station, Side.Left);
            });

        // Scraps that happen to be in line are neither solid nor in a rhythm, and leave no lane beside a better line.
        bool IsScraps(LaneLine scraps) => scraps.Stripes.All(stripe => stripe is { Type: MarkingType.Dashed, Pattern: null })
            && scraps.Line is var line
            && Mostly(line, at => HasLineNear(line, at, Side.Left, line.Evidence) || HasLineNear(line, at, Side.Right, line.Evidence));

        // A faint line is believed only if it is long and nearly whole, and leaves a lane between itself and every sure one.
        bool IsPlausible(Line line) =>
            line.Strokes.Sum(stroke => stroke.Along.Length) >= Math.Max(2 * options.Lines.ShortestLine, line.Stations.Length / 2)
            && !Mostly(line, station => HasLineNear(line, station, Side.Left, 0) || HasLineNear(line, station, Side.Right, 0));

        return
        [
            .. sure.All.Where(line => !SplitsALane(line.Line) && !IsScraps(line)),
            .. candidates[false].Where(line => IsPlausible(line.Line)),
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
            new(
                start - surface.First < options.LongestGap / 2 ? surface.First : start,
                surface.Last - end < options.LongestGap / 2 ? surface.Last : end),
            solid > 4 * dashed && solid > 0);
    }
}

using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Road.Paint;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Layout;

/// <summary>Links strokes into lines, in order of station: each continues the line that it fits best, or begins one.</summary>
internal static class LineLinker
{
    // Metres sideways between a stroke and the line that it continues, and how that grows with each metre of gap.
    private const double Gate = 0.2, GateGrowth = 0.008;

    // A faint stroke must fit within this share of that.
    private const double FaintShare = 0.5;

    // Metres. Strokes this close, end to end, are one: a seam between tiles, or a few rows without points.
    private const double Touching = 0.35;

    private const double Surroundings = 25;

    /// <summary>Joins the strokes that tiles have cut, or that noise has.</summary>
    public static List<Stroke> Joined(IEnumerable<Stroke> strokes)
    {
        var (runs, open) = (new List<List<Stroke>>(), new List<List<Stroke>>());
        foreach (var stroke in strokes.OrderBy(stroke => stroke.Along.Start))
        {
            open.RemoveAll(run => run[^1].Along.End < stroke.Along.Start - Touching);
            var run = open.Find(run => run[^1].Along.End < Math.Min(stroke.Along.End, stroke.Along.Start + 1)
                && Math.Abs(run[^1].AcrossAt(stroke.Along.Start) - stroke.Across[0]) <= FaintShare * Gate);
            if (run is null)
            {
                runs.Add(run = []);
                open.Add(run);
            }

            run.Add(stroke);
        }

        return runs.ConvertAll(Whole);
    }

    /// <summary>
    /// Drops strokes far duller than the paint around them. In a clean scan, a strip between two patches is significant too.
    /// </summary>
    public static List<Stroke> WithoutDull(List<Stroke> strokes, PaintOptions options)
    {
        var around = new StationIndex<Stroke>(strokes, stroke => stroke.Along.Widened(Surroundings));
        return strokes.FindAll(stroke =>
            stroke.Contrast
            >= options.LeastShareOfContrast
                * Statistics.WeightedMedian([
                    .. around.At(stroke.Along.Middle).Select(other => (other.Contrast, Math.Min(other.Along.Length, Surroundings))),
                ]));
    }

    /// <param name="strokes">In order of station.</param>
    /// <param name="drift">Of the road in the route's frame.</param>
    /// <param name="options">The thresholds.</param>
    public static List<Line> Link(List<Stroke> strokes, Drift drift, RoadOptions options)
    {
        var (lines, open) = (new List<Growing>(), new List<Growing>());
        foreach (var stroke in strokes)
        {
            open.RemoveAll(line =>
                stroke.Along.Start - line.End > Math.Clamp(line.Painted, options.Lines.LongestGap, options.Lines.LongestHiddenGap));
            double Cost(Growing line) => line.CostOf(stroke, drift, stroke.Significance < options.Paint.SureSignificance ? FaintShare : 1);
            var best = open.MinBy(Cost);
            if (best is null || double.IsInfinity(Cost(best)))
            {
                lines.Add(best = new());
                open.Add(best);
            }

            best.Add(stroke);
        }

        return lines.ConvertAll(line => new Line(line.Strokes, drift));
    }

    private static Stroke Whole(List<Stroke> run)
    {
        if (run.Count == 1)
        {
            return run[0];
        }

        double Typical(Func<Stroke, double> value) =>
            Statistics.WeightedMedian(run.ConvertAll(stroke => (value(stroke), stroke.Along.Length)));
        var part = 0;
        return new Stroke(default, [], Typical(s => s.Width), Typical(s => s.Significance), Typical(s => s.Contrast)).Over(
            new(run[0].Along.Start, run[^1].Along.End),
            station =>
            {
                while (part + 1 < run.Count && station > run[part].Along.End)
                {
                    part++;
                }

                return run[part].AcrossAt(station);
            });
    }

    /// <summary>
    /// A stroke's last or first few metres as a straight piece, less the drift. Its slope is 0 if it is too short to tell.
    /// </summary>
    private readonly record struct Tip(double Station, double Offset, double Slope)
    {
        private const double Length = 6, ShortestSloped = 2;

        public static Tip Of(Stroke stroke, Drift drift, bool end)
        {
            var along = stroke.Along.Intersect(
                end ? new(stroke.Along.End - Length, stroke.Along.End) : new(stroke.Along.Start, stroke.Along.Start + Length));
            var points = along.Steps(Stroke.Step)
                .Select(station => new Vec2(station - along.Middle, stroke.AcrossAt(station) - drift.At(station)))
                .ToList();
            return new(
                along.Middle,
                points.Average(p => p.Y),
                along.Length < ShortestSloped ? 0 : points.Sum(p => p.X * p.Y) / points.Sum(p => p.X * p.X));
        }

        /// <summary>As a share of the gate. The next tip may keep this one's offset, or the slope of a taper.</summary>
        public double MisfitOf(Tip next)
        {
            var (shift, distance) = (next.Offset - Offset, next.Station - Station);
            var sloped = Math.Abs(shift - (Slope + next.Slope) / 2 * distance) + Math.Abs(Slope - next.Slope) * Math.Min(distance, 10) / 4;
            return Math.Min(Math.Abs(shift), sloped) / (Gate + GateGrowth * Math.Min(distance, 50));
        }
    }

    private sealed class Growing
    {
        public List<Stroke> Strokes { get; } = [];

        public double Painted { get; private set; }

        public double End => Strokes[^1].Along.End;

        public void Add(Stroke stroke)
        {
            Strokes.Add(stroke);
            Painted += stroke.Along.Length;
        }

        /// <summary>Infinite if the stroke cannot be this line's next.</summary>
        public double CostOf(Stroke stroke, Drift drift, double gateShare)
        {
            var gap = stroke.Along.Start - End;
            if (gap < -1 || stroke.Along.End <= End)
            {
                return double.PositiveInfinity;
            }

            // The last stroke may itself have been a stray.
            var to = Tip.Of(stroke, drift, end: false);
            var misfit = Strokes.TakeLast(2).Min(last => Tip.Of(last, drift, end: true).MisfitOf(to)) / gateShare;

            // Of two lines that both fit, the one with more paint behind it is the real one.
            return misfit > 1 ? double.PositiveInfinity : misfit + gap / 50 + 1 / (1 + Painted / 3);
        }
    }
}

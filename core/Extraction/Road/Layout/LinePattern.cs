using InfraTwin.Assets.Roads;
using InfraTwin.Extraction.Road.Surface;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Layout;

/// <summary>One solid stretch or one dash of a line, and the parts of it that were not seen.</summary>
internal sealed record Stripe(Interval Stations, MarkingType Type, IReadOnlyList<Interval> Inferred, DashPattern? Pattern = null);

/// <summary>
/// Reads a line's strokes as solid stretches and dashes, and completes them. Dashes are short strokes that repeat regularly,
/// and their rhythm tells where one is missing or cut short. Strokes that are irregular are what is left of a solid line.
/// </summary>
internal sealed class LinePattern(Line line, RoadSurface surface, LineOptions options)
{
    // Strokes on each side that a rhythm is read from, and the share by which dashes may stray from it.
    private const int Neighbours = 4;
    private const double Regular = 0.2;

    // Dashes in a row that may be worn away without trace. More than that were never painted.
    private const int MostWornDashes = 2;

    // Metres. A shorter gap is only a few rows without points, and is not worth calling inferred.
    private const double Negligible = 0.5;

    public List<Stripe> Read()
    {
        var paint = Interval.Merge(line.Strokes.Select(stroke => stroke.Along), gap: 0);
        var rhythms = paint.Select((_, i) => RhythmAt(paint, i)).ToList();
        var stripes = new List<Stripe>();
        for (var i = 0; i < paint.Count; i++)
        {
            if (rhythms[i] is { } rhythm)
            {
                AddDash(stripes, paint[i], rhythm);
            }
            else
            {
                AddSolid(stripes, paint[i]);
            }
        }

        // With no rhythm to go by, a short stripe alone is still more likely a dash than a line.
        stripes = stripes.ConvertAll(stripe =>
            stripe.Stations.Length < options.LongestDash ? stripe with { Type = MarkingType.Dashed } : stripe);
        return WithHiddenEnds(WithMissingDashes(stripes.ConvertAll(WithHiddenRest)));
    }

    private DashPattern? RhythmAt(List<Interval> paint, int i)
    {
        if (paint[i].Length >= options.LongestDash)
        {
            return null;
        }

        // A long stroke ends the neighbourhood, and what it leaves unused goes to the other side.
        var (first, last) = (i, i);
        for (var grown = true; grown && last - first < 2 * Neighbours;)
        {
            var span = last - first;
            first -= first > 0 && paint[first - 1].Length < options.LongestDash ? 1 : 0;
            last += last + 1 < paint.Count && paint[last + 1].Length < options.LongestDash ? 1 : 0;
            grown = last - first > span;
        }

        var near = paint[first..(last + 1)];
        var dash = Statistics.WeightedMedian(near.ConvertAll(stroke => (stroke.Length, stroke.Length)));
        var whole = near.FindAll(stroke => Math.Abs(stroke.Length - dash) <= Regular * dash + 0.3);
        var steps = whole.Zip(whole.Skip(1), (a, b) => b.Middle - a.Middle).ToList();
        if (steps.Count < 2)
        {
            return null;
        }

        var shortest = steps.Order().ElementAt(steps.Count / 4);
        var period = steps.Where(step => step <= (1 + 2 * Regular) * shortest).Median();
        var onBeat = steps.Count(step => Math.Abs(Math.IEEERemainder(step, period)) <= Regular * period / 2 + 0.1);
        return onBeat >= 2 && 2 * onBeat > steps.Count && period - dash >= 0.2 * period
            ? new(
                Math.Round(whole.Select(stroke => stroke.Length).Median(), 2),
                Math.Round(period - whole.Select(stroke => stroke.Length).Median(), 2))
            : null;
    }

    private static void AddDash(List<Stripe> stripes, Interval paint, DashPattern rhythm)
    {
        if (stripes is [.., { Pattern: not null } last] && paint.End - last.Stations.Start <= rhythm.Dash + Math.Min(rhythm.Gap / 2, 0.5))
        {
            stripes[^1] = Through(last, paint);
        }
        else
        {
            stripes.Add(new(paint, MarkingType.Dashed, [], rhythm));
        }
    }

    private void AddSolid(List<Stripe> stripes, Interval paint)
    {
        if (stripes is [.., { Pattern: null } last] && IsWornOrHidden(last.Stations, paint))
        {
            stripes[^1] = Through(last, paint);
        }
        else
        {
            stripes.Add(new(paint, MarkingType.Solid, []));
        }
    }

    /// <summary>The more paint there is around a gap, the more of it may be bare. Two short strokes far apart stay two dashes.</summary>
    private bool IsWornOrHidden(Interval before, Interval after)
    {
        var (gap, paint) = (new Interval(before.End, after.Start), before.Length + after.Length);
        return Bare(gap) <= Math.Min(options.LongestWornGap, paint / 3) && (paint >= options.LongestDash || gap.Length <= paint / 2);
    }

    private static Stripe Through(Stripe stripe, Interval paint) =>
        stripe with
        {
            Stations = new(stripe.Stations.Start, paint.End),
            Inferred =
                paint.Start - stripe.Stations.End > Negligible
                    ? [.. stripe.Inferred, new(stripe.Stations.End, paint.Start)]
                    : stripe.Inferred,
        };

    /// <summary>Gives a dash that runs into a shadow the rest of its length.</summary>
    private Stripe WithHiddenRest(Stripe stripe)
    {
        var missing = stripe.Pattern?.Dash - stripe.Stations.Length ?? 0;
        if (missing <= Negligible)
        {
            return stripe;
        }

        var (start, end) = stripe.Stations;
        var (before, after) = (new Interval(start - missing, start), new Interval(end, end + missing));
        bool AtEnd(Interval rest) => !surface.Stations.Widened(Negligible).Contains(rest.Middle);
        var rest = Bare(before) < Bare(after) ? before : after;
        return AtEnd(before) || AtEnd(after) || Bare(before) == Bare(after)
            ? stripe
            : stripe with
            {
                Stations = new(Math.Min(start, rest.Start), Math.Max(end, rest.End)),
                Inferred = Interval.Merge([.. stripe.Inferred, rest], 0),
            };
    }

    private List<Stripe> WithMissingDashes(List<Stripe> stripes)
    {
        var all = new List<Stripe>();
        foreach (var stripe in stripes)
        {
            if (all is [.., { Pattern: { } rhythm } last] && stripe.Pattern is not null)
            {
                var (distance, period) = (stripe.Stations.Middle - last.Stations.Middle, rhythm.Dash + rhythm.Gap);
                var steps = (int)Math.Round(distance / period);
                var missing = Enumerable.Range(1, Math.Max(0, steps - 1))
                    .Select(step => Dash(last.Stations.Middle + distance * step / steps, rhythm)).ToList();
                if (Math.Abs(distance - steps * period) <= Regular * period + 0.01 * distance
                    && missing.Count(dash => !IsHidden(dash.Stations)) <= MostWornDashes)
                {
                    all.AddRange(missing);
                }
            }

            all.Add(stripe);
        }

        return all;
    }

    /// <summary>Carries the line on where it runs into a shadow that lasts to an end of the survey.</summary>
    private List<Stripe> WithHiddenEnds(List<Stripe> stripes)
    {
        foreach (var forward in new[] { false, true })
        {
            var index = forward ? stripes.Count - 1 : 0;
            var last = stripes[index];
            var rest = forward ? new Interval(last.Stations.End, surface.Last) : new Interval(surface.First, last.Stations.Start);
            if (rest.Length is var length && (length <= Negligible || length > options.LongestGap))
            {
                continue;
            }

            if (last.Type == MarkingType.Solid && Bare(rest) <= options.LongestWornGap / 2)
            {
                stripes[index] = last with
                {
                    Stations = Interval.Merge([last.Stations, rest], 0)[0],
                    Inferred = Interval.Merge([.. last.Inferred, rest], 0),
                };
            }
            else if (last.Pattern is { } rhythm)
            {
                var hidden = Enumerable.Range(1, (int)(length / (rhythm.Dash + rhythm.Gap)))
                    .Select(step => Dash(last.Stations.Middle + (forward ? step : -step) * (rhythm.Dash + rhythm.Gap), rhythm))
                    .TakeWhile(dash => IsHidden(dash.Stations));
                stripes = [.. stripes.Concat(hidden).OrderBy(stripe => stripe.Stations.Start)];
            }
        }

        return stripes;
    }

    private static Stripe Dash(double middle, DashPattern rhythm)
    {
        var stations = new Interval(middle, middle).Widened(rhythm.Dash / 2);
        return new(stations, MarkingType.Dashed, [stations], rhythm);
    }

    private bool IsHidden(Interval stations) => Bare(stations) < stations.Length / 2;

    /// <summary>Metres of a stretch in which the surface was seen, on the line and on both sides of it.</summary>
    private double Bare(Interval stations) =>
        stations.Length
        * stations
            .Steps(0.5)
            .Average(station =>
                line.OffsetAt(station) is var offset && surface.Seen(station, offset - 0.2) && surface.Seen(station, offset + 0.2) ? 1 : 0);
}

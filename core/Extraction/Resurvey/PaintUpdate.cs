using InfraTwin.Assets;
using InfraTwin.Assets.Resurveys;
using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Resurvey;

/// <summary>
/// A road's markings after a new survey, with how much of each is left. That is its contrast against that in the first survey which
/// saw it. Scanners differ, so the usual ratio of the two counts as no fading.
/// </summary>
internal sealed class PaintUpdate(Update update)
{
    // The share of paint below which a marking that was not found again is gone.
    private const double Trace = 0.25;

    public List<Marking> Markings()
    {
        static IEnumerable<Marking> Of(AssetModel model, bool areLines) =>
            model.Road.Markings.Where(each => each.Type == MarkingType.Solid == areLines);
        var (axis, known) = (update.Old.Axis, update.Old.Road.Markings.Select(marking => Strand.Of(marking, update.Old.Axis)).ToList());
        var shares = Shares(known);
        Knot Worn(Knot knot) => shares.TryGetValue(knot.Point, out var share) ? knot with { Section = share } : knot;
        var old = known.ToDictionary(strand => strand.Owner, strand => strand with { Knots = strand.Knots.ConvertAll(Worn) });
        var lines = update.Splice.Of(
            [.. Of(update.Old, true).Select(marking => old[marking])],
            [.. Of(update.Recent, true).Select(marking => Strand.Of(marking, axis))],
            gate: 0.1,
            knot => (double)knot.Section < Trace ? null : knot);
        var marks = update.Splice.Of(
            Of(update.Old, false),
            Of(update.Recent, false),
            (a, b) => a.Points.Any(point => Polyline.DistanceInPlan(b.Points, point.Plan) < 0.1),
            marking => old[marking].Knots.Average(knot => (double)knot.Section) >= Trace);

        // What has been found anew takes its share from what lay there.
        var before = new Strands(old.Values);
        double[]? Paint(IEnumerable<Knot> knots) =>
            knots.Select(knot => (double?)before.At(knot, 0.1)?.Nearer.Section ?? 1).ToArray() is var paint
            && paint.Any(share => share != 1)
                ? paint
                : null;

        // An end that has stayed keeps its station, and markings that start together keep their order.
        var ends = update.Old.Road.Markings
            .SelectMany(it => new[] { (At: it.Points[0], Station: it.Stations.Start), (At: it.Points[^1], Station: it.Stations.End) })
            .ToLookup(end => end.At, end => end.Station);
        var ranks = update.Old.Road.Markings.Index().ToLookup(each => each.Item.Points[0], each => each.Index);
        double Station(Knot end) => ends[end.Point].FirstOrDefault(end.Station);
        Marking Line(Strand strand)
        {
            var line = (Marking)strand.Owner with
            {
                Points = [.. strand.Evenly().Select(at => at.Point)],
                Stations = new(Station(strand.Knots[0]), Station(strand.Knots[^1])),
                Inferred = strand.Unseen(),
                Paint = null,
            };
            return line with { Paint = Paint(Strand.Of(line, axis).Knots) };
        }

        return
        [
            .. lines.Select(Line)
                .Concat(marks.Select(marking => marking with { Paint = Paint(Strand.Of(marking, axis).Knots) }))
                .OrderBy(marking => marking.Stations.Start)
                .ThenBy(marking => ranks[marking.Points[0]].FirstOrDefault(int.MaxValue)),
        ];
    }

    /// <summary>By the points of the old markings, where two surveys have seen them. Each is the median over some metres.</summary>
    private Dictionary<Vec3, double> Shares(List<Strand> markings)
    {
        // In order of station, so that each tile is read once; and a little within the ends of a dash.
        var contrasts = (
            from strand in markings
            let marking = (Marking)strand.Owner
            where marking.Stations.Length > Math.Max(1, 2 * marking.Width)
            from knot in strand.Knots
            where update.Covers(knot.Station)
            orderby knot.Station
            let inward = knot == strand.Knots[0] ? strand.Knots[1].Point
            : knot == strand.Knots[^1] ? strand.Knots[^2].Point
            : knot.Point
            let at = Vec3.Lerp(knot.Point, inward, 0.6)
            let now = update.Now.Contrast(update.AsScanned(at, knot.Station), marking.Width)
            let first = update.Earlier.Select(witness => witness.Contrast(at, marking.Width))
                .FirstOrDefault(contrast => contrast is not null)
            where now is not null && first is not null
            select (knot.Point, Now: now!.Value, First: first!.Value)
        ).ToList();

        // Paint that was faint from the first cannot be seen to fade.
        var faint = 0.4 * contrasts.Select(each => each.First).Median();
        contrasts.RemoveAll(each => each.First < Math.Max(0.1, faint));
        var usual = contrasts.Select(each => each.Now / each.First).Quantile(0.6);
        var ratios = contrasts.DistinctBy(each => each.Point).ToDictionary(each => each.Point, each => each.Now / each.First / usual);
        return (
            from strand in markings
            let own = strand.Knots.Select(knot => ratios.GetValueOrDefault(knot.Point, double.NaN)).ToArray()
            from each in strand.Knots.Zip(Statistics.RunningQuantile(own, 2, 0.5), own)
            where usual > 0 && double.IsFinite(each.Second) && (double.IsFinite(each.Third) || each.Second < Trace || each.Second > 0.7)
            select (each.First.Point, Share: Math.Round(Math.Clamp(each.Second, 0, 1), 2)))
            .DistinctBy(each => each.Point)
            .ToDictionary();
    }
}

using InfraTwin.Assets;
using InfraTwin.Assets.Railways;
using InfraTwin.Assets.Resurveys;
using InfraTwin.Geometry;

namespace InfraTwin.Assessment.Changes;

/// <summary>Compares two states of a road or a railway over the stretch that both have, on the later one's axis.</summary>
internal sealed class CorridorChanges(AssetModel before, AssetModel after, Interval shared)
{
    // The least changes: of a sign's lean, as rise over run; in metres, of a beam's place, a track's, its gauge and its cant.
    private const double Lean = 0.05, Bend = 0.08, Shift = 0.012, Gauge = 0.005, Cant = 0.006;

    // The share of its paint that a marking must lose.
    private const double Fading = 0.45;

    private readonly ILookup<(long, long), Vec3> _unveiled = after.Unveiled.Except(before.Unveiled).ToLookup(Cell);

    public static IEnumerable<Change> Between(AssetModel before, AssetModel after)
    {
        if (Overlay.Of(before, after) is not { } overlay)
        {
            return [];
        }

        // A model that later surveys were merged into is rid of their drift already.
        var isSame = before.Axis.Alignment.Horizontal.SequenceEqual(after.Axis.Alignment.Horizontal);
        var carried = new Restationing(before, after.Axis, overlay.Shared.Middle, isSame ? null : overlay.Drift);
        return new CorridorChanges(carried.Model(), after, carried.Stations(overlay.Shared)).All();
    }

    private static (long, long) Cell(Vec3 point) => ((long)Math.Floor(point.X / 2), (long)Math.Floor(point.Y / 2));

    /// <summary>The runs of some knots in which a measure comes near its limit and often passes it, each with its peak.</summary>
    private static IEnumerable<(Interval Stations, Knot Knot, double Value)> Runs(
        IEnumerable<Knot> knots,
        Func<Knot, (double Value, double Limit)?> measure,
        double shortest,
        double gap = 3) =>
        from run in Flood.Runs(
            knots.Select(knot => (knot, By: measure(knot))).Where(each => Math.Abs(each.By?.Value ?? 0) > 0.6 * each.By?.Limit),
            each => each.knot.Station,
            gap)
        let peak = run.MaxBy(each => Math.Abs(each.By!.Value.Value))
        where run.Count >= shortest && run.Count(each => Math.Abs(each.By!.Value.Value) >= each.By.Value.Limit) >= shortest / 2
        select (new Interval(run[0].knot.Station, run[^1].knot.Station), peak.knot, peak.By!.Value.Value);

    private IEnumerable<Change> All() =>
    [
        .. Standing("sign", model => model.Road.Roadside.Signs),
        .. Standing("lamp", model => model.Road.Roadside.LampPosts),
        .. Standing("mast", model => model.Railway.Masts),
        .. Leaning(),
        .. Guardrails(),
        .. Markings(),
        .. Tracks(),
    ];

    private IEnumerable<Knot> Shared(Strand strand) => strand.Knots.Where(knot => shared.Contains(knot.Station));

    private bool IsUnveiled(Vec3 point) => Enumerable.Range(0, 9)
        .SelectMany(i => _unveiled[(Cell(point).Item1 + i % 3 - 1, Cell(point).Item2 + i / 3 - 1)])
        .Any(near => (near - point).Length < 0.7);

    private IEnumerable<Change> Standing(string kind, Func<AssetModel, IEnumerable<IFinding>> of)
    {
        IEnumerable<Change> Only(AssetModel own, AssetModel other, ChangeType type) =>
            from thing in of(own).ExceptBy(of(other).Select(each => each.Id), each => each.Id)
            where shared.Contains(thing.Stations().Start) && (type == ChangeType.Gone || !IsUnveiled(thing.Trace().First()))
            select new Change(type, kind, thing.Id, thing.Stations(), thing.Trace().First());
        return Only(before, after, ChangeType.Gone).Concat(Only(after, before, ChangeType.New));
    }

    private IEnumerable<Change> Leaning() =>
        from sign in after.Road.Roadside.Signs
        join was in before.Road.Roadside.Signs on sign.Id equals was.Id
        where sign.Lean.Length - was.Lean.Length > Lean
        select new Change(ChangeType.Leaning, "sign", sign.Id, sign.Stations(), sign.Foot, Math.Round(Math.Atan(sign.Lean.Length), 3));

    private IEnumerable<Change> Guardrails()
    {
        const double Gate = 1;
        var (old, recent) = (
            before.Road.Roadside.Guardrails.Select(Strand.Of).ToList(),
            after.Road.Roadside.Guardrails.Select(Strand.Of).ToList());
        var (was, now) = (new Strands(old), new Strands(recent));
        IEnumerable<Change> Each(List<Strand> strands, ChangeType type, double shortest, Func<Knot, (double, double)?> measure) =>
            from strand in strands
            from run in Runs(Shared(strand), measure, shortest)
            select new Change(
                type,
                "guardrail",
                strand.Owner.Id,
                run.Stations,
                run.Knot.Point,
                type == ChangeType.Bent ? Math.Round(Math.Abs(run.Value), 2) : null);
        return
        [
            .. Each(old, ChangeType.Gone, 3, knot => knot.IsSeen && now.At(knot, Gate) is null ? (1, 1) : null),
            .. Each(recent, ChangeType.New, 6, knot =>
                knot.IsSeen && was.At(knot, Gate) is null && !IsUnveiled(knot.Point) ? (1, 1) : null),
            .. Each(recent, ChangeType.Bent, 3, knot =>
                knot.IsSeen && was.At(knot, Gate) is { IsSeen: true } there
                    ? (double.Hypot(knot.Offset - there.Offset, knot.Point.Z - there.Height), Bend)
                    : null),
        ];
    }

    /// <summary>The dashes of one line that have faded together are one change, under the id of the worst.</summary>
    private IEnumerable<Change> Markings()
    {
        var now = new Strands(after.Road.Markings.Select(marking => Strand.Of(marking, after.Axis)));
        var knots = before.Road.Markings.Where(marking => marking.Stations.Length > Math.Max(1, 2 * marking.Width))
            .SelectMany(marking => Shared(Strand.Of(marking, after.Axis)), (marking, knot) => (marking.Id, Knot: knot))
            .Where(each => each.Knot.IsSeen && (double)each.Knot.Section > Fading)
            .ToList();
        var owners = knots.DistinctBy(each => each.Knot).ToDictionary(each => each.Knot, each => each.Id);
        double Lost(Knot knot) => 1 - ((double?)now.At(knot, 0.2)?.Nearer.Section ?? 0) / (double)knot.Section;
        return
            from stretch in Flood.Runs(knots.Select(each => each.Knot).Where(knot => Lost(knot) > 0.6 * Fading), knot => knot.Station, 15)
            from line in Flood.Runs(stretch, knot => knot.Offset, 0.5)
            from run in Runs(line, knot => (Lost(knot), Fading), 6, gap: 15)
            let lost = line.Where(knot => run.Stations.Contains(knot.Station)).Select(Lost).Median()
            where lost >= Fading
            select new Change(ChangeType.Faded, "marking", owners[run.Knot], run.Stations, run.Knot.Point, Math.Round(lost, 2));
    }

    /// <summary>A track has moved only as far as both its rails have. Each limit rises with the two surveys' uncertainty.</summary>
    private IEnumerable<Change> Tracks()
    {
        var was = new Strands(before.Railway.Tracks.Select(Strand.Of));
        (double, double)? Compared(Knot knot, ChangeType type)
        {
            if (!knot.IsSeen || was.At(knot, 0.3) is not { IsSeen: true } there)
            {
                return null;
            }

            var (now, a, b) = ((TrackSection)knot.Section, (TrackSection)there.Before.Section, (TrackSection)there.After.Section);
            var wider = now.Gauge - double.Lerp(a.Gauge, b.Gauge, there.Share);
            var rise = now.Cant() - double.Lerp(a.Cant(), b.Cant(), there.Share);
            var (aside, up) = (
                Math.Abs(knot.Offset - there.Offset) - Math.Abs(wider) / 2,
                Math.Abs(knot.Point.Z - there.Height) - Math.Abs(rise) / 2);
            var noise = new Vec2(double.Hypot(now.Uncertainty.X, a.Uncertainty.X), double.Hypot(now.Uncertainty.Y, a.Uncertainty.Y)) * 4;
            return type switch
            {
                ChangeType.Gauge => (wider, Math.Max(Gauge, Math.Sqrt(2) * noise.X)),
                ChangeType.Cant => (rise, Math.Max(Cant, Math.Sqrt(2) * noise.Y)),
                _ => (double.Hypot(Math.Max(0, aside), Math.Max(0, up)), Math.Max(Shift, noise.Length)),
            };
        }

        return
            from track in after.Railway.Tracks
            from type in new[] { ChangeType.Moved, ChangeType.Gauge, ChangeType.Cant }
            from run in Runs(Shared(Strand.Of(track)), knot => Compared(knot, type), 4, gap: 5)
            select new Change(type, "track", track.Id, run.Stations, run.Knot.Point, Math.Round(run.Value, 4));
    }
}

using InfraTwin.Assets.Railways;
using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Assets.Resurveys;

/// <summary>A point of something that runs along a corridor, with its record's own section there.</summary>
internal sealed record Knot(double Station, double Offset, Vec3 Point, bool IsSeen, object Section);

/// <summary>One of a corridor's long things, in the form that all kinds share. Its knots are about a metre apart, in order.</summary>
internal sealed record Strand(IFinding Owner, List<Knot> Knots)
{
    public static Strand Of(Lane lane) =>
        Of(lane, lane.Sections, each => new(each.Station, each.Offset, each.Centre, lane.Source != Source.Inferred, each));

    /// <summary>A knot's section is its share of paint.</summary>
    public static Strand Of(Marking marking, Axis axis) => new(
        marking,
        [
            .. from each in marking.Points.Index()
            let place = axis.Alignment.Locate(each.Item.Plan, marking.StationOf(each.Index - 0.5))
            let isSeen = marking.Source != Source.Inferred && IsOutside(marking.Inferred, place.Station)
            select new Knot(place.Station, place.Offset, each.Item, isSeen, marking.Paint?[each.Index] ?? 1),
        ]);

    public static Strand Of(Guardrail rail) =>
        Of(rail, rail.Sections, each => new(each.Station, each.Offset, each.Top, IsOutside(rail.Inferred, each.Station), each));

    public static Strand Of(Track track) =>
        Of(track, track.Sections, each => new(each.Station, each.Offset, each.Centre(), IsOutside(track.Inferred, each.Station), each));

    public static Strand Of(Wire wire, Axis axis) => Of(wire, wire.Sections, each =>
        new(each.Station, axis.Alignment.Locate(each.Point.Plan, each.Station).Offset, each.Point, true, each));

    /// <summary>The stations of the knots that were not seen.</summary>
    public List<Interval> Unseen() =>
        Interval.Merge(Knots.Where(knot => !knot.IsSeen).Select(knot => new Interval(knot.Station, knot.Station).Widened(0.4)), gap: 0.5);

    private static Strand Of<T>(IFinding owner, IEnumerable<T> sections, Func<T, Knot> knot) => new(owner, [.. sections.Select(knot)]);

    private static bool IsOutside(IReadOnlyList<Interval> gaps, double station) => !gaps.Any(gap => gap.Contains(station));
}

/// <summary>Where a strand passes a station: between two of its knots, or at its end.</summary>
internal readonly record struct Passage(Strand Strand, Knot Before, Knot After, double Share)
{
    public double Station => Math.Round(double.Lerp(Before.Station, After.Station, Share), 3);

    public Vec3 Point => Vec3.Lerp(Before.Point, After.Point, Share);

    public double Offset => double.Lerp(Before.Offset, After.Offset, Share);

    public double Height => double.Lerp(Before.Point.Z, After.Point.Z, Share);

    public bool IsSeen => Before.IsSeen && After.IsSeen;

    public Knot Nearer => Share < 0.5 ? Before : After;
}

/// <summary>Finds which of some strands passes a place.</summary>
internal sealed class Strands(IEnumerable<Strand> strands)
{
    // Metres by which the ends of two surveys' strands may differ.
    private const double Slack = 0.3;

    private readonly ILookup<int, Passage> _chords = (
        from strand in strands
        from chord in strand.Knots.Zip(strand.Knots.Skip(1))
        from metre in Enumerable.Range(Metre(chord.First.Station - Slack), (int)Math.Abs(chord.Second.Station - chord.First.Station) + 3)
        select (metre, Passage: new Passage(strand, chord.First, chord.Second, 0))).ToLookup(each => each.metre, each => each.Passage);

    /// <summary>The nearest, if it is within a gate both aside and in height.</summary>
    public Passage? At(Knot knot, double gate)
    {
        var (best, least) = ((Passage?)null, double.PositiveInfinity);
        foreach (var chord in _chords[Metre(knot.Station)])
        {
            var station = Math.Clamp(knot.Station, chord.Before.Station, Math.Max(chord.Before.Station, chord.After.Station));
            var passage = chord with
            {
                Share = (station - chord.Before.Station) / Math.Max(1e-6, chord.After.Station - chord.Before.Station),
            };
            var (beyond, aside) = (Math.Abs(station - knot.Station), Math.Abs(passage.Offset - knot.Offset));
            if (beyond <= Slack && aside < gate && Math.Abs(passage.Height - knot.Point.Z) < gate && beyond + aside < least)
            {
                (best, least) = (passage, beyond + aside);
            }
        }

        return best;
    }

    private static int Metre(double station) => (int)Math.Floor(station);
}

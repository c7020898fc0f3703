using InfraTwin.Assets;
using InfraTwin.Assets.Resurveys;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Resurvey;

/// <summary>Puts a new survey's strands in the place of the old ones, where it has seen them.</summary>
/// <param name="covers">Whether the new survey answers for a station.</param>
internal sealed class Splice(Func<double, bool> covers)
{
    // Metres: the longest step across a seam, and the shortest leftover that is a thing of its own.
    private const double Seam = 2.2, Shortest = 3;

    /// <param name="old">On the same axis.</param>
    /// <param name="recent">The new survey's.</param>
    /// <param name="gate">Metres within which two are one thing.</param>
    /// <param name="remains">What becomes of an old knot that the new survey covers and has not seen; null if it is gone.</param>
    /// <param name="isDisproved">Whether the earlier surveys speak against a knot that the new one has only inferred.</param>
    public List<Strand> Of(
        IEnumerable<Strand> old,
        IReadOnlyCollection<Strand> recent,
        double gate,
        Func<Knot, Knot?> remains,
        Func<Knot, bool>? isDisproved = null)
    {
        var seen = new Strands(recent);
        var kept = old.SelectMany(strand => Pieces(strand, knot =>
            !covers(knot.Station) ? knot : seen.At(knot, gate)?.Nearer.IsSeen == true ? null : remains(knot))).ToList();
        var standing = new Strands(kept);
        var added = recent.SelectMany(strand =>
            Pieces(strand, knot =>
                covers(knot.Station) && (knot.IsSeen || standing.At(knot, gate) is null && isDisproved?.Invoke(knot) != true) ? knot : null)
        );
        var (chains, open) = (new List<List<(Strand Piece, bool IsNew)>>(), new List<List<(Strand Piece, bool IsNew)>>());
        foreach (var (piece, isNew) in kept.Select(p => (p, false)).Concat(added.Select(p => (p, true))).OrderBy(p => p.p.Knots[0].Station))
        {
            var first = piece.Knots[0];
            double Aside(Knot last) => double.Hypot(last.Offset - first.Offset, last.Point.Z - first.Point.Z);
            open.RemoveAll(chain => chain[^1].Piece.Knots[^1].Station < first.Station - Seam);

            // What one survey has kept apart stays apart.
            var before = open.Where(chain => chain[^1].IsNew != isNew && chain[^1].Piece.Knots[^1] is var last
                    && last.Station < first.Station + Seam && Aside(last) < gate)
                .MinBy(chain => Aside(chain[^1].Piece.Knots[^1]));
            if (before is null)
            {
                chains.Add(before = []);
                open.Add(before);
            }

            before.Add((piece, isNew));
        }

        var whole = old.Concat(recent).ToLookup(strand => strand.Owner, strand => strand.Knots.Count);
        return
        [
            .. from chain in chains
            let knots = Rising(chain.SelectMany(link => link.Piece.Knots))
            let main = chain.MaxBy(link => link.Piece.Knots.Count).Piece
            where knots.Count > 1 && (knots[^1].Station - knots[0].Station >= Shortest || whole[main.Owner].Contains(knots.Count))
            select new Strand(main.Owner, knots),
        ];
    }

    /// <summary>The old things that stand at one place and are not covered or remain, and the new ones that are covered.</summary>
    public List<T> Of<T>(IEnumerable<T> old, IEnumerable<T> recent, Func<T, T, bool> areOne, Func<T, bool> remains)
        where T : IFinding
    {
        static int Bucket(T thing) => (int)Math.Floor(thing.Stations().Middle / 10);
        var (known, added) = (old.ToLookup(Bucket), recent.Where(each => covers(each.Stations().Middle)).ToList());
        var near = added.ToLookup(Bucket);
        bool IsReplaced(T thing) =>
            Enumerable.Range(Bucket(thing) - 1, 3).SelectMany(bucket => near[bucket]).Any(each => areOne(thing, each));
        var kept = known.SelectMany(things => things)
            .Where(thing => !IsReplaced(thing) && (!covers(thing.Stations().Middle) || remains(thing)));
        return [.. kept.Concat(added).OrderBy(thing => thing.Stations().Start)];
    }

    private static IEnumerable<Strand> Pieces(Strand strand, Func<Knot, Knot?> keep)
    {
        List<Knot> run = [];
        foreach (var knot in strand.Knots.Select(keep).Append(null))
        {
            if (knot is not null)
            {
                run.Add(knot);
            }
            else if (run.Count > 0)
            {
                yield return strand with { Knots = run };
                run = [];
            }
        }
    }

    private static List<Knot> Rising(IEnumerable<Knot> knots) => knots.Aggregate(new List<Knot>(), (rising, knot) =>
    {
        rising.AddRange(rising is [] || knot.Station > rising[^1].Station + 0.005 ? [knot] : []);
        return rising;
    });
}

internal static class Resampling
{
    /// <summary>Places along a strand that are at most a metre apart, also across its seams.</summary>
    public static IEnumerable<Passage> Evenly(this Strand strand)
    {
        var (indices, knots) = (strand.Knots.Select((knot, i) => new Vec2(knot.Station, i)).ToArray(), strand.Knots);
        Passage At(double station) => indices.At(station) is var index && Math.Clamp((int)index, 0, knots.Count - 2) is var i
            ? new(strand, knots[i], knots[i + 1], index - i)
            : default;
        return Polyline.Parameters(new(knots[0].Station, knots[^1].Station), station => At(station).Point).Select(At);
    }
}

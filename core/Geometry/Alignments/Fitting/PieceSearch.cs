using System.Runtime.InteropServices;

namespace InfraTwin.Geometry.Alignments.Fitting;

/// <summary>
/// Finds the fewest pieces that explain the samples. From a first guess it tries local edits (retype, join, insert, split),
/// and keeps the one that most lowers squared residuals plus a price for each free parameter. Each edit is judged on a few
/// neighbouring pieces alone, so the time grows linearly with length.
/// </summary>
internal sealed class PieceSearch(Samples samples, double noise, double price, bool transitions)
{
    private const int MostJoined = 3;
    private const int MostNeighbours = 4;
    private const double LeastMargin = 30;
    private const int Lookahead = 6;

    // Neighbourhoods overlap, so their verdicts could undo each other for ever.
    private const int MostEditsAPiece = 8;

    private readonly Bend[] _bends = transitions ? [Bend.None, Bend.Constant, Bend.Transition] : [Bend.None, Bend.Constant];

    private double Precision => price / 100;

    /// <summary>Hands the pieces to <paramref name="lay"/> in order, each with the state in which it is entered.</summary>
    /// <param name="lay">Returns where the piece really ends. The rest is fitted from there, so that no error builds up.</param>
    public void Fit(Func<Piece, Anchor, Anchor> lay)
    {
        var pieces = Tidied(Segmentation.Guess(samples, price / 2, transitions)).ToList();
        var edits = MostEditsAPiece * pieces.Count;
        for (var i = 0; i < pieces.Count;)
        {
            i = Improve(pieces, i) && edits-- > 0 ? Math.Max(0, i - 2) : i + 1;
        }

        Anchor? entry = null;
        for (var i = 0; i < pieces.Count; i++)
        {
            pieces[i] = pieces[i] with { Start = entry?.Station ?? pieces[i].Start };
            var chain = ChainFit.Fit(samples, [.. pieces.GetRange(i, Math.Min(Lookahead, pieces.Count - i))], Precision / 100, entry);
            chain.Pieces.CopyTo(CollectionsMarshal.AsSpan(pieces)[i..]);
            entry = lay(pieces[i], chain.Entry);
        }
    }

    /// <summary>Two straights in a row are one, and so are two with a transition between them.</summary>
    private static Piece[] Tidied(IReadOnlyList<Piece> pieces)
    {
        var tidy = new List<Piece>();
        for (var i = 0; i < pieces.Count; i++)
        {
            var straight = pieces[i].Bend == Bend.None
                || pieces[i].Bend == Bend.Transition && i + 1 < pieces.Count && pieces[i + 1].Bend == Bend.None;
            if (straight && tidy is [.., { Bend: Bend.None }])
            {
                tidy[^1] = tidy[^1] with { End = pieces[i].End };
            }
            else
            {
                tidy.Add(pieces[i]);
            }
        }

        return [.. tidy];
    }

    /// <summary>
    /// One for each piece's length and one for each curvature. Two transitions that meet pay as if an arc lay between them,
    /// and a jump in curvature pays a little, because designers avoid both.
    /// </summary>
    private double Parameters(Piece[] pieces)
    {
        var count = 0.0;
        for (var i = 0; i < pieces.Length; i++)
        {
            var eased = pieces[i].Bend == Bend.Transition;
            count += pieces[i].Bend switch { Bend.Constant => 2, Bend.Linear => 3, _ => 1 };
            count += eased && (i == 0 || i + 1 == pieces.Length) ? 1 : 0;
            if (i > 0 && transitions && eased == (pieces[i - 1].Bend == Bend.Transition))
            {
                count += eased ? 2 : 0.5;
            }
        }

        return count;
    }

    /// <summary>
    /// The pieces on which edits of piece i are judged. Its ends are free to move, so it must hold enough on both sides of
    /// the edits to keep them still, and must not end in a transition, which takes its curvature from further out.
    /// </summary>
    private static (int First, int Count) Neighbourhood(List<Piece> pieces, int i)
    {
        var (first, last) = (i, Math.Min(i + MostJoined - 1, pieces.Count - 1));
        var edited = new Interval(pieces[first].Start, pieces[last].End);
        bool IsEnough(int end, double margin, int extra) =>
            extra == MostNeighbours || margin >= LeastMargin && pieces[end].Bend != Bend.Transition;
        for (var extra = 0; first > 0 && (extra < 2 || !IsEnough(first, edited.Start - pieces[first].Start, extra)); extra++)
        {
            first--;
        }

        for (var extra = 0; last + 1 < pieces.Count && !IsEnough(last, pieces[last].End - edited.End, extra); extra++)
        {
            last++;
        }

        return (first, last - first + 1);
    }

    private double Cost(Chain chain) =>
        chain.Squares + price * (Parameters(chain.Pieces) + chain.Pieces.Count(piece => piece.Length < 1.5 * Piece.LeastLength));

    private bool Improve(List<Piece> pieces, int i)
    {
        var (first, count) = Neighbourhood(pieces, i);
        var current = ChainFit.Fit(samples, [.. pieces.GetRange(first, count)], Precision);
        var (best, least) = (current, Cost(current) - 5 * Precision);

        // The scatter of the samples stays whatever the pieces, so most edits that add some are not worth trying.
        bool MayWin(Piece[] edit) => price * Parameters(edit) + Math.Min(current.Squares, Scatter(edit)) < least
            && edit.All(piece => piece.Length >= Piece.LeastLength / 4);
        var edits = Edits(current.Pieces, i - first).Select(Tidied).DistinctBy(Signature).OrderBy(Parameters).Where(MayWin).ToList();
        var chains = new Chain[edits.Count];
        Parallel.For(0, chains.Length, each => chains[each] = ChainFit.Fit(samples, edits[each], Precision));
        foreach (var (edit, chain) in edits.Zip(chains))
        {
            (best, least) = MayWin(edit) && Cost(chain) < least ? (chain, Cost(chain)) : (best, least);
        }

        pieces.RemoveRange(first, count);
        pieces.InsertRange(first, best.Pieces);
        return best != current;

        double Scatter(Piece[] edit) => noise * noise * (edit[^1].End - edit[0].Start);

        static (long, double) Signature(Piece[] edit) =>
            (edit.Aggregate(1L, (bends, piece) => bends * 4 + (int)piece.Bend), edit.Sum(piece => piece.Start));
    }

    private IEnumerable<Piece[]> Edits(Piece[] chain, int i)
    {
        var piece = chain[i];
        Piece[] Replace(int count, params Piece[] with) => [.. chain[..i], .. with, .. chain[(i + count)..]];
        Piece Part(Bend bend, double from, double to) => new(bend, piece.Start + from * piece.Length, piece.Start + to * piece.Length);

        if (transitions)
        {
            yield return Replace(1, piece with { Bend = Bend.Linear });
        }

        foreach (var bend in _bends)
        {
            for (var count = bend == piece.Bend ? 2 : 1; count <= MostJoined && i + count <= chain.Length; count++)
            {
                yield return Replace(count, new Piece(bend, piece.Start, chain[i + count - 1].End));
            }

            yield return Replace(1, Part(bend, 0, 0.3), Part(piece.Bend, 0.3, 1));
            yield return Replace(1, Part(piece.Bend, 0, 0.7), Part(bend, 0.7, 1));
            if (i + 1 < chain.Length)
            {
                var next = chain[i + 1];
                var reach = Math.Min(piece.Length, next.Length) / 3;
                yield return Replace(
                    2,
                    piece with
                    {
                        End = piece.End - reach,
                    },
                    new(bend, piece.End - reach, piece.End + reach),
                    next with
                    {
                        Start = piece.End + reach,
                    });
            }

            if (transitions && bend != Bend.Transition)
            {
                yield return Replace(1, Part(Bend.Transition, 0, 0.3), Part(bend, 0.3, 0.7), Part(Bend.Transition, 0.7, 1));
                if (i + 1 < chain.Length)
                {
                    yield return Replace(2, piece with { Bend = bend }, chain[i + 1] with { Bend = Bend.Transition });
                    yield return Replace(2, piece with { Bend = Bend.Transition }, chain[i + 1] with { Bend = bend });
                }
            }
        }
    }
}

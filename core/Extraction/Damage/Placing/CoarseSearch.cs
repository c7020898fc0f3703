using System.Runtime.CompilerServices;
using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Extraction.Damage.Placing;

/// <summary>
/// Finds where a scan might lie on a model, with no guess. Pairs of their main directions give the turns. For each turn, every piece
/// of the scan votes for the shifts that would lay it on a like-facing piece of the model.
/// </summary>
internal sealed class CoarseSearch
{
    private const int Pieces = 6000, PeaksATurn = 8, TableBits = 19;

    // The cosines of 2 degrees, within which turns are one, and of 15, within which pieces face alike.
    private const double SameTurn = 0.9994, Alike = 0.966;

    private readonly Sample[] _model;

    // The same pieces by their normals, in cells.
    private readonly (Vec3 Normal, Vec3[] Places)[] _facing;

    /// <param name="model">Around the origin.</param>
    public CoarseSearch(IReadOnlyList<Triangle> model)
    {
        Cell = Math.Max(0.25, Math.Sqrt(model.Sum(triangle => triangle.Area) / Pieces));
        _model =
        [
            .. model.SelectMany(t => t.Samples(Cell / 2), (t, sample) => new Sample(sample.Point, t.Normal))
                .DistinctBy(sample => (Key(sample.At / Cell), Patches.Bin(sample.Normal))),
        ];
        _facing = [.. _model.GroupBy(piece => piece.Normal, piece => piece.At / Cell, (normal, places) => (normal, places.ToArray()))];
    }

    /// <summary>Metres to within which it finds a place.</summary>
    public double Cell { get; }

    /// <summary>Those that take two main directions of the scan onto two of the model's that are as far apart.</summary>
    public List<Affine> Turns(IReadOnlyCollection<Sample> scan)
    {
        var (own, onto) = (Patches.Directions(scan, 4), Patches.Directions(_model, 6).SelectMany(d => new[] { d, d * -1 }).ToList());
        var turns = new List<Affine>();
        foreach (var turn in
            from first in own.Take(2)
            from second in own.Skip(own.IndexOf(first) + 1)
            from a in onto
            from b in onto
            where Math.Abs(a.Dot(b)) < Alike && Math.Abs(Math.Acos(first.Dot(second)) - Math.Acos(a.Dot(b))) < 0.06
            select Affine.Frame(default, a, b) * Affine.Frame(default, first, second).Inverse())
        {
            turns.AddRange(turns.Exists(known => Math.Min(known.X.Dot(turn.X), known.Y.Dot(turn.Y)) > SameTurn) ? [] : [turn]);
        }

        return turns;
    }

    /// <summary>Every heading of a scan that is level, for round piers and curved decks, which have no main directions.</summary>
    public static List<Affine> Headings() => [.. Enumerable.Range(0, 120).Select(i => Affine.Turn(Vec3.Up * (i * Math.Tau / 120)))];

    /// <summary>The best few shifts after a turn, which may scale, each with the number of pieces that it lays on the model.</summary>
    public List<(Affine Pose, int Votes)> Vote(Sample[] scan, Affine turn)
    {
        var strong = Strong(scan, turn);
        var peaks = new List<(Affine Pose, int Votes)>();
        foreach (var (shift, votes) in strong.OrderByDescending(each => each.Votes).TakeWhile(_ => peaks.Count < PeaksATurn))
        {
            if (peaks.TrueForAll(peak => (peak.Pose.Origin - shift).Length > 2.5 * Cell))
            {
                peaks.Add((turn with { Origin = shift }, votes));
            }
        }

        return peaks;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Key(Vec3 cells) =>
        double.ConvertToIntegerNative<long>(Math.Floor(cells.X) * (1L << 40) + Math.Floor(cells.Y) * (1 << 20) + Math.Floor(cells.Z));

    /// <summary>The shifts for which the last voters find many votes already. Those that share a slot only add a little noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<(Vec3 Shift, int Votes)> Strong(Sample[] scan, Affine turn)
    {
        var (table, strong, most) = (new (short Votes, short Voter)[1 << TableBits], new List<(Vec3 Shift, int Votes)>(), 4);
        for (var voter = 1; voter <= scan.Length; voter++)
        {
            var (at, normal) = (turn.Point(scan[voter - 1].At) / Cell, turn.Direction(scan[voter - 1].Normal).Unit);
            var isLate = voter > 0.8 * scan.Length;
            foreach (var (facing, places) in _facing)
            {
                foreach (ref readonly var place in places.AsSpan(0, Math.Abs(facing.Dot(normal)) < Alike ? 0 : places.Length))
                {
                    ref var slot = ref table[(ulong)Key(place - at) * 0x9E37_79B9_7F4A_7C15 >> 64 - TableBits];
                    var isNew = slot.Voter != voter;
                    var votes = slot.Votes + (isNew ? 1 : 0);
                    (slot.Votes, slot.Voter, most) = ((short)votes, (short)voter, Math.Max(most, votes));
                    if (isLate && votes > 0.6 * most && isNew)
                    {
                        strong.Add(((place - at) * Cell, votes));
                    }
                }
            }
        }

        return strong;
    }
}

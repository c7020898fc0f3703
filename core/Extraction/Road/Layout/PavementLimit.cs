using InfraTwin.Assets.Roads;
using InfraTwin.Extraction.Road.Surface;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Layout;

/// <summary>The pavement's limit on one side, without the rows that traffic cut short or that ran on into a driveway.</summary>
internal sealed record PavementLimit(double[] Offsets, EdgeType[] Types, bool[] Measured)
{
    /// <summary>Metres to each side over which a verdict must hold: more than a lorry is long or a driveway wide.</summary>
    public const int Reach = 15;

    // Metres. The limit is known only to a cell in each row, so it needs more smoothing than paint.
    private const double SmoothingScale = 5;

    // Rows within this many metres of the consensus agree with it.
    private const double Agreement = 0.25;

    // With fewer rows than this share that end at a kerb or a verge, the limit is only where the view ends.
    private const double LeastShare = 0.25;

    // An obstacle must hold its line for this share of the rows to be a barrier rather than vehicles.
    private const double BarrierShare = 0.75;

    public static PavementLimit Find(RoadSurface surface, Drift drift, Side side)
    {
        var rows = Enumerable.Range(surface.First, surface.Count).Select(station => surface.LimitAt(station, side)).ToArray();
        var steady = rows.Select((row, i) => (row?.Offset ?? double.NaN) - drift.At(surface.First + i)).ToArray();
        double[] Running(Func<int, double> value, double share) =>
            Statistics.RunningQuantile([.. rows.Select((_, i) => value(i))], Reach, share);

        // The rows of some types that agree with their neighbours, and where there are enough of them.
        (bool[] Agrees, bool[] Holds) Consensus(double share, params EdgeType[] of)
        {
            bool IsOne(int i) => rows[i] is { } row && of.Contains(row.Type);
            var usual = Running(i => IsOne(i) ? steady[i] : double.NaN, 0.5);
            var agrees = usual.Select((offset, i) => IsOne(i) && Math.Abs(steady[i] - offset) <= Agreement).ToArray();
            return (agrees, Array.ConvertAll(Running(i => agrees[i] ? 1 : 0, 1 - share), vote => vote >= 0.5));
        }

        var (ground, barrier) = (Consensus(LeastShare, EdgeType.Kerb, EdgeType.Pavement), Consensus(BarrierShare, EdgeType.Barrier));
        var kerbs = Running(i => !ground.Agrees[i] ? double.NaN : rows[i]?.Type == EdgeType.Kerb ? 1 : 0, 0.5);
        EdgeType TypeAt(int i) => ground.Holds[i] ? kerbs[i] >= 0.5 ? EdgeType.Kerb : EdgeType.Pavement
            : barrier.Holds[i] ? EdgeType.Barrier
            : EdgeType.Hidden;
        EdgeType Commonest(int i) => Enumerable.Range(i - Reach, 2 * Reach + 1).Where(near => (uint)near < rows.Length)
            .CountBy(TypeAt).MaxBy(count => count.Value).Key;

        var types = rows.Select((_, i) => Commonest(i)).ToArray();
        var measured = types.Select((type, i) => type != EdgeType.Hidden && (type == EdgeType.Barrier ? barrier : ground).Agrees[i])
            .ToArray();
        var furthest = Running(i => steady[i], side == Side.Left ? 0.7 : 0.3);
        var offsets = types.Select(
            (type, i) =>
                measured[i] ? steady[i]
                : type == EdgeType.Hidden && rows[i] is not null ? furthest[i]
                : double.NaN);
        return new(
            drift.Smooth(surface.First, offsets.Select((offset, i) => offset + drift.At(surface.First + i)), SmoothingScale),
            types,
            measured);
    }
}

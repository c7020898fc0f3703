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

    public static PavementLimit Find(RoadSurface surface, Drift drift, Side side)
    {
        var rows = Enumerable.Range(surface.First, surface.Count).Select(station => surface.LimitAt(station, side)).ToArray();
        var steady = rows.Select((row, i) => (row?.Offset ?? double.NaN) - drift.At(surface.First + i)).ToArray();
        double[] Share(Func<int, bool> holds, double share) =>
            Statistics.RunningQuantile([.. rows.Select((_, i) => holds(i) ? 1.0 : 0)], Reach, 1 - share);
        bool IsReal(int i) => rows[i]?.Type is EdgeType.Kerb or EdgeType.Pavement;

        var real = Statistics.RunningQuantile([.. steady.Select((offset, i) => IsReal(i) ? offset : double.NaN)], Reach, 0.5);
        var furthest = Statistics.RunningQuantile(steady, Reach, side == Side.Left ? 0.7 : 0.3);
        var agrees = Share(i => IsReal(i) && Math.Abs(steady[i] - real[i]) <= Agreement, LeastShare);
        var kerbs = Statistics.RunningQuantile(
            [
                .. rows.Select(
                    (row, i) =>
                        !IsReal(i) ? double.NaN
                        : row?.Type == EdgeType.Kerb ? 1
                        : 0),
            ],
            Reach,
            0.5);

        var types = agrees.Select(
                (share, i) =>
                    share < 0.5 ? EdgeType.Hidden
                    : kerbs[i] >= 0.5 ? EdgeType.Kerb
                    : EdgeType.Pavement)
            .ToArray();
        types =
        [
            .. types.Select(
                (_, i) =>
                    types[Math.Max(0, i - Reach)..Math.Min(types.Length, i + Reach + 1)]
                        .CountBy(type => type)
                        .MaxBy(count => count.Value)
                        .Key),
        ];
        var measured = types.Select((type, i) => type != EdgeType.Hidden && IsReal(i) && Math.Abs(steady[i] - real[i]) <= Agreement)
            .ToArray();
        var offsets = types.Select(
            (type, i) =>
                (
                    type == EdgeType.Hidden ? furthest[i]
                    : measured[i] ? steady[i]
                    : double.NaN
                ) + drift.At(surface.First + i));
        return new(drift.Smooth(surface.First, offsets, SmoothingScale), types, measured);
    }
}

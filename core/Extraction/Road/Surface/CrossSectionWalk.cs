using InfraTwin.Assets.Roads;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Surface;

/// <summary>
/// Walks one row of ground outward from the route, predicting each cell from the last metre. Misfits add up and good cells
/// pay them off (a CUSUM test), so one bad cell is passed over, while a kerb or a verge ends the walk where it began.
/// </summary>
internal static class CrossSectionWalk
{
    private const int TrailingCells = 10;
    private const double EnoughDoubt = 2.5;

    // The crossfall may change by this much within a gap, as at a crown.
    private const double CrownBreak = 0.05;

    /// <summary>Writes the heights of the paved cells into <paramref name="surface"/>, and tells where they end.</summary>
    public static Limit Follow(
        ReadOnlySpan<GroundCell> row,
        Span<double> surface,
        double level,
        Side side,
        Tolerance tolerance,
        SurfaceOptions options)
    {
        var direction = (int)side;
        var start = row.Length / 2 - (side == Side.Right ? 1 : 0);
        var trail = new List<Vec2> { new(-1, level) };
        var (doubt, paved, pavedTrail) = (0.0, 0, 1);
        var step = 0;
        for (; step < row.Length / 2 && doubt < EnoughDoubt && (step - trail[^1].X) * Ground.CellWidth <= options.WidestGap; step++)
        {
            var cell = row[start + direction * step];
            if (cell.Count == 0)
            {
                continue;
            }

            var allowed = tolerance.Step + CrownBreak * (step - trail[^1].X - 1) * Ground.CellWidth * (doubt > 0 ? 0 : 1);
            var misfit = Math.Max(Math.Abs(cell.Height - Predict(trail, step, options)) / allowed, cell.Roughness / tolerance.Roughness);
            doubt = Math.Max(0, doubt + Math.Clamp(misfit - 1, -0.5, 1));
            if (misfit <= 1)
            {
                trail.Add(new(step, cell.Height));
            }

            (paved, pavedTrail) = doubt == 0 ? (step + 1, trail.Count) : (paved, pavedTrail);
        }

        trail.RemoveRange(pavedTrail, trail.Count - pavedTrail);
        foreach (var (at, height) in trail.Skip(1))
        {
            surface[start + direction * (int)at] = height;
        }

        var beyond = new List<double>();
        for (var next = paved + 1; next <= paved + 5 && next < row.Length / 2; next++)
        {
            if (row[start + direction * next].Count > 0)
            {
                beyond.Add(row[start + direction * next].Height - Predict(trail, paved, options));
            }
        }

        var type = beyond.Exists(height => height > options.HighestKerb) ? EdgeType.Barrier
            : beyond.Count < 2 ? EdgeType.Hidden
            : beyond.Median() >= options.LowestKerb ? EdgeType.Kerb
            : EdgeType.Pavement;

        // The limit lies somewhere in the first cell that does not fit.
        return new(Math.Round(direction * Math.Min((paved + 0.5) * Ground.CellWidth, Ground.HalfWidth), 2), type);
    }

    /// <summary>The least-squares line through the last cells, at <paramref name="step"/>. Few cells give a level line.</summary>
    private static double Predict(List<Vec2> trail, int step, SurfaceOptions options)
    {
        var count = Math.Min(TrailingCells, trail.Count);
        double sumX = 0, sumY = 0, sumXX = 0, sumXY = 0;
        for (var i = trail.Count - count; i < trail.Count; i++)
        {
            var (x, y) = (trail[i].X - step, trail[i].Y);
            (sumX, sumY, sumXX, sumXY) = (sumX + x, sumY + y, sumXX + x * x, sumXY + x * y);
        }

        var steepest = options.SteepestCrossfall * Ground.CellWidth;
        var slope = Math.Clamp((sumXY - sumX * sumY / count) / (sumXX - sumX * sumX / count + 4), -steepest, steepest);
        return (sumY - slope * sumX) / count;
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using InfraTwin.Geometry;
using InfraTwin.Scans.Structures;

namespace InfraTwin.Extraction.Truss.Raw;

/// <summary>The heading of a truss, the offsets of its two main planes, right one first, and the stretch that they may cover.</summary>
internal sealed record MainPlanes(Vec2 Heading, double[] Offsets, Interval Along)
{
    // Metres: a cell; how far apart two planes may be; and the longest gap in one.
    private const double Cell = 0.25, Nearest = 1.5, Furthest = 30, LongestGap = 15;

    // Cells: the gap that parts two layers, and how far beside a plane its surroundings are judged.
    private const int LayerGap = 2, Beside = 4;

    /// <summary>
    /// Seen from above, a main plane is a line along which things lie in layers over each other: ground, chords and web. Walls,
    /// piers and ground have one layer, and trees and decks are no lines. A Hough transform finds the best two that are parallel.
    /// </summary>
    public static MainPlanes? Find(ThinCloud cloud)
    {
        var cells = Layered(cloud);
        if (cells.Count == 0)
        {
            return null;
        }

        var middle = new Vec2(cells.Select(cell => cell.X).Median(), cells.Select(cell => cell.Y).Median());
        var radius = cells.Max(cell => (cell.Plan - middle).Length) + 2 * Beside * Cell;
        var step = Math.Clamp(Cell / radius, 0.002, 0.008);
        var best = new Interval(-Math.PI / 2, Math.PI / 2)
            .Steps(step)
            .Select(angle => Pair(cells, middle, radius, angle))
            .MaxBy(pair => pair.Score);
        best = new Interval(best.Angle - step, best.Angle + step)
            .Steps(step / 8)
            .Select(angle => Pair(cells, middle, radius, angle))
            .MaxBy(pair => pair.Score);
        var heading = Vec2.FromAngle(best.Angle);
        double[] offsets = [heading.Cross(middle) + best.Right, heading.Cross(middle) + best.Left];
        var stretches = Interval.Merge(
            cells.Where(cell => offsets.Any(offset => Math.Abs(heading.Cross(cell.Plan) - offset) < 2 * Cell))
                .Select(cell => new Interval(heading.Dot(cell.Plan), heading.Dot(cell.Plan))),
            LongestGap);
        return best.Score > 0 && stretches.Count > 0 ? new(heading, offsets, stretches.MaxBy(stretch => stretch.Length).Widened(3)) : null;
    }

    /// <summary>The cells in plan with more than one layer, and as Z how many more, up to three.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<Vec3> Layered(ThinCloud cloud)
    {
        const long Half = 1 << 15;
        var counts = new Dictionary<long, int>();
        for (var i = 0; i < cloud.Count; i++)
        {
            var (x, y, z) = cloud[i] / Cell;

            // The odd factors keep the key's two halves from cancelling in its hash.
            CollectionsMarshal.GetValueRefOrAddDefault(
                counts,
                ((long)(x + Half) * 65_537 + (long)(y + Half)) * 65_537 + (long)(z + Half),
                out _
            )++;
        }

        var cubes = counts.Where(cube => cube.Value > 1).Select(cube => cube.Key).Order().ToList();
        return
        [
            .. from column in cubes.GroupBy(cube => cube / 65_537)
            let layers = column.Zip(column.Skip(1)).Count(pair => pair.Second - pair.First > LayerGap)
            where layers > 0
            select new Vec3((column.Key / 65_537 - Half + 0.5) * Cell, (column.Key % 65_537 - Half + 0.5) * Cell, Math.Min(layers, 3)),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Score, double Angle, double Right, double Left) Pair(List<Vec3> cells, Vec2 middle, double radius, double angle)
    {
        var (sums, heading) = (new double[(int)(2 * radius / Cell) + 3], Vec2.FromAngle(angle));
        foreach (var cell in cells)
        {
            var at = (heading.Cross(cell.Plan - middle) + radius) / Cell;
            sums[(int)at] += cell.Z * ((int)at + 1 - at);
            sums[(int)at + 1] += cell.Z * (at - (int)at);
        }

        double Line(int i) => sums[i] + (sums[i - 1] + sums[i + 1]) / 2;
        var peaks = Enumerable.Range(Beside + 1, sums.Length - 2 * Beside - 2)
            .Where(i => Line(i) > Line(i - 1) && Line(i) >= Line(i + 1))
            .Select(i => (
                Offset: (i + (Line(i + 1) - Line(i - 1)) / (2 * (2 * Line(i) - Line(i - 1) - Line(i + 1)))) * Cell - radius,
                Rise: Line(i) - (Line(i - Beside) + Line(i + Beside)) / 2))
            .OrderByDescending(peak => peak.Rise)
            .Take(4)
            .ToList();
        return (
            from right in peaks
            from left in peaks
            where left.Offset - right.Offset is > Nearest and < Furthest
            select (Score: Math.Min(right.Rise, left.Rise), angle, right.Offset, left.Offset)).DefaultIfEmpty().MaxBy(pair => pair.Score);
    }
}

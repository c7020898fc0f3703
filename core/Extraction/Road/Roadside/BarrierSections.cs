using InfraTwin.Assets.Roads;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Corridor.Objects;
using InfraTwin.Geometry;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Road.Roadside;

/// <summary>What may be a metre of barrier, in the route's frame.</summary>
/// <param name="Along">The stations over which it was seen.</param>
/// <param name="Offset">Of its face just below the top.</param>
/// <param name="Top">Above the route.</param>
/// <param name="Base">Likewise, of the ground before it.</param>
/// <param name="Profile">Its cross-section.</param>
/// <param name="HasRoof">Whether something level with its top lies behind it, as with a car, a hedge or a retaining wall.</param>
/// <param name="Posts">The station and offset of each.</param>
internal sealed record BarrierSection(
    Interval Along,
    double Offset,
    double Top,
    double Base,
    BarrierProfile Profile,
    bool HasRoof,
    Vec2[] Posts)
{
    public int Row() => (int)Along.Middle;
}

/// <summary>
/// Finds barriers a metre at a time. Seen along the road, a barrier's face is a sharp peak among the offsets of the low points,
/// and a bush is a broad one.
/// </summary>
internal sealed class BarrierSections(Standing standing, int tile, RoadsideOptions options)
{
    // Metres: a bin of offsets; half the thickness of a face with its corrugation and noise; and the step between two scan lines.
    private const double Bin = 0.05, HalfFace = 0.12, Gap = 0.08;
    private const int Bins = (int)(2 * Ground.HalfWidth / Bin), LeastPoints = 6;

    /// <param name="row">Metres from the tile's origin.</param>
    /// <param name="mayBeBarrier">Leaves out the points that a trained classifier rejects.</param>
    public IEnumerable<BarrierSection> InRow(int row, Predicate<Spot> mayBeBarrier)
    {
        var points = standing.Between(row, row + 1, point => point.Above < options.BarrierHeights.End + 0.6);
        var (kept, counts) = (points.FindAll(mayBeBarrier), new int[Bins]);
        kept.ForEach(point => counts[BinOf(point.Offset)] += IsAtBeamHeight(point) ? 1 : 0);
        int Slab(int bin) => counts[bin - 1] + counts[bin] + counts[bin + 1];
        bool IsPeak(int bin, int away) =>
            Enumerable.Range(1, 6).All(step => Slab(bin - step * away) < Slab(bin) && Slab(bin + step * away) <= Slab(bin));
        for (var bin = 8; bin < Bins - 8; bin++)
        {
            var (slab, away) = (Slab(bin), bin < Bins / 2 ? -1 : 1);
            if (slab >= LeastPoints
                && 3 * Slab(bin - 4 * away) <= slab
                && 2 * Slab(bin + 5 * away) <= slab
                && IsPeak(bin, away)
                && Measure(row, points, (bin + 0.5) * Bin - Ground.HalfWidth, away) is { } section)
            {
                yield return section;
            }
        }
    }

    /// <summary>
    /// A bit for each column of <see cref="Ground"/> in which bare ground was seen, so that no barrier can be hidden there.
    /// </summary>
    public byte[] BareColumns(int row)
    {
        var bare = new System.Collections.BitArray(Ground.ColumnAt(Ground.HalfWidth));
        for (var column = 0; column < bare.Length; column++)
        {
            bare[column] = standing.IsGroundSeen(row, Ground.OffsetOf(column + 0.5));
        }

        foreach (var point in standing.Between(row, row + 1, IsAtBeamHeight))
        {
            bare[Math.Clamp(Ground.ColumnAt(point.Offset), 0, bare.Length - 1)] = false;
        }

        var bytes = new byte[(bare.Length + 7) / 8];
        bare.CopyTo(bytes, 0);
        return bytes;
    }

    private static int BinOf(double offset) => Math.Clamp((int)((offset + Ground.HalfWidth) / Bin), 0, Bins - 1);

    private bool IsAtBeamHeight(Spot point) => point.Above > 0.3 && point.Above < options.BarrierHeights.End;

    private BarrierSection? Measure(int row, List<Spot> points, double offset, int away)
    {
        double Behind(Spot point) => (point.Offset - offset) * away;
        points = points.FindAll(point => Behind(point) is >= -HalfFace and < 1.6);
        var face = points.FindAll(point => Math.Abs(Behind(point)) <= HalfFace);

        // A pole, a post or a twig is in only some quarters of the metre.
        var quarters = face.GroupBy(point => (int)(4 * point.Along)).ToList();
        var highest = quarters.Select(quarter => quarter.Max(point => point.Height)).Order().ElementAtOrDefault((quarters.Count - 1) / 2);
        var lowest = quarters.Select(quarter => quarter.Min(point => point.Height))
            .OrderDescending()
            .ElementAtOrDefault((quarters.Count - 1) / 2);
        face.RemoveAll(point => point.Height > highest + Gap || point.Height < lowest - Gap);
        if (quarters.Count < 2 || face.Count < LeastPoints)
        {
            return null;
        }

        var (min, max) = Box.Around(face.Select(point => point.Place));
        double GroundBefore(double metres) => standing.GroundAt(row, offset - metres * away);
        var ground = GroundBefore(0.5) + 0.5 * Math.Clamp(GroundBefore(0.5) - GroundBefore(1.1), -0.06, 0.06);
        if (max.Z - min.Z < 0.12 || !options.BarrierHeights.Contains(max.Z - ground))
        {
            return null;
        }

        var edge = face.Where(point => max.Z - point.Height is > 0.03 and < 0.3).Select(Behind).DefaultIfEmpty().Median();
        var top = points.Where(point => Math.Abs(max.Z - point.Height) < 0.04 && Behind(point) is > -HalfFace and < 0.7).Select(Behind);

        // A sloping toe passes for ground, so it begins where that rises or ends. Cells overstate that a little.
        var toe = new Interval(0, 0.45).Steps(0.025)
            .LastOrDefault(before => GroundBefore(before) > ground + 0.05 || !standing.IsGroundSeen(row, offset - before * away));
        var profile = new BarrierProfile(
            Math.Round(max.Z - min.Z, 3),
            Math.Round(top.Quantile(0.95) - edge, 3),
            Math.Round(Math.Max(0, toe + edge - Ground.CellWidth / 4), 3));
        var roof = points.Count(point => Behind(point) is > 0.8 and < 1.6 && Math.Abs(point.Height - max.Z) < 0.2);
        return new(
            new(Math.Round(TileGrid.Origin(tile) + min.X, 3), Math.Round(TileGrid.Origin(tile) + max.X, 3)),
            Math.Round(offset + edge * away, 3),
            Math.Round(max.Z, 3),
            Math.Round(ground, 3),
            profile,
            4 * roof > face.Count,
            [.. Posts(row, offset + edge * away, away, min.Z)]);
    }

    /// <summary>Under the beam and just behind it, a post is a short cluster along the road that reaches up and down.</summary>
    private IEnumerable<Vec2> Posts(int row, double offset, int away, double beam)
    {
        var under = standing.Between(
            row - 0.5,
            row + 1.5,
            point => (point.Offset - offset) * away is > -0.03 and < 0.35 && point.Height < beam - 0.03);
        foreach (var extent in Interval.Merge(under.Select(point => new Interval(point.Along, point.Along)), 0.12))
        {
            var cluster = under.FindAll(point => extent.Contains(point.Along));
            var (min, max) = Box.Around(cluster.Select(point => point.Place));
            if (cluster.Count >= 2 && extent.Length < 0.25 && max.Z - min.Z > 0.08 && (int)Math.Floor(extent.Middle) == row)
            {
                yield return new(Math.Round(TileGrid.Origin(tile) + extent.Middle, 3), Math.Round((min.Y + max.Y) / 2, 3));
            }
        }
    }
}

using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Corridor.Objects;

/// <summary>A tall upright in its tile's frame, with the far end of whatever it carries at its top.</summary>
internal sealed record Shaft(Vec3 Foot, double Height, double Diameter, Vec3? Head);

/// <summary>Finds lamp posts and masts: columns that are slender and stand free, and do not end in a crown as a trunk does.</summary>
internal static class Shafts
{
    // Metres: of free shaft that must be seen; the longest stretch that may be hidden; the longest arm; the radius of a small crown.
    private const double LeastFree = 1.5, LongestGap = 0.6, LongestArm = 3.5, Crown = 1.5;

    // An arm or a cantilever fills fewer cubes than this around the top, and a crown more.
    private const int MostAroundTop = 30;

    /// <param name="standing">The tile.</param>
    /// <param name="voxels">Its points above the height of barriers, in cubes of about a quarter of a metre.</param>
    /// <param name="shortest">Metres.</param>
    /// <param name="thickest">Metres.</param>
    public static IEnumerable<Shaft> Find(Standing standing, Voxels voxels, double shortest, double thickest)
    {
        bool IsFree(Voxel voxel) =>
            voxels.Around(voxel.Cube, 1, 0) is var near && near.Count <= 6 && Voxel.Sum(near).InPlan().Along < thickest / 2
            && voxels.Around(voxel.Cube, 2, 0).Count == near.Count;
        var taken = new List<Vec2>();
        foreach (var group in voxels.Groups([.. voxels.All.Where(IsFree)], reach: 2).OrderByDescending(group => group.Count))
        {
            var free = group.SelectMany(voxel => voxel.Points).ToList();
            var centre = new Vec2(free.Select(p => (double)p.Along).Median(), free.Select(p => (double)p.Offset).Median());
            free.RemoveAll(point => (point.Plan - centre).Length > thickest);
            if (free.DistinctBy(point => voxels.CubeAt(point.Place).Z).Count() * voxels.Size >= LeastFree
                && taken.TrueForAll(other => (other - centre).Length > 1)
                && Traced(standing, voxels, free) is { } shaft
                && shaft.Height >= shortest
                && shaft.Diameter <= thickest)
            {
                taken.Add(centre);
                yield return shaft;
            }
        }
    }

    private static Shaft? Traced(Standing standing, Voxels voxels, List<Spot> free)
    {
        var (min, max) = Box.Around(free.Select(point => point.Place));
        var centre = Moments.Of(free.Select(point => point.Place)).Mean.Plan;
        var radius = free.Select(point => (point.Plan - centre).Length).Quantile(0.75);
        var ground = standing.GroundAround(centre);
        var column = standing
            .Between(
                centre.X - 2 * radius - 0.05,
                centre.X + 2 * radius + 0.05,
                point => (point.Plan - centre).Length < 1.5 * radius + 0.05)
            .Select(point => (double)point.Height)
            .Order()
            .ToList();
        var top = column.Aggregate(max.Z, (reached, height) => height > reached && height < reached + LongestGap ? height : reached);

        // What hangs from a tree or a bridge does not come down to where barriers and bushes hide it.
        if (!(Math.Min(min.Z, column.FirstOrDefault(min.Z)) - ground < 2.5))
        {
            return null;
        }

        var summit = centre.WithZ(top);
        var around = voxels.Around(voxels.CubeAt(summit), (int)(Crown / voxels.Size), (int)(1 / voxels.Size));
        return around.Count(voxel => (voxel.Moments.Mean.Plan - centre).Length > radius + voxels.Size) > MostAroundTop
            ? null
            : new(centre.WithZ(ground), top - ground, 2 * radius, Head(voxels, summit, radius));
    }

    private static Vec3? Head(Voxels voxels, Vec3 summit, double radius)
    {
        var near = voxels.Around(voxels.CubeAt(summit + Vec3.Up / 2), (int)(LongestArm / voxels.Size), (int)(1 / voxels.Size));
        var carried = voxels.Groups(near, reach: 2).MinBy(group => group.Min(voxel => (voxel.Moments.Mean - summit).Length));
        var aside = carried
            ?.SelectMany(voxel => voxel.Points)
            .Where(point => (point.Plan - summit.Plan).Length > 1.5 * radius + 0.1)
            .ToList();
        return aside is { Count: >= 3 } ? aside.MaxBy(point => (point.Plan - summit.Plan).Length).Place : null;
    }
}

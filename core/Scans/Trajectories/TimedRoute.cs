using InfraTwin.Geometry;

namespace InfraTwin.Scans.Trajectories;

/// <summary>Recovers the drive from points' times: at each moment, most points lie on the ground close under the scanner.</summary>
internal static class TimedRoute
{
    private const int PointsASlice = 96;

    // Whole turns of even a slowly spinning scanner, so that a slice has points on all sides.
    private const double SecondsASlice = 0.2;

    // Metres: the ground under a scanner; between fixes; and a step that cannot have been driven between two slices.
    private const double Under = 3, Spacing = 3, Break = 60;

    // Metres from the scanner within which half of its points lie. Times that scatter them further are not a clock.
    private const double Range = 25;

    /// <summary>The unbroken drives; null if the times do not move along a road. Points are in metres.</summary>
    public static List<List<Vec3>>? Find(IEnumerable<Fix> points)
    {
        var slices = Slices(points).Select(Nadir).ToList();
        var (runs, group) = (new List<List<Vec3>> { new() }, new List<Vec3>());
        foreach (var (nadir, isCompact) in slices)
        {
            if (group.Count > 0 && (nadir - group[^1]).Length > Break)
            {
                (runs, group) = ([.. runs, []], []);
            }

            group.AddRange(isCompact ? [nadir] : []);
            if (group.Count > 0 && (group[^1] - group[0]).Plan.Length > Spacing)
            {
                runs[^1].Add(Middle(group));
                group = [];
            }
        }

        var drives = runs.Where(run => run.Count > 2).Select(RecoveredRoute.Smoothed).ToList();
        return drives.Count > 0 && 2 * slices.Count(slice => slice.IsCompact) > slices.Count
            ? drives
            : null;
    }

    private static IEnumerable<List<Vec3>> Slices(IEnumerable<Fix> points)
    {
        var (slice, start) = (new List<Vec3>(), 0.0);
        foreach (var (time, position) in points.Where(point => point.Time != 0 && double.IsFinite(point.Time))
            .OrderBy(point => (point.Time, point.Position.X, point.Position.Y)))
        {
            if (slice.Count >= PointsASlice && time - start >= SecondsASlice)
            {
                yield return slice;
                slice = [];
            }

            start = slice.Count == 0 ? time : start;
            slice.Add(position);
        }
    }

    private static Vec3 Middle(List<Vec3> points) =>
        new(points.Select(point => point.X).Median(), points.Select(point => point.Y).Median(), points.Select(point => point.Z).Median());

    /// <summary>
    /// Walls and trees draw a plain median aside, so it is taken again of the low points near it, unless the scanner is blind there.
    /// </summary>
    private static (Vec3 Place, bool IsCompact) Nadir(List<Vec3> slice)
    {
        var middle = Middle(slice);
        for (var round = 0; round < 3; round++)
        {
            var near = slice.FindAll(point => (point - middle).Plan.Length < Under && point.Z < middle.Z + 0.3);
            middle = near.Count > slice.Count / 4 ? Middle(near) : middle;
        }

        return (middle, slice.Select(point => (point - middle).Plan.Length).Median() < Range);
    }
}

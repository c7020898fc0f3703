using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Damage.Placing;

/// <summary>Flat pieces of a surface, by the way that they face. Which side is out does not matter here.</summary>
internal static class Patches
{
    // The cosines of 5 degrees, within which normals are one direction, and of 15, beyond which directions are two.
    private const double Alike = 0.996, Distinct = 0.966;

    /// <summary>
    /// About so many, with more of the rare directions than is their share: the few faces across a bridge fix it along its length.
    /// </summary>
    public static Sample[] Balanced(IEnumerable<Sample> samples, int count)
    {
        var bins = samples.GroupBy(sample => Bin(sample.Normal)).OrderBy(bin => bin.Key).Select(bin => bin.ToList()).ToList();
        var total = bins.Sum(bin => Math.Sqrt(bin.Count));
        return
        [
            .. from bin in bins
            let share = Math.Min(bin.Count, (int)(count * Math.Sqrt(bin.Count) / total))
            from i in Enumerable.Range(0, share)
            select bin[(int)((i + i * 0.6180339887 % 1) * bin.Count / share)],
        ];
    }

    /// <summary>Those that most of them share, the commonest first.</summary>
    public static List<Vec3> Directions(IReadOnlyCollection<Sample> samples, int most)
    {
        var left = samples.Where((_, i) => i % (samples.Count / 3000 + 1) == 0).Select(sample => sample.Normal).ToList();
        var directions = new List<Vec3>();
        IEnumerable<Vec3> Near(Vec3 to) => left.Where(n => Math.Abs(n.Dot(to)) > Alike).Select(n => n * Math.Sign(n.Dot(to)));
        while (directions.Count < most && left.Count > 0)
        {
            var mode = left.Where((_, i) => i % (left.Count / 200 + 1) == 0).MaxBy(normal => Near(normal).Count());
            for (var round = 0; round < 3; round++)
            {
                mode = Near(mode).Aggregate(mode, (sum, normal) => sum + normal).Unit;
            }

            directions.Add(mode);
            left.RemoveAll(normal => Math.Abs(normal.Dot(mode)) > Distinct);
        }

        return directions;
    }

    /// <summary>One of 13 directions: the axes of a cube's faces, edges and corners.</summary>
    public static int Bin(Vec3 normal)
    {
        var (x, y, z) = normal * (1.2 / Math.Max(Math.Abs(normal.X), Math.Max(Math.Abs(normal.Y), Math.Abs(normal.Z))));
        return Math.Abs((int)(9 * Math.Round(x) + 3 * Math.Round(y) + Math.Round(z)));
    }
}

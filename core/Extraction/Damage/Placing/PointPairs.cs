using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Extraction.Damage.Placing;

/// <summary>One place, as a person has picked it in the scan and in the model.</summary>
internal readonly record struct PointPair(Vec3 Scan, Vec3 Model);

internal static class PointPairs
{
    /// <summary>From the scan to the model, by least squares; null if there are not three that are well off one line.</summary>
    public static Affine? Fit(IReadOnlyList<PointPair> pairs, bool scales)
    {
        if (pairs.Count < 3)
        {
            return null;
        }

        // A start from a wide triangle of them.
        var a = pairs.MaxBy(pair => (pair.Model - pairs[0].Model).Length);
        var b = pairs.MaxBy(pair => (pair.Model - a.Model).Length);
        var c = pairs.MaxBy(pair => new Triangle(a.Model, b.Model, pair.Model).Area);
        var (own, onto) = (new Triangle(a.Scan, b.Scan, c.Scan), new Triangle(a.Model, b.Model, c.Model));
        static bool IsWide(Triangle t) => t.Area > 0.01 * (t.B - t.A).Dot(t.B - t.A);
        static Affine Frame(Triangle t) => Affine.Frame(t.Centre, t.Normal, t.B - t.A);
        if (!IsWide(own) || !IsWide(onto))
        {
            return null;
        }

        var pose = Frame(onto) * Affine.Turn(default, scales ? Math.Sqrt(onto.Area / own.Area) : 1) * Frame(own).Inverse();
        for (var round = 0; round < 10; round++)
        {
            var matches =
                from pair in pairs
                from axis in new[] { Affine.Identity.X, Affine.Identity.Y, Vec3.Up }
                select new Match(pose.Point(pair.Scan), axis, axis.Dot(pose.Point(pair.Scan) - pair.Model));
            pose = Icp.Step([.. matches], double.PositiveInfinity, scales) * pose;
        }

        return pose;
    }
}

using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Extraction.Damage.Placing;

/// <summary>A piece of the scan where a pose puts it, the model's normal there, how far outside it lies, and over which triangle.</summary>
internal readonly record struct Match(Vec3 At, Vec3 Normal, double Height, int Triangle = -1);

/// <summary>Iterative closest points: point to plane, with Tukey's weights and a reach that shrinks.</summary>
/// <param name="model">Around the origin.</param>
/// <param name="area">Of the model.</param>
/// <param name="scales">Whether the scale is free.</param>
internal sealed class Icp(TriangleTree model, double area, bool scales)
{
    /// <summary>Metres within which a piece lies on the model. It allows for formwork, and is under any slab's thickness.</summary>
    public const double On = 0.08;

    // The cosine of 20 degrees.
    private const double Alike = 0.94;

    public Affine Fit(Sample[] scan, Affine pose, double reach, int rounds)
    {
        for (var round = 0; round < rounds; round++)
        {
            var limit = reach * Math.Pow(On / 2 / reach, Math.Min(1, 1.25 * round / rounds));
            pose = Step([.. Matches(scan, pose, limit)], limit, scales) * pose;
        }

        return pose;
    }

    /// <summary>
    /// From 0 to 1. If the scale is free, pieces that crowd together count once, lest a scan that is shrunk to a dot win.
    /// </summary>
    public double Score(Sample[] scan, Affine pose)
    {
        var (matches, cell) = (Matches(scan, pose, On), Math.Sqrt(area / scan.Length));
        var counted = scales ? matches.DistinctBy(match => ((match.At / cell).Floor(), Patches.Bin(match.Normal))) : matches;
        return counted.Sum(match => 1 - match.Height * match.Height / (On * On)) / scan.Length;
    }

    /// <summary>Those that lie over a like-facing surface of the model, within reach.</summary>
    public IEnumerable<Match> Matches(Sample[] scan, Affine pose, double reach)
    {
        foreach (var sample in scan)
        {
            var at = pose.Point(sample.At);
            if (model.Nearest(at, reach) is { } foot && model[foot.Triangle].Normal is var normal
                && Math.Abs(normal.Dot(pose.Direction(sample.Normal).Unit)) > Alike
                && normal.Dot(at - foot.Point) is var height && Math.Abs(height) > foot.Distance - On)
            {
                yield return new(at, normal, height, foot.Triangle);
            }
        }
    }

    /// <summary>The small motion that best lays matches on their planes. What they leave free does not move.</summary>
    public static Affine Step(IReadOnlyCollection<Match> matches, double limit, bool scales)
    {
        if (matches.Count < 6)
        {
            return Affine.Identity;
        }

        var (middle, fit) = (Moments.Of(matches.Select(match => match.At)).Mean, new LeastSquares(7));
        foreach (var (at, normal, height, _) in matches)
        {
            var (turn, trust) = ((at - middle).Cross(normal), 1 - height * height / (limit * limit));
            fit.Add(
                [turn.X, turn.Y, turn.Z, normal.X, normal.Y, normal.Z, scales ? normal.Dot(at - middle) : 0],
                -height,
                trust * trust);
        }

        var x = fit.Solve(0.03, 0.03, 0.03, 0.02, 0.02, 0.02, 0.1);
        return Affine.Shift(middle + new Vec3(x[3], x[4], x[5]))
            * Affine.Turn(new(x[0], x[1], x[2]), Math.Exp(x[6]))
            * Affine.Shift(middle * -1);
    }
}

namespace InfraTwin.Geometry.Meshes;

internal static class Similarity
{
    /// <summary>A turn by a quaternion of any length.</summary>
    public static Affine Rotation(double w, Vec3 v)
    {
        Vec3 Turned(Vec3 axis) => axis + v.Cross(v.Cross(axis) + axis * w) * (2 / (w * w + v.Dot(v)));
        return new(Turned(Affine.Identity.X), Turned(Affine.Identity.Y), Turned(Vec3.Up), default);
    }

    /// <summary>The turn, scale and shift that fit pairs best (Horn 1987); null unless three of them are well off one line.</summary>
    public static Affine? Fit(IReadOnlyList<(Vec3 From, Vec3 To)> pairs)
    {
        var (from, to) = (
            Moments.Of(pairs.Select(pair => pair.From - pairs[0].From)),
            Moments.Of(pairs.Select(pair => pair.To - pairs[0].To)));
        static bool IsWide(Moments points) => points.InSpace() is var spread && spread.Middle > 0.01 * spread.Major;
        if (pairs.Count < 3 || !IsWide(from) || !IsWide(to))
        {
            return null;
        }

        var (origin, target) = (pairs[0].From + from.Mean, pairs[0].To + to.Mean);
        var (size, targetSize) = (
            Math.Sqrt(pairs.Sum(p => Math.Pow((p.From - origin).Length, 2))),
            Math.Sqrt(pairs.Sum(p => Math.Pow((p.To - target).Length, 2))));
        Vec3 Row(Vec3 axis) =>
            pairs.Aggregate(default(Vec3), (sum, p) => sum + (p.To - target) * ((p.From - origin).Dot(axis) / size / targetSize));
        var (x, y, z) = (Row(Affine.Identity.X), Row(Affine.Identity.Y), Row(Vec3.Up));

        // The quaternion is this matrix's first eigenvector. The added 1 leaves no eigenvalue negative, so squaring brings it out.
        double[][] matrix =
        [
            [1 + x.X + y.Y + z.Z, y.Z - z.Y, z.X - x.Z, x.Y - y.X],
            [y.Z - z.Y, 1 + x.X - y.Y - z.Z, x.Y + y.X, z.X + x.Z],
            [z.X - x.Z, x.Y + y.X, 1 - x.X + y.Y - z.Z, y.Z + z.Y],
            [x.Y - y.X, z.X + x.Z, y.Z + z.Y, 1 - x.X - y.Y + z.Z],
        ];
        for (var round = 0; round < 30; round++)
        {
            var (rows, norm) = (matrix, matrix.Sum(row => row.Sum(value => value * value)));
            matrix = Array.ConvertAll(rows, a => Array.ConvertAll(rows, b => a.Zip(b, (p, q) => p * q).Sum() / norm));
        }

        var best = matrix.MaxBy(row => row.Sum(Math.Abs))!;
        var (turn, scale) = (Rotation(best[0], new(best[1], best[2], best[3])), targetSize / size);
        return new(turn.X * scale, turn.Y * scale, turn.Z * scale, target - turn.Direction(origin) * scale);
    }
}

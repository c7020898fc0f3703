using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Extraction.Damage.Losses;

/// <summary>
/// Coordinates in which a hollow's floor and the surface that it has lost are both heights, Z, over X and Y. They are flat on a face
/// or across an edge, and wound about Y for a hollow that runs round its element.
/// </summary>
/// <param name="frame">Z points out of the element. If it is wound, the origin is on the axis.</param>
/// <param name="radius">At which Z is zero and X is true to length; infinite if it is flat.</param>
internal sealed class Chart(Affine frame, double radius)
{
    /// <summary>The cosine below which a face is too steep to be a height.</summary>
    public const double Steepest = 0.3;

    private readonly Affine _inverse = frame.Inverse();

    /// <param name="floor">The hollow's points, with the normals of the surface nearest to them.</param>
    public static Chart Of(IReadOnlyList<(Vec3 At, Vec3 Normal)> floor)
    {
        var (places, mean) = (Moments.Of(floor.Select(each => each.At)), Moments.Of(floor.Select(each => each.Normal)).Mean);
        var normals = floor.Where((_, i) => i % (floor.Count / 300 + 1) == 0).Select(each => each.Normal).Distinct().ToList();
        var widest = normals.Min(a => normals.Min(b => a.Dot(b)));

        // Across an edge, the floor faces as what it has lost did on the whole. A face at a slight slant to that would be cut short.
        var up = widest > 0.5 ? mean.Unit : places.InSpace().Normal * (places.InSpace().Normal.Dot(mean) < 0 ? -1 : 1);
        up = widest <= 0.5 && normals.MaxBy(normal => normal.Dot(up)) is var nearest && nearest.Dot(up) > 0.93 ? nearest : up;
        return widest < -0.2 && floor.Count(each => each.Normal.Dot(up) > Steepest) < 0.75 * floor.Count
            ? Wound(floor, places.Mean)
            : new(Affine.Frame(places.Mean, up, places.LongestAxis()), double.PositiveInfinity);
    }

    public Vec3 Of(Vec3 point) => _inverse.Point(point) is var at && double.IsFinite(radius)
        ? new(Math.Atan2(at.X, at.Z) * radius, at.Y, double.Hypot(at.X, at.Z) - radius)
        : at;

    public Vec3 Point(Vec3 at) =>
        double.IsFinite(radius) ? frame.Origin + frame.Y * at.Y + Up(at.X) * Math.Max(0.01 * radius, radius + at.Z) : frame.Point(at);

    public Vec3 Up(double x) => frame.Z * Math.Cos(x / radius) + frame.X * Math.Sin(x / radius);

    /// <summary>The true area of a unit of X and Y, at a height.</summary>
    public double Stretch(double z) => 1 + z / radius;

    /// <summary>The values of X that it has once.</summary>
    public Interval Span => new(-Math.PI * radius, Math.PI * radius);

    /// <summary>
    /// The axis is square to the normals, where their lines come nearest to meeting. The seam is where the floor is least.
    /// </summary>
    private static Chart Wound(IReadOnlyList<(Vec3 At, Vec3 Normal)> floor, Vec3 middle)
    {
        var axis = Moments.Of(floor.SelectMany(each => new[] { each.Normal, each.Normal * -1 })).InSpace().Normal;
        var (across, squares) = (Affine.Frame(middle, axis), new LeastSquares(2));
        foreach (var (at, normal) in floor)
        {
            var along = axis.Cross(normal);
            squares.Add([along.Dot(across.X), along.Dot(across.Y)], along.Dot(at - middle));
        }

        var centre = squares.Solve(0.01, 0.01) is [var x, var y] ? across.Point(new(x, y, 0)) : middle;
        var spokes = floor.Select(each => each.At - centre).Select(spoke => spoke - axis * spoke.Dot(axis)).ToList();
        var up = spokes.Aggregate((sum, spoke) => sum + spoke);
        return new(Affine.Frame(centre, up, axis.Cross(up)), spokes.Average(spoke => spoke.Length));
    }
}

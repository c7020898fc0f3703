using InfraTwin.Assets.Trusses;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Truss.Sections;

/// <summary>Finds a member's axis, and the shape, size and roll of its section, from which of its faces have points.</summary>
internal static class SectionFit
{
    public const int FewestPoints = 20;

    // With fewer, a wall may well have none.
    private const int FewestForOpen = 300;

    // Metres: the least noise assumed, and the thinnest member.
    private const double Finest = 0.0015, Thinnest = 0.01;

    // A face whose normal rises this much is hidden from the ground.
    private const double FacesUp = 0.3;

    // The outward normals of a section's sides, counter-clockwise.
    private static readonly Vec2[] Sides = [new(-1, 0), new(0, -1), new(1, 0), new(0, 1)];

    /// <summary>From points that are all the member's own.</summary>
    public static Bar? Of(List<Vec3> points)
    {
        if (points.Count < FewestPoints)
        {
            return null;
        }

        var moments = Moments.Of(points.Select(point => point - points[0]));
        var line = new Segment(points[0] + moments.Mean, points[0] + moments.Mean + moments.LongestAxis());
        var guess = line.Between(points.Min(line.Along), points.Max(line.Along));
        var sighting = guess.Length > 2 * Thinnest ? new Sighting(guess, points) : null;
        return sighting is null ? null : Of(sighting, (sighting.View(), Clutter.Seen(sighting.View())), share: 1);
    }

    /// <summary>From whatever lies near a line between two joints, leaving out its ends. Null if no member does.</summary>
    /// <param name="cloud">The scan.</param>
    /// <param name="guess">The line.</param>
    /// <param name="reach">Metres to each side.</param>
    public static Bar? Along(PointGrid cloud, Segment guess, double reach)
    {
        var margin = Math.Min(Math.Max(0.7, 0.12 * guess.Length), 0.25 * guess.Length);
        var middle = guess.Between(margin, guess.Length - margin);
        var points = cloud.In(OrientedBox.Around(middle, Bar.Unrolled(middle), new(2 * reach, 2 * reach)));
        var sighting = points.Count < FewestPoints ? null : new Sighting(middle, points);
        return sighting is null ? null : Of(sighting, Clutter.Without(sighting.View(), reach), middle.Length / guess.Length);
    }

    private static Bar? Of(Sighting sighting, (List<Vec3> Points, double Seen) view, double share)
    {
        if (view.Points.Count < FewestPoints)
        {
            return null;
        }

        var points = view.Points.ConvertAll(point => point.Plan);
        var noise = Sides[..2].Min(side => Noise([.. points.Select(side.Dot)]));
        var reaches = Array.ConvertAll(Sides, side => Extreme([.. points.Select(side.Dot)], noise));
        var centre = new Vec2(reaches[2] - reaches[0], reaches[3] - reaches[1]) / 2;
        var size = new Vec2(Math.Max(Thinnest, reaches[0] + reaches[2]), Math.Max(Thinnest, reaches[1] + reaches[3]));
        var (shape, turns, isAssumed) = Shape(points.ConvertAll(point => point - centre), size, noise, side =>
            sighting.Direction(side).Z > FacesUp);
        double FromWalls(Vec2 point) => Math.Min(
            Sides.Select((side, i) => Math.Abs(side.Dot(point) - reaches[i])).Min(),
            shape == SectionShape.I ? Math.Abs(Sides[turns].Dot(point - centre)) : double.MaxValue);
        if (Circle(points, centre) is var (middle, radius) && radius < 0.75 * Math.Max(size.X, size.Y)
            && points.Select(point => Math.Abs((point - middle).Length - radius)).Quantile(0.75)
                < Math.Min(0.7 * points.Select(FromWalls).Quantile(0.75), 1.5 * noise + 0.04 * radius))
        {
            (shape, turns, isAssumed, centre, size) = (SectionShape.Round, 0, false, middle, new(2 * radius, 2 * radius));
        }

        var (width, height) = turns % 2 == 0 ? size : new(size.Y, size.X);
        var axis = sighting.Axis(centre, share);
        return new(
            axis,
            axis.Across(sighting.Direction(Sides[(turns + 2) % 4])),
            Section.Usual(shape, Math.Round(width, 3), Math.Round(height, 3)) with { IsShapeAssumed = isAssumed },
            view.Seen,
            sighting.Bow / (share * share),
            noise);
    }

    /// <summary>The scatter of the densest face.</summary>
    private static double Noise(double[] values)
    {
        Array.Sort(values);
        var span = Math.Max(1, values.Length / 12);
        var peak = values[Enumerable.Range(0, values.Length - span).MinBy(i => values[i + span] - values[i]) + span / 2];
        double Within(double reach) =>
            Statistics.SigmaPerMad * values.Select(value => Math.Abs(value - peak)).Where(away => away < reach).Median();
        return Math.Max(Finest, Within(0.015) is < Bar.Blurred and var fine ? fine : Within(0.04));
    }

    /// <summary>
    /// Where the points end in one direction: the middle of a face that lies there, or else the end of those that lead there.
    /// </summary>
    private static double Extreme(double[] values, double noise)
    {
        var (end, band) = (values.Quantile(0.997), 4 * noise + 0.003);
        var outer = Array.FindAll(values, value => Math.Abs(value - end) < band);
        var rounds = outer.Length > 2.5 * values.Count(value => value <= end - band && value > end - 2 * band) + 4 ? 20 : 0;

        // Mean shift finds the outer face of a plate that was seen from both sides.
        return Enumerable.Range(0, rounds).Aggregate(end, (face, _) =>
            outer.Where(value => Math.Abs(value - face) < Math.Max(0.004, noise)).DefaultIfEmpty(face).Average());
    }

    /// <summary>With the quarter turns that bring the view into the shape's own frame.</summary>
    private static (SectionShape Shape, int Turns, bool IsAssumed) Shape(
        List<Vec2> points,
        Vec2 size,
        double noise,
        Func<Vec2, bool> isHidden)
    {
        const int Parts = 5;

        // A wall at a share of the way from the middle to one side must have points all along, away from the corners.
        bool HasWall(Vec2 side, double share)
        {
            var (depth, length) = (Math.Abs(side.Dot(size)), Math.Abs(side.Left.Dot(size)));
            var parts = points
                .Where(point => Math.Abs(side.Dot(point) - share * depth / 2) < Math.Min(Math.Max(3 * noise, 0.12 * depth), depth / 4))
                .CountBy(point => (int)Math.Floor((side.Left.Dot(point) / (0.7 * length) + 0.5) * Parts));
            return parts.Count(part =>
                    part.Key is >= 0 and < Parts && part.Value >= Math.Max(points.Count < 2 * FewestForOpen ? 1 : 2, points.Count / 400))
                >= Parts - 1;
        }

        if (Array.FindIndex(Sides[..2], side => HasWall(side, 0) && Math.Abs(side.Dot(size)) > 12 * noise) is >= 0 and var web)
        {
            return (SectionShape.I, web, false);
        }

        var missing = Enumerable.Range(0, 4).Where(i => !HasWall(Sides[i], 1)).ToList();
        return missing switch
        {
            _ when points.Count < FewestForOpen || missing.TrueForAll(i => isHidden(Sides[i])) => (SectionShape.Box, 0, missing.Count > 0),
            [var open] => (SectionShape.Channel, (open + 2) % 4, false),
            [0, 3] => (SectionShape.Angle, 1, false),
            [var first, var second] when second == first + 1 => (SectionShape.Angle, (first + 2) % 4, false),
            _ => (SectionShape.Box, 0, true),
        };
    }

    /// <summary>By Kåsa's linear least squares.</summary>
    private static (Vec2 Centre, double Radius) Circle(List<Vec2> points, Vec2 near)
    {
        var system = new BandedSystem(3, 2);
        foreach (var point in points.Select(point => point - near))
        {
            ReadOnlySpan<double> row = [2 * point.X, 2 * point.Y, 1];
            for (var a = 0; a < 3; a++)
            {
                system.Right[a] += row[a] * point.Dot(point);
                for (var b = 0; b <= a; b++)
                {
                    system[a, b] += row[a] * row[b];
                }
            }
        }

        var x = system.Solve();
        return (near + new Vec2(x[0], x[1]), Math.Sqrt(x[2] + x[0] * x[0] + x[1] * x[1]));
    }
}

using InfraTwin.Assets.Bridges;
using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Extraction.Concrete.Fitting;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Concrete.Substructure;

/// <summary>A column's or a wall's sides: the plainest of round, rectangular and any convex outline, plumb or tapered, that fits.</summary>
/// <param name="Shape">See <see cref="Profile"/>.</param>
/// <param name="Walls">With heights from its <see cref="Level"/>.</param>
/// <param name="IsAssumed">Whether only one face was seen.</param>
internal sealed record Shaft(string Shape, Walls Walls, bool IsAssumed = false)
{
    /// <summary>Metres, of a wall that shows one face.</summary>
    public const double AssumedThickness = 0.8;

    private const int Sides = 48, MostSamples = 4000;

    // Metres beyond which a point counts as another's.
    private const double Limit = 0.05;

    /// <summary>The height of about its middle.</summary>
    public double Level { get; init; }

    /// <param name="faces">Steep samples.</param>
    /// <param name="noise">Metres. A finer shape must gain a fair part of it.</param>
    /// <param name="hidden">The side of Y on which a lone face has its wall.</param>
    public static Shaft Fit(List<Sample> faces, double noise, int hidden)
    {
        var level = faces.Select(face => face.At.Z).Extent().Middle;
        var samples = faces.Where((_, i) => i % (faces.Count / MostSamples + 1) == 0)
            .Select(s => s with { At = s.At - Vec3.Up * level })
            .ToList();
        var middle = samples.OrderBy(sample => Math.Abs(sample.At.Z)).Take(samples.Count / 4 + 1).Select(sample => sample.At.Plan).ToList();
        var (box, isAssumed) = Box(samples, hidden);
        var loose = box.Fitted(samples, 0.4, tapers: true);
        var hull = isAssumed ? loose : new Walls(Outlines.Around(middle, 0.015));
        Shaft[] shapes =
        [
            new("rectangle", Squared(new Walls(loose.Corners).Fitted(samples, 0.05)), isAssumed),
            new("round", Circle(samples, tapers: false)),
            new("rectangle", loose, isAssumed),
            new("round", Circle(samples, tapers: true)),
            new("outline", new Walls(hull.Corners).Fitted(samples, 0.05), isAssumed),
            new("outline", hull.Fitted(samples, 0.2, tapers: true), isAssumed),
        ];
        var misfits = Array.ConvertAll(shapes, shape => shape.Walls.Misfit(samples, Limit));
        return shapes[Array.FindIndex(misfits, misfit => misfit <= 1.15 * misfits.Min() + 0.25 * noise + 0.0005)] with { Level = level };
    }

    public double DistanceTo(Vec3 point) => Walls.DistanceTo(point - Vec3.Up * Level);

    public Profile Section()
    {
        var at = Walls.Corners;
        return Shape switch
        {
            "round" => Piece.Section(Shape, ("Diameter", (at[0] - at[Sides / 2]).Length)),
            "rectangle" => Piece.Section(Shape, ("Width", (at[1] - at[0]).Length), ("Depth", (at[2] - at[1]).Length)),
            _ => Piece.Section(Shape, at),
        };
    }

    /// <summary>The rectangle nearest to four corners.</summary>
    public static Walls Squared(Walls walls)
    {
        var (c, middle) = (walls.Corners, walls.Corners.Aggregate((a, b) => a + b) / 4);
        var (along, across) = ((c[1] - c[0] + c[2] - c[3]) / 2, (c[3] - c[0] + c[2] - c[1]) / 2);
        var x = (along * along.Length - across.Left * across.Length).Unit;
        return new([.. Polygon.Rectangle(along.Dot(x), across.Dot(x.Left)).Select(corner => middle + corner.Turned(x.Angle))]);
    }

    /// <summary>Square to most faces, and around the points. An end that was not seen lies, and leans, as the sides' edges do.</summary>
    private static (Walls Walls, bool IsAssumed) Box(List<Sample> samples, int hidden)
    {
        var turn = samples.Select(sample => Vec2.FromAngle(4 * sample.Normal.Plan.Angle)).Aggregate((a, b) => a + b).Angle / 4;
        var bands = samples.Select(sample => sample.At.Plan.Turned(-turn).WithZ(sample.At.Z))
            .OrderBy(at => at.Z)
            .Chunk(samples.Count / 8 + 1)
            .Select(band =>
                (X: band.Select(at => at.X).Extent(0.004), Y: band.Select(at => at.Y).Extent(0.01), Z: band.Average(at => at.Z)))
            .ToList();
        var y = new Interval(bands.Select(band => band.Y.Start).Median(), bands.Select(band => band.Y.End).Median());
        var isAssumed = y.Length < 0.2;
        y = isAssumed ? new[] { y.Middle, y.Middle + hidden * AssumedThickness }.Extent(0) : y;
        var (first, last) = (
            Statistics.MedianLine(bands.ConvertAll(band => new Vec2(band.Z, band.X.Start))),
            Statistics.MedianLine(bands.ConvertAll(band => new Vec2(band.Z, band.X.End))));
        var x = new Interval(first.Value, last.Value);
        Vec2[] Turned(IEnumerable<Vec2> all) => [.. all.Select(each => each.Turned(turn))];
        var rates = new[] { first, last, last, first }.Select(end => new Vec2(end.Slope, 0));
        return (new(Turned(Outlines.Rectangle(x.Widened(Math.Max(0.02, 0.1 - x.Length / 2)), y)), Turned(rates)), isAssumed);
    }

    /// <summary>From where the normals meet, which half a column shows as well as a whole one.</summary>
    private static Walls Circle(List<Sample> samples, bool tapers)
    {
        var meeting = new LeastSquares(2);
        samples.ForEach(sample => meeting.Add([sample.Normal.Y, -sample.Normal.X], sample.At.Plan.Cross(sample.Normal.Plan)));
        var met = meeting.Solve();
        var (at, rate) = (
            new Vec3(met[0], met[1], samples.Select(s => (s.At.Plan - new Vec2(met[0], met[1])).Length).Median()),
            default(Vec3));
        foreach (var reach in new[] { 0.3, 0.1, 0.05, 0.025, 0.025 })
        {
            var step = new LeastSquares(6);
            foreach (var (point, _) in samples)
            {
                var (circle, z) = (at + rate * point.Z, tapers ? point.Z : 0);
                var (way, outward) = ((point.Plan - circle.Plan).Unit, (point.Plan - circle.Plan).Length - circle.Z);
                step.Add([way.X, way.Y, 1, way.X * z, way.Y * z, z], outward, Math.Abs(outward) < reach ? 1 : 0);
            }

            var by = step.Solve();
            (at, rate) = (at + new Vec3(by[0], by[1], by[2]), rate + new Vec3(by[3], by[4], by[5]));
        }

        // A plane is a circle too, but a far larger one than what was seen.
        var radius = Math.Clamp(at.Z, 0.05, samples.Select(sample => sample.At.X).Extent().Length + 0.05);
        var ways = Polygon.Circle(2, Sides);
        return new([.. ways.Select(way => at.Plan + way * radius)], [.. ways.Select(way => rate.Plan + way * rate.Z)]);
    }
}

using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Assessment.Inspections;

/// <summary>Where a sighting lies: along its lines, or else over its shape, or else at its centre.</summary>
internal sealed class Extent
{
    // Metres by which a sighting may be out of place: after registration, and from a tape or a pick in a viewer.
    private const double MeasuredSlack = 0.05, PersonsSlack = 0.15;
    private const int Samples = 200;

    private readonly Lazy<TriangleTree> _tree;
    private readonly Box _box;

    public Extent(Sighting sighting)
    {
        // A line or a point is a triangle without area.
        Triangle[] pieces = sighting switch
        {
            { Lines: [_, ..] lines } => [.. lines.SelectMany(line => line.Zip(line.Skip(1), (a, b) => new Triangle(a, b, b)))],
            { Shape: { } shape } => [.. shape.Triangles()],
            { Centre: { } centre } => [new(centre, centre, centre)],
            _ => [],
        };
        (Sighting, Points, _tree) = (sighting, [.. Spread(pieces)], new(() => new(pieces)));
        _box = Box.Around(pieces.SelectMany(piece => new[] { piece.A, piece.B, piece.C }));
    }

    public Sighting Sighting { get; }

    /// <summary>Spread evenly over it; none if it has no place.</summary>
    public Vec3[] Points { get; }

    /// <summary>The share of it that lies at another, which has to be on the same side of the same element, and of a like type.</summary>
    public double ShareAt(Extent other)
    {
        var slack = Sighting.Source == Source.Person || other.Sighting.Source == Source.Person ? PersonsSlack : MeasuredSlack;
        var gap = Vec3.Max(_box.Min - other._box.Max, other._box.Min - _box.Max);
        return Math.Max(gap.X, Math.Max(gap.Y, gap.Z)) <= slack && AreAlike(Sighting, other.Sighting)
            ? Points.Average(point => other._tree.Value.Nearest(point, slack) is null ? 0 : 1)
            : 0;
    }

    private static bool AreAlike(Sighting a, Sighting b) =>
        a.Element == b.Element
        && !(a.Normal is { } first && b.Normal is { } second && first.Dot(second) < -0.5)
        && (a.Type == b.Type || Family(a.Type) == Family(b.Type) && (a.Source != Source.Person || b.Source != Source.Person));

    /// <summary>A scan cannot tell why material is gone, nor a photo rust from its stain.</summary>
    private static DefectType Family(DefectType type) =>
        type.IsLoss() ? DefectType.Spalling : type == DefectType.RustStaining ? DefectType.Corrosion : type;

    private static IEnumerable<Vec3> Spread(Triangle[] pieces)
    {
        var (area, length) = (pieces.Sum(piece => piece.Area), pieces.Sum(piece => (piece.B - piece.A).Length));
        return area > 0 ? pieces.SelectMany(piece => piece.Samples(Math.Sqrt(area / Samples))).Select(sample => sample.Point)
            : length > 0 ? pieces.SelectMany(piece =>
                new Interval(0, 1).Steps(length / Samples / (piece.B - piece.A).Length).Select(share => Vec3.Lerp(piece.A, piece.B, share)))
            : pieces.Select(piece => piece.A);
    }
}

using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Extraction.Damage.Photos.Placing;

/// <summary>The place that a pixel shows, the way towards the camera's side there, and the element's id if there is a model.</summary>
internal readonly record struct Hit(Vec3 Point, Vec3 Normal, string? Element);

/// <summary>Where a photo lies.</summary>
internal abstract class PhotoPlacement
{
    /// <summary>How far out of place it is known to be, in metres.</summary>
    public virtual double Error => 0;

    /// <summary>Null if the pixel shows none of the surface.</summary>
    public abstract Hit? At(Vec2 pixel);

    public bool ShowsAny(Photo photo) =>
        Enumerable.Range(0, 32 * 32).Any(i => At(new Vec2((i % 32 + 0.5) * photo.Width, (i / 32 + 0.5) * photo.Height) / 32) is not null);

    /// <summary>Its knots in space, branch by branch; null where the surface is not seen. A width is square to the crack.</summary>
    public List<(Hit Hit, Knot Knot)?[]> Lift(Crack crack) =>
    [
        .. crack.Branches.Select(branch => branch.Select((knot, i) =>
        {
            var along = (branch[Math.Min(branch.Length - 1, i + 2)].At - branch[Math.Max(0, i - 2)].At).Plan.Unit;
            return
                At(knot.At.Plan) is { } hit
                && Step(hit, knot.At.Plan, along) is { } on
                && Step(hit, knot.At.Plan, along.Left) is { } aside
                ? (hit, new Knot(hit.Point, knot.Width * on.Unit.Cross(aside).Length))
                : default((Hit, Knot)?);
        }).ToArray()),
    ];

    /// <summary>Its cells whose corners all lie on one stretch of surface, each with the area of it that is covered.</summary>
    public List<(Quad Quad, double Area)> Lift(Blot blot) =>
    [
        .. from cell in blot.Cells
        let quad = QuadAt(cell.Corner, new(blot.Side, blot.Side))
        where quad is not null
        select (quad, quad.Triangles().Sum(triangle => triangle.Area) * cell.Share),
    ];

    /// <summary>
    /// A rectangle of the photo on the surface; null if it is not wholly on one element, or leaps from one face to another.
    /// </summary>
    public Quad? QuadAt(Vec2 corner, Vec2 size)
    {
        // Counter-clockwise as the camera sees them, with Y down.
        Vec2[] pixels = [corner, corner + new Vec2(0, size.Y), corner + size, corner + new Vec2(size.X, 0)];
        Hit[] hits = [.. pixels.Select(At).OfType<Hit>()];
        return hits.Length == 4 && hits.Skip(1).All(hit => Adjoin(hits[0], hit)) ? new(pixels, hits) : null;
    }

    /// <summary>Whether the way from one to the other keeps close to the surface of both.</summary>
    public static bool Adjoin(Hit one, Hit other) =>
        one.Element == other.Element
        && Math.Max(Math.Abs(one.Normal.Dot(other.Point - one.Point)), Math.Abs(other.Normal.Dot(other.Point - one.Point)))
            <= 0.5 * (other.Point - one.Point).Length + 1e-6;

    /// <summary>What a step of a pixel leads over in space.</summary>
    private Vec3? Step(Hit from, Vec2 pixel, Vec2 step) =>
        double.IsFinite(step.X) && At(pixel + step) is { } to && Adjoin(from, to) && to.Point != from.Point ? to.Point - from.Point : null;
}

/// <summary>Four corners in a photo and on a surface, counter-clockwise from outside.</summary>
internal sealed record Quad(Vec2[] Pixels, Hit[] Hits)
{
    /// <summary>Those of its two triangles.</summary>
    public Hit[] Corners() => [Hits[0], Hits[1], Hits[2], Hits[0], Hits[2], Hits[3]];

    public IEnumerable<Triangle> Triangles() =>
        Corners().Chunk(3).Select(hits => new Triangle(hits[0].Point, hits[1].Point, hits[2].Point));
}

/// <summary>A photo that was taken square to a flat surface, where a pixel has one size.</summary>
internal sealed class Scaled(double size) : PhotoPlacement
{
    public override Hit? At(Vec2 pixel) => new(new Vec3(pixel.X, 0, -pixel.Y) * size, new(0, -1, 0), null);
}

/// <summary>The surfaces of a structure's elements.</summary>
internal sealed class Structure
{
    private readonly TriangleTree _tree;
    private readonly string[] _elements;

    public Structure(IEnumerable<(string Element, Triangle Triangle)> surfaces)
    {
        var all = surfaces.ToList();
        (_tree, _elements) = (new(all.Select(each => each.Triangle)), [.. all.Select(each => each.Element)]);
    }

    /// <summary>The first surface along a ray.</summary>
    public Hit? Cast(Vec3 origin, Vec3 direction, double reach = double.PositiveInfinity)
    {
        if (_tree.Cast(origin, direction, reach) is not { } foot)
        {
            return null;
        }

        // An imported mesh may be inside out.
        var normal = _tree[foot.Triangle].Normal;
        return new(foot.Point, normal.Dot(direction) > 0 ? normal * -1 : normal, _elements[foot.Triangle]);
    }
}

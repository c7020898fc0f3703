using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Products;

/// <summary>The bodies of a model, to hold points against. Paint is left out, because it is drawn above its pavement.</summary>
internal sealed class ModelSurface(IEnumerable<Product> products)
{
    /// <summary>Metres, beyond which a point belongs to something else.</summary>
    public const double Reach = 0.1;

    private readonly List<(Box Bounds, Body Body)> _bodies =
    [
        .. from product in products.SelectMany(product => product.WithParts())
        where product.Entity != "IfcSurfaceFeature"
        from body in product.Bodies
        select (Box.Around(body.Vertices), body),
    ];

    /// <summary>For points in a box, the metres to the model: positive outside it, and NaN beyond <see cref="Reach"/>.</summary>
    public Func<Vec3, double> Deviations(Box within)
    {
        var tree = Near(within) is [_, ..] triangles ? new TriangleTree(triangles) : null;
        return point => tree?.Nearest(point, Reach) is { } foot
            ? Math.CopySign(foot.Distance, (point - foot.Point).Dot(tree[foot.Triangle].Normal))
            : double.NaN;
    }

    /// <summary>Where the upright plane across a frame's heading cuts the model, as pairs of points to the left and up.</summary>
    public IEnumerable<(Vec2 From, Vec2 To)> Cut(PlanFrame frame, double reach)
    {
        foreach (var (a, b, c) in Near(Box.Around([frame.OnMap(new(0, -reach, 0)), frame.OnMap(new(0, reach, 0))])))
        {
            Vec3[] corners = [frame.Local(a), frame.Local(b), frame.Local(c), frame.Local(a)];
            var crossings = corners.Zip(corners.Skip(1))
                .Where(side => side.First.X < 0 != side.Second.X < 0)
                .Select(side => Vec3.Lerp(side.First, side.Second, side.First.X / (side.First.X - side.Second.X)))
                .ToList();
            if (crossings is [var from, var to] && Math.Abs(from.Y) < reach)
            {
                yield return (new(from.Y, from.Z), new(to.Y, to.Z));
            }
        }
    }

    private List<Triangle> Near(Box box) =>
    [
        .. from each in _bodies
        where each.Bounds.OverlapsInPlan(box, Reach)
        let at = each.Body.Vertices.ToList()
        from corners in each.Body.Triangles()
        let triangle = new Triangle(at[corners[0]], at[corners[1]], at[corners[2]])
        where triangle.Area > 0 && Box.Around([triangle.A, triangle.B, triangle.C]).OverlapsInPlan(box, Reach)
        select triangle,
    ];
}

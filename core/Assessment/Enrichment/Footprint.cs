using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Assessment.Enrichment;

/// <summary>A mesh seen from above.</summary>
internal sealed class Footprint
{
    public Footprint(TriangleMesh mesh)
    {
        (Mesh, Bounds, Hull) = (mesh, mesh.Bounds(), HullOf(mesh.Vertices.Select(vertex => vertex.Plan)));
        var (up, down) = mesh.Triangles().Select(t => (t.B - t.A).Plan.Cross((t.C - t.A).Plan) / 2)
            .Aggregate((Up: 0.0, Down: 0.0), (sum, area) => (sum.Up + Math.Max(0, area), sum.Down + Math.Max(0, -area)));
        Area = Math.Min(Math.Max(up, down), Polygon.Area([.. Hull.Select(corner => corner - Hull[0])]));
        Layers = Math.Max(up, down) / Area;
        Foot = Box.Around(mesh.Vertices.Where(vertex => vertex.Z <= Bounds.Min.Z + Bounds.Size.Z / 4)).Size.Y;
        Direction = Narrowest(Hull);
        (Length, Width) = (Extent(Hull, Direction).Length, Extent(Hull, Direction.Left).Length);
    }

    public TriangleMesh Mesh { get; }

    public Box Bounds { get; }

    /// <summary>Convex, and counter-clockwise.</summary>
    public Vec2[] Hull { get; }

    public double Area { get; }

    /// <summary>How often its upward faces cover that area: more than once if it is hollow or has flanges.</summary>
    public double Layers { get; }

    /// <summary>The size in Y of its lowest quarter.</summary>
    public double Foot { get; }

    /// <summary>A unit vector along the narrowest strip that holds it.</summary>
    public Vec2 Direction { get; }

    public double Length { get; }

    public double Width { get; }

    /// <summary>Whether it is a wall or a column, too tall for its size to be a deck or a beam on a slope.</summary>
    public bool Stands => Bounds.Size.Z > Math.Max(2, Math.Max(Length / 8, 0.7 * Width));

    public static Interval Extent(Vec2[] points, Vec2 direction) => new(points.Min(direction.Dot), points.Max(direction.Dot));

    /// <summary>Those of a centimetre or more.</summary>
    public static IEnumerable<Vec2> Sides(Vec2[] hull) =>
        hull.Select((corner, i) => hull[(i + 1) % hull.Length] - corner).Where(side => side.Length >= 0.01);

    public static Vec2 Narrowest(Vec2[] hull) => Sides(hull).OrderByDescending(side => side.Length).Take(64).Select(side => side.Unit)
        .DefaultIfEmpty(new(1, 0))
        .MinBy(side => Extent(hull, side.Left).Length);

    /// <summary>By Andrew's monotone chain.</summary>
    public static Vec2[] HullOf(IEnumerable<Vec2> points)
    {
        static List<Vec2> Chain(IEnumerable<Vec2> sorted)
        {
            var chain = new List<Vec2>();
            foreach (var point in sorted)
            {
                while (chain.Count > 1 && (chain[^1] - chain[^2]).Cross(point - chain[^1]) <= 0)
                {
                    chain.RemoveAt(chain.Count - 1);
                }

                chain.Add(point);
            }

            return chain;
        }

        // On a binary grid of about 0.1 mm the turns are exact.
        static double Snapped(double value) => Math.Round(value * 8192) / 8192;
        var sorted = points.Select(point => new Vec2(Snapped(point.X), Snapped(point.Y))).Distinct()
            .OrderBy(point => point.X).ThenBy(point => point.Y).ToList();
        return sorted.Count < 3 ? [.. sorted] : [.. Chain(sorted)[..^1], .. Chain(Enumerable.Reverse(sorted))[..^1]];
    }
}

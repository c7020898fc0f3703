using System.Runtime.CompilerServices;
using InfraTwin.Geometry;

namespace InfraTwin.Simulation;

/// <summary>Where a ray meets a facet: the distance along the ray, and the shares of the facet's B and C.</summary>
internal readonly record struct Hit(Facet Facet, double Range, double U, double V)
{
    public Vec3 Normal => (Facet.B.Position - Facet.A.Position).Cross(Facet.C.Position - Facet.A.Position).Unit;

    public Vec2 OnSurface => Facet.A.OnSurface * (1 - U - V) + Facet.B.OnSurface * U + Facet.C.OnSurface * V;
}

/// <summary>Finds the first facet along a ray, through a tree of boxes that halves the facets along their longest extent.</summary>
internal sealed class RayCaster
{
    private const int FacetsALeaf = 3;

    private readonly Facet[] _facets;

    // In depth-first order. Next is the node that follows this one's subtree, so a ray walks the array without a stack.
    private readonly (Box Bounds, int Next, int First, int Count)[] _nodes;

    public RayCaster(Mesh mesh)
    {
        _facets = [.. mesh.Facets];
        var nodes = new List<(Box Bounds, int Next, int First, int Count)>();
        void Build(int first, int count)
        {
            var facets = new ArraySegment<Facet>(_facets, first, count);
            var (index, bounds) = (
                nodes.Count,
                Box.Around(facets.SelectMany(facet => new[] { facet.A.Position, facet.B.Position, facet.C.Position })));
            nodes.Add(default);
            if (count > FacetsALeaf)
            {
                var centres = facets.Select(facet => facet.A.Position + facet.B.Position + facet.C.Position).ToList();
                var size = Box.Around(centres).Size;
                centres.Select(c =>
                        size.X >= size.Y && size.X >= size.Z ? c.X
                        : size.Y >= size.Z ? c.Y
                        : c.Z)
                    .ToArray()
                    .AsSpan()
                    .Sort(facets.AsSpan());
                Build(first, count / 2);
                Build(first + count / 2, count - count / 2);
            }

            nodes[index] = (bounds, nodes.Count, first, count > FacetsALeaf ? 0 : count);
        }

        Build(0, _facets.Length);
        _nodes = [.. nodes];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Hit? Cast(Vec3 origin, Vec3 direction, double range)
    {
        Hit? nearest = null;
        var inverse = new Vec3(1 / direction.X, 1 / direction.Y, 1 / direction.Z);
        for (var i = 0; i < _nodes.Length;)
        {
            ref readonly var node = ref _nodes[i];
            var (a, b) = ((node.Bounds.Min - origin).Scaled(inverse), (node.Bounds.Max - origin).Scaled(inverse));
            var enters = double.MaxNative(
                double.MaxNative(double.MinNative(a.X, b.X), double.MinNative(a.Y, b.Y)),
                double.MinNative(a.Z, b.Z));
            var leaves = double.MinNative(
                double.MinNative(double.MaxNative(a.X, b.X), double.MaxNative(a.Y, b.Y)),
                double.MaxNative(a.Z, b.Z));
            if (enters > leaves || leaves < 0 || enters > range)
            {
                i = node.Next;
                continue;
            }

            foreach (var facet in _facets.AsSpan(node.First, node.Count))
            {
                // Möller and Trumbore.
                var (ab, ac, away) = (facet.B.Position - facet.A.Position, facet.C.Position - facet.A.Position, origin - facet.A.Position);
                var (p, q) = (direction.Cross(ac), away.Cross(ab));
                var scale = 1 / ab.Dot(p);
                var (u, v, distance) = (away.Dot(p) * scale, direction.Dot(q) * scale, ac.Dot(q) * scale);
                if (u >= 0 && v >= 0 && u + v <= 1 && distance > 0 && distance < range)
                {
                    (nearest, range) = (new(facet, distance, u, v), distance);
                }
            }

            i++;
        }

        return nearest;
    }
}

using System.Runtime.CompilerServices;

namespace InfraTwin.Geometry.Meshes;

/// <summary>
/// Gives the same nearest triangles as a <see cref="TriangleTree"/>, several times as fast where points are many to a cell. When a cell
/// is first asked about, it lists the few triangles that can be nearest to any point in it. Threads may share it.
/// </summary>
internal sealed class DistanceField
{
    // Metres: the least side of a cell, and how far the cells reach around the surface.
    private const double Finest = 0.2, Margin = 10;

    private const int MostCells = 2_000_000, MostListed = 96;

    // Stands for a list that would be slower than the tree.
    private static readonly int[] Crowded = [-1];

    private readonly Prism[] _prisms;
    private readonly int[]?[] _lists;
    private readonly (int X, int Y, int Z) _count;
    private readonly Vec3 _origin;
    private readonly double _cell, _reach;

    /// <param name="triangles">At least one, and all with an area.</param>
    /// <param name="reach">Beyond which a point has no nearest.</param>
    public DistanceField(IReadOnlyList<Triangle> triangles, double reach = double.PositiveInfinity)
    {
        (Tree, _prisms, _reach) = (new(triangles), [.. triangles.Select(Prism.Of)], reach);
        var (box, margin) = (Box.Around(triangles.SelectMany(t => new[] { t.A, t.B, t.C })), new Vec3(1, 1, 1) * Math.Min(reach, Margin));
        var size = box.Size + margin * 2;
        for (_cell = Finest; (size.X / _cell + 1) * (size.Y / _cell + 1) * (size.Z / _cell + 1) > MostCells;)
        {
            _cell *= 1.1;
        }

        (_origin, _count) = (box.Min - margin, ((int)(size.X / _cell) + 1, (int)(size.Y / _cell) + 1, (int)(size.Z / _cell) + 1));
        _lists = new int[_count.X * _count.Y * _count.Z][];
    }

    public TriangleTree Tree { get; }

    /// <summary>Outward.</summary>
    public Vec3 Normal(int triangle) => _prisms[triangle].Face.Normal;

    /// <summary>Null if none is within reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Foot? Nearest(Vec3 point)
    {
        var (x, y, z) = (point - _origin) * (1 / _cell);
        if (!(x >= 0 && y >= 0 && z >= 0 && x < _count.X && y < _count.Y && z < _count.Z))
        {
            return _reach <= Margin ? null : Tree.Nearest(point, _reach);
        }

        var list = _lists[((int)x * _count.Y + (int)y) * _count.Z + (int)z] ??= List(new((int)x + 0.5, (int)y + 0.5, (int)z + 0.5));
        return list.Length == 0 ? null : list == Crowded ? Tree.Nearest(point, _reach) : Among(list, point);
    }

    /// <summary>Most points lie over a triangle, which is cheap to see, and that rules out nearly all the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Foot? Among(int[] list, Vec3 point)
    {
        Span<double> bounds = stackalloc double[list.Length];
        var (best, least, foot) = (-1, _reach * _reach, default(Vec3));
        for (var i = 0; i < list.Length; i++)
        {
            ref var prism = ref _prisms[list[i]];
            var height = prism.Face.Height(point);
            if ((bounds[i] = height * height) < least)
            {
                var beside = double.MaxNative(prism.A.Height(point), double.MaxNative(prism.B.Height(point), prism.C.Height(point)));
                (best, least, foot) = beside <= 0 ? (list[i], bounds[i], point - prism.Face.Normal * height) : (best, least, foot);
                bounds[i] += beside <= 0 ? 0 : beside * beside;
            }
        }

        for (var i = 0; i < list.Length; i++)
        {
            if (bounds[i] < least && Tree[list[i]].Nearest(point) is var near && (near - point).Dot(near - point) is var squared)
            {
                (best, least, foot) = squared < least ? (list[i], squared, near) : (best, least, foot);
            }
        }

        return best < 0 ? null : new(best, foot, Math.Sqrt(least));
    }

    private int[] List(Vec3 place)
    {
        var (centre, radius) = (_origin + place * _cell, _cell * Math.Sqrt(0.75));
        return Tree.Nearest(centre, _reach + radius) is not { } nearest ? []
            : Tree.Within(centre, Math.Min(nearest.Distance + radius, _reach) + radius, MostListed) is not { } near ? Crowded
            : [.. near.OrderBy(foot => foot.Distance).Select(foot => foot.Triangle)];
    }

    private readonly struct Plane(Vec3 normal, Vec3 through)
    {
        private readonly double _offset = normal.Dot(through);

        public Vec3 Normal { get; } = normal;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Height(Vec3 point) => Normal.Dot(point) - _offset;
    }

    /// <summary>A triangle's plane, and those that stand on its sides and face away from it.</summary>
    private readonly record struct Prism(Plane Face, Plane A, Plane B, Plane C)
    {
        public static Prism Of(Triangle triangle)
        {
            var ((a, b, c), normal) = (triangle, triangle.Normal);
            Plane Side(Vec3 from, Vec3 to) => new((to - from).Cross(normal).Unit, from);
            return new(new(normal, a), Side(a, b), Side(b, c), Side(c, a));
        }
    }
}

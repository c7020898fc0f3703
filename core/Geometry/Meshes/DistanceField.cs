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
    private static readonly Listed[] Crowded = [default];

    private readonly Prism[] _prisms;

    // By column and then height, since most columns are never asked about.
    private readonly Listed[]?[]?[] _lists;
    private readonly (int X, int Y, int Z) _count;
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

        (Corner, _count) = (box.Min - margin, ((int)(size.X / _cell) + 1, (int)(size.Y / _cell) + 1, (int)(size.Z / _cell) + 1));
        _lists = new Listed[_count.X * _count.Y][][];
    }

    public TriangleTree Tree { get; }

    /// <summary>Below the whole mesh on every axis.</summary>
    public Vec3 Corner { get; }

    /// <summary>Outward.</summary>
    public Vec3 Normal(int triangle) => _prisms[triangle].Face.Normal;

    /// <summary>Null if none is within reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Foot? Nearest(Vec3 point)
    {
        var (x, y, z) = (point - Corner) * (1 / _cell);
        if (!(x >= 0 && y >= 0 && z >= 0 && x < _count.X && y < _count.Y && z < _count.Z))
        {
            return _reach <= Margin ? null : Tree.Nearest(point, _reach);
        }

        static int Whole(double cells) => double.ConvertToIntegerNative<int>(cells);
        var centre = Corner + new Vec3(Math.Floor(x) + 0.5, Math.Floor(y) + 0.5, Math.Floor(z) + 0.5) * _cell;
        var list = (_lists[Whole(x) * _count.Y + Whole(y)] ??= new Listed[_count.Z][])[Whole(z)] ??= List(centre);
        return list.Length == 0 ? null : list == Crowded ? Tree.Nearest(point, _reach) : Among(list, point, (point - centre).Length);
    }

    /// <summary>Most points lie over a triangle, which is cheap to see, and that rules out nearly all the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Foot? Among(Listed[] list, Vec3 point, double fromCentre)
    {
        Span<double> bounds = stackalloc double[list.Length];
        var (best, least, over, furthest, count) = (-1, _reach * _reach, 0.0, _reach + fromCentre, 0);
        for (; count < list.Length && list[count].Distance <= furthest; count++)
        {
            ref var prism = ref _prisms[list[count].Triangle];
            var height = prism.Face.Height(point);
            if ((bounds[count] = height * height) < least)
            {
                var beside = double.MaxNative(prism.A.Height(point), double.MaxNative(prism.B.Height(point), prism.C.Height(point)));
                if (beside <= 0)
                {
                    (best, least, over, furthest) = (list[count].Triangle, height * height, height, Math.Abs(height) + fromCentre);
                }
                else
                {
                    bounds[count] += beside * beside;
                }
            }
        }

        var foot = best < 0 ? default : point - _prisms[best].Face.Normal * over;
        for (var i = 0; i < count; i++)
        {
            if (bounds[i] < least && Tree[list[i].Triangle].Nearest(point) is var near
                && (near - point).Dot(near - point) is var squared && squared < least)
            {
                (best, least, foot) = (list[i].Triangle, squared, near);
            }
        }

        return best < 0 ? null : new(best, foot, Math.Sqrt(least));
    }

    /// <summary>The nearest first.</summary>
    private Listed[] List(Vec3 centre)
    {
        var radius = _cell * Math.Sqrt(0.75);
        if (Tree.Nearest(centre, _reach + radius) is not { } nearest)
        {
            return [];
        }

        if (Tree.Within(centre, Math.Min(nearest.Distance + radius, _reach) + radius, MostListed) is not { } near)
        {
            return Crowded;
        }

        var list = new Listed[near.Count];
        for (var i = 0; i < list.Length; i++)
        {
            var (listed, at) = (new Listed(near[i].Triangle, MathF.BitDecrement((float)near[i].Distance)), i);
            for (; at > 0 && list[at - 1].Distance > listed.Distance; at--)
            {
                list[at] = list[at - 1];
            }

            list[at] = listed;
        }

        return list;
    }

    /// <summary>A triangle, and how far it is at least from the centre of a cell.</summary>
    private readonly record struct Listed(int Triangle, float Distance);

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

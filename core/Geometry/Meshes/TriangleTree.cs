using System.Runtime.CompilerServices;

namespace InfraTwin.Geometry.Meshes;

/// <summary>The nearest place on a surface: the index of its triangle, as they were given, and how far away it is.</summary>
internal readonly record struct Foot(int Triangle, Vec3 Point, double Distance);

/// <summary>Triangles in a hierarchy of boxes, for finding the nearest to a point or along a ray. Threads may share it.</summary>
internal sealed class TriangleTree
{
    private const int Leaf = 4;

    private readonly Triangle[] _triangles;
    private readonly int[] _order;

    // Node n has the children 2n and 2n + 1, which halve its run of the order.
    private readonly Box[] _boxes;

    // Of each triangle, which spares most of a leaf's the exact test.
    private readonly Box[] _bounds;

    public TriangleTree(IEnumerable<Triangle> triangles)
    {
        _triangles = [.. triangles];
        _order = [.. Enumerable.Range(0, _triangles.Length)];
        _boxes = new Box[4 * (_triangles.Length / Leaf + 1)];
        _bounds = new Box[_triangles.Length];
        for (var i = 0; i < _bounds.Length; i++)
        {
            _bounds[i] = new Box(_triangles[i].A, _triangles[i].A).Including(_triangles[i].B).Including(_triangles[i].C);
        }

        Build(1, 0, _order.Length, new double[_order.Length]);
    }

    public Triangle this[int index] => _triangles[index];

    /// <summary>Null if none is within reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Foot? Nearest(Vec3 point, double reach = double.PositiveInfinity)
    {
        var best = new Foot(-1, default, reach * reach);
        if (Squared(_boxes[1], point) <= best.Distance)
        {
            Search(1, 0, _order.Length, point, ref best);
        }

        return best.Triangle < 0 ? null : best with { Distance = Math.Sqrt(best.Distance) };
    }

    /// <summary>The nearest place on each that is within reach; null if there are too many.</summary>
    public List<Foot>? Within(Vec3 point, double reach, int most)
    {
        var found = new List<Foot>();
        bool Gather(int node, int from, int to)
        {
            if (Squared(_boxes[node], point) > reach * reach)
            {
                return true;
            }

            if (to - from > Leaf)
            {
                return Gather(2 * node, from, (from + to) / 2) && Gather(2 * node + 1, (from + to) / 2, to);
            }

            foreach (var index in _order.AsSpan(from..to))
            {
                if (Squared(_bounds[index], point) <= reach * reach && _triangles[index].Nearest(point) is var foot
                    && (foot - point).Length is var distance && distance <= reach)
                {
                    found.Add(new(index, foot, distance));
                }
            }

            return found.Count <= most;
        }

        return Gather(1, 0, _order.Length) ? found : null;
    }

    /// <summary>The first that a ray along a unit direction meets within reach, from either side.</summary>
    public Foot? Cast(Vec3 origin, Vec3 direction, double reach = double.PositiveInfinity)
    {
        var best = new Foot(-1, default, reach);
        Follow(1, 0, _order.Length, origin, direction, ref best);
        return best.Triangle < 0 ? null : best;
    }

    private static bool Meets(in Box box, Vec3 origin, Vec3 direction, double reach)
    {
        var (enter, leave) = (0.0, reach);
        void Narrow(double least, double most, double from, double step)
        {
            var (a, b) = ((least - 1e-7 - from) / step, (most + 1e-7 - from) / step);
            (enter, leave) = (double.MaxNumber(enter, double.MinNumber(a, b)), double.MinNumber(leave, double.MaxNumber(a, b)));
        }

        Narrow(box.Min.X, box.Max.X, origin.X, direction.X);
        Narrow(box.Min.Y, box.Max.Y, origin.Y, direction.Y);
        Narrow(box.Min.Z, box.Max.Z, origin.Z, direction.Z);
        return enter <= leave;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Squared(in Box box, Vec3 point)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static double Beyond(double least, double value, double most) => double.MaxNative(double.MaxNative(least - value, value - most), 0);
        var away = new Vec3(
            Beyond(box.Min.X, point.X, box.Max.X),
            Beyond(box.Min.Y, point.Y, box.Max.Y),
            Beyond(box.Min.Z, point.Z, box.Max.Z));
        return away.Dot(away);
    }

    private void Build(int node, int from, int to, double[] keys)
    {
        var (box, centres) = (Box.Empty, Box.Empty);
        foreach (var index in _order.AsSpan(from..to))
        {
            var (a, b, c) = _triangles[index];
            (box, centres) = (box.Including(a).Including(b).Including(c), centres.Including(a + b + c));
        }

        _boxes[node] = box;
        if (to - from > Leaf)
        {
            var (x, y, z) = centres.Size;
            var longest = x >= y && x >= z ? new(1, 0, 0) : y >= z ? new(0, 1, 0) : Vec3.Up;
            for (var i = from; i < to; i++)
            {
                keys[i] = _triangles[_order[i]].Centre.Dot(longest);
            }

            Array.Sort(keys, _order, from, to - from);
            Build(2 * node, from, (from + to) / 2, keys);
            Build(2 * node + 1, (from + to) / 2, to, keys);
        }
    }

    private void Follow(int node, int from, int to, Vec3 origin, Vec3 direction, ref Foot best)
    {
        if (!Meets(_boxes[node], origin, direction, best.Distance))
        {
            return;
        }

        if (to - from > Leaf)
        {
            Follow(2 * node, from, (from + to) / 2, origin, direction, ref best);
            Follow(2 * node + 1, (from + to) / 2, to, origin, direction, ref best);
            return;
        }

        foreach (var index in _order.AsSpan(from..to))
        {
            var distance = _triangles[index].Crossing(origin, direction);
            best = distance >= 0 && distance < best.Distance ? new(index, origin + direction * distance, distance) : best;
        }
    }

    /// <summary>While it searches, the best foot's distance is squared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(int node, int from, int to, Vec3 point, ref Foot best)
    {
        if (to - from <= Leaf)
        {
            foreach (var index in _order.AsSpan(from..to))
            {
                if (Squared(_bounds[index], point) < best.Distance && _triangles[index].Nearest(point) is var foot
                    && (foot - point).Dot(foot - point) is var squared && squared < best.Distance)
                {
                    best = new(index, foot, squared);
                }
            }

            return;
        }

        var first = (Node: 2 * node, From: from, To: (from + to) / 2, Away: Squared(_boxes[2 * node], point));
        var second = (Node: 2 * node + 1, From: first.To, To: to, Away: Squared(_boxes[2 * node + 1], point));
        (first, second) = first.Away <= second.Away ? (first, second) : (second, first);
        if (first.Away < best.Distance)
        {
            Search(first.Node, first.From, first.To, point, ref best);
        }

        if (second.Away < best.Distance)
        {
            Search(second.Node, second.From, second.To, point, ref best);
        }
    }
}

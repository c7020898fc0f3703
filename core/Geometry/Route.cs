using System.Runtime.CompilerServices;

namespace InfraTwin.Geometry;

/// <summary>
/// A smooth curve with a vertex every metre, which gives a corridor its station, offset and height.
/// Position and normal are both interpolated linearly between vertices, so the frame has no gaps or overlaps
/// on the outside of a bend, and <see cref="Locate"/> inverts <see cref="PlanAt"/> to well under a millimetre.
/// </summary>
internal sealed class Route
{
    // Keeps a street corner, but not the sway of a vehicle or the jitter of its positions. Metres; see Smoothing.
    private const double SmoothingScale = 4;

    private readonly Vec3[] _vertices;
    private readonly Vec2[] _tangents;

    /// <param name="vertices">At least two, one metre apart in plan.</param>
    public Route(Vec3[] vertices)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(vertices.Length, 2);
        _vertices = vertices;
        _tangents = new Vec2[vertices.Length];
        for (var i = 0; i < vertices.Length; i++)
        {
            _tangents[i] = (vertices[Math.Min(i + 1, vertices.Length - 1)] - vertices[Math.Max(i - 1, 0)]).Plan.Unit;
        }
    }

    public ReadOnlySpan<Vec3> Vertices => _vertices;

    /// <summary>Of unit length, at each vertex.</summary>
    public ReadOnlySpan<Vec2> Tangents => _tangents;

    public double Length => _vertices.Length - 1;

    /// <summary>The smooth route through points in order of travel, each at a different place in plan than the one before.</summary>
    public static Route Through(IReadOnlyList<Vec3> points)
    {
        var even = EveryMetre(points);
        double[] Smoothed(Func<Vec3, double> axis) => Smoothing.Smooth(even.Select(axis).ToArray(), SmoothingScale, order: 3);
        var (x, y, z) = (Smoothed(p => p.X), Smoothed(p => p.Y), Smoothed(p => p.Z));
        return new(EveryMetre([.. x.Select((_, i) => new Vec3(x[i], y[i], z[i]))]));
    }

    public Vec2 PlanAt(double station, double offset)
    {
        var i = Cell(station);
        var tangent = _tangents[i] + (_tangents[i + 1] - _tangents[i]) * Math.Clamp(station - i, 0, 1);
        return Vec3.Lerp(_vertices[i], _vertices[i + 1], station - i).Plan + tangent.Left * offset;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double HeightAt(double station)
    {
        var i = Cell(station);
        return _vertices[i].Z + (_vertices[i + 1].Z - _vertices[i].Z) * (station - i);
    }

    /// <summary>The foot of a point on the part of the route around station <paramref name="near"/>. The ends run on straight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StationOffset Locate(Vec2 point, int near)
    {
        var (i, last) = (Math.Max(0, Math.Min(near, _vertices.Length - 2)), _vertices.Length - 2);
        i = Cell(i + InFrame(point, i).Ahead);
        var (from, to) = (InFrame(point, i), InFrame(point, i + 1));
        while (from.Ahead < 0 && i > 0)
        {
            (from, to) = (InFrame(point, --i), from);
        }

        while (to.Ahead > 0 && i < last)
        {
            (from, to) = (to, InFrame(point, ++i + 1));
        }

        if (from.Ahead <= 0 || to.Ahead >= 0)
        {
            var end = from.Ahead <= 0 ? 0 : 1;
            var beyond = end == 0 ? from : to;
            return new(i + end + beyond.Ahead, beyond.Left);
        }

        // Each vertex sees the point at its own angle. Between them the normal is short by a little, and the chord lies inside the bend.
        var share = from.Ahead / (from.Ahead - to.Ahead);
        var (turn, between) = (_tangents[i].Cross(_tangents[i + 1]), share * (1 - share));
        return new(i + share, (from.Left + (to.Left - from.Left) * share - turn * between) * (1 + turn * turn * between));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Ahead, double Left) InFrame(Vec2 point, int vertex)
    {
        var (x, y) = (point.X - _vertices[vertex].X, point.Y - _vertices[vertex].Y);
        ref readonly var tangent = ref _tangents[vertex];
        return (tangent.X * x + tangent.Y * y, tangent.X * y - tangent.Y * x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Cell(double station) =>
        double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(station, 0), _vertices.Length - 2));

    /// <summary>Resamples along a cubic through the points, because chords between sparse points would cut the bends.</summary>
    private static Vec3[] EveryMetre(IReadOnlyList<Vec3> points)
    {
        double Chord(int i) => (points[i + 1] - points[i]).Plan.Length;
        Vec3 Direction(int i) => (points[i + 1] - points[i]) / Chord(i);
        Vec3 Slope(int i) => i == 0 ? Direction(0) : i == points.Count - 1 ? Direction(i - 1)
            : Vec3.Lerp(Direction(i - 1), Direction(i), Chord(i - 1) / (Chord(i - 1) + Chord(i)));

        var even = new List<Vec3>();
        var start = 0.0;
        for (var i = 0; i + 1 < points.Count; start += Chord(i++))
        {
            var (chord, direction) = (Chord(i), Direction(i));
            var (leaving, arriving) = (Slope(i) - direction, Slope(i + 1) - direction);
            var end = start + chord + (i + 2 == points.Count ? 0.5 : 0);
            while (even.Count <= end || even.Count < 2 && i + 2 == points.Count)
            {
                var u = (even.Count - start) / chord;
                even.Add(points[i] + (direction + (leaving * (1 - u) - arriving * u) * (1 - u)) * (u * chord));
            }
        }

        return [.. even];
    }
}

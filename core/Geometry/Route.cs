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
        var (i, share) = Cell(station);
        return Vec3.Lerp(_vertices[i], _vertices[i + 1], share).Plan + Tangent(i, share).Left * offset;
    }

    public double HeightAt(double station)
    {
        var (i, share) = Cell(station);
        return _vertices[i].Z + (_vertices[i + 1].Z - _vertices[i].Z) * share;
    }

    /// <summary>The foot of a point on the part of the route around station <paramref name="near"/>. The ends run on straight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StationOffset Locate(Vec2 point, int near)
    {
        var last = _vertices.Length - 2;
        var i = Math.Clamp(near, 0, last);
        i = Math.Clamp((int)(i + Ahead(point, i)), 0, last);
        var (behind, before) = (Ahead(point, i), Ahead(point, i + 1));
        while (behind < 0 && i > 0)
        {
            (behind, before) = (Ahead(point, --i), behind);
        }

        while (before > 0 && i < last)
        {
            (behind, before) = (before, Ahead(point, ++i + 1));
        }

        var share = behind < 0 ? behind : before > 0 ? 1 + before : behind / (behind - before + double.Epsilon);
        var tangent = Tangent(i, share);
        var foot = _vertices[i].Plan + (_vertices[i + 1].Plan - _vertices[i].Plan) * share;
        return new(i + share, tangent.Cross(point - foot) / tangent.Dot(tangent));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Ahead(Vec2 point, int vertex) => (point - _vertices[vertex].Plan).Dot(_tangents[vertex]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vec2 Tangent(int i, double share) => _tangents[i] + (_tangents[i + 1] - _tangents[i]) * double.ClampNative(share, 0, 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Index, double Share) Cell(double station)
    {
        var i = Math.Clamp((int)station, 0, _vertices.Length - 2);
        return (i, station - i);
    }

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

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace InfraTwin.Geometry;

/// <summary>
/// Places many points in a route's frame, four at a time. It follows <see cref="Route.Locate"/> and <see cref="Route.HeightAt"/>
/// step for step, so the results are theirs to the last bit. Not safe for concurrent use.
/// </summary>
/// <param name="route">The frame.</param>
/// <param name="reach">Metres from it within which no pass is missed.</param>
/// <param name="capacity">The most points at a time; a multiple of four.</param>
internal sealed class RoutePlaces(Route route, double reach, int capacity)
{
    public const int Lanes = 4;

    private const int NoPass = -1;

    private readonly RouteIndex _index = new(route, reach);
    private readonly int[] _near = new int[capacity], _metres = new int[capacity];
    private readonly double[] _x = new double[capacity], _y = new double[capacity];

    /// <summary>NaN for a point that has no such pass, and after the last point up to a whole four.</summary>
    public double[] Stations { get; } = new double[capacity];

    public double[] Offsets { get; } = new double[capacity];

    /// <summary>The route's height at each station.</summary>
    public double[] Levels { get; } = new double[capacity];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector256<double>> Fours(double[] column) => MemoryMarshal.Cast<double, Vector256<double>>(column.AsSpan());

    /// <summary>Three short loops rather than one long one, so that the processor works on several fours at a time.</summary>
    /// <param name="x">Of the points.</param>
    /// <param name="y">Likewise.</param>
    /// <param name="toMetres">Their units.</param>
    /// <param name="pass">Which of the times that the route passes each, from 0.</param>
    /// <returns>Whether any point has a further pass.</returns>
    public bool Find(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Vec2 toMetres, int pass)
    {
        var (passes, fours) = (FindPasses(x, y, toMetres, pass), (x.Length + Lanes - 1) / Lanes);
        _near.AsSpan(x.Length..(fours * Lanes)).Fill(NoPass);
        FindMetres(fours);
        Interpolate(fours);
        var bits = MemoryMarshal.Cast<double, long>(Stations.AsSpan(0, x.Length));
        for (var i = 0; bits[i..].IndexOf(BitConverter.DoubleToInt64Bits(double.PositiveInfinity)) is >= 0 and var gap; i++)
        {
            i += gap;
            (Stations[i], Offsets[i]) = route.Locate(new(_x[i], _y[i]), _near[i]);
            Levels[i] = route.HeightAt(Stations[i]);
        }

        return passes > pass + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Seen InFrame(
        ReadOnlySpan<Vec3> vertices,
        ReadOnlySpan<Vec2> tangents,
        Vector256<double> x,
        Vector256<double> y,
        Vector128<int> at)
    {
        var (a, b, c, d) = (at[0], at[1], at[2], at[3]);
        x -= Vector256.Create(vertices[a].X, vertices[b].X, vertices[c].X, vertices[d].X);
        y -= Vector256.Create(vertices[a].Y, vertices[b].Y, vertices[c].Y, vertices[d].Y);
        var alongX = Vector256.Create(tangents[a].X, tangents[b].X, tangents[c].X, tangents[d].X);
        var alongY = Vector256.Create(tangents[a].Y, tangents[b].Y, tangents[c].Y, tangents[d].Y);
        var level = Vector256.Create(vertices[a].Z, vertices[b].Z, vertices[c].Z, vertices[d].Z);
        return new() { Ahead = alongX * x + alongY * y, Left = alongX * y - alongY * x, X = alongX, Y = alongY, Level = level };
    }

    /// <summary>Exact up to 16,000 km.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Widened(Vector128<int> vertices) =>
        Vector256.WidenLower(Vector128.ConvertToSingle(vertices).ToVector256Unsafe());

    /// <summary>The most that any point has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindPasses(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Vec2 toMetres, int pass)
    {
        var (near, xs, ys, index, most) = (_near, _x, _y, _index, 0);
        for (var i = 0; i < x.Length; i++)
        {
            var passes = index.Passes(new(xs[i] = x[i] * toMetres.X, ys[i] = y[i] * toMetres.Y));
            near[i] = (uint)pass < passes.Length ? passes[pass] : NoPass;
            most = Math.Max(most, passes.Length);
        }

        return most;
    }

    /// <summary>The vertex that most likely comes before each foot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindMetres(int fours)
    {
        var vertices = route.Vertices;
        var tangents = route.Tangents[..vertices.Length];
        var near = MemoryMarshal.Cast<int, Vector128<int>>(_near.AsSpan());
        var metres = MemoryMarshal.Cast<int, Vector128<int>>(_metres.AsSpan());
        var x = Fours(_x);
        var y = Fours(_y);
        var last = Vector128.Create(vertices.Length - 2);
        for (var i = 0; i < fours; i++)
        {
            var at = Vector128.Clamp(near[i], default, last);
            var station = Vector256.Floor(Widened(at) + InFrame(vertices, tangents, x[i], y[i], at).Ahead);
            metres[i] = Vector128.Clamp(Vector128.ConvertToInt32Native(Vector256.Narrow(station, station).GetLower()), default, last);
        }
    }

    /// <summary>A few feet lie in the next metre after all, or beyond an end. Their stations are left infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interpolate(int fours)
    {
        var vertices = route.Vertices;
        var tangents = route.Tangents[..vertices.Length];
        var near = MemoryMarshal.Cast<int, Vector128<int>>(_near.AsSpan());
        var metres = MemoryMarshal.Cast<int, Vector128<int>>(_metres.AsSpan());
        var x = Fours(_x);
        var y = Fours(_y);
        var stations = Fours(Stations);
        var offsets = Fours(Offsets);
        var levels = Fours(Levels);
        var one = Vector256<double>.One;
        for (var i = 0; i < fours; i++)
        {
            var from = InFrame(vertices, tangents, x[i], y[i], metres[i]);
            var to = InFrame(vertices, tangents, x[i], y[i], metres[i] + Vector128<int>.One);
            var (first, share) = (Widened(metres[i]), from.Ahead / (from.Ahead - to.Ahead));
            var (turn, between, station) = (from.X * to.Y - from.Y * to.X, share * (one - share), first + share);
            var inside = Vector256.GreaterThan(from.Ahead, default) & Vector256.LessThan(to.Ahead, default)
                & Vector256.LessThan(station, first + one);

            // A lane of all ones is NaN.
            stations[i] = Vector256.ConditionalSelect(inside, station, Vector256.Create(double.PositiveInfinity))
                | Vector256.LessThan(Widened(near[i]), default);
            offsets[i] = (from.Left + (to.Left - from.Left) * share - turn * between) * (one + turn * turn * between);
            levels[i] = from.Level + (to.Level - from.Level) * (station - first);
        }
    }

    /// <summary>Four points, each from its own vertex; with the route's direction and height there.</summary>
    private struct Seen
    {
        public Vector256<double> Ahead, Left, X, Y, Level;
    }
}

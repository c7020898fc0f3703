using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace InfraTwin.Geometry;

/// <summary>
/// Finds where a route passes a point, by one look-up in a grid that is filled as points arrive. A point between
/// the legs of a hairpin, or under a loop, has several passes. Not safe for concurrent use.
/// </summary>
internal sealed class RouteIndex
{
    private const double CellSize = 4;
    private const int SquareShift = 4;
    private const int CellsASide = 1 << SquareShift;
    private const double SquareSize = CellSize * CellsASide;

    // Two passes closer than this along the route are one: near the centre of a bend, distance hardly changes with station.
    private const int LeastStationsBetweenPasses = 30;

    private static readonly int[][] Nowhere = [.. Enumerable.Repeat(Array.Empty<int>(), CellsASide * CellsASide)];

    private readonly Route _route;
    private readonly double _reach;
    private readonly Dictionary<(int X, int Y), List<int>> _verticesBySquare = [];
    private readonly Dictionary<(int X, int Y), int[][]> _squares = [];
    private readonly List<int> _found = [];

    // The square last used in each place of a pattern of four by four, since two scanners' points alternate between neighbouring ones.
    private readonly (int X, int Y, int[][] Cells)[] _recent = [.. Enumerable.Repeat((int.MinValue, int.MinValue, Nowhere), 16)];

    /// <param name="route">The route to index.</param>
    /// <param name="reach">Metres from the route within which no pass is missed; at most 60.</param>
    public RouteIndex(Route route, double reach)
    {
        (_route, _reach) = (route, reach + CellSize);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(_reach, SquareSize, nameof(reach));
        for (var i = 0; i < route.Vertices.Length; i++)
        {
            var key = (Cell(route.Vertices[i].X) >> SquareShift, Cell(route.Vertices[i].Y) >> SquareShift);
            (_verticesBySquare.GetValueOrDefault(key) ?? (_verticesBySquare[key] = [])).Add(i);
        }
    }

    /// <summary>A station near each pass, to give to <see cref="Route.Locate"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int[] Passes(Vec2 point)
    {
        var (x, y) = (Cell(point.X), Cell(point.Y));
        var (column, row) = (x >> SquareShift, y >> SquareShift);
        ref var square = ref _recent[(row & 3) << 2 | column & 3];
        if (column != square.X || row != square.Y)
        {
            square = (column, row, Square((column, row)));
        }

        return square.Cells[((y & (CellsASide - 1)) << SquareShift) | (x & (CellsASide - 1))];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Cell(double coordinate) => double.ConvertToIntegerNative<int>(Math.Floor(coordinate / CellSize));

    private int[][] Square((int X, int Y) key) => _squares.TryGetValue(key, out var square) ? square : _squares[key] = Fill(key);

    private int[][] Fill((int X, int Y) key)
    {
        var nearby = new List<int>();
        for (var i = 0; i < 9; i++)
        {
            nearby.AddRange(_verticesBySquare.GetValueOrDefault((key.X + i % 3 - 1, key.Y + i / 3 - 1)) ?? []);
        }

        if (nearby.Count == 0)
        {
            return Nowhere;
        }

        var middle = new Vec2(key.X + 0.5, key.Y + 0.5) * SquareSize;
        nearby.RemoveAll(i =>
            _route.Vertices[i].Plan - middle is var away && Math.Max(Math.Abs(away.X), Math.Abs(away.Y)) > SquareSize / 2 + _reach);
        nearby.Sort();
        var square = new int[CellsASide * CellsASide][];
        for (var cell = 0; cell < square.Length; cell++)
        {
            var centre = new Vec2(key.X, key.Y) * SquareSize + new Vec2(cell % CellsASide + 0.5, cell / CellsASide + 0.5) * CellSize;
            square[cell] = NearestVertices(centre, nearby);
        }

        return square;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] NearestVertices(Vec2 point, List<int> candidates)
    {
        var passes = _found;
        passes.Clear();
        foreach (var i in CollectionsMarshal.AsSpan(candidates))
        {
            var squared = Squared(point, i);
            if (squared > _reach * _reach || squared >= Squared(point, i - 1) || squared > Squared(point, i + 1))
            {
                continue;
            }

            if (passes.Count == 0 || i - passes[^1] >= LeastStationsBetweenPasses)
            {
                passes.Add(i);
            }
            else if (squared < Squared(point, passes[^1]))
            {
                passes[^1] = i;
            }
        }

        return [.. passes];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Squared(Vec2 point, int vertex)
    {
        if ((uint)vertex >= _route.Vertices.Length)
        {
            return double.PositiveInfinity;
        }

        var away = _route.Vertices[vertex].Plan - point;
        return away.Dot(away);
    }
}

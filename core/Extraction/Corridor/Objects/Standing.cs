using System.Runtime.CompilerServices;
using InfraTwin.Geometry;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Corridor.Objects;

/// <summary>A point in metres: along from its tile's origin, left of and above the route, and above the ground.</summary>
internal readonly record struct Spot(float Along, float Offset, float Height, float Above, ushort Intensity)
{
    public Vec2 Plan => new(Along, Offset);

    public Vec3 Place => new(Along, Offset, Height);
}

/// <summary>A tile's ground, bridged under whatever stands on it, and the points of what does.</summary>
internal sealed class Standing : IDisposable
{
    /// <summary>Metres above the ground. Lower points cannot be told from grass.</summary>
    public const float Lowest = 0.12f;

    // Rise over run of the steepest bank, and metres by which ground may stand out from that.
    private const float Steepest = 0.8f, Slack = 0.06f;

    // Where the scanner stood still, this many are enough.
    private const int MostPoints = 1 << 20;

    private readonly Raster<float> _ground;
    private readonly Raster<bool> _seen;

    public Standing(Ground ground, IEnumerable<ArraySegment<TilePoint>> points)
    {
        (_ground, _seen) = (new(ground.Heights.Rows, ground.Heights.Columns), new(ground.Heights.Rows, ground.Heights.Columns));
        for (var row = 0; row < _ground.Rows; row++)
        {
            Bridge(ground.Heights, row);
        }

        var (kept, halvings) = (new List<ulong>(1 << 16), 0);
        foreach (var block in CellGrid.Batches(points))
        {
            Collect(block, kept, ref halvings);
        }

        Points = Array.ConvertAll(Sorted(kept), Unpack);
    }

    /// <summary>In order of distance along, whatever their order in the scan.</summary>
    public Spot[] Points { get; }

    /// <summary>Metres above the route; NaN in a row without any ground.</summary>
    public double GroundAt(double along, double offset) => _ground.Cells[Cell(along, offset)];

    public bool IsGroundSeen(double along, double offset) => _seen.Cells[Cell(along, offset)];

    /// <summary>The ground around the foot of something, which itself may have lifted the cells that it stands in.</summary>
    public double GroundAround(Vec2 place) =>
        new Interval(-0.4, 0.4).Steps(0.1).Select(aside => GroundAt(place.X, place.Y + aside)).Median();

    public ArraySegment<Spot> Between(double from, double to) => new(Points, FirstFrom(from), FirstFrom(to) - FirstFrom(from));

    public List<Spot> Between(double from, double to, Predicate<Spot> wanted)
    {
        var found = new List<Spot>();
        foreach (var point in Between(from, to).AsSpan())
        {
            if (wanted(point))
            {
                found.Add(point);
            }
        }

        return found;
    }

    public void Dispose()
    {
        _ground.Dispose();
        _seen.Dispose();
    }

    private static bool Survives(ulong bits, int halvings) => ulong.LeadingZeroCount(bits * 0x9E37_79B9_7F4A_7C15) >= (ulong)halvings;

    /// <summary>Counts them into their millimetres along, which leaves only a few at a time to be compared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong[] Sorted(List<ulong> points)
    {
        using var counts = new Raster<int>(1, ushort.MaxValue + 1);
        var next = counts.Cells;
        foreach (var bits in points)
        {
            next[(int)(bits >> 48)]++;
        }

        var (sorted, start) = (new ulong[points.Count], 0);
        foreach (ref var count in next)
        {
            (count, start) = (start, start + count);
        }

        foreach (var bits in points)
        {
            sorted[next[(int)(bits >> 48)]++] = bits;
        }

        start = 0;
        foreach (var end in next)
        {
            sorted.AsSpan(start..end).Sort();
            start = end;
        }

        return sorted;
    }

    private int Cell(double along, double offset) =>
        Math.Clamp((int)along, 0, _ground.Rows - 1) * _ground.Columns + Math.Clamp(Ground.ColumnAt(offset), 0, _ground.Columns - 1);

    private int FirstFrom(double along)
    {
        var (low, high) = (0, Points.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = Points[middle].Along < along ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>A cell is ground unless it rises from another more steeply than a bank. Three rows vote, against strays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Bridge(Raster<GroundCell> cells, int row)
    {
        var (levels, reach) = (new double[cells.Columns], new double[cells.Columns]);
        for (var column = 0; column < cells.Columns; column++)
        {
            double Level(int at) => cells[Math.Clamp(at, 0, cells.Rows - 1), column] is { Count: > 0 } cell ? cell.Height : double.MaxValue;
            var (a, b, c) = (Level(row - 1), Level(row), Level(row + 1));
            levels[column] = Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
            reach[column] = Math.Min(levels[column], column > 0 ? reach[column - 1] + Steepest * Ground.CellWidth : double.MaxValue);
        }

        for (var column = cells.Columns - 1; column >= 0; column--)
        {
            reach[column] = Math.Min(reach[column], reach[Math.Min(column + 1, cells.Columns - 1)] + Steepest * Ground.CellWidth);
            var isGround = levels[column] < double.MaxValue && levels[column] <= reach[column] + Slack;
            (levels[column], _seen[row, column]) = (isGround ? levels[column] : double.NaN, isGround && cells[row, column].Count > 0);
        }

        foreach (var (column, level) in Smoothing.FillGaps(levels).Index())
        {
            _ground[row, column] = (float)level;
        }
    }

    /// <summary>Too many points are thinned by a hash of their place, so that those kept do not depend on their order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collect(ReadOnlySpan<TilePoint> points, List<ulong> kept, ref int halvings)
    {
        var ground = _ground.Cells;
        var cells = Ground.Grid.CellsOf(points, stackalloc int[CellGrid.Batch]);
        for (var i = 0; i < cells.Length; i++)
        {
            if (cells[i] < 0 || !(points[i].Height * 0.001f - ground[cells[i]] > Lowest))
            {
                continue;
            }

            var point = points[i];
            var bits = (ulong)point.Along << 48 | (ulong)(ushort)point.Offset << 32 | (ulong)(ushort)point.Height << 16 | point.Intensity;
            if (Survives(bits, halvings))
            {
                kept.Add(bits);
                if (kept.Count > MostPoints)
                {
                    Thin(kept, ++halvings);
                }
            }
        }

        static void Thin(List<ulong> kept, int halvings) => kept.RemoveAll(bits => !Survives(bits, halvings));
    }

    private Spot Unpack(ulong bits)
    {
        var point = new TilePoint((ushort)(bits >> 48), (short)(bits >> 32), (short)(bits >> 16), (ushort)bits);
        var height = point.Height * 0.001f;
        return new(point.Along * 0.001f, point.Offset * 0.001f, height, height - _ground.Cells[Ground.Grid.CellOf(point)], point.Intensity);
    }
}

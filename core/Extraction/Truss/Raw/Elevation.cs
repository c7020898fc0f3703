using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Truss.Raw;

/// <summary>
/// One main plane seen from the side, as filled cells: X along the bridge and Y up. What runs on across the bridge is no part
/// of the plane, and is left out: ground, piers, deck and struts.
/// </summary>
internal sealed class Elevation
{
    /// <summary>Metres.</summary>
    public const double Cell = 0.05;

    // Metres: half the plane's thickness; and the strips beside it, on the inside, that something wide fills.
    private const double Slab = 0.4, FirstStrip = 0.5, Strip = 0.2;
    private const int Strips = 5;

    // Cells along the bridge that are judged together for being wide.
    private const int Block = 8;

    private readonly Vec2 _corner;
    private readonly bool[,] _filled;
    private readonly byte[,] _strips;

    /// <param name="points">In the bridge's frame.</param>
    /// <param name="bounds">Of the points.</param>
    /// <param name="offset">Of the plane.</param>
    /// <param name="inward">1 if the other plane is to the left, and -1 if to the right.</param>
    public Elevation(List<Vec3> points, Box bounds, double offset, int inward)
    {
        (_corner, Offset) = (new(bounds.Min.X, bounds.Min.Z), offset);
        _filled = new bool[(int)(bounds.Size.X / Cell) + 1, (int)(bounds.Size.Z / Cell) + 1];
        _strips = new byte[Columns / Block + 1, Rows];
        foreach (var point in points)
        {
            var ((column, row), inside) = (CellOf(new(point.X, point.Z)), (point.Y - offset) * inward);
            _filled[column, row] |= Math.Abs(inside) < Slab;
            _strips[column / Block, row] |= (byte)(
                inside > FirstStrip && inside < FirstStrip + Strips * Strip ? 1 << (int)((inside - FirstStrip) / Strip) : 0);
        }

        for (var column = 0; column < Columns; column++)
        {
            for (var row = 0; row < Rows; row++)
            {
                _filled[column, row] = _filled[column, row] && !IsWide(column / Block, row);
            }
        }
    }

    public double Offset { get; }

    private int Columns => _filled.GetLength(0);

    private int Rows => _filled.GetLength(1);

    /// <summary>With a cell's leeway along the bridge, so that thin rods are hit.</summary>
    public bool IsFilled(Vec2 place) =>
        CellOf(place) is var (column, row) && (At(column - 1, row) || At(column, row) || At(column + 1, row));

    /// <summary>For every second column, each unbroken run as its place along, its thickness and the height of its middle.</summary>
    public IEnumerable<Vec3> Runs()
    {
        for (var column = 0; column + 1 < Columns; column += 2)
        {
            var rows = Enumerable.Range(0, Rows).Where(row => _filled[column, row] || _filled[column + 1, row]);
            foreach (var run in Interval.Merge(rows.Select(row => new Interval(row, row + 1)), gap: 1))
            {
                yield return new(_corner.X + (column + 1) * Cell, run.Length * Cell, _corner.Y + run.Middle * Cell);
            }
        }
    }

    /// <summary>
    /// Whether something wide stands at least a metre high just under a place, give or take the width of a bearing's shelf.
    /// </summary>
    public bool HasPierUnder(Vec2 place)
    {
        const double Shelf = 1.8, Bearing = 1.6, Tall = 1;
        var ((first, bottom), (last, top)) = (CellOf(place - new Vec2(Shelf, Bearing + Tall)), CellOf(place + new Vec2(Shelf, -0.3)));
        return Enumerable.Range(first / Block, last / Block - first / Block + 1)
            .Any(block =>
                Interval.Merge(
                        Enumerable.Range(bottom, top - bottom).Where(row => IsWide(block, row)).Select(row => new Interval(row, row + 1)),
                        1)
                    .Exists(run => run.Length * Cell >= Tall));
    }

    private (int Column, int Row) CellOf(Vec2 place) =>
        ((int)Math.Floor((place.X - _corner.X) / Cell), (int)Math.Floor((place.Y - _corner.Y) / Cell));

    private bool At(int column, int row) => (uint)column < Columns && (uint)row < Rows && _filled[column, row];

    private bool IsWide(int block, int row) =>
        (uint)block < _strips.GetLength(0) && (uint)row < Rows && byte.PopCount(_strips[block, row]) >= Strips - 1;
}

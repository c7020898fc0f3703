using System.Numerics;

namespace InfraTwin.Geometry.Meshes;

/// <summary>A triangle on a lattice, with the segments along which others meet it.</summary>
internal sealed class Facet
{
    private readonly ExactPoint[] _corners;
    private readonly BigInteger _x, _y, _z;
    private readonly List<(ExactPoint, ExactPoint)> _cuts = [];

    public Facet(ExactPoint a, ExactPoint b, ExactPoint c)
    {
        _corners = [a, b, c];
        (_x, _y, _z) = (new View(0, 1).Left(a, b, c), new View(1, 1).Left(a, b, c), new View(2, 1).Left(a, b, c));
        View = View.Facing(new((double)_x, (double)_y, (double)_z));
        Box = Box.Around([a.Near, b.Near, c.Near]);
    }

    public View View { get; }

    /// <summary>In steps of the lattice.</summary>
    public Box Box { get; }

    public bool HasArea => !(_x.IsZero && _y.IsZero && _z.IsZero);

    /// <summary>Notes on both where they meet.</summary>
    public void Meet(Facet other)
    {
        var heights = Array.ConvertAll(other._corners, Height);
        if (Array.TrueForAll(heights, height => height.IsZero))
        {
            _cuts.AddRange(other.Sides().SelectMany(Within));
            other._cuts.AddRange(Sides().SelectMany(other.Within));
            return;
        }

        var inPlane = new List<ExactPoint>(2);
        for (var (i, next) = (2, 0); next < 3; i = next++)
        {
            inPlane.AddRange(heights[i].IsZero ? [other._corners[i]]
                : heights[i].Sign == -heights[next].Sign
                    ? [ExactPoint.Between(other._corners[i], heights[i], other._corners[next], heights[next])]
                    : []);
        }

        var shared = inPlane is [] ? [] : Within((inPlane[0], inPlane[^1]));
        _cuts.AddRange(shared);
        other._cuts.AddRange(shared);
    }

    /// <summary>Triangles that cover it, and through which nothing that it has met passes.</summary>
    public IEnumerable<ExactPoint[]> Pieces() => _cuts is [] ? [_corners] : new Subdivision(View, _corners, _cuts).Triangles();

    /// <summary>What it adds to the winding numbers just before and just behind a point, by a ray from there towards the viewer.</summary>
    public (int Before, int Behind) Winding(ExactPoint point, View view)
    {
        // A ray through an edge or a corner counts as passing a little to the right of it, and by far less above.
        int Turn((ExactPoint From, ExactPoint To) side) => view.Turn(side.From, side.To, point) is not 0 and var turn ? turn
            : view.Flat(side.To.Near - side.From.Near) is var along && along.Y != 0 ? -Math.Sign(along.Y)
            : Math.Sign(along.X);
        var facing = Sides().Sum(Turn) / 3;
        var beyond = facing == 0 ? 1 : Height(point).Sign * facing;
        return (beyond < 0 ? facing : 0, beyond <= 0 ? facing : 0);
    }

    private (ExactPoint, ExactPoint)[] Sides() => [(_corners[0], _corners[1]), (_corners[1], _corners[2]), (_corners[2], _corners[0])];

    /// <summary>Positive outside.</summary>
    private BigInteger Height(ExactPoint p) =>
        _x * (p.X - _corners[0].X * p.W) + _y * (p.Y - _corners[0].Y * p.W) + _z * (p.Z - _corners[0].Z * p.W);

    /// <summary>Its part, if any, of a segment in its plane. That may be a single point.</summary>
    private (ExactPoint, ExactPoint)[] Within((ExactPoint, ExactPoint) segment)
    {
        var (p, q) = segment;
        foreach (var (a, b) in Sides())
        {
            var (first, second) = (View.Turn(a, b, p), View.Turn(a, b, q));
            if (first < 0 && second < 0)
            {
                return [];
            }

            if (first < 0 || second < 0)
            {
                var crossing = ExactPoint.Between(p, View.Left(a, b, p), q, View.Left(a, b, q));
                (p, q) = first < 0 ? (crossing, q) : (p, crossing);
            }
        }

        return [(p, q)];
    }
}

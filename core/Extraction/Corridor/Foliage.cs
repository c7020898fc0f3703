using System.Numerics;
using System.Runtime.InteropServices;
using InfraTwin.Extraction.Corridor.Objects;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Corridor;

/// <summary>Tells plants from built things: their points fill space rather than lie on surfaces. It is for one thread.</summary>
internal sealed class Foliage(Vec3 origin)
{
    // Metres. A cube has four cells each way, with a bit for each.
    private const double Size = 0.5;

    // The least spread as a share of the greatest. Two faces that meet at an edge reach 0.4.
    private const double Scattered = 0.45;

    private readonly Dictionary<Cube, ulong> _cells = [];
    private readonly Dictionary<Cube, bool> _scatters = [], _verdicts = [];

    public void Add(Vec3 point)
    {
        var (x, y, z) = CellAt(point);
        CollectionsMarshal.GetValueRefOrAddDefault(_cells, new(x >> 2, y >> 2, z >> 2), out _) |=
            1UL << ((x & 3) + 4 * (y & 3) + 16 * (z & 3));
    }

    /// <summary>Once all points are in. Most cubes around must agree, which leaves out the corners of cars and houses.</summary>
    public bool Holds(Vec3 point)
    {
        var (x, y, z) = CellAt(point);
        var cube = new Cube(x >> 2, y >> 2, z >> 2);
        return _verdicts.TryGetValue(cube, out var verdict)
            ? verdict
            : _verdicts[cube] = 2 * Around(cube).Count(Scatters) > Around(cube).Count();
    }

    private Cube CellAt(Vec3 point) =>
        (point - origin) * (4 / Size) is var (x, y, z) ? new((int)Math.Floor(x), (int)Math.Floor(y), (int)Math.Floor(z)) : default;

    private IEnumerable<Cube> Around(Cube cube) =>
        Enumerable.Range(0, 27)
            .Select(i => new Cube(cube.X + i % 3 - 1, cube.Y + i / 3 % 3 - 1, cube.Z + i / 9 - 1))
            .Where(_cells.ContainsKey);

    private bool Scatters(Cube cube)
    {
        if (!_scatters.TryGetValue(cube, out var scatters))
        {
            // A cube with few points shows no shape without its neighbours.
            var cells =
                from near in BitOperations.PopCount(_cells[cube]) < 12 ? Around(cube) : [cube]
                let bits = _cells[near]
                from bit in Enumerable.Range(0, 64)
                where (bits >> bit & 1) > 0
                select new Vec3(near.X - cube.X, near.Y - cube.Y, near.Z - cube.Z) * 4 + new Vec3(bit % 4, bit / 4 % 4, bit / 16);
            var spread = Moments.Of(cells).InSpace();
            _scatters[cube] = scatters = spread.Minor > Scattered * spread.Major;
        }

        return scatters;
    }
}

using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans.Structures;

namespace InfraTwin.Scans.Tiles;

/// <summary>A stored point on the map. A structure's have no intensity.</summary>
internal readonly record struct CloudPoint(Vec3 At, float Intensity = float.NaN);

/// <summary>A piece of a stored survey, for looking at. No two share a point.</summary>
/// <param name="Bounds">Holds all its points, and may be much larger.</param>
/// <param name="Points">They are read anew for each pass, in the same order.</param>
internal sealed record CloudTile(Box Bounds, IEnumerable<CloudPoint> Points)
{
    /// <summary>Metres along each side of a structure's tile.</summary>
    private const double Square = 16;

    /// <summary>For each level of detail, the metres between its points together with those of the coarser levels.</summary>
    public static IReadOnlyList<double> Spacings { get; } = [0.512, 0.256, 0.128, 0.064, ThinCloud.Cube];

    /// <summary>A corridor's tile, less the overlap with its neighbours.</summary>
    public static CloudTile Along(Route route, int tile, Func<TilePoints> open)
    {
        var core = TileGrid.Core(tile);
        var reach = new Vec3(1, 1, 1) * TileGrid.Reach;
        var (min, max) = Box.Around(core.Steps(1).Select(station => route.PlanAt(station, 0).WithZ(route.HeightAt(station))));
        return new(new(min - reach, max + reach), Read());

        IEnumerable<CloudPoint> Read()
        {
            using var points = open();
            foreach (var block in points)
            {
                foreach (var (along, offset, height, intensity) in block)
                {
                    var station = TileGrid.Origin(tile) + along / 1000.0;
                    if (station >= core.Start && station < core.End)
                    {
                        yield return new(
                            route.PlanAt(station, offset / 1000.0).WithZ(route.HeightAt(station) + height / 1000.0),
                            intensity);
                    }
                }
            }
        }
    }

    /// <summary>A structure's points in squares. They are sorted by place, so a square's are a few runs.</summary>
    public static List<CloudTile> Squares(ThinCloud cloud, Affine toMap)
    {
        var squares = new SortedDictionary<(double X, double Y), (Box Bounds, List<Range> Runs)>();
        (double, double) SquareOf(int i) => cloud[i] / Square is var (x, y, _) ? (Math.Floor(x), Math.Floor(y)) : default;
        for (int start = 0, end = 0; start < cloud.Count; start = end)
        {
            var square = SquareOf(start);
            var (bounds, runs) = squares.GetValueOrDefault(square, (Box.Empty, []));
            for (; end < cloud.Count && SquareOf(end) == square; end++)
            {
                bounds = bounds.Including(toMap.Point(cloud[end]));
            }

            runs.Add(start..end);
            squares[square] = (bounds, runs);
        }

        return
        [
            .. squares.Values.Select(square => new CloudTile(
                square.Bounds,
                from run in square.Runs
                from i in Enumerable.Range(run.Start.Value, run.End.Value - run.Start.Value)
                select new CloudPoint(toMap.Point(cloud[i])))),
        ];
    }

    /// <summary>
    /// The points that a level adds. Each is the first in its cube; cubes nest, so those that are also first in a coarser one are left out.
    /// </summary>
    public IEnumerable<CloudPoint> Level(int level)
    {
        var (taken, coarser) = (new HashSet<long>(), new HashSet<long>());
        foreach (var point in Points)
        {
            if (taken.Add(Cube(point.At, Spacings[level])) && (level == 0 || !coarser.Add(Cube(point.At, Spacings[level - 1]))))
            {
                yield return point;
            }
        }
    }

    /// <summary>The points of a level and of all coarser ones.</summary>
    public IEnumerable<CloudPoint> UpTo(int level)
    {
        var taken = new HashSet<long>();
        return Points.Where(point => taken.Add(Cube(point.At, Spacings[level])));
    }

    /// <summary>The odd factor keeps cubes apart, and spreads them over a hash table.</summary>
    private long Cube(Vec3 point, double size)
    {
        var (x, y, z) = (point - Bounds.Min) / size;
        return ((long)x << 42 | (long)y << 21 | (long)z) * 0x1E37_79B9_7F4A_7C15;
    }
}

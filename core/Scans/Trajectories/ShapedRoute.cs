using InfraTwin.Geometry;
using Cell = (int X, int Y);

namespace InfraTwin.Scans.Trajectories;

/// <summary>Recovers a route from points without times: the ridge along which the ground was scanned most densely.</summary>
internal static class ShapedRoute
{
    // Metres: a cell's side; the thickness of its ground; and how far beside the ridge points count toward its place.
    private const double Side = 2, Thickness = 0.3, Reach = 4;

    // Cells with less than this share of the usual density are not crossed, and with less than half, are no end of the route.
    private const double Sparsest = 0.05;

    // How much further the ground lies from its middle than from the route, at least.
    private const double Slenderness = 4;

    /// <summary>
    /// None if the scan has no shape of a route. Points are in metres. Their order, mostly that of scanning, is the direction.
    /// </summary>
    public static List<Vec3> Find(IReadOnlyList<Fix> points)
    {
        var ground = points.Select(point => point.Position)
            .GroupBy(point => ((int)Math.Floor(point.X / Side), (int)Math.Floor(point.Y / Side)))
            .ToDictionary(cell => (Cell)cell.Key, cell =>
            {
                var low = cell.Select(point => point.Z).Quantile(0.1);
                return cell.Where(point => Math.Abs(point.Z - low) <= Thickness).ToList();
            });
        var usual = Statistics.WeightedMedian([.. ground.Values.Select(cell => ((double)cell.Count, (double)cell.Count))]);
        var density = ground.Where(cell => cell.Value.Count > Sparsest * usual)
            .ToDictionary(cell => cell.Key, cell => cell.Value.Count / usual);
        if (density.Count == 0)
        {
            return [];
        }

        // The farthest cell from any cell is one end, and the farthest from that is the other.
        var ridge = Farthest(Farthest(density.MaxBy(cell => (cell.Value, cell.Key)).Key, density)[^1], density);
        var path = ridge.ConvertAll(cell => new Vec3(
            (cell.X + 0.5) * Side,
            (cell.Y + 0.5) * Side,
            ground[cell].Select(point => point.Z).Median()));
        for (var round = 0; round < 4 && path.Count > 2; round++)
        {
            path = Centred(RecoveredRoute.Smoothed(path), ground);
        }

        path = RecoveredRoute.Smoothed(path);
        return !IsElongated(path, ground) ? [] : RunsBackward(ridge, points) ? [.. Enumerable.Reverse(path)] : path;
    }

    /// <summary>Dijkstra's search, in which sparse ground is dear. It gives the way to the dense cell that is farthest in metres.</summary>
    private static List<Cell> Farthest(Cell start, Dictionary<Cell, double> density)
    {
        var (reached, queue) = (
            new Dictionary<Cell, (Cell From, double Length)>(),
            new PriorityQueue<(Cell At, Cell From, double Length), double>());
        queue.Enqueue((start, start, 0), 0);
        while (queue.TryDequeue(out var step, out var cost))
        {
            for (var near = reached.TryAdd(step.At, (step.From, step.Length)) ? 0 : 25; near < 25; near++)
            {
                var (east, north) = (near % 5 - 2, near / 5 - 2);
                Cell next = (step.At.X + east, step.At.Y + north);
                if (!reached.ContainsKey(next) && density.TryGetValue(next, out var dense))
                {
                    var length = double.Hypot(east, north);
                    queue.Enqueue((next, step.At, step.Length + length), cost + length / (dense * density[step.At]));
                }
            }
        }

        var way = new List<Cell> { reached.MaxBy(cell => density[cell.Key] > 0.5 ? cell.Value.Length : 0).Key };
        while (way[^1] != start)
        {
            way.Add(reached[way[^1]].From);
        }

        way.Reverse();
        return way;
    }

    /// <summary>Moves each vertex sideways to the median of the ground beside it.</summary>
    private static List<Vec3> Centred(List<Vec3> path, Dictionary<Cell, List<Vec3>> ground) => [.. path.Select((place, i) =>
    {
        var left = (path[Math.Min(i + 3, path.Count - 1)] - path[Math.Max(i - 3, 0)]).Plan.Unit.Left;
        var (x, y) = ((int)Math.Floor(place.X / Side), (int)Math.Floor(place.Y / Side));
        var offsets = Enumerable.Range(0, 49)
            .SelectMany(near => ground.GetValueOrDefault((x + near % 7 - 3, y + near / 7 - 3)) ?? [])
            .Where(point => Math.Abs((point - place).Plan.Cross(left)) < Side)
            .Select(point => (point - place).Plan.Dot(left))
            .Where(offset => Math.Abs(offset) < Reach)
            .ToList();
        return offsets.Count > 0 ? place + (left * offsets.Median()).WithZ(0) : place;
    })];

    /// <summary>A scanner that stood still leaves a disc, in which any way is as good as another.</summary>
    private static bool IsElongated(List<Vec3> path, Dictionary<Cell, List<Vec3>> ground)
    {
        var points = ground.Values.SelectMany(cell => cell).ToList();
        var some = points.Where((_, i) => i % (points.Count / 1000 + 1) == 0).Select(point => point.Plan).ToList();
        var middle = new Vec2(some.Select(point => point.X).Median(), some.Select(point => point.Y).Median());
        return some.Select(point => (point - middle).Length).Median()
            > Slenderness * some.Select(point => Polyline.DistanceInPlan(path, point)).Median();
    }

    private static bool RunsBackward(List<Cell> ridge, IReadOnlyList<Fix> points)
    {
        var stations = ridge.Index().ToDictionary(cell => cell.Item, cell => cell.Index);
        var met = points.Select(point =>
                stations.GetValueOrDefault(((int)Math.Floor(point.Position.X / Side), (int)Math.Floor(point.Position.Y / Side)), -1))
            .Where(station => station >= 0)
            .ToList();
        return met.Zip(met.Skip(1), (from, to) => Math.Abs(to - from) <= 2 ? to - from : 0).Sum() < 0;
    }
}

using System.Runtime.InteropServices;
using InfraTwin.Assets.Railways;
using InfraTwin.Extraction.Corridor.Objects;
using InfraTwin.Extraction.Rail.Tracks;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Rail.Lineside;

/// <summary>
/// What fills a stretch of one band of height in one metre of the route. Offsets and heights are millimetres. It is stored.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct Obstacle(int Station, short Right, short Left, short Low, short High);

/// <summary>Keeps the outline of all that stands near the tracks, so that any clearance profile can be held against it later.</summary>
internal static class Obstacles
{
    // Metres: the height of a band, and the gap that parts two obstacles in it.
    private const double Band = 0.1, Apart = 0.25;

    // Metres: above the rails, up to which are the track's own parts and its weeds; and around the wires, with their droppers and clamps.
    private const double Lowest = 0.15, AroundWires = 0.3;

    // Fewer are strays.
    private const int FewestPoints = 3;

    public static IEnumerable<Obstacle> In(int station, List<Spot> row)
    {
        static short Millimetres(float metres) => (short)Math.Round(metres * 1000);
        foreach (var band in row.GroupBy(point => (int)Math.Floor(point.Height / Band)))
        {
            var points = band.ToArray();
            Array.Sort(Array.ConvertAll(points, point => point.Offset), points);
            for (var (from, to) = (0, 1); from < points.Length; to++)
            {
                if (to == points.Length || points[to].Offset - points[to - 1].Offset > Apart)
                {
                    if (points[from..to] is { Length: >= FewestPoints } run)
                    {
                        var (low, high) = (run.Min(point => point.Height), run.Max(point => point.Height));
                        yield return new(
                            station,
                            Millimetres(run[0].Offset),
                            Millimetres(run[^1].Offset),
                            Millimetres(low),
                            Millimetres(high));
                    }

                    from = to;
                }
            }
        }
    }

    public static byte[] Pack(IEnumerable<Obstacle> obstacles) => MemoryMarshal.AsBytes<Obstacle>(obstacles.ToArray()).ToArray();

    /// <summary>Into the profile around the main track. The overhead line belongs where it is, and is left out.</summary>
    public static List<Intrusion> Intrusions(IEnumerable<byte[]> packed, TrackAxis axis, Railway railway, Vec2[] profile)
    {
        var wires = railway.Wires.Where(wire => wire.Type == WireType.Contact).SelectMany(wire => wire.Sections)
            .ToLookup(section => (int)Math.Round(section.Station));
        var walls = profile.Zip([.. profile[1..], profile[0]], (a, b) => new[] { a.WithZ(0), b.WithZ(0) }).ToList();
        var deepest = new List<Intrusion>();
        foreach (var row in packed.SelectMany(bytes => MemoryMarshal.Cast<byte, Obstacle>(bytes).ToArray().GroupBy(o => o.Station)))
        {
            var station = Math.Round(axis.Locate(new(row.Key, 0, 0)).Station, 1);
            var section = railway.Tracks[0].At(station);
            var ceiling = wires[(int)Math.Round(station)].Where(wire => Math.Abs(section.InTrackFrame(wire.Point).X) < 1)
                .Select(wire => wire.Height - AroundWires).DefaultIfEmpty(double.PositiveInfinity).Min();
            var inside =
                from obstacle in axis.Stations.Contains(row.Key) ? row.AsEnumerable() : []
                from offset in new Interval(obstacle.Right, obstacle.Left).Steps(50)
                from height in new[] { obstacle.Low, obstacle.High }
                let point = axis.OnMap(new(row.Key, offset / 1000, height / 1000.0))
                let place = section.InTrackFrame(point)
                where place.Y > Lowest && place.Y < ceiling && Polygon.Contains(profile, place)
                let depth = walls.Min(wall => Polyline.DistanceInPlan(wall, place))
                select new Intrusion(
                    new(station, station),
                    point,
                    new(Math.Round(place.X, 3), Math.Round(place.Y, 3)),
                    Math.Round(depth, 3));
            deepest.AddRange(inside.OrderByDescending(intrusion => intrusion.Depth).Take(1));
        }

        return Interval.Merge(deepest.Select(intrusion => intrusion.Stations), gap: 2.5).ConvertAll(stretch =>
            deepest.Where(each => stretch.Contains(each.Stations.Start)).MaxBy(each => each.Depth)! with { Stations = stretch });
    }
}

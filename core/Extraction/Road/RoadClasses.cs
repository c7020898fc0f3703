using InfraTwin.Assets;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Road.Roadside;
using InfraTwin.Geometry;
using InfraTwin.Scans;

namespace InfraTwin.Extraction.Road;

/// <summary>Gives points their class from a road's finished model, so that the two agree. It is for one thread.</summary>
internal sealed class RoadClasses
{
    // Metres from the modelled surface: noise, ruts and the chords between sections.
    private const double OnSurface = 0.05;

    // Metres above it, up to which anything is traffic. A noisy scanner scatters the points of a car as leaves do.
    private const double Traffic = 3;

    private readonly Surroundings _surroundings;
    private readonly RoadsideClasses _roadside;
    private readonly double[] _stations;

    // Each section as offsets and heights, from right to left.
    private readonly Vec2[][] _sections;
    private readonly Dictionary<int, (Vec2 From, Vec2 To, double Width)[]> _paintByMetre;

    public RoadClasses(AssetModel model, IEnumerable<Vec3> points)
    {
        (_surroundings, _roadside) = (new(model.Axis.Alignment), new(model.Road.Roadside));
        var route = _surroundings.Route;
        _stations = [.. model.Road.Surface.Select(section => section.Station)];
        _sections =
        [
            .. model.Road.Surface.Select(section =>
                Array.ConvertAll(section.Points, point => new Vec2(route.Locate(point.Plan, (int)section.Station).Offset, point.Z))),
        ];
        _paintByMetre = (
            from marking in model.Road.Markings
            from stretch in marking.Stretches(0, marking.Points.Length - 1)
            where !stretch.IsInferred
            from chord in Enumerable.Range(stretch.FirstChord, stretch.Chords)
            let middle = route.Locate(marking.Points[chord].Plan, (int)marking.StationOf(chord)).Station
            from metre in Enumerable.Range((int)middle - 2, 5)
            group (marking.Points[chord].Plan, marking.Points[chord + 1].Plan, marking.Width) by metre)
            .ToDictionary(chords => chords.Key, chords => chords.ToArray());
        _surroundings.Learn(points, (point, place) => Math.Abs(point.Z - SurfaceAt(place)) < OnSurface);
    }

    public PointClass Of(Vec3 point)
    {
        var found = PointClass.Other;
        foreach (var place in _surroundings.Places(point))
        {
            if (_roadside.Of(point, place) is { } standing)
            {
                return standing;
            }

            var above = point.Z - SurfaceAt(place);
            if (above is < OnSurface and > -4 * OnSurface)
            {
                return IsPaint(point.Plan, place.Station) ? PointClass.Marking : PointClass.RoadSurface;
            }

            found = above < Traffic || found == PointClass.Ground ? found : _surroundings.Natural(point, place);
        }

        return found;
    }

    private static Vec2 Between(Vec2 a, Vec2 b, double share) => a + (b - a) * share;

    /// <summary>NaN off the pavement.</summary>
    private double SurfaceAt(StationOffset place)
    {
        var found = Array.BinarySearch(_stations, place.Station);
        var next = found < 0 ? ~found : Math.Max(found, 1);
        if (next == 0 || next >= _stations.Length)
        {
            return double.NaN;
        }

        var (before, after, share) = (
            _sections[next - 1],
            _sections[next],
            (place.Station - _stations[next - 1]) / (_stations[next] - _stations[next - 1]));
        var right = Between(before[0], after[0], share);
        for (var i = 1; i < before.Length && place.Offset >= right.X; i++)
        {
            var left = Between(before[i], after[i], share);
            if (place.Offset < left.X)
            {
                return Between(right, left, (place.Offset - right.X) / (left.X - right.X)).Y;
            }

            right = left;
        }

        return double.NaN;
    }

    private bool IsPaint(Vec2 point, double station)
    {
        foreach (var (from, to, width) in _paintByMetre.GetValueOrDefault((int)station, []))
        {
            var (along, away) = (to - from, point - from);
            if (away.Dot(along) >= 0 && away.Dot(along) <= along.Dot(along) && Math.Abs(along.Cross(away)) <= along.Length * width / 2)
            {
                return true;
            }
        }

        return false;
    }
}

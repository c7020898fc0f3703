using InfraTwin.Assets;
using InfraTwin.Extraction.Corridor;
using InfraTwin.Extraction.Road.Roadside;
using InfraTwin.Geometry;
using InfraTwin.Scans;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Road;

/// <summary>Gives points their class from a road's finished model, so that the two agree. It is for one thread.</summary>
internal sealed class RoadClasses
{
    // Metres from the modelled surface: noise, ruts and the chords between sections.
    private const double OnSurface = 0.05;

    // Metres above it, up to which anything is traffic. A noisy scanner scatters the points of a car as leaves do.
    private const double Traffic = 3;

    private readonly Route _route;
    private readonly RouteIndex _index;
    private readonly Terrain _terrain;
    private readonly Foliage _foliage;
    private readonly RoadsideClasses _roadside;
    private readonly double[] _stations;

    // Each section as offsets and heights, from right to left.
    private readonly Vec2[][] _sections;
    private readonly Dictionary<int, (Vec2 From, Vec2 To, double Width)[]> _paintByMetre;

    /// <param name="model">Of the road.</param>
    /// <param name="points">All of the survey's, in metres. They are passed over once, to find ground and plants.</param>
    public RoadClasses(AssetModel model, IEnumerable<Vec3> points)
    {
        var alignment = model.Axis.Alignment;
        _route = new([.. Enumerable.Range(0, (int)alignment.Length + 1).Select(station => alignment.PointAt(station))]);
        (_index, _terrain) = (new(_route, TileGrid.Reach), new(_route));
        (_foliage, _roadside) = (new(alignment.PointAt(0)), new(model.Road.Roadside));
        _stations = [.. model.Road.Surface.Select(section => section.Station)];
        _sections =
        [
            .. model.Road.Surface.Select(section =>
                Array.ConvertAll(section.Points, point => new Vec2(_route.Locate(point.Plan, (int)section.Station).Offset, point.Z))),
        ];
        _paintByMetre = (
            from marking in model.Road.Markings
            from stretch in marking.Stretches(0, marking.Points.Length - 1)
            where !stretch.IsInferred
            from chord in Enumerable.Range(stretch.FirstChord, stretch.Chords)
            let middle = _route.Locate(marking.Points[chord].Plan, (int)marking.StationOf(chord)).Station
            from metre in Enumerable.Range((int)middle - 2, 5)
            group (marking.Points[chord].Plan, marking.Points[chord + 1].Plan, marking.Width) by metre)
            .ToDictionary(chords => chords.Key, chords => chords.ToArray());
        foreach (var point in points)
        {
            foreach (var pass in _index.Passes(point.Plan))
            {
                var place = _route.Locate(point.Plan, pass);
                _terrain.Add(place, point.Z);
                if (!(Math.Abs(point.Z - SurfaceAt(place)) < OnSurface))
                {
                    _foliage.Add(point);
                }
            }
        }

        _terrain.Finish();
    }

    public PointClass Of(Vec3 point)
    {
        var found = PointClass.Other;
        foreach (var pass in _index.Passes(point.Plan))
        {
            var place = _route.Locate(point.Plan, pass);
            if (_roadside.Of(point, place) is { } standing)
            {
                return standing;
            }

            var above = point.Z - SurfaceAt(place);
            if (above is < OnSurface and > -4 * OnSurface)
            {
                return IsPaint(point.Plan, place.Station) ? PointClass.Marking : PointClass.RoadSurface;
            }

            found = above < Traffic ? found
                : !(above > 0) && _terrain.IsGround(place, point.Z) ? PointClass.Ground
                : found == PointClass.Other && _foliage.Holds(point) ? PointClass.Vegetation
                : found;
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

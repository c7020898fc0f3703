using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;
using InfraTwin.Scans;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Extraction.Corridor;

/// <summary>The ground and the plants along an alignment, for classifying what its model does not explain. It is for one thread.</summary>
internal sealed class Surroundings
{
    private readonly RouteIndex _index;
    private readonly Terrain _terrain;
    private readonly Foliage _foliage;

    public Surroundings(Alignment alignment)
    {
        Route = new([.. Enumerable.Range(0, (int)alignment.Length + 1).Select(station => alignment.PointAt(station))]);
        (_index, _terrain, _foliage) = (new(Route, TileGrid.Reach), new(Route), new(alignment.PointAt(0)));
    }

    public Route Route { get; }

    /// <param name="points">All of the survey's, in metres.</param>
    /// <param name="isBuilt">Whether a point is known to be no plant.</param>
    public void Learn(IEnumerable<Vec3> points, Func<Vec3, StationOffset, bool> isBuilt)
    {
        foreach (var point in points)
        {
            foreach (var place in Places(point))
            {
                _terrain.Add(place, point.Z);
                if (!isBuilt(point, place))
                {
                    _foliage.Add(point);
                }
            }
        }

        _terrain.Finish();
    }

    /// <summary>One for each time that the alignment passes the point.</summary>
    public StationOffset[] Places(Vec3 point)
    {
        var passes = _index.Passes(point.Plan);
        var places = new StationOffset[passes.Length];
        for (var i = 0; i < places.Length; i++)
        {
            places[i] = Route.Locate(point.Plan, passes[i]);
        }

        return places;
    }

    /// <summary>Ground, vegetation or other.</summary>
    public PointClass Natural(Vec3 point, StationOffset place) =>
        _terrain.IsGround(place, point.Z) ? PointClass.Ground : _foliage.Holds(point) ? PointClass.Vegetation : PointClass.Other;
}

namespace InfraTwin.Geometry.Alignments.Fitting;

/// <summary>
/// Maps the plan near a line of points to a function y(s) and back: s is the station on a smooth route through the points,
/// and y is the route's direction integrated up to s, plus the offset. The slope of y is then a direction and y″ a curvature.
/// </summary>
internal sealed class UnrolledPlan
{
    private readonly Route _route;
    private readonly double[] _integral;

    public UnrolledPlan(IReadOnlyList<Vec3> points)
    {
        _route = Route.Through(points);
        var vertices = _route.Vertices;
        _integral = new double[vertices.Length];
        var direction = 0.0;
        for (var i = 1; i < vertices.Length; i++)
        {
            direction += Math.IEEERemainder((vertices[i] - vertices[i - 1]).Plan.Angle - direction, Math.Tau);
            _integral[i] = _integral[i - 1] + direction;
        }

        Places = new StationOffset[points.Count];
        var station = double.NegativeInfinity;
        for (var i = 0; i < points.Count; i++)
        {
            var place = _route.Locate(points[i].Plan, (int)Math.Max(0, station));
            station = Math.Max(station, place.Station);
            Places[i] = place with { Station = station };
        }
    }

    /// <summary>Where each point lies on the route, in order.</summary>
    public StationOffset[] Places { get; }

    public double ValueAt(StationOffset place)
    {
        var i = Math.Clamp((int)place.Station, 0, _integral.Length - 2);
        return _integral[i] + (_integral[i + 1] - _integral[i]) * (place.Station - i) + place.Offset;
    }

    public Vec2 PointOf(Anchor anchor) => _route.PlanAt(anchor.Station, anchor.Value - ValueAt(new(anchor.Station, 0)));

    public Anchor EndOf(HorizontalSegment segment, double near)
    {
        var place = _route.Locate(segment.PointAt(segment.Length), (int)near);
        return new(place.Station, ValueAt(place), segment.DirectionAt(segment.Length), segment.EndCurvature);
    }
}

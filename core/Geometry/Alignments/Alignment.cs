namespace InfraTwin.Geometry.Alignments;

/// <summary>A horizontal and a vertical layout. Stations are metres in plan from the start; beyond both ends it runs on straight.</summary>
internal sealed class Alignment
{
    private readonly double[] _horizontalStarts;
    private readonly double[] _verticalStarts;

    public Alignment(IReadOnlyList<HorizontalSegment> horizontal, IReadOnlyList<VerticalSegment> vertical)
    {
        (Horizontal, Vertical) = (horizontal, vertical);
        _verticalStarts = [.. vertical.Select(segment => segment.Station)];
        _horizontalStarts = new double[horizontal.Count];
        for (var i = 0; i < horizontal.Count; i++)
        {
            _horizontalStarts[i] = Length;
            Length += horizontal[i].Length;
        }
    }

    public IReadOnlyList<HorizontalSegment> Horizontal { get; }

    public IReadOnlyList<VerticalSegment> Vertical { get; }

    public double Length { get; }

    public Interval Stations => new(0, Length);

    /// <summary>The station at which a horizontal segment starts.</summary>
    public double StartOf(int segment) => _horizontalStarts[segment];

    /// <summary>The same curve between two stations, with its own stations starting at 0.</summary>
    public Alignment Part(Interval stations)
    {
        // What of a segment lies in the part, counted from the segment's start.
        Interval Inside(double start, double length) =>
            new Interval(stations.Start - start, stations.End - start).Intersect(new(0, length));
        return new(
            [
                .. from item in Horizontal.Index()
                let s = item.Item
                let part = Inside(StartOf(item.Index), s.Length)
                where part.Length > 1e-6
                select new HorizontalSegment(
                    s.PointAt(part.Start),
                    s.DirectionAt(part.Start),
                    part.Length,
                    s.CurvatureAt(part.Start),
                    s.CurvatureAt(part.End)),
            ],
            [
                .. from s in Vertical
                let part = Inside(s.Station, s.Length)
                where part.Length > 1e-6
                select new VerticalSegment(
                    s.Station + part.Start - stations.Start,
                    part.Length,
                    s.HeightAt(part.Start),
                    s.GradientAt(part.Start),
                    s.GradientAt(part.End)),
            ]);
    }

    public Vec3 PointAt(double station) => PlanAt(station, 0).WithZ(HeightAt(station));

    public Vec2 PlanAt(double station, double offset)
    {
        var (segment, distance, beyond) = InPlan(station);
        var tangent = Vec2.FromAngle(segment.DirectionAt(distance));
        return segment.PointAt(distance) + tangent * beyond + tangent.Left * offset;
    }

    public double DirectionAt(double station)
    {
        var (segment, distance, _) = InPlan(station);
        return segment.DirectionAt(distance);
    }

    public double CurvatureAt(double station)
    {
        var (segment, distance, beyond) = InPlan(station);
        return beyond == 0 ? segment.CurvatureAt(distance) : 0;
    }

    public double HeightAt(double station)
    {
        var (segment, distance, beyond) = InProfile(station);
        return segment.HeightAt(distance) + segment.GradientAt(distance) * beyond;
    }

    public double GradientAt(double station)
    {
        var (segment, distance, _) = InProfile(station);
        return segment.GradientAt(distance);
    }

    /// <summary>Station and offset from the nearest part of the alignment.</summary>
    public StationOffset Locate(Vec2 point)
    {
        // Distance changes by at most a metre a metre, so nothing nearer lies within the excess over the best so far.
        var (nearest, least) = (0.0, double.PositiveInfinity);
        for (var station = 0.0; station < Length + 1;)
        {
            var distance = (PlanAt(station, 0) - point).Length;
            (nearest, least) = distance < least ? (station, distance) : (nearest, least);
            station += Math.Max(1, distance - least);
        }

        return Locate(point, nearest);
    }

    /// <summary>Station and offset from the part of the alignment around station <paramref name="near"/>, by Newton's method.</summary>
    public StationOffset Locate(Vec2 point, double near)
    {
        var place = new StationOffset(near, 0);
        for (var round = 0; round < 40; round++)
        {
            var tangent = Vec2.FromAngle(DirectionAt(place.Station));
            var away = point - PlanAt(place.Station, 0);

            // The bound keeps the step finite near a bend's centre, where every station is equally near.
            var step = away.Dot(tangent) / Math.Max(0.2, 1 - CurvatureAt(place.Station) * tangent.Cross(away));
            place = new(place.Station + step, tangent.Cross(away));
            if (Math.Abs(step) < 1e-5)
            {
                break;
            }
        }

        return place;
    }

    private static int IndexAt(double[] starts, double station)
    {
        var found = Array.BinarySearch(starts, station);
        return found >= 0 ? found : Math.Max(0, ~found - 1);
    }

    private (HorizontalSegment Segment, double Distance, double Beyond) InPlan(double station)
    {
        var inside = Math.Clamp(station, 0, Length);
        var i = IndexAt(_horizontalStarts, inside);
        return (Horizontal[i], inside - _horizontalStarts[i], station - inside);
    }

    private (VerticalSegment Segment, double Distance, double Beyond) InProfile(double station)
    {
        var segment = Vertical[IndexAt(_verticalStarts, station)];
        var distance = Math.Clamp(station - segment.Station, 0, segment.Length);
        return (segment, distance, station - segment.Station - distance);
    }
}

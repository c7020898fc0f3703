using InfraTwin.Extraction.Corridor;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Road.Layout;

/// <summary>The road as it was found, for placing what stands beside it. Stations and offsets are the route's.</summary>
internal sealed record Carriageway(
    Route Route,
    Interval Stations,
    Drift Drift,
    CarriagewayEdge Right,
    CarriagewayEdge Left,
    PavedSurface Paved,
    AxisFit Axis)
{
    /// <summary>Metres outside the nearer edge; negative on the carriageway.</summary>
    public double Beyond(double station, double offset) => Math.Max(OffsetOf(Right, station) - offset, offset - OffsetOf(Left, station));

    public double WidthAt(double station) => OffsetOf(Left, station) - OffsetOf(Right, station);

    /// <summary>The map position of a station, an offset and a height above the route.</summary>
    public Vec3 OnMap(Vec3 place) => Route.PlanAt(place.X, place.Y).WithZ(place.Z + Route.HeightAt(place.X));

    /// <summary>On the fitted axis, to the millimetre.</summary>
    public StationOffset Locate(Vec3 point, double station) =>
        Axis.Locate(point, station) is var (along, offset) ? new(Math.Round(along, 3), Math.Round(offset, 3)) : default;

    private double OffsetOf(CarriagewayEdge edge, double station) => Smoothing.Interpolate(edge.Offsets, station - Stations.Start);
}

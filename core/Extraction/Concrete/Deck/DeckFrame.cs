using InfraTwin.Extraction.Concrete.Cloud;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Concrete.Deck;

/// <summary>A surfel in a deck's frame.</summary>
internal readonly record struct Placed(Surfel Surfel, Sample Local)
{
    public Vec3 At => Local.At;

    /// <summary>Upright, and facing more along the bridge than a web or a parapet does.</summary>
    public bool IsTransverse => Local.IsUpright && Math.Abs(Local.Normal.X) > 0.4;
}

/// <summary>
/// The frame in which a deck is straight and level: X is the station, Y the offset to the left, and Z the height over a surface that
/// follows its profile and the changes of its crossfall. What is plumb stays plumb.
/// </summary>
/// <param name="route">Along the deck.</param>
/// <param name="roll">At each metre, the rise to the left beyond the usual.</param>
internal sealed class DeckFrame(Route route, double[] roll)
{
    // Metres from the route.
    private const double Reach = 40;

    private readonly RouteIndex _index = new(route, Reach);

    public Route Route => route;

    public double[] Roll => roll;

    public Vec3 Local(Vec3 point, double near)
    {
        var (station, offset) = route.Locate(point.Plan, (int)near);
        return new(station, offset, point.Z - Datum(station, offset));
    }

    public Vec3 OnMap(Vec3 local) => route.PlanAt(local.X, local.Y).WithZ(local.Z + Datum(local.X, local.Y));

    public Vec2 Heading(double station) => (route.PlanAt(station, -1) - route.PlanAt(station, 0)).Left.Unit;

    /// <summary>Those within reach.</summary>
    public List<Placed> Place(IEnumerable<Surfel> surfels) =>
    [
        .. from surfel in surfels
        let passes = _index.Passes(surfel.At.Plan)
        where passes.Length > 0
        let at = passes.Select(pass => Local(surfel.At, pass)).MinBy(local => Math.Abs(local.Y))
        select new Placed(surfel, new(at, new PlanFrame(default, Heading(at.X)).LocalDirection(surfel.Mean.Normal))),
    ];

    private double Datum(double station, double offset) => route.HeightAt(station) + Smoothing.Interpolate(roll, station) * offset;
}

using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Geometry;

namespace InfraTwin.Assessment.Inspections;

/// <summary>Where a point of a beam lies between its supports.</summary>
/// <param name="Nearest">The distance along the beam from the point to the nearest support.</param>
/// <param name="Share">That as a share of the span, up to a half. All of a cantilever is near its support, and has 0.</param>
internal sealed record BeamPlace(double Nearest, double Share)
{
    /// <summary>From the distances along the beam to all its supports.</summary>
    public static BeamPlace Among(IReadOnlyList<double> supports)
    {
        var nearest = supports.MinBy(Math.Abs);
        var beyond = supports.Where(support => support * nearest < 0).Min(support => (double?)Math.Abs(support));
        return new(nearest, Math.Abs(nearest) / (Math.Abs(nearest) + beyond) ?? 0);
    }

    /// <summary>An element without supports of its own hangs between its ends.</summary>
    public static BeamPlace Of(AssetModel model, Element element, Vec3 point)
    {
        var axis = AxisOf(model, element, point);
        var (start, end) = Ends(element, axis, point);
        return Among(SupportsOf(model, element, axis, point) is [_, ..] found ? found : [start, end]);
    }

    /// <summary>The distances along an axis from a point to an element's ends.</summary>
    public static Interval Ends(Element element, Vec3 axis, Vec3 point) =>
        new(element.Mesh.Vertices.Min(v => (v - point).Dot(axis)), element.Mesh.Vertices.Max(v => (v - point).Dot(axis)));

    public static Vec3 AxisOf(AssetModel model, Element element, Vec3 at) => element.Type switch
    {
        ElementType.Pier or ElementType.Abutment or ElementType.WingWall => Vec3.Up,
        ElementType.Deck or ElementType.Girder or ElementType.Parapet =>
            Vec2.FromAngle(model.Axis.Alignment.DirectionAt(model.Axis.Alignment.Locate(at.Plan).Station)).WithZ(0),
        _ => Moments.Of(element.Mesh.Vertices.Select(vertex => vertex - at)).InPlan().Direction.WithZ(0),
    };

    private static double[] SupportsOf(AssetModel model, Element element, Vec3 axis, Vec3 from)
    {
        if (element.Type is ElementType.Deck or ElementType.Girder)
        {
            var (station, offset) = model.Axis.Alignment.Locate(from.Plan);
            return [.. model.Bridge.Supports.Select(support => support.Station + offset * Math.Tan(support.Skew) - station)];
        }

        // A cap stands on its piers. A crossbeam has none, and hangs between its ends.
        var below = model.Bridge.Connections.Where(each => each.Rests && each.First == element.Id).Select(each => each.Second).ToHashSet();
        var piers = model.Bridge.Elements.Where(each => each.Type == ElementType.Pier && below.Contains(each.Id));
        return [.. piers.Select(pier => (pier.Mesh.Bounds().Centre - from).Dot(axis))];
    }
}

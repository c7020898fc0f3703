using InfraTwin.Geometry;
using InfraTwin.Grains.Models;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Grains.Network;

/// <summary>A box in degrees, a box in a coordinate system, or a circle. Its bounds are west, south, east and north.</summary>
[GenerateSerializer, Immutable, Alias("area")]
internal sealed record Area([property: Id(0)] double[] Bounds)
{
    // Of the mean sphere, which errs by at most 0.6 % of a distance.
    private const double EarthRadius = 6_371_008.8, MetresInDegree = EarthRadius * Math.PI / 180;

    /// <summary>Longitude, latitude, and the radius in metres.</summary>
    [Id(1)]
    public double[]? Circle { get; init; }

    [Id(2)]
    public string? Crs { get; init; }

    /// <summary>In that system and its unit.</summary>
    [Id(3)]
    public double[]? Box { get; init; }

    public static Area Within(double[] box, string? crs) => crs is null
        ? new(Checked(box))
        : new(Widened(Checked(Place.Around(box, ProjectionOf(crs).ToWgs84(), steps: 16)))) { Crs = crs, Box = box };

    public static Area Near(Vec2 centre, double radius, string? crs)
    {
        var (x, y) = crs is null ? centre : ProjectionOf(crs).ToWgs84()(centre);
        Checked([x, y, x, y]);
        var rise = radius / MetresInDegree;
        var run = Math.Abs(y) + rise < 90 ? rise / double.CosPi((Math.Abs(y) + rise) / 180) : 360;
        var (west, east) = Math.Abs(x) + run <= 180 ? (x - run, x + run) : (-180, 180);
        return new([west, Math.Max(-90, y - rise), east, Math.Min(90, y + rise)]) { Circle = [x, y, radius] };
    }

    /// <summary>Whether some stretch of a place lies in it.</summary>
    public Func<Place, bool> Test()
    {
        var fromWgs84 = Crs is null ? null : ProjectionOf(Crs).FromWgs84();
        return place => Array.Exists(place.Boxes, box => Summaries.Overlap(Bounds, box)
            && (fromWgs84 is null || Summaries.Overlap(Box!, Place.Around(box, fromWgs84)))
            && (Circle is not [var x, var y, var radius]
                || Distance(x, y, Math.Clamp(x, box[0], box[2]), Math.Clamp(y, box[1], box[3])) <= radius));
    }

    private static Projection ProjectionOf(string crs) => Projection.Of(SurveySystem.Given(crs)!)
        ?? throw new InputException("That coordinate system cannot be brought into WGS 84. Give the place in degrees.");

    private static double[] Checked(double[] box) => Place.IsOnEarth(box) ? box
        : throw new InputException("The place is not on the earth. Give longitude before latitude, or name its coordinate system.");

    /// <summary>For what bulges between the points that were converted.</summary>
    private static double[] Widened(double[] box)
    {
        var margin = 0.01 * (box[2] - box[0] + box[3] - box[1]);
        return [box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin];
    }

    private static double Distance(double x1, double y1, double x2, double y2)
    {
        static double Haversine(double degrees) => Math.Pow(double.SinPi(degrees / 360), 2);
        var haversine = Haversine(y2 - y1) + double.CosPi(y1 / 180) * double.CosPi(y2 / 180) * Haversine(x2 - x1);
        return 2 * EarthRadius * Math.Asin(Math.Sqrt(Math.Min(1, haversine)));
    }
}

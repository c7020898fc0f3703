using System.Text.RegularExpressions;
using InfraTwin.Geometry;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace InfraTwin.Scans.Crs;

/// <summary>Between a system's plan coordinates, in its own unit, and longitude and latitude on its own datum, in degrees.</summary>
internal sealed partial class Projection
{
    private readonly MathTransform? _toDegrees, _fromDegrees;
    private readonly GeographicCoordinateSystem _geographic;

    // GeoTIFF keys may give a system in another unit than the one that it is defined in.
    private readonly double _scale = 1;

    private Projection(CoordinateSystem crs, string wkt)
    {
        var system = new CoordinateSystemFactory().CreateFromWkt(wkt);
        _geographic = (system as ProjectedCoordinateSystem)?.GeographicCoordinateSystem ?? (GeographicCoordinateSystem)system;
        if (system is ProjectedCoordinateSystem projected)
        {
            var factory = new CoordinateTransformationFactory();
            _toDegrees = factory.CreateFromCoordinateSystems(projected, _geographic).MathTransform;
            _fromDegrees = factory.CreateFromCoordinateSystems(_geographic, projected).MathTransform;
            _scale = crs.Unit.Metres() / projected.LinearUnit.MetersPerUnit;
        }
    }

    /// <summary>Null if the system is not defined, or its kind of projection is not supported.</summary>
    public static Projection? Of(CoordinateSystem crs)
    {
        try
        {
            var text = (crs.Epsg is { } code ? Epsg.Find(code)?.Wkt : null) ?? crs.Wkt;
            return WellKnownText.PlanDefinition(text ?? "") is { } wkt ? new(crs, wkt) : null;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // The library has no one exception for a definition that it cannot use.
            return null;
        }
    }

    /// <summary>The UTM zone around a place, on the datum of its geographic system. Null if that is not defined.</summary>
    public static CoordinateSystem? UtmAround(Vec2 degrees, CoordinateSystem geographic)
    {
        var (zone, south) = (Math.Clamp((int)((degrees.X + 180) / 6) + 1, 1, 60), degrees.Y < 0);
        int? code = (geographic.Epsg, zone) switch
        {
            (4326 or 4979, _) => (south ? 32700 : 32600) + zone,
            (4258, >= 28 and <= 37) => 25800 + zone,
            (4269, <= 23) => 26900 + zone,
            _ => null,
        };
        return code is not null ? Epsg.Find(code.Value)
            : Of(geographic)?._geographic is { } datum
                ? WellKnownText.Read(
                    $"""
                    PROJCS["{datum.Name} / UTM zone {zone}{(south ? 'S' : 'N')}",{datum.WKT},PROJECTION["Transverse_Mercator"],
                    PARAMETER["latitude_of_origin",0],PARAMETER["central_meridian",{6 * zone - 183}],PARAMETER["scale_factor",0.9996],
                    PARAMETER["false_easting",500000],PARAMETER["false_northing",{(south ? 10_000_000 : 0)}],UNIT["metre",1]]
                    """.ReplaceLineEndings(""))
            : null;
    }

    public bool SharesDatumWith(Projection other) => DatumName() == other.DatumName();

    public Vec2 ToDegrees(Vec2 plan) => Apply(_toDegrees, plan * _scale);

    public Vec2 FromDegrees(Vec2 degrees) => Apply(_fromDegrees, degrees) / _scale;

    /// <summary>From WGS 84, by the datum's published shift if it has one: good to a few metres, which is enough for a route.</summary>
    public Func<Vec2, Vec2> FromWgs84()
    {
        var shift = Shift(GeographicCoordinateSystem.WGS84, _geographic);
        return degrees => FromDegrees(Apply(shift, degrees));
    }

    /// <summary>Likewise the other way.</summary>
    public Func<Vec2, Vec2> ToWgs84()
    {
        var shift = Shift(_geographic, GeographicCoordinateSystem.WGS84);
        return plan => Apply(shift, ToDegrees(plan));
    }

    private static Vec2 Apply(MathTransform? transform, Vec2 point)
    {
        var (x, y, z) = (point.X, point.Y, 0.0);
        try
        {
            transform?.Transform(ref x, ref y, ref z);
            return new(x, y);
        }
        catch (ArgumentException)
        {
            return new(double.NaN, double.NaN); // outside the projection's reach
        }
    }

    private MathTransform? Shift(GeographicCoordinateSystem from, GeographicCoordinateSystem to) =>
        _geographic.HorizontalDatum.Wgs84Parameters is null or { HasZeroValuesOnly: true }
            ? null
            : new CoordinateTransformationFactory().CreateFromCoordinateSystems(from, to).MathTransform;

    private string DatumName() => NameDecoration().Replace(_geographic.HorizontalDatum.Name, "").ToUpperInvariant();

    [GeneratedRegex(@"^D_|[\W_]|Datum|ensemble")]
    private static partial Regex NameDecoration();
}

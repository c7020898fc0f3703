using System.Text.Json;
using System.Xml.Linq;
using InfraTwin.Assets;
using InfraTwin.Geometry;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Exchange.Exports;

/// <summary>GeoJSON and KML. Both are in WGS 84, whose heights are not the scan's, so positions are in plan alone.</summary>
internal static class Geographic
{
    private static readonly XNamespace Kml = "http://www.opengis.net/kml/2.2";

    public static void WriteGeoJson(Stream stream, Revision revision)
    {
        var degrees = Degrees(revision);
        var features =
            from layer in Layer.Of(revision.Model)
            from feature in layer.Features
            let positions = feature.Points.Select(degrees).Select(place => new[] { place.X, place.Y }).ToList()
            select new
            {
                type = "Feature",
                geometry = new
                {
                    type = positions.Count > 1 ? "LineString" : "Point",
                    coordinates = positions is [var only] ? only : (object)positions,
                },
                properties = Attributes(feature).Prepend((Name: "layer", Value: layer.Name)).ToDictionary(),
            };
        JsonSerializer.Serialize(stream, new { type = "FeatureCollection", name = revision.Asset, features });
    }

    public static void WriteKml(Stream stream, Revision revision)
    {
        var degrees = Degrees(revision);
        XElement Placemark(Feature feature) =>
            new(
                Kml + "Placemark",
                new XElement(Kml + "name", feature.Id),
                new XElement(
                    Kml + "ExtendedData",
                    Attributes(feature)
                        .Select(attribute => new XElement(
                            Kml + "Data",
                            new XAttribute("name", attribute.Name),
                            new XElement(Kml + "value", attribute.Value)))),
                new XElement(
                    Kml + (feature.Points.Count > 1 ? "LineString" : "Point"),
                    feature.Points.Count > 1 ? new XElement(Kml + "tessellate", 1) : null,
                    new XElement(
                        Kml + "coordinates",
                        string.Join(' ', feature.Points.Select(degrees).Select(place => $"{place.X:F8},{place.Y:F8}")))));
        var folders = Layer.Of(revision.Model).Where(layer => layer.Features.Count > 0)
            .Select(layer => new XElement(Kml + "Folder", new XElement(Kml + "name", layer.Name), layer.Features.Select(Placemark)));
        new XElement(Kml + "kml", new XElement(Kml + "Document", new XElement(Kml + "name", revision.Asset), folders)).Save(stream);
    }

    private static IEnumerable<(string Name, object Value)> Attributes(Feature feature) =>
        feature.Values.Prepend(("id", feature.Id)).Concat(feature.Points is [var point] ? [("z", point.Z)] : [])
            .Select(((string Name, object Value) a) => (a.Name, a.Value is double number ? Math.Round(number, 4) : a.Value));

    /// <summary>Longitude and latitude, to about a millimetre.</summary>
    private static Func<Vec3, Vec2> Degrees(Revision revision)
    {
        var crs = revision.Model.Crs;
        var toWgs84 = Projection.Of(crs)?.ToWgs84();
        return point =>
            toWgs84?.Invoke(point.Plan / crs.Unit.Metres()) is { } place && double.IsFinite(place.Length)
                ? new(Math.Round(place.X, 8), Math.Round(place.Y, 8))
                : throw new InputException(
                    revision.Asset,
                    $"it is in {SurveySystem.Describe(crs)}, which cannot be brought into WGS 84",
                    "Ingest or import it with --crs");
    }
}

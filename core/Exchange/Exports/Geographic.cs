using System.Text.Json;
using System.Xml.Linq;
using InfraTwin.Assessment.Enrichment;
using InfraTwin.Assets;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;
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
            from layer in Layer.Of(revision)
            from feature in layer.Features
            let shape = Shape(feature, revision.Model.Axis.Alignment)
            let positions = shape.Points.Select(degrees).Select(place => new[] { place.X, place.Y }).ToList()
            select new
            {
                type = "Feature",
                geometry = new
                {
                    type = shape.Type,
                    coordinates = shape.Type switch { "Point" => positions[0], "Polygon" => new[] { positions }, _ => (object)positions },
                },
                properties = Attributes(feature).Prepend((Name: "layer", Value: layer.Name)).ToDictionary(),
            };
        JsonSerializer.Serialize(stream, new { type = "FeatureCollection", name = revision.Asset, features });
    }

    public static void WriteKml(Stream stream, Revision revision)
    {
        var degrees = Degrees(revision);
        XElement Geometry((string Type, IReadOnlyList<Vec3> Points) shape)
        {
            var pairs = shape.Points.Select(degrees).Select(place => $"{place.X:F8},{place.Y:F8}");
            var places = new XElement(Kml + "coordinates", string.Join(' ', pairs));
            return new(
                Kml + shape.Type,
                shape.Type == "Point" ? null : new XElement(Kml + "tessellate", 1),
                shape.Type == "Polygon" ? new XElement(Kml + "outerBoundaryIs", new XElement(Kml + "LinearRing", places)) : places);
        }

        static XElement Data((string Name, object Value) attribute) =>
            new(Kml + "Data", new XAttribute("name", attribute.Name), new XElement(Kml + "value", attribute.Value));
        XElement Placemark(Feature feature) => new(
            Kml + "Placemark",
            new XElement(Kml + "name", feature.Id),
            new XElement(Kml + "ExtendedData", Attributes(feature).Select(Data)),
            Geometry(Shape(feature, revision.Model.Axis.Alignment)));
        var folders = Layer.Of(revision).Where(layer => layer.Features.Count > 0)
            .Select(layer => new XElement(Kml + "Folder", new XElement(Kml + "name", layer.Name), layer.Features.Select(Placemark)));
        new XElement(Kml + "kml", new XElement(Kml + "Document", new XElement(Kml + "name", revision.Asset), folders)).Save(stream);
    }

    private static (string Type, IReadOnlyList<Vec3> Points) Shape(Feature feature, Alignment axis) =>
        feature.Solid is var (_, mesh) && Outline(mesh.Vertices, axis) is [var first, _, _, ..] ring
            ? ("Polygon", [.. ring, first])
            : (feature.Points.Count > 1 ? "LineString" : "Point", feature.Points);

    /// <summary>The convex hull in plan; or that in station and offset if it is clearly smaller, as for a curved deck.</summary>
    private static List<Vec3> Outline(Vec3[] vertices, Alignment axis)
    {
        var near = axis.Locate(Box.Around(vertices).Centre.Plan).Station;
        var straight = Footprint.HullOf(vertices.Select(vertex => vertex.Plan - vertices[0].Plan));
        var places = vertices.Select(vertex => axis.Locate(vertex.Plan, near));
        var bent = Footprint.HullOf(places.Select(at => new Vec2(at.Station, at.Offset)));
        var ring = bent
            .Select((corner, i) => new Segment(corner.WithZ(0), bent[(i + 1) % bent.Length].WithZ(0)))
            .SelectMany(side => new Interval(0, side.Length).Steps(1)[..^1], (side, along) => side.At(along))
            .Select(at => axis.PlanAt(at.X, at.Y) - vertices[0].Plan)
            .ToArray();
        var corners = bent.Length > 2 && Polygon.Area(ring) < 0.98 * Polygon.Area(straight) ? ring : straight;
        return [.. corners.Select(corner => (corner + vertices[0].Plan).WithZ(0))];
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

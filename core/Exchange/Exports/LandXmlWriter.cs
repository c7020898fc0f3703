using System.Xml.Linq;
using InfraTwin.Assets;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Exchange.Exports;

/// <summary>The main alignment as LandXML 1.2, in the unit of the asset's map. Points are northing first.</summary>
internal sealed class LandXmlWriter(AssetModel model)
{
    private static readonly XNamespace Namespace = "http://www.landxml.org/schema/LandXML-1.2";

    private readonly Alignment _alignment = model.Axis.Alignment;
    private readonly double _unit = model.Crs.Unit.Metres();

    // LandXML has no falling stations, so such an alignment counts from 0.
    private readonly Chainage _chainage = model.Chainage.Rises() ? model.Chainage : Chainage.From(0);

    private double Start => _chainage.At(0);

    public static void Write(Stream stream, Revision revision)
    {
        var (writer, crs) = (new LandXmlWriter(revision.Model), revision.Model.Crs);
        (string, object?)[] system = [("name", crs.Name), ("epsgCode", crs.Epsg), ("ogcWktCode", crs.Epsg is null ? crs.Wkt : null)];
        var root = Element(
            "LandXML",
            [("version", "1.2"), ("date", $"{revision.Date:O}"), ("time", "00:00:00")],
            Element("Units", [], Units(crs.Unit)),
            crs.Label() is null ? null : Element("CoordinateSystem", system),
            Element("Application", [("name", "InfraTwin"), ("version", Wording.Version)]),
            Element("Alignments", [], writer.Alignment(revision.Asset)));
        root.Save(stream);
    }

    private static XElement Units(CoordinateUnit? unit)
    {
        var (system, length, area, volume, temperature, pressure) = unit.Metres() == 1
            ? ("Metric", "meter", "squareMeter", "cubicMeter", "celsius", "HPA")
            : ("Imperial", unit == CoordinateUnit.Foot ? "foot" : "USSurveyFoot", "squareFoot", "cubicYard", "fahrenheit", "inHG");
        return Element(
            system,
            [
                ("linearUnit", length), ("areaUnit", area), ("volumeUnit", volume),
                ("temperatureUnit", temperature), ("pressureUnit", pressure),
            ]);
    }

    private static XElement Element(string name, (string Name, object? Value)[] attributes, params object?[] content) =>
        new(Namespace + name, attributes.Where(a => a.Value is not null).Select(a => new XAttribute(a.Name, a.Value!)), content);

    private string Length(double metres) => $"{metres / _unit:F6}";

    private XElement Point(string name, Vec2 point) => Element(name, [], $"{Length(point.Y)} {Length(point.X)}");

    private XElement Alignment(string name) => Element(
        "Alignment",
        [("name", name), ("length", Length(_alignment.Length)), ("staStart", Length(Start))],
        Element("CoordGeom", [], _alignment.Horizontal.SelectMany(OneHanded)),
        _chainage.Breaks().Select(jump => Element(
            "StaEquation",
            [("staInternal", Length(Start + jump.Distance)), ("staBack", Length(jump.Back)), ("staAhead", Length(jump.Ahead))])),
        Element("Profile", [], Element("ProfAlign", [("name", name)], InProfile())),
        model.Axis.Cant is null ? null : Cant(name, model.Axis.Cant));

    /// <summary>A spiral turns one way, so a clothoid that changes hand is two.</summary>
    private XElement[] OneHanded(HorizontalSegment segment, int index)
    {
        var (k0, k1, distance) = (segment.StartCurvature, segment.EndCurvature, _alignment.StartOf(index));
        var first = segment with { Length = segment.Length * k0 / (k0 - k1), EndCurvature = 0 };
        return k0 * k1 < 0
            ? [InPlan(first, distance), InPlan(first.Then(segment.Length - first.Length, 0, k1), distance + first.Length)]
            : [InPlan(segment, distance)];
    }

    private XElement InPlan(HorizontalSegment segment, double distance)
    {
        var (start, end, along) = (segment.Start, segment.PointAt(segment.Length), Vec2.FromAngle(segment.Direction));
        var turn = ("rot", segment.StartCurvature + segment.EndCurvature > 0 ? "ccw" : "cw");
        (string, object?)[] common = [("length", Length(segment.Length)), ("staStart", Length(Start + distance))];
        string Radius(double radius) => radius == 0 ? "INF" : Length(Math.Abs(radius));
        var leaving = Vec2.FromAngle(segment.DirectionAt(segment.Length));
        return segment.Type switch
        {
            HorizontalType.Line => Element("Line", common, Point("Start", start), Point("End", end)),
            HorizontalType.Arc => Element(
                "Curve",
                [.. common, turn, ("crvType", "arc"), ("radius", Radius(segment.StartRadius))],
                Point("Start", start),
                Point("Center", start + along.Left * segment.StartRadius),
                Point("End", end)),
            _ => Element(
                "Spiral",
                [
                    .. common,
                    turn,
                    ("spiType", "clothoid"),
                    ("radiusStart", Radius(segment.StartRadius)),
                    ("radiusEnd", Radius(segment.EndRadius)),
                ],
                Point("Start", start),
                Point("PI", start + along * ((end - start).Cross(leaving) / along.Cross(leaving))),
                Point("End", end)),
        };
    }

    /// <summary>Cant is in millimetres or inches and has no sign: the curvature says which rail is raised.</summary>
    private XElement Cant(string name, Vec2[] knots)
    {
        var scale = _unit == 1 ? 1000 : 1 / 0.0254;
        XElement Station(Vec2 knot, int i)
        {
            var raised = knots[i..].Concat(knots[..i].Reverse()).FirstOrDefault(other => other.Y != 0).Y;
            return Element(
                "CantStation",
                [
                    ("station", Length(Start + knot.X)),
                    ("appliedCant", $"{Math.Abs(knot.Y) * scale:0.###}"),
                    ("curvature", raised > 0 ? "cw" : "ccw"),
                    ("transitionType", i + 1 < knots.Length && knots[i + 1].Y != knot.Y ? "clothoid" : null),
                ]);
        }

        return Element(
            "Cant",
            [("name", name), ("gauge", Length(model.Railway.Gauge)), ("rotationPoint", "insideRail")],
            knots.Select(Station));
    }

    /// <summary>The points at which the grades meet, each with its curve if it has one.</summary>
    private IEnumerable<XElement> InProfile()
    {
        string At(VerticalSegment segment, double distance, double height) =>
            $"{Length(Start + segment.Station + distance)} {Length(height)}";
        var gradient = double.NaN;
        foreach (var segment in _alignment.Vertical)
        {
            if (!(Math.Abs(segment.StartGradient - gradient) < 1e-9))
            {
                yield return Element("PVI", [], At(segment, 0, segment.Height));
            }

            if (segment.IsParabola)
            {
                var half = segment.Length / 2;
                yield return Element(
                    "ParaCurve",
                    [("length", Length(segment.Length))],
                    At(segment, half, segment.Height + half * segment.StartGradient));
            }

            gradient = segment.EndGradient;
        }

        var last = _alignment.Vertical[^1];
        yield return Element("PVI", [], At(last, last.Length, last.HeightAt(last.Length)));
    }
}

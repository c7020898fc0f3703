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
        var units =
            crs.Unit.Metres() == 1
                ? Element(
                    "Metric",
                    [
                        ("linearUnit", "meter"),
                        ("areaUnit", "squareMeter"),
                        ("volumeUnit", "cubicMeter"),
                        ("temperatureUnit", "celsius"),
                        ("pressureUnit", "HPA"),
                    ])
                : Element(
                    "Imperial",
                    [
                        ("linearUnit", crs.Unit == CoordinateUnit.Foot ? "foot" : "USSurveyFoot"),
                        ("areaUnit", "squareFoot"),
                        ("volumeUnit", "cubicYard"),
                        ("temperatureUnit", "fahrenheit"),
                        ("pressureUnit", "inHG"),
                    ]);
        Element(
                "LandXML",
                [("version", "1.2"), ("date", $"{revision.Date:O}"), ("time", "00:00:00")],
                Element("Units", [], units),
                crs.Label() is null
                    ? null
                    : Element(
                        "CoordinateSystem",
                        [("name", crs.Name), ("epsgCode", crs.Epsg), ("ogcWktCode", crs.Epsg is null ? crs.Wkt : null)]),
                Element("Application", [("name", "InfraTwin"), ("version", Wording.Version)]),
                Element("Alignments", [], writer.Alignment(revision.Asset)))
            .Save(stream);
    }

    private static XElement Element(string name, (string Name, object? Value)[] attributes, params object?[] content) =>
        new(Namespace + name, attributes.Where(a => a.Value is not null).Select(a => new XAttribute(a.Name, a.Value!)), content);

    private string Length(double metres) => $"{metres / _unit:F6}";

    private XElement Point(string name, Vec2 point) => Element(name, [], $"{Length(point.Y)} {Length(point.X)}");

    private XElement Alignment(string name) =>
        Element(
            "Alignment",
            [("name", name), ("length", Length(_alignment.Length)), ("staStart", Length(Start))],
            Element("CoordGeom", [], _alignment.Horizontal.Select(InPlan)),
            _chainage.Breaks()
                .Select(jump =>
                    Element(
                        "StaEquation",
                        [("staInternal", Length(Start + jump.Distance)), ("staBack", Length(jump.Back)), ("staAhead", Length(jump.Ahead))])
                ),
            Element("Profile", [], Element("ProfAlign", [("name", name)], InProfile())));

    private XElement InPlan(HorizontalSegment segment, int index)
    {
        var (start, end, along) = (segment.Start, segment.PointAt(segment.Length), Vec2.FromAngle(segment.Direction));
        var turn = ("rot", segment.StartCurvature + segment.EndCurvature > 0 ? "ccw" : "cw");
        (string, object?)[] common = [("length", Length(segment.Length)), ("staStart", Length(Start + _alignment.StartOf(index)))];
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

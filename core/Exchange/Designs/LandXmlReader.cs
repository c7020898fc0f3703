using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using InfraTwin.Assets;
using InfraTwin.Geometry;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Text;

namespace InfraTwin.Exchange.Designs;

/// <summary>The alignments of a LandXML file of any version or national flavour. Its surfaces are passed over, however large.</summary>
internal sealed class LandXmlReader
{
    private readonly ILookup<string, XElement> _parts;
    private readonly double _unit, _heightUnit;

    public LandXmlReader(Stream stream)
    {
        // Loading a part does not keep to the limit on nesting, so that is checked first.
        using (var whole = Xml.Open(stream))
        {
            while (whole.Next())
            {
            }
        }

        using var reader = Xml.Open(stream);
        var parts = new List<XElement>();
        while (!reader.EOF)
        {
            if (reader is
                { NodeType: XmlNodeType.Element, LocalName: "Metric" or "Imperial" or "CoordinateSystem" or "CgPoint" or "Alignment" })
            {
                parts.Add((XElement)XNode.ReadFrom(reader));
            }
            else
            {
                reader.Read();
            }
        }

        _parts = parts.ToLookup(part => part.Name.LocalName);
        var units = _parts["Metric"].Concat(_parts["Imperial"]).FirstOrDefault();
        _unit = Metres(Text(units, "linearUnit") ?? "meter");
        _heightUnit = Text(units, "elevationUnit") is { } own and not "feet" ? Metres(own) : _unit;
    }

    public IEnumerable<(string Name, Func<Design> Read)> Alignments =>
        _parts["Alignment"].Select((alignment, i) => (Name: Text(alignment, "name") ?? $"{i + 1}", alignment))
            .Select(item => (item.Name, (Func<Design>)(() => Read(item.Name, item.alignment))));

    private static double Metres(string unit) => unit switch
    {
        "meter" => 1,
        "millimeter" => 0.001,
        "centimeter" => 0.01,
        "kilometer" => 1000,
        "foot" => ((CoordinateUnit?)CoordinateUnit.Foot).Metres(),
        "USSurveyFoot" => ((CoordinateUnit?)CoordinateUnit.UsSurveyFoot).Metres(),
        _ => throw new InvalidDataException("its unit of length is not supported"),
    };

    private static string? Text(XElement? element, string attribute) => element?.Attribute(attribute)?.Value.Trim();

    private static IEnumerable<XElement> Children(XElement? element, string name) =>
        element?.Elements().Where(e => e.Name.LocalName == name) ?? [];

    private static double Number(string text) => text == "INF" ? double.PositiveInfinity
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value
        : throw new InvalidDataException($"'{text[..Math.Min(text.Length, 40)]}' is no number");

    private static (double First, double Second) Pair(XElement element) =>
        element.Value.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is [var first, var second, ..]
            ? (Number(first), Number(second))
            : throw new InvalidDataException($"a {element.Name.LocalName} lacks its two numbers");

    private double? Length(XElement element, string attribute) => Text(element, attribute) is { } text ? Number(text) * _unit : null;

    private Vec2? Point(XElement element, string name)
    {
        if (Children(element, name).FirstOrDefault() is not { } point)
        {
            return null;
        }

        var named = _parts["CgPoint"].FirstOrDefault(known => point.Value.Trim() == "" && Text(known, "name") == Text(point, "pntRef"));
        var (north, east) = Pair(named ?? point);
        return new Vec2(east, north) * _unit;
    }

    private Design Read(string name, XElement alignment)
    {
        var (plan, start) = (new PlanBuilder(), Length(alignment, "staStart") ?? 0);
        foreach (var element in Children(alignment, "CoordGeom").Elements().Where(element => element.Name.LocalName != "Feature"))
        {
            Add(plan, element);
        }

        var profiles = Children(alignment, "Profile").SelectMany(profile => Children(profile, "ProfAlign")).ToList();
        var points = (profiles.Find(profile => Text(profile, "name") == name) ?? profiles.FirstOrDefault())?.Elements()
            .Where(element => element.Name.LocalName != "Feature")
            .Select(element => InProfile(element, start))
            .ToList() ?? [];
        var breaks = Children(alignment, "StaEquation")
            .Select(equation => new Vec2(
                (Length(equation, "staInternal") ?? double.NaN) - start,
                Length(equation, "staAhead") ?? double.NaN))
            .ToList();
        var system = _parts["CoordinateSystem"].FirstOrDefault();
        var crs = Epsg.Parse(Text(system, "epsgCode") ?? Text(system, "ogcWktCode") ?? "")
            ?? new() { Unit = CoordinateUnits.OfLength(_unit) };
        return Math.Abs(start) < 1e9 && breaks.TrueForAll(equation => equation.Length < 1e9)
            ? new(name, Profile.Over(plan.Segments, points), Chainage.WithBreaks(start, breaks), points.Count > 0, crs)
            : throw new InvalidDataException("its start station or a station equation is no number");
    }

    private void Add(PlanBuilder plan, XElement element)
    {
        var (kind, sense) = (element.Name.LocalName, Text(element, "rot") == "cw" ? -1 : 1);
        InvalidDataException Lacks(string what) => new($"element {plan.Segments.Count + 1}, a {kind}, lacks its {what}");
        double Curvature(double? radius) => radius is 0 ? 0 : sense / Math.Abs(radius ?? throw Lacks("radius"));
        var (start, end) = kind is "Line" or "Curve" or "Spiral"
            ? (Point(element, "Start") ?? throw Lacks("start"), Point(element, "End") ?? throw Lacks("end"))
            : throw new InvalidDataException($"it has a {kind}, which is not supported");
        if (kind == "Curve" && Point(element, "Center") is { } centre)
        {
            var (radius, turn) = ((start - centre).Length, sense * ((end - centre).Angle - (start - centre).Angle));
            (radius, turn) = (Length(element, "radius") ?? radius, turn > 0 ? turn : turn + Math.Tau);
            var length = Length(element, "length") is { } given && Math.Abs(given - radius * turn) > 1 ? given : Math.Abs(radius) * turn;
            plan.Add(new(start, ((start - centre).Left * sense).Angle, length, Curvature(radius), Curvature(radius)));
        }
        else if (kind == "Line")
        {
            plan.Add(start, end, (end - start).Length, 0, 0);
        }
        else
        {
            var (from, to) = kind == "Curve" ? ("radius", "radius") : ("radiusStart", "radiusEnd");
            var length = Length(element, "length") ?? throw Lacks("length");
            var spiral = PlanBuilder.Spiral(Text(element, "spiType") ?? "clothoid");
            plan.Add(start, end, length, Curvature(Length(element, from)), Curvature(Length(element, to)), spiral);
        }
    }

    private Pvi InProfile(XElement element, double start)
    {
        var ((station, height), half) = (Pair(element), Length(element, "length") / 2 ?? 0);
        var point = new Pvi(
            station * _unit - start,
            height * _heightUnit,
            Length(element, "lengthIn") ?? half,
            Length(element, "lengthOut") ?? half);
        return element.Name.LocalName == "CircCurve" ? point with { Radius = Length(element, "radius") ?? 0 } : point;
    }
}

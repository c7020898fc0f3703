using System.Text.RegularExpressions;

namespace InfraTwin.Scans.Crs;

/// <summary>Reads the name, EPSG code and units of a coordinate system in WKT 1 (OGC and Esri) or WKT 2.</summary>
internal static partial class WellKnownText
{
    // Real systems nest six deep.
    private const int DeepestNesting = 32;

    /// <summary>Null if the text is not WKT.</summary>
    public static CoordinateSystem? Read(string text)
    {
        var root = Parse(text);
        var projected = root?.Find("PROJCS", "PROJCRS", "PROJECTEDCRS", "LOCAL_CS", "ENGCRS", "GEOCCS");
        if (root is null || (projected ?? root.Find("GEOGCS", "GEOGCRS", "GEODCRS")) is not { } plan)
        {
            return null;
        }

        var authority = plan.Children.Find(child => child.Is("AUTHORITY", "ID") && child.Values is ["EPSG" or "epsg", _, ..]);
        return new()
        {
            Name = (root.Children[0].Values is [] ? plan : root.Children[0]).Values.FirstOrDefault(),
            Epsg = int.TryParse(authority?.Values[1], out var code) && code is > 0 and < 32767 ? code : null,
            Wkt = text.Trim(),
            Unit = projected is null ? CoordinateUnit.Degree : UnitOf(projected),
            VerticalUnit = VerticalUnit(text),
        };
    }

    public static CoordinateUnit? VerticalUnit(string text) => UnitOf(Parse(text)?.Find("VERT_CS", "VERTCS", "VERTCRS", "VERTICALCRS"));

    /// <summary>The horizontal system alone, in WKT 1, with only what defines its projection and datum. Null if there is none.</summary>
    public static string? PlanDefinition(string text) => Parse(text)?.Find("PROJCS", "GEOGCS") is { } plan ? Definition(plan) : null;

    private static string Definition(Node node)
    {
        var values = node.Values.Select((value, i) => i == 0 && !node.Is("TOWGS84") ? $"\"{value}\"" : value);
        var children = node.Children.Where(child =>
            child.Is("GEOGCS", "DATUM", "SPHEROID", "TOWGS84", "PRIMEM", "PROJECTION", "PARAMETER", "UNIT"));
        return $"{node.Keyword}[{string.Join(',', values.Concat(children.Select(Definition)))}]";
    }

    private static CoordinateUnit? UnitOf(Node? system)
    {
        var unit = system?.Children.Concat(system.Children.Where(child => child.Is("AXIS")).SelectMany(axis => axis.Children))
            .FirstOrDefault(child => child.Is("UNIT", "LENGTHUNIT"));
        if (unit?.Values is not [var name, var factor, ..] || !double.TryParse(factor, out var metres))
        {
            return null;
        }

        // Some writers name the unit rightly and leave its factor at 1.
        return name.Contains("foot", StringComparison.OrdinalIgnoreCase) && metres == 1
            ? name.Contains("US", StringComparison.Ordinal) ? CoordinateUnit.UsSurveyFoot : CoordinateUnit.Foot
            : CoordinateUnits.OfLength(metres);
    }

    private static Node? Parse(string text)
    {
        var root = new Node("");
        var open = new Stack<Node>([root]);
        foreach (Match token in Tokens().Matches(text))
        {
            if (token.Groups["keyword"] is { Success: true } keyword)
            {
                open.Peek().Children.Add(new(keyword.Value.ToUpperInvariant()));
                open.Push(open.Peek().Children[^1]);
            }
            else if (token.Groups["value"] is { Success: true } value)
            {
                open.Peek().Values.Add(value.Value);
            }
            else if (open.Count > 1)
            {
                open.Pop();
            }

            if (open.Count > DeepestNesting)
            {
                return null;
            }
        }

        return root.Children.Count > 0 ? root : null;
    }

    [GeneratedRegex("""(?<keyword>(?>\w+))\s*[\[(]|"(?<value>[^"]*)"|(?<value>[\w.+-]+)|[\])]""")]
    private static partial Regex Tokens();

    private sealed record Node(string Keyword)
    {
        public List<string> Values { get; } = [];

        public List<Node> Children { get; } = [];

        public bool Is(params string[] keywords) => keywords.Contains(Keyword);

        public Node? Find(params string[] keywords) =>
            Is(keywords) ? this : Children.Select(child => child.Find(keywords)).FirstOrDefault(found => found is not null);
    }
}

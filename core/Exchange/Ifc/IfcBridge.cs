using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Exchange.Products;

namespace InfraTwin.Exchange.Ifc;

/// <summary>Maps a bridge to IFC: a superstructure with a deck and spans, a substructure with supports, and the elements in them.</summary>
internal sealed class IfcBridge(IfcCorridor corridor, AssetModel model)
{
    private readonly Bridge _bridge = model.Bridge;

    // By key, with the whole of each. They are written when they are first asked for, so none is there without a reason.
    private readonly Dictionary<string, (IfcObject Part, IfcObject Whole)> _parts = [];

    private IfcObject Superstructure => Part(corridor.Facility, "superstructure", "Superstructure", "VERTICAL", "SUPERSTRUCTURE");

    private IfcObject Substructure => Part(corridor.Facility, "substructure", "Substructure", "VERTICAL", "SUBSTRUCTURE");

    public static void Write(Stream stream, Revision revision, IfcForm form)
    {
        var bridge = revision.Model.Bridge;
        var figures = new PropertySet(
            "InfraTwin_Bridge",
            ("Type", bridge.Type is null ? null : Measure.Label(bridge.Type)),
            ("Rules", Measure.Texts(bridge.Rules)),
            ("Length", Measure.Length(revision.Model.Axis.Alignment.Length)),
            ("Spans", Measure.Count(bridge.Spans.Count)),
            ("Clearance", bridge.Spans.Min(span => span.Clearance) is { } least ? Measure.Length(least) : null));
        using var corridor = new IfcCorridor(stream, revision, form, ("IfcBridge", TypeOf(bridge)), figures);
        new IfcBridge(corridor, revision.Model).Contents();
    }

    private static string TypeOf(Bridge bridge) => bridge.Type?.ToUpperInvariant().Replace(' ', '_').Replace('-', '_') switch
    {
        null => "NOTDEFINED",
        "ARCH" => "ARCHED",
        "FRAME" => "FRAMEWORK",
        var type => type.EndsWith("GIRDER", StringComparison.Ordinal) ? "GIRDER" : type,
    };

    private void Contents()
    {
        _bridge.Spans.ToList().ForEach(Add);
        _bridge.Supports.ToList().ForEach(Add);
        foreach (var products in new BridgeProducts(model).All().ToLookup(each => Home(each.Elements, each.Assembly), each => each.Product))
        {
            corridor.Contain(products.Key, products);
        }

        foreach (var parts in _parts.Values.GroupBy(each => each.Whole, each => each.Part))
        {
            corridor.Model.Relate("IfcRelAggregates", parts.Key, parts);
        }

        var ids = _bridge.Elements.Select(element => element.Id).ToHashSet();
        foreach (var (first, second, rests) in _bridge.Connections.Where(each => ids.Contains(each.First) && ids.Contains(each.Second)))
        {
            corridor.Connect(first, second, rests ? "Rests on" : "Touches");
        }
    }

    private void Add(Span span) => Part(
        Superstructure,
        $"span-{span.Number}",
        $"Span {span.Number}",
        "LONGITUDINAL",
        "SPAN",
        new PropertySet(
            "InfraTwin_Span",
            ("Number", Measure.Integer(span.Number)),
            ("Length", Measure.Length(span.Length)),
            ("Clearance", span.Clearance is { } height ? Measure.Length(height) : null)));

    private void Add(SupportLine support) => Part(
        Substructure,
        $"support-{support.Number}",
        $"Support {support.Number}",
        "LONGITUDINAL",
        support.IsAbutment ? "ABUTMENT" : "PIER",
        new PropertySet(
            "InfraTwin_Support",
            ("Number", Measure.Integer(support.Number)),
            ("Station", Measure.Length(model.Chainage.At(support.Station))),
            ("Skew", Measure.Angle(support.Skew))));

    /// <summary>The one part that holds them all, or else the half of the bridge that their assembly is in.</summary>
    private IfcObject Home(List<Element> elements, Assembly? assembly) =>
        assembly?.Type == "DECK" ? Deck()
        : elements.Select(Home).Distinct().ToList() is [var only] ? only
        : assembly!.IsSuperstructure ? Superstructure
        : Substructure;

    private IfcObject Home(Element element) => element.Type switch
    {
        ElementType.Other => corridor.Facility,
        ElementType.Deck or ElementType.Parapet => Deck(),
        ElementType.Girder or ElementType.Crossbeam => _parts.GetValueOrDefault($"span-{element.Role.Span}").Part ?? Superstructure,
        _ => _parts.GetValueOrDefault($"support-{element.Role.Support}").Part ?? Substructure,
    };

    private IfcObject Deck() => Part(Superstructure, "deck", "Deck", "VERTICAL", "DECK");

    private IfcObject Part(IfcObject whole, string key, string name, string usage, string type, params PropertySet[] sets) =>
        (_parts[key] = _parts.TryGetValue(key, out var known) ? known : (corridor.Part(key, name, usage, type, sets), whole)).Part;
}

using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Ifc;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Step;
using InfraTwin.Scans;

namespace InfraTwin.Exchange.Import;

/// <summary>The file that an asset was imported from, and the elements that were found in it, with their ids.</summary>
internal sealed record ModelSource(InputFile File, IReadOnlyList<Element> Elements);

/// <summary>
/// An author's model with what enrichment and corrections say of it. Its elements have their parents already, so parts and
/// assemblies become groups. What the author has stated is not stated again.
/// </summary>
internal sealed class EnrichedModel(ModelAdditions additions, ModelFile file, AssetModel model)
{
    private const string ElementSet = "InfraTwin_Element";

    private readonly Bridge _bridge = model.Bridge;
    private readonly OwnerProperties _owner = new(model.Properties);
    private readonly Dictionary<string, IfcObject> _elements = [];

    public static void Write(Stream stream, Revision revision, ModelSource source)
    {
        var file = new ModelFile(source.File);
        using var additions = new ModelAdditions(stream, file, revision);
        var enriched = new EnrichedModel(additions, file, revision.Model);
        additions.Georeference(revision.Model.Crs);
        enriched.Elements(source.Elements);
        enriched.Connections();
        enriched.Structure(revision.Asset);
        if (revision.Model.Bridge.Imported is { LacksAxis: true })
        {
            new AddedAlignment(additions, file).Write(revision.Model, revision.Asset);
        }

        new IfcDamage(additions, new(revision)).Write();
    }

    private static Typed? Label(string? text) => text is null ? null : Measure.Label(text);

    private static Typed? Integer(int? number) => number is null ? null : Measure.Integer(number.Value);

    private StepInstance? Original(Element element) => file.Elements.GetValueOrDefault(element.Authored?.GlobalId ?? "");

    private StepInstance? Original(string id) => file.Model[_elements[id].Ref.Id];

    private void Elements(IReadOnlyList<Element> found)
    {
        foreach (var element in found.Where(element => Original(element) is not null))
        {
            additions.Know(element.Id, Original(element)!);
        }

        foreach (var element in _bridge.Elements)
        {
            var (original, role, type) = (Original(element), element.Role, Wording.Word(element.Type));
            var written = _elements[element.Id] = original is null ? Inferred(element) : ModelAdditions.Existing(original);
            var isStated = ModelAdditions.Sets(original, ElementSet).SelectMany(set => set.Members())
                .Any(property => property.Text("Name") == "Type" && property.Text("NominalValue") == type);
            var set = new PropertySet(
                ElementSet,
                ("Id", Label(element.Id)),
                ("Type", Label(type)),
                ("ObjectType", Label(role.ObjectType)),
                ("Span", Integer(role.Span)),
                ("Support", Integer(role.Support)),
                ("Source", Label(Wording.Word(element.Source))),
                ("Rules", Measure.Texts(role.Rules)));
            additions.Describe(written, _owner.Added(isStated ? [] : [set], element.Id, isWhole: true));
        }

        foreach (var element in found.Where(element => !_elements.ContainsKey(element.Id) && Original(element) is not null))
        {
            additions.Describe(
                ModelAdditions.Existing(Original(element)!),
                new PropertySet(ElementSet, ("Id", Label(element.Id)), ("Deleted", Measure.Boolean(true))));
        }
    }

    /// <summary>It goes into the spatial structure where the nearest of the author's elements is.</summary>
    private IfcObject Inferred(Element element)
    {
        var centre = element.Mesh.Bounds().Centre;
        var axes = additions.Placed(additions.World, centre);
        var values = additions.Shaped(axes, additions.Body(axes, [element.Mesh]));
        var isKnown = element.Type == ElementType.Bearing && additions.Schema == StepSchema.Ifc4X3;
        values["ObjectType"] = element.Role.ObjectType ?? Wording.Word(element.Type).ToUpperInvariant();
        var written = additions.Add(isKnown ? "IfcBearing" : "IfcBuildingElementProxy", element.Id, element.Title(), values);
        var home = additions.HomeOf(_bridge.Elements.Where(other => other.Role.Support == element.Role.Support)
            .OrderBy(other => (other.Mesh.Vertices[0] - centre).Length)
            .Concat(_bridge.Elements)
            .Select(Original)
            .OfType<StepInstance>());
        if (home is not null)
        {
            additions.Relate("IfcRelContainedInSpatialStructure", home with { Key = $"{element.Id}/home" }, [written]);
        }

        additions.Know(element.Id, new IfcHost(written, axes, home));
        return written;
    }

    private void Connections()
    {
        HashSet<(long?, long?)> stated =
        [
            .. file.Model.All("IfcRelConnectsElements").Select(link => (link.Ref("RelatingElement")?.Id, link.Ref("RelatedElement")?.Id)),
        ];
        foreach (var (first, second, rests) in _bridge.Connections)
        {
            if (_elements.GetValueOrDefault(first) is { } a && _elements.GetValueOrDefault(second) is { } b
                && a.Ref.Entity.IsA("IfcElement") && b.Ref.Entity.IsA("IfcElement")
                && !stated.Contains((a.Ref.Id, b.Ref.Id)) && !stated.Contains((b.Ref.Id, a.Ref.Id)))
            {
                additions.Relate("IfcRelConnectsElements", a, [b], rests ? "Rests on" : "Touches");
            }
        }
    }

    private void Structure(string name)
    {
        var figures = new PropertySet(
            "InfraTwin_Bridge",
            ("Type", Label(_bridge.Type)),
            ("Rules", Measure.Texts(_bridge.Rules)),
            ("Spans", _bridge.Spans.Count == 0 ? null : Measure.Count(_bridge.Spans.Count)));
        var sets = _owner.Added(IsStated(figures.Name) ? [] : [figures], null, isWhole: true).ToList();
        var groups = Halves().Concat(Spans()).Concat(Supports()).OfType<IfcObject>().ToList();
        var whole = file.Model.All("IfcBridge") is [var only]
            ? ModelAdditions.Existing(only)
            : Group("bridge", name, "BRIDGE", groups.Count > 0 || model.Properties.Count == 0 ? groups : _elements.Values);
        if (whole is not null)
        {
            additions.Describe(whole, sets);
        }
    }

    private IEnumerable<IfcObject?> Halves()
    {
        var assembled = _bridge.Assemblies.SelectMany(assembly => assembly.Elements).ToHashSet();
        foreach (var (isAbove, name, type) in new[] { (true, "Superstructure", "SUPERSTRUCTURE"), (false, "Substructure", "SUBSTRUCTURE") })
        {
            var loose = _bridge.Elements.Where(element => element.Type != ElementType.Other && !assembled.Contains(element.Id)
                && element.Type is ElementType.Deck or ElementType.Girder or ElementType.Crossbeam or ElementType.Parapet == isAbove);
            var assemblies = _bridge.Assemblies.Where(assembly => assembly.IsSuperstructure == isAbove).SelectMany(Assembly).ToList();
            yield return file.Model.All("IfcBridgePart").Any(part => part.Text("PredefinedType") == type)
                ? null
                : Group(name.ToLowerInvariant(), name, type, [.. assemblies, .. loose.Select(element => _elements[element.Id])]);
        }
    }

    /// <summary>Its group or, if the author has put its elements together already, those.</summary>
    private IEnumerable<IfcObject> Assembly(Assembly assembly)
    {
        var ids = assembly.Elements.Where(_elements.ContainsKey).ToList();
        var wholes = ids.Select(Original).OfType<StepInstance>().Select(element => element.Wholes().FirstOrDefault()).Distinct().ToList();
        var members = ids.ConvertAll(id => _elements[id]);
        return wholes is [{ } whole] && whole.Parts().Count() <= ids.Count
            || Group($"assembly/{assembly.Key}", assembly.Name, assembly.Type, members) is not { } group
            ? members
            : [group];
    }

    private IEnumerable<IfcObject?> Spans() => _bridge.Spans.Select(span => Numbered(
        "Span",
        span.Number,
        element => element.Role.Span == span.Number || RunsThrough(element, span),
        ("Length", Measure.Length(span.Length)),
        ("Clearance", span.Clearance is { } height ? Measure.Length(height) : null)));

    /// <summary>A continuous deck or girder is in each of its spans, whose groups might else be empty.</summary>
    private bool RunsThrough(Element element, Span span) => element is { Role.Span: null, Type: ElementType.Deck or ElementType.Girder }
        && _bridge.Supports.Any(support => support.Number == span.Number && element.Station.Contains(support.Station + span.Length / 2));

    private IEnumerable<IfcObject?> Supports() => _bridge.Supports.Select(support => Numbered(
        "Support",
        support.Number,
        element => element.Role.Support == support.Number,
        ("IsAbutment", Measure.Boolean(support.IsAbutment)),
        ("Station", Measure.Length(model.Chainage.At(support.Station))),
        ("Skew", Measure.Angle(support.Skew))));

    private IfcObject? Numbered(string kind, int number, Func<Element, bool> holds, params (string, object?)[] figures)
    {
        var members = IsStated($"InfraTwin_{kind}") ? [] : _bridge.Elements.Where(holds).Select(element => _elements[element.Id]);
        var group = Group($"{kind.ToLowerInvariant()}-{number}", $"{kind} {number}", kind.ToUpperInvariant(), members);
        if (group is not null)
        {
            additions.Describe(group, new PropertySet($"InfraTwin_{kind}", [("Number", Measure.Integer(number)), .. figures]));
        }

        return group;
    }

    private bool IsStated(string set) => file.Model.All("IfcPropertySet").Any(each => each.Text("Name") == set);

    /// <summary>Null if it would be empty, which IFC2X3 forbids.</summary>
    private IfcObject? Group(string key, string name, string type, IEnumerable<IfcObject> members)
    {
        var group = members.Any() ? additions.Add("IfcGroup", key, name, new() { ["ObjectType"] = type }) : null;
        additions.Relate("IfcRelAssignsToGroup", group!, members);
        return group;
    }
}

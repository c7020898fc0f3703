using InfraTwin.Assessment.Enrichment.Rules;
using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Corrections;
using InfraTwin.Geometry;

namespace InfraTwin.Assessment.Enrichment;

/// <summary>Gives a bridge's elements their roles, and the bridge its structure, after Sacks et al. 2018 (SeeBridge).</summary>
internal static class Enricher
{
    public static AssetModel Apply(AssetModel model, IReadOnlyList<Correction> corrections)
    {
        List<Element> solids = [.. model.Bridge.Elements.Where(element => element.Mesh.Corners.Length > 0)];
        if (model.Kind != AssetKind.Bridge || solids is [])
        {
            return model;
        }

        var rules = RulesOf(corrections).Rules;
        var structure = new Structure(solids, model.Axis);
        var inference = new Inference(structure, rules);
        inference.TypeParts();
        var (reasons, supports) = (inference.TypeBridge(), new Supports(structure, model.Axis.Alignment));
        var names = new Names(model.Bridge.Elements.Select(AuthorsName).OfType<string>());
        Name(structure, supports, names);

        var deleted = corrections.Where(each => each.Type == CorrectionType.Delete).Select(each => each.Object).ToHashSet();
        var bearings = Named(Bearings.Infer(structure, rules.OfType<BearingRule>()), model.Axis, names)
            .FindAll(each => !deleted.Contains(each.Bearing.Id));
        var concluded = structure.Parts.ToDictionary(part => part.Element.Id, Concluded);
        List<Element> elements =
        [
            .. model.Bridge.Elements.Select(element => concluded.GetValueOrDefault(element.Id, element)),
            .. bearings.Select(each => each.Bearing),
        ];
        return model with
        {
            Review = [.. model.Review.Concat(inference.Flags()).OrderBy(item => item.Stations.Start)],
            Bridge = model.Bridge with
            {
                Elements = elements,
                Type = structure.Type,
                Rules = reasons,
                Supports = supports.Lines,
                Spans = supports.Spans(model.Bridge.Ground ?? [], model.Bridge.Imported?.Clearances ?? []),
                Assemblies = [.. Assemblies(elements, supports.Lines)],
                Connections =
                [
                    .. Connections(structure, [.. bearings.Select(each => (each.Upper, each.Lower))]),
                    .. bearings.SelectMany(each => new Connection[]
                    {
                        new(each.Upper.Element.Id, each.Bearing.Id, true), new(each.Bearing.Id, each.Lower.Element.Id, true),
                    }),
                ],
            },
        };
    }

    /// <summary>The built-in ones, with those of the latest file.</summary>
    public static RuleSet RulesOf(IReadOnlyList<Correction> corrections) =>
        corrections.LastOrDefault(correction => correction.Type == CorrectionType.Rules)?.Rules is { } own
            ? RuleSet.BuiltIn.Extended(own.File, own.Text)
            : RuleSet.BuiltIn;

    private static string? AuthorsName(Element element) =>
        string.IsNullOrWhiteSpace(element.Name) || element.IsScanned() ? null : element.Name;

    /// <summary>Row after row, and in each from left to right.</summary>
    private static void Name(Structure structure, Supports supports, Names names)
    {
        var groups = structure.Parts.GroupBy(part => (part.Type, Group: part.Span ?? part.Support));
        foreach (var alike in groups.OrderBy(group => group.Key.Group is null))
        {
            var ordered = Flood.Runs(alike, part => supports.Ahead(part, alike.Key.Group), 1.5)
                .SelectMany(row => row.OrderByDescending(part => part.Box.Centre.Y));
            foreach (var (i, part) in ordered.Index())
            {
                part.Name = AuthorsName(part.Element) ?? names.Next(part.Type, alike.Key.Group, i + 1, alike.Count());
            }
        }
    }

    /// <summary>Before any is deleted, so that the others keep their names.</summary>
    private static List<Borne> Named(IEnumerable<Borne> bearings, Axis axis, Names names) =>
    [
        .. from borne in bearings
        let place = axis.Alignment.Locate(borne.Bearing.Extrusion!.Origin.Plan)
        orderby borne.Upper.Span, place.Offset descending
        group (Borne: borne, Station: new Interval(place.Station, place.Station).Widened(Bearings.Side / 2)) by borne.Lower.Support into row
        orderby row.Key
        from each in row.Index()
        let name = names.Next(ElementType.Bearing, row.Key, each.Index + 1, row.Count())
        select each.Item.Borne with { Bearing = each.Item.Borne.Bearing with { Name = name, Station = each.Item.Station } },
    ];

    private static Element Concluded(Part part) => part.Element with
    {
        Type = part.Type,
        Name = part.Name,
        Role = new() { ObjectType = part.ObjectType, Span = part.Span, Support = part.Support, Rules = part.Rules },
    };

    private static IEnumerable<Assembly> Assemblies(List<Element> elements, IReadOnlyList<SupportLine> supports) =>
        from element in elements
        let assembly = AssemblyOf(element, supports)
        where assembly.Key is not null
        orderby element.Role.Support, assembly.Type, element.Role.Span
        group element.Id by assembly into ids
        select new Assembly(ids.Key.Key, ids.Key.Name, ids.Key.Type, ids.Key.Type is "GIRDER" or "DECK", [.. ids]);

    private static (string Key, string Name, string Type) AssemblyOf(Element element, IReadOnlyList<SupportLine> supports) =>
        (element.Type, element.Role.Span, element.Role.Support) switch
        {
            (_, _, { } n) when supports[n - 1].IsAbutment => ($"support-{n}", $"Support {n}", "ABUTMENT"),
            (_, _, { } n) => ($"support-{n}", $"Support {n}", "PIER"),
            (ElementType.Girder or ElementType.Crossbeam, { } n, _) => ($"span-{n}", $"Girders of span {n}", "GIRDER"),
            (ElementType.Girder or ElementType.Crossbeam, _, _) => ("girders", "Continuous girders", "GIRDER"),
            (ElementType.Deck or ElementType.Parapet, _, _) => ("deck", "Deck", "DECK"),
            _ => default,
        };

    /// <summary>Each pair once, and none that has a bearing or another part between.</summary>
    private static IEnumerable<Connection> Connections(Structure structure, HashSet<(Part, Part)> borne) =>
        from part in structure.Parts
        let lower = part.Seats.Where(seat => part.Touches.Contains(seat.Lower) || !Bearings.IsFilled(part, seat))
            .Select(seat => seat.Lower).ToList()
        from other in lower.Concat(part.Touches.Where(other => other.Index > part.Index).Except(part.On).Except(part.Carries))
        where !borne.Contains((part, other))
        select new Connection(part.Element.Id, other.Element.Id, lower.Contains(other));
}

using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Products;

/// <summary>A bridge as its assemblies and the elements that are in none.</summary>
internal sealed class BridgeProducts(AssetModel model)
{
    // The type is the one to write where enrichment has given no finer one.
    private static readonly Dictionary<ElementType, (string Entity, string Type, Finish Finish)> Kinds = new()
    {
        [ElementType.Other] = ("BuildingElementProxy", "NOTDEFINED", new("Other", 0.8, 0.78, 0.74)),
        [ElementType.Deck] = ("Slab", "DECK_SLAB", new("Deck", 0.66, 0.7, 0.75)),
        [ElementType.Girder] = ("Beam", "GIRDER_SEGMENT", new("Girder", 0.25, 0.55, 0.85)),
        [ElementType.Crossbeam] = ("Beam", "DIAPHRAGM", new("Crossbeam", 0.62, 0.45, 0.85)),
        [ElementType.Pier] = ("Column", "PIERSTEM", new("Pier", 0.92, 0.55, 0.25)),
        [ElementType.PierCap] = ("Beam", "PIERCAP", new("Pier cap", 0.95, 0.8, 0.3)),
        [ElementType.Abutment] = ("Wall", "ABUTMENT", new("Abutment", 0.4, 0.68, 0.42)),
        [ElementType.WingWall] = ("Wall", "WING_WALL", new("Wing wall", 0.68, 0.82, 0.5)),
        [ElementType.Parapet] = ("Railing", "PARAPET", new("Parapet", 0.35, 0.76, 0.78)),
        [ElementType.Bearing] = ("Bearing", "NOTDEFINED", new("Bearing", 0.84, 0.16, 0.37)),
        [ElementType.Footing] = ("Footing", "NOTDEFINED", new("Footing", 0.6, 0.47, 0.36)),
    };

    private readonly Bridge _bridge = model.Bridge;

    /// <summary>Its name is the type's, for people.</summary>
    public static Finish FinishOf(ElementType type) => Kinds[type].Finish;

    /// <summary>Each with the elements that it shows, and its assembly if it is one.</summary>
    public IEnumerable<(Product Product, List<Element> Elements, Assembly? Assembly)> All()
    {
        var loose = _bridge.Elements.ToDictionary(element => element.Id);
        foreach (var assembly in _bridge.Assemblies)
        {
            List<Element> parts = [.. assembly.Elements.Select(id => loose.Remove(id, out var element) ? element : null).OfType<Element>()];
            if (parts.Count > 0)
            {
                var (key, station) = ($"assembly/{assembly.Key}", parts[0].Station.Start);
                var whole = new Product(key, "IfcElementAssembly", assembly.Type, assembly.Name, station)
                {
                    Parts = parts.ConvertAll(Of),
                    Sets = [new("Pset_ElementAssemblyCommon", PropertySet.Existing)],
                };
                yield return (whole, parts, assembly);
            }
        }

        foreach (var element in _bridge.Elements.Where(element => loose.ContainsKey(element.Id)))
        {
            yield return (Of(element), [element], null);
        }
    }

    private static IEnumerable<PropertySet> Standard(string entity, Element element)
    {
        var (length, area, planArea, volume) = Takeoff.Of(element);
        var across = element.Extrusion is { } prism && prism.Sweep.Length is var swept && Math.Abs(swept - length) < 0.01 * length
            ? Polygon.Area(prism.Outline) * prism.X.Cross(prism.Y).Dot(prism.Sweep.Unit)
            : (double?)null;
        (string, object?)[] own = entity switch
        {
            "Beam" or "Column" or "Footing" => [("Length", length), ("CrossSectionArea", across), ("GrossVolume", volume)],
            "Slab" => [("Length", length), ("GrossArea", planArea), ("GrossVolume", volume)],
            "Wall" =>
                [("Length", length), ("Height", element.Mesh.Bounds().Size.Z), ("GrossFootPrintArea", planArea), ("GrossVolume", volume)],
            "Railing" => [("Length", length)],
            _ => [],
        };
        var bears = entity is "Beam" or "Column" or "Slab" or "Wall" ? Measure.Boolean(true) : null;
        return
        [
            new($"Pset_{entity}Common", entity == "Bearing" ? [] : [PropertySet.Existing, ("LoadBearing", bears)]),
            new($"Qto_{entity}BaseQuantities", own),
            new("Qto_BodyGeometryValidation", ("GrossSurfaceArea", area), ("GrossVolume", volume)),
        ];
    }

    private Product Of(Element element)
    {
        var ((entity, type, finish), role, profile) = (Kinds[element.Type], element.Role, element.Profile);
        var sizes = profile?.Parameters.Select(size => (size.Key, (object?)Measure.Length(size.Value))) ?? [];
        return new(element.Id, $"Ifc{entity}", role.ObjectType ?? type, element.Title(), element.Station.Start)
        {
            Id = element.Id,
            GlobalId = element.Authored?.GlobalId,
            Family = string.Join(", ", new[] { finish.Name, role.ObjectType, profile?.Shape }.OfType<string>()),
            Bodies = [new Solid(element.Mesh, finish) { Extrusion = element.Extrusion, Profile = profile }],

            // No scan tells a material, but only concrete bridges are looked for.
            Material = element.Authored?.Material ?? (_bridge.Imported is null && element.Type != ElementType.Bearing ? "Concrete" : null),
            Sets =
            [
                .. Standard(entity, element),
                new(
                    "InfraTwin_Survey",
                    [
                        .. Measure.Of(element),
                        ("FitError", element.Fit is null ? null : Measure.NonNegativeLength(element.Fit.Error)),
                        ("ShareSeen", element.Fit is null ? null : Measure.Share(element.Fit.Seen)),
                    ]),
                new(
                    "InfraTwin_Element",
                    ("Type", Measure.Label(Wording.Word(element.Type))),
                    ("Span", role.Span is { } span ? Measure.Integer(span) : null),
                    ("Support", role.Support is { } support ? Measure.Integer(support) : null),
                    ("Rules", Measure.Texts(role.Rules))),
                new("InfraTwin_Section", profile is null ? [] : [("Shape", Measure.Label(profile.Shape)), .. sizes]),
            ],
        };
    }
}

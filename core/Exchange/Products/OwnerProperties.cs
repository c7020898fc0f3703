using InfraTwin.Assets.Corrections;
using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Products;

/// <summary>Puts what an owner says of an asset into the standard set that has a place for it, or else into one of its own.</summary>
internal sealed class OwnerProperties(IEnumerable<OwnerProperty> properties)
{
    public const string OwnSet = "InfraTwin_Owner";

    // Those that no scan can give.
    private static readonly (string Set, string Name, string Type)[] Standard =
    [
        ("Pset_RoadDesignCriteriaCommon", "DesignSpeed", "IfcLinearVelocityMeasure"),
        ("Pset_RoadDesignCriteriaCommon", "DesignTrafficVolume", "IfcCountMeasure"),
        ("Pset_RoadDesignCriteriaCommon", "DesignVehicleClass", "IfcLabel"),
        ("Pset_RoadDesignCriteriaCommon", "RoadDesignClass", "IfcLabel"),
        ("Pset_RoadMarkingCommon", "ApplicationMethod", "IfcText"),
        ("Pset_RoadMarkingCommon", "MaterialColour", "IfcLabel"),
        ("Pset_RoadMarkingCommon", "MaterialType", "IfcLabel"),
        ("Pset_RoadGuardElement", "IsMoveable", "IfcBoolean"),
        ("Pset_RoadGuardElement", "TerminalType", "IfcLabel"),
        ("Pset_SignCommon", "Category", "IfcLabel"),
    ];

    private readonly ILookup<string?, OwnerProperty> _byObject = properties.ToLookup(property => property.Object);

    /// <summary>A standard property's name in its own letter case, and any other as it is.</summary>
    public static string Spelt(string name) =>
        Array.Find(Standard, known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Name ?? name;

    /// <summary>What the value of a standard property has to be, if it is not that.</summary>
    public static string? Fault(OwnerProperty property) => TypeOf(property.Name) switch
    {
        "IfcLinearVelocityMeasure" when property.Number is not (> 0 and < 1000) => "a number of km/h",
        "IfcCountMeasure" when property.Number is not (>= 0 and < 1e9) || !double.IsInteger(property.Number.Value) => "a whole number",
        "IfcBoolean" when property.Truth is null => "true or false",
        "IfcLabel" or "IfcText" when property.Text is null => "text",
        _ => null,
    };

    /// <summary>Standard properties of the whole asset hold for every object that has their set.</summary>
    /// <param name="sets">Of one product.</param>
    /// <param name="id">Of its finding; null for the asset.</param>
    /// <param name="isWhole">Whether the product is that finding rather than a part of it.</param>
    public IEnumerable<PropertySet> Added(IReadOnlyList<PropertySet> sets, string? id, bool isWhole)
    {
        var given = _byObject[id].Concat(_byObject[null]).DistinctBy(property => property.Name).ToList();
        PropertySet Filled(PropertySet set) =>
            Named(set, given.Where(property => Standard.Any(s => (s.Set, s.Name) == (set.Name, property.Name))));
        var own = _byObject[id]
            .Where(property => isWhole && !sets.Any(set => Standard.Any(s => (s.Set, s.Name) == (set.Name, property.Name))));
        return sets.Select(Filled).Append(Named(new(OwnSet), own));
    }

    private static string? TypeOf(string name) => Array.Find(Standard, known => known.Name == name).Type;

    private static PropertySet Named(PropertySet set, IEnumerable<OwnerProperty> properties) => new(
        set.Name,
        [.. set.Values.ExceptBy(properties.Select(p => p.Name), value => value.Name), .. properties.Select(p => (p.Name, Value(p)))]);

    private static object Value(OwnerProperty property) => TypeOf(property.Name) switch
    {
        "IfcLinearVelocityMeasure" => new Typed("IfcLinearVelocityMeasure", Math.Round(property.Number!.Value / 3.6, 4)),
        "IfcCountMeasure" => Measure.Count((int)property.Number!.Value),
        null when property.Text is not null => Measure.Label(property.Text),
        null => new Typed(property.Number is null ? "IfcBoolean" : "IfcReal", property.Value()),
        var type => new Typed(type, property.Value()),
    };
}

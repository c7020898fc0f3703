namespace InfraTwin.Exchange.Products;

/// <summary>Properties with their IFC types or, under a name that begins with Qto_, quantities as plain numbers.</summary>
/// <param name="Name">Of the set.</param>
/// <param name="Values">Null ones are left out, and an array holds the chosen items of an enumeration.</param>
internal sealed record PropertySet(string Name, params (string Name, object? Value)[] Values)
{
    /// <summary>Stands for a property that is there for the owner to fill in.</summary>
    public static object Blank { get; } = new();

    public static (string, object?) Existing => ("Status", new[] { Measure.Label("EXISTING") });
}

/// <summary>A thing in a 3D model, in IFC 4.3's terms but bound to no file. Every form of IFC, and glTF, is written from these.</summary>
/// <param name="Key">Its GlobalId follows from this.</param>
/// <param name="Entity">Such as IfcSign.</param>
/// <param name="Type">One of the entity's predefined types, or any other word for one of our own.</param>
/// <param name="Name">For people.</param>
/// <param name="Station">About where along the axis it begins.</param>
internal sealed record Product(string Key, string Entity, string Type, string Name, double Station)
{
    /// <summary>The id of the finding that it shows, or is part of.</summary>
    public string? Id { get; init; }

    /// <summary>The one that an imported model gave it.</summary>
    public string? GlobalId { get; init; }

    /// <summary>The name of the type object that it shares with others of its entity, if it has one.</summary>
    public string? Family { get; init; }

    public IReadOnlyList<Body> Bodies { get; init; } = [];

    public string? Material { get; init; }

    public IReadOnlyList<PropertySet> Sets { get; init; } = [];

    public IReadOnlyList<Product> Parts { get; init; } = [];

    public IEnumerable<Product> WithParts() => [this, .. Parts.SelectMany(part => part.WithParts())];
}

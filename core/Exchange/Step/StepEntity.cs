namespace InfraTwin.Exchange.Step;

/// <param name="Name">As in the schema.</param>
/// <param name="Type">Of the value, or of its items.</param>
/// <param name="Bounds">None for a single value, one for an aggregate, two for an aggregate of aggregates.</param>
/// <param name="IsOptional">May be left out.</param>
/// <param name="IsDerived">Computed in this entity, and written as an asterisk.</param>
internal sealed record StepAttribute(string Name, StepType Type, Bounds[] Bounds, bool IsOptional, bool IsDerived = false);

/// <summary>The instances of an entity that refer to this one by an attribute.</summary>
internal sealed record StepInverse(string Name, string Entity, string Attribute, Bounds Bounds);

/// <summary>An entity of a schema. Its line of the table is parsed when first needed, so that a schema opens at once.</summary>
internal sealed class StepEntity
{
    private readonly Lazy<Definition> _definition;

    public StepEntity(StepSchema schema, string name, string line)
    {
        (Name, Keyword, IsAbstract, IsKnown) = (name, name.ToUpperInvariant(), line.StartsWith('!'), line.Length > 0);
        _definition = new(() => Define(schema, line));
    }

    public string Name { get; }

    public string Keyword { get; }

    public bool IsAbstract { get; }

    /// <summary>False for a keyword that a file uses and its schema lacks. Such an entity has no attributes.</summary>
    public bool IsKnown { get; }

    public StepEntity? Supertype => _definition.Value.Supertype;

    /// <summary>Its name and those of its supertypes.</summary>
    public IReadOnlySet<string> Lineage => _definition.Value.Lineage;

    /// <summary>In order, inherited ones first.</summary>
    public IReadOnlyList<StepAttribute> Attributes => _definition.Value.Attributes;

    public IReadOnlyList<StepInverse> Inverses => _definition.Value.Inverses;

    /// <summary>The groups of attributes that it, not a supertype, declares unique among its instances.</summary>
    public IReadOnlyList<string[]> Keys => _definition.Value.Keys;

    public bool IsA(string name) => _definition.Value.Lineage.Contains(name);

    /// <summary>-1 if it has no such attribute.</summary>
    public int IndexOf(string attribute) => _definition.Value.Indices.GetValueOrDefault(attribute, -1);

    public override string ToString() => Name;

    private Definition Define(StepSchema schema, string line)
    {
        var halves = line.Split(':', 2);
        var supertype = halves[0].Split(" < ") is [_, var parent] ? schema.Entities[parent] : null;
        var members = (halves.ElementAtOrDefault(1) ?? "")
            .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var attributes = (supertype?.Attributes ?? [])
            .Select(a => members.Contains('*' + a.Name) ? a with { IsDerived = true } : a)
            .ToList();
        var inverses = new List<StepInverse>(supertype?.Inverses ?? []);
        foreach (var member in members)
        {
            if (member.Split(' ') is [var name, var declared])
            {
                var (type, bounds) = Bounds.Split(declared);
                if (type.Split('.') is [var entity, var attribute])
                {
                    inverses.Add(new(name[1..], entity, attribute, bounds[0]));
                }
                else
                {
                    attributes.Add(new(name.TrimEnd('?'), schema.FindType(type)!, bounds, name.EndsWith('?')));
                }
            }
        }

        return new(
            supertype,
            [Name, .. supertype?.Lineage ?? Enumerable.Empty<string>()],
            [.. attributes],
            [.. inverses],
            [.. members.Where(member => member[0] == '^').Select(member => member[1..].Split('+'))],
            attributes.Index().ToDictionary(pair => pair.Item.Name, pair => pair.Index));
    }

    private sealed record Definition(
        StepEntity? Supertype,
        HashSet<string> Lineage,
        StepAttribute[] Attributes,
        StepInverse[] Inverses,
        string[][] Keys,
        Dictionary<string, int> Indices);
}

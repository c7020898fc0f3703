namespace InfraTwin.Exchange.Step;

/// <param name="Name">As in the schema.</param>
/// <param name="Type">Of the value, or of its items.</param>
/// <param name="Depth">0 for a single value, 1 for an aggregate, 2 for an aggregate of aggregates.</param>
/// <param name="IsOptional">May be left out.</param>
/// <param name="IsEnumeration">Written between dots.</param>
/// <param name="IsDerived">Computed in this entity, and written as an asterisk.</param>
internal sealed record StepAttribute(string Name, string Type, int Depth, bool IsOptional, bool IsEnumeration, bool IsDerived = false);

/// <summary>An entity with all its attributes in order, inherited ones first.</summary>
internal sealed record StepEntity(string Name, StepEntity? Supertype, IReadOnlyList<StepAttribute> Attributes)
{
    public string Keyword { get; } = Name.ToUpperInvariant();

    public bool IsA(string name) => Name == name || Supertype?.IsA(name) == true;
}

/// <summary>The facts about an EXPRESS schema that writing a file needs, from a table whose first lines explain it.</summary>
internal sealed class StepSchema
{
    private readonly Dictionary<string, StepEntity> _entities = [];

    public StepSchema(string name, string table)
    {
        Name = name;
        var rows = table.Split('\n', StringSplitOptions.RemoveEmptyEntries).Where(line => line[0] != '#')
            .Select(line => line.Split(':'))
            .ToDictionary(row => row[0].Split(" < ")[0], row => (Supertype: row[0].Split(" < ").ElementAtOrDefault(1), Attributes: row[1]));

        StepEntity Define(string entity)
        {
            if (!_entities.TryGetValue(entity, out var defined))
            {
                var supertype = rows[entity].Supertype is { } parent ? Define(parent) : null;
                var own = rows[entity].Attributes.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
                var inherited = (supertype?.Attributes ?? []).Select(a => own.Contains('*' + a.Name) ? a with { IsDerived = true } : a);
                defined = _entities[entity] = new(
                    entity,
                    supertype,
                    [.. inherited, .. own.Where(text => text[0] != '*').Select(Attribute)]);
            }

            return defined;
        }

        foreach (var entity in rows.Keys)
        {
            Define(entity);
        }
    }

    public string Name { get; }

    public IReadOnlyDictionary<string, StepEntity> Entities => _entities;

    private static StepAttribute Attribute(string text)
    {
        var (name, type) = (text.Split(' ')[0], text.Split(' ')[1]);
        return new(name.TrimEnd('?'), type.Trim('.', '[', ']'), type.AsSpan().Count('['), name.EndsWith('?'), type.StartsWith('.'));
    }
}

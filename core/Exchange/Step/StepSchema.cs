using System.Collections.Concurrent;

namespace InfraTwin.Exchange.Step;

/// <summary>
/// The facts about an EXPRESS schema, from a table in Schemas with a line for each type and entity:
/// <code>
/// Name = Type              a defined type; STRING(0:255) gives a width
/// Name = .A .B             an enumeration
/// Name = |A |B             a select
/// Name! &lt; Supertype: ...   an entity, abstract if it has the mark, with its own members:
///     Name? Type[1:?]          an attribute, optional if it has the mark; braces for brackets say that no item repeats
///     *Name                    an inherited attribute that is derived here
///     ~Name Entity.Name{0:1}   an inverse
///     ^Name+Name               a unique key
/// </code>
/// </summary>
internal sealed class StepSchema
{
    private static readonly ConcurrentDictionary<string, Lazy<StepSchema>> Opened = [];

    private readonly Dictionary<string, StepEntity> _entities = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Lazy<StepType>> _types = new(StringComparer.OrdinalIgnoreCase);

    private StepSchema(string name)
    {
        Name = name;
        foreach (var line in Resources.Text($"{name}.txt").Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1))
        {
            var end = line.AsSpan().IndexOfAny(" !:");
            var (declared, rest) = (line[..end], line[end..]);
            if (rest.StartsWith(" = ", StringComparison.Ordinal))
            {
                _types[declared] = new(() => Define(declared, rest[3..]));
            }
            else
            {
                _entities[declared] = new(this, declared, rest);
            }
        }
    }

    public static StepSchema Ifc4X3 => Open("IFC4X3_ADD2");

    public static StepSchema Ifc4 => Open("IFC4");

    public static StepSchema Ifc2X3 => Open("IFC2X3");

    public string Name { get; }

    /// <summary>By name, in any case.</summary>
    public IReadOnlyDictionary<string, StepEntity> Entities => _entities;

    public IEnumerable<string> TypeNames => _types.Keys;

    /// <summary>The schema to read a file by: drafts and withdrawn releases get the nearest official one. Null if it is no IFC.</summary>
    public static StepSchema? Nearest(string identifier) => identifier.ToUpperInvariant() switch
    {
        ['I', 'F', 'C', '4', 'X', ..] => Ifc4X3,
        ['I', 'F', 'C', '4', ..] => Ifc4,
        ['I', 'F', 'C', '2', 'X', ..] => Ifc2X3,
        _ => null,
    };

    /// <summary>A declared type, an entity as a type, or a simple type such as REAL; by name in any case.</summary>
    public StepType? FindType(string name) =>
        _types.TryGetValue(name, out var type) ? type.Value
        : _entities.TryGetValue(name, out var entity) ? new(entity.Name, StepKind.Entity)
        : name is "REAL" or "INTEGER" or "NUMBER" or "STRING" or "BOOLEAN" or "LOGICAL" or "BINARY"
            ? new(name, Enum.Parse<StepKind>(name, ignoreCase: true))
            : null;

    private static StepSchema Open(string name) => Opened.GetOrAdd(name, _ => new(() => new(name))).Value;

    private StepType Define(string name, string definition)
    {
        var items = definition.Split(' ').Select(item => item[1..]);
        if (definition[0] == '.')
        {
            return new(name, StepKind.Enumeration) { Items = items.ToHashSet() };
        }

        if (definition[0] == '|')
        {
            var offered = items.SelectMany(item => FindType(item) is { Kind: StepKind.Select } inner ? inner.Items.AsEnumerable() : [item]);
            return new(name, StepKind.Select) { Items = offered.ToHashSet() };
        }

        var (underlying, bounds) = Bounds.Split(definition);
        var type = FindType(underlying)!;
        return definition.EndsWith(')')
            ? new(name, type.Kind) { Base = type, Width = bounds[0] }
            : new(name, type.Kind) { Base = type, Width = type.Width, Bounds = bounds };
    }
}

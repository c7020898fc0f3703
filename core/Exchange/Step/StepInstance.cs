using System.Collections.Concurrent;

namespace InfraTwin.Exchange.Step;

/// <summary>An item of an enumeration, or U for a logical that is unknown.</summary>
internal sealed record StepWord(string Text);

/// <summary>The hexadecimal digits of a binary value.</summary>
internal sealed record StepBinary(string Digits);

/// <summary>A reference to an instance that the file lacks.</summary>
internal sealed record StepDangling(long Id);

/// <summary>
/// An instance as its file has it, whether or not the schema allows that. A value is null, <see cref="Derived"/>, a bool, long, double
/// or string, a <see cref="StepWord"/>, <see cref="StepBinary"/>, <see cref="Typed"/>, <see cref="StepInstance"/> or
/// <see cref="StepDangling"/>, or an array of values. The getters by name give nothing where the attribute is absent or of another kind.
/// </summary>
internal sealed class StepInstance(long id, StepEntity entity, object?[] values)
{
    /// <summary>With more users than this, look-ups are remembered: a site may have a relation for each of its elements.</summary>
    private const int FewUsers = 32;

    private List<(StepInstance User, int Attribute)>? _users;
    private ConcurrentDictionary<(string User, string Attribute), StepInstance[]>? _usedBy;

    /// <summary>The asterisk.</summary>
    public static object Derived { get; } = new();

    public long Id => id;

    public StepEntity Entity => entity;

    public IReadOnlyList<object?> Values => values;

    /// <summary>Stands for this instance in a writer that has copied its model.</summary>
    public StepRef Copied => new(id, entity);

    /// <summary>The instances that refer to this one, once for each attribute that does.</summary>
    public IEnumerable<StepInstance> Users => _users?.Select(use => use.User) ?? [];

    public object? this[string attribute] => entity.IndexOf(attribute) is var i and >= 0 && i < values.Length ? values[i] : null;

    /// <summary>A value without the name of its type.</summary>
    public static object? Bare(object? value) => value is Typed typed ? Bare(typed.Value) : value;

    public static double? NumberOf(object? value) => Bare(value) switch { double real => real, long whole => whole, _ => null };

    public static string? TextOf(object? value) => Bare(value) switch { string text => text, StepWord word => word.Text, _ => null };

    /// <summary>An aggregate's items, or the value alone.</summary>
    public static object?[] ItemsOf(object? value) => Bare(value) switch { object?[] items => items, null => [], _ => [value] };

    /// <summary>NaN for an item that is no number.</summary>
    public static double[] NumbersOf(object? value) => Array.ConvertAll(ItemsOf(value), item => NumberOf(item) ?? double.NaN);

    public bool IsA(string name) => entity.IsA(name);

    /// <summary>A string, or an enumeration's word.</summary>
    public string? Text(string attribute) => TextOf(this[attribute]);

    public double? Number(string attribute) => NumberOf(this[attribute]);

    public double[] Numbers(string attribute) => NumbersOf(this[attribute]);

    public object?[] Items(string attribute) => ItemsOf(this[attribute]);

    public StepInstance? Ref(string attribute) => this[attribute] as StepInstance;

    /// <summary>The instances in an aggregate, or the single one.</summary>
    public IEnumerable<StepInstance> Refs(string attribute) => Items(attribute).OfType<StepInstance>();

    /// <summary>Those that it refers to, by any attribute.</summary>
    public IEnumerable<StepInstance> Referred() => Within(values);

    /// <summary>The instances of an entity or its subtypes that refer to this one by an attribute, in the file's order.</summary>
    public IEnumerable<StepInstance> UsedBy(string user, string attribute) => _users?.Count > FewUsers
        ? (_usedBy ??= []).GetOrAdd((user, attribute), static (key, self) => [.. self.Search(key.User, key.Attribute)], this)
        : Search(user, attribute);

    /// <summary>An inverse attribute by its name in the schema, such as IsNestedBy.</summary>
    public IEnumerable<StepInstance> Inverse(string name) =>
        entity.Inverses.FirstOrDefault(inverse => inverse.Name == name) is { } found ? UsedBy(found.Entity, found.Attribute) : [];

    public override string ToString() => $"#{id} {entity.Name}";

    /// <summary>Takes instances out of one of its aggregates, before it is copied without them. They still count it as a user.</summary>
    public void Drop(string attribute, IReadOnlySet<StepInstance> dropped)
    {
        if (this[attribute] is object?[] items)
        {
            values[entity.IndexOf(attribute)] = Array.FindAll(items, item => item is not StepInstance other || !dropped.Contains(other));
        }
    }

    /// <summary>Turns the numbers that it refers to into instances, and tells those of it.</summary>
    public void Link(Dictionary<long, StepInstance> instances)
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Linked(values[i], i, instances);
        }
    }

    private static IEnumerable<StepInstance> Within(object? value) =>
        Bare(value) switch { StepInstance other => [other], object?[] items => items.SelectMany(Within), _ => [] };

    private IEnumerable<StepInstance> Search(string user, string attribute) =>
        _users?.Where(use => use.User.IsA(user) && use.User.Entity.IndexOf(attribute) == use.Attribute).Select(use => use.User) ?? [];

    private object? Linked(object? value, int attribute, Dictionary<long, StepInstance> instances)
    {
        switch (value)
        {
            case StepDangling reference when instances.TryGetValue(reference.Id, out var other):
                if (other._users is not [.., var last] || last != (this, attribute))
                {
                    (other._users ??= new(1)).Add((this, attribute));
                }

                return other;
            case object?[] items:
                for (var i = 0; i < items.Length; i++)
                {
                    items[i] = Linked(items[i], attribute, instances);
                }

                return items;
            case Typed { Value: object?[] or StepDangling or Typed } typed:
                return typed with { Value = Linked(typed.Value, attribute, instances)! };
            default:
                return value;
        }
    }
}

namespace InfraTwin.Exchange.Step;

/// <summary>How many items an aggregate may hold, or characters a string, and whether no item may repeat.</summary>
internal readonly record struct Bounds(int Least, int Most, bool IsUnique = false)
{
    public bool Allows(int count) => count >= Least && count <= Most;

    public override string ToString() =>
        Least == Most ? $"{Least}" : Most == int.MaxValue ? $"at least {Least}" : Least == 0 ? $"at most {Most}" : $"{Least} to {Most}";

    /// <summary>Splits a table's Name[1:?]{2:3} into the name and its bounds, the outermost first.</summary>
    public static (string Name, Bounds[] Bounds) Split(string text)
    {
        var parts = text.Split(']', '}', ')');
        var name = parts[0].Split('[', '{', '(')[0];
        parts[0] = parts[0][name.Length..];
        return (name, Array.ConvertAll(parts[..^1], part =>
        {
            var ends = part[1..].Split(':');
            return new Bounds(int.Parse(ends[0]), ends[1] == "?" ? int.MaxValue : int.Parse(ends[1]), part[0] == '{');
        }));
    }
}

internal enum StepKind
{
    Real,
    Integer,
    Number,
    String,
    Boolean,
    Logical,
    Binary,
    Enumeration,
    Select,
    Entity,
}

/// <summary>A type of the schema, followed down to what a file holds for it.</summary>
/// <param name="Name">As in the schema.</param>
/// <param name="Kind">Of the value, or of its items.</param>
internal sealed record StepType(string Name, StepKind Kind)
{
    /// <summary>The type that this one narrows or collects.</summary>
    public StepType? Base { get; init; }

    /// <summary>Of a type that is itself an aggregate of its base.</summary>
    public Bounds[] Bounds { get; init; } = [];

    /// <summary>Of a string, in characters.</summary>
    public Bounds? Width { get; init; }

    /// <summary>An enumeration's words, or the types and entities that a select offers, through any selects within it.</summary>
    public IReadOnlySet<string> Items { get; init; } = new HashSet<string>();

    public bool IsA(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase) || Bounds is [] && Base?.IsA(name) == true;

    public bool Admits(StepEntity entity) =>
        Kind == StepKind.Entity ? entity.IsA(Base?.Name ?? Name) : Kind == StepKind.Select && entity.Lineage.Any(Items.Contains);
}

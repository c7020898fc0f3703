using InfraTwin.Exchange.Step;
using Row = System.Collections.Immutable.ImmutableDictionary<string, InfraTwin.Exchange.Checking.Mvd.Binding>;

namespace InfraTwin.Exchange.Checking.Mvd;

/// <summary>What a RuleID stands for on one path through a template.</summary>
/// <param name="Value">Null if the path ends before it.</param>
/// <param name="Type">The value's own, or else the one that its attribute declares.</param>
/// <param name="Size">Of the aggregate that it is an item of, or null for a single value.</param>
internal readonly record struct Binding(object? Value, StepType? Type, int? Size);

/// <param name="Name">An explicit attribute or an inverse.</param>
/// <param name="Id">Its RuleID.</param>
/// <param name="Count">How many of its values must fit, in files that follow the drafts of mvdXML 1.1.</param>
/// <param name="Entities">Alternatives. With none, any value fits.</param>
/// <param name="Constraints">On the value.</param>
internal sealed record AttributeRule(string Name, string? Id, Bounds? Count, EntityRule[] Entities, Expression[] Constraints)
{
    /// <summary>Its RuleID and all below it.</summary>
    public HashSet<string> Ids { get; } =
        [.. Entities.SelectMany(rule => rule.Attributes.SelectMany(each => each.Ids).Append(rule.Id)).Append(Id).OfType<string>()];

    /// <summary>It can rule out the instance that it is applied to.</summary>
    public bool IsFilter => Count is not null || Constraints is not [];
}

internal sealed record EntityRule(string Name, string? Id, AttributeRule[] Attributes, Expression[] Constraints);

/// <summary>
/// Applies a concept template to an instance. The outcome is a table with a column for each RuleID and a row for each path, so that
/// a set's name, a property's name and its value are judged together. Only the wanted columns are made.
/// </summary>
internal sealed class Template(StepSchema schema, IReadOnlySet<string> wanted)
{
    /// <summary>Values and rows for one instance. Sibling rules multiply their rows, so a template could ask for any number.</summary>
    public const int MostSteps = 1_000_000;

    private long _steps;

    /// <summary>Null if there are too many.</summary>
    public List<Row>? Rows(StepInstance instance, AttributeRule[] rules)
    {
        _steps = 0;
        var rows = Joined(instance, rules);
        return _steps > MostSteps ? null : rows;
    }

    /// <summary>Whether each rule finds a value that fits, or as many as it asks for. Null if that takes too many steps.</summary>
    public bool? Finds(StepInstance instance, AttributeRule[] rules)
    {
        _steps = 0;
        var finds = rules.All(rule => (rule.Count ?? new(1, int.MaxValue)).Allows(Fitting(instance, rule).Count));
        return _steps > MostSteps ? null : finds;
    }

    private List<Row> Joined(StepInstance? instance, AttributeRule[] rules)
    {
        var factors = new List<(HashSet<string> Columns, List<Row> Rows)>();
        foreach (var rule in rules.Where(rule => rule.IsFilter || rule.Ids.Overlaps(wanted)))
        {
            var fitting = instance is null ? [] : Fitting(instance, rule);
            if (rule.Count?.Allows(fitting.Count) == false || rule.Constraints is not [] && fitting is [])
            {
                return [];
            }

            // Rules that fill the same columns are alternatives, as a set on the occurrence is to one on its type.
            if (factors.Find(factor => factor.Columns.Overlaps(rule.Ids)).Rows is not { } rows)
            {
                factors.Add((rule.Ids, rows = []));
            }

            rows.AddRange(fitting.SelectMany(each => each));
        }

        List<Row> product = [Row.Empty];
        foreach (var (_, rows) in factors.Where(factor => factor.Rows.Exists(row => !row.IsEmpty)))
        {
            _steps += (long)product.Count * rows.Count;
            product = _steps > MostSteps ? [] : [.. product.SelectMany(row => rows.Select(row.SetItems))];
        }

        return product;
    }

    /// <summary>The rows of each value that fits.</summary>
    private List<List<Row>> Fitting(StepInstance instance, AttributeRule rule)
    {
        var index = instance.Entity.IndexOf(rule.Name);
        var values = index < 0 ? [.. instance.Inverse(rule.Name)] : instance.Items(rule.Name);
        var size = index < 0 || StepInstance.Bare(instance[rule.Name]) is object?[]? values.Length : (int?)null;
        var declared = index < 0 ? null : instance.Entity.Attributes[index].Type;
        return
        [
            .. from value in values.TakeWhile(_ => ++_steps <= MostSteps)
               where value != StepInstance.Derived
               let binding = new Binding(StepInstance.Bare(value), value is Typed typed ? schema.FindType(typed.Type) : declared, size)
               where Keeps(binding, rule.Constraints)
               let rows = Below(binding, rule.Entities).Select(row => With(row, rule.Id, binding)).ToList()
               where rows.Count > 0
               select rows,
        ];
    }

    private IEnumerable<Row> Below(Binding binding, EntityRule[] rules) => rules is [] ? [Row.Empty] :
        from rule in rules
        where Expression.IsOfType(binding, rule.Name) && Keeps(binding, rule.Constraints)
        from row in Joined(binding.Value as StepInstance, rule.Attributes)
        select With(row, rule.Id, binding);

    private Row With(Row row, string? id, Binding binding) => id is not null && wanted.Contains(id) ? row.SetItem(id, binding) : row;

    private static bool Keeps(Binding binding, Expression[] constraints) =>
        constraints.All(constraint => constraint.Holds(new(_ => binding, (_, _) => true)));
}

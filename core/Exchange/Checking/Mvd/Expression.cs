using System.Text.RegularExpressions;
using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Checking.Mvd;

/// <summary>One row of a template's table, and whether a value of a RuleID is that of no other instance.</summary>
internal readonly record struct Scope(Func<string, Binding> Find, Func<string, object?, bool> IsUnique);

/// <summary>A RuleID with a metric: Value, Size, Type, Exists or Unique.</summary>
internal sealed record Parameter(string Id, string Metric)
{
    public object? In(Scope scope) => Of(scope.Find(Id), scope);

    private object? Of(Binding binding, Scope scope) => Metric switch
    {
        "Value" => binding.Value,
        "Size" => (long)(binding.Size ?? binding.Value switch { null => 0, string text => text.EnumerateRunes().Count(), _ => 1 }),
        "Type" => (binding.Value as StepInstance)?.Entity.Name ?? binding.Type?.Name,
        "Exists" => binding.Value is not null,
        _ => binding.Value is null || scope.IsUnique(Id, binding.Value),
    };
}

/// <summary>A statement of mvdXML's rule grammar.</summary>
internal sealed record Expression(string Text, IReadOnlyList<Parameter> Parameters, Func<Scope, bool> Holds)
{
    public static bool IsOfType(Binding binding, string name) => binding.Value is StepInstance instance
        ? instance.Entity.Lineage.Contains(name, StringComparer.OrdinalIgnoreCase)
        : binding.Type?.IsA(name) == true;

    /// <summary>The right side is a parameter, a pattern or a literal.</summary>
    public static bool Compare(Scope scope, Parameter left, string comparison, object right)
    {
        var (value, other) = (left.In(scope), right is Parameter parameter ? parameter.In(scope) : right);
        var order = (left.Metric, other) switch
        {
            (_, Regex pattern) => StepInstance.TextOf(value) is { } text && pattern.IsMatch(text) ? 0 : null,
            ("Type", string type) => IsOfType(scope.Find(left.Id), type) ? 0 : null,
            _ => Order(value, other),
        };
        return comparison switch
        {
            "=" => order == 0,
            "!=" => value is not null && order != 0,
            "<" => order < 0,
            "<=" => order <= 0,
            ">" => order > 0,
            _ => order >= 0,
        };
    }

    /// <summary>Null where the two cannot be compared. Files quote numbers and truth values as often as not.</summary>
    private static int? Order(object? value, object? other) => (value, other) switch
    {
        (long or double, _)
            when (StepInstance.NumberOf(other) ?? (other is string text ? Ids.Restriction.Real(text) : null)) is { } number =>
            StepInstance.NumberOf(value)!.Value.CompareTo(number),
        (bool truth, string text) => text.Equals($"{truth}", StringComparison.OrdinalIgnoreCase) ? 0 : null,
        (StepWord word, string text) => word.Text.Equals(text, StringComparison.OrdinalIgnoreCase) ? 0 : null,
        (string one, string two) => string.CompareOrdinal(one, two),
        _ => value?.Equals(other) == true ? 0 : null,
    };
}

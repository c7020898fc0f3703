using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Checking.Mvd;

/// <summary>A TemplateRule, or TemplateRules with its operator. It is judged by which of its statements some row satisfies.</summary>
internal sealed record Condition(string Text, IReadOnlyList<Expression> Statements, Func<Func<Expression, bool>, bool> Holds)
{
    public static Condition Of(Expression statement) => new(statement.Text, [statement], isMet => isMet(statement));

    /// <summary>Null for an operator that mvdXML lacks.</summary>
    public static Condition? Of(string name, List<Condition> parts)
    {
        Func<int, bool>? accepts = name switch
        {
            "and" => met => met == parts.Count,
            "nand" => met => met < parts.Count,
            "or" => met => met > 0,
            "not" or "nor" => met => met == 0,
            "xor" => met => met == 1,
            "nxor" => met => met != 1,
            _ => null,
        };
        return accepts is null ? null : new(
            (name, parts) is ("and" or "or", [var only]) ? only.Text : $"{name}({string.Join(", ", parts.Select(part => part.Text))})",
            [.. parts.SelectMany(part => part.Statements)],
            isMet => accepts(parts.Count(part => part.Holds(isMet))));
    }
}

/// <summary>A template and the condition on its table. With no condition, each of its topmost rules must find a value.</summary>
internal sealed record Concept(AttributeRule[] Rules, Condition? Condition)
{
    public string Text => Condition?.Text ?? $"a fitting {string.Join(" and ", Rules.Select(rule => rule.Name))}";

    /// <summary>For each instance whether it holds, or null if the template has too many rows for it.</summary>
    public IEnumerable<(StepInstance Instance, bool? Holds)> Judge(StepSchema schema, IReadOnlyList<StepInstance> instances)
    {
        if (Condition is null)
        {
            var bare = new Template(schema, new HashSet<string>());
            return instances.Select(instance => (instance, bare.Finds(instance, Rules)));
        }

        // A table for each statement, of just its own columns, is far smaller than one for all.
        var templates = Condition.Statements.ToDictionary(
            statement => statement,
            statement => new Template(schema, statement.Parameters.Select(parameter => parameter.Id).ToHashSet()));
        var owners = Condition.Statements.SelectMany(statement => statement.Parameters).Where(parameter => parameter.Metric == "Unique")
            .Distinct()
            .ToDictionary(parameter => parameter.Id, parameter => Owners(schema, instances, parameter.Id));
        bool IsUnique(string id, object? value) => owners[id].GetValueOrDefault(StepText.Of(value)) <= 1;

        return instances.Select(instance =>
        {
            var isComplete = true;
            var holds = Condition.Holds(statement =>
            {
                var rows = templates[statement].Rows(instance, Rules);
                isComplete &= rows is not null;
                return rows?.Exists(row => statement.Holds(new(row.GetValueOrDefault, IsUnique))) == true;
            });
            return (instance, isComplete ? holds : (bool?)null);
        });
    }

    /// <summary>How many of the instances have each value of a RuleID.</summary>
    private Dictionary<string, int> Owners(StepSchema schema, IReadOnlyList<StepInstance> instances, string id)
    {
        var template = new Template(schema, new HashSet<string> { id });
        return instances
            .SelectMany(instance =>
                (template.Rows(instance, Rules) ?? []).Select(row => StepText.Of(row.GetValueOrDefault(id).Value)).Distinct())
            .CountBy(value => value)
            .ToDictionary();
    }
}

using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Checking;

internal enum Severity
{
    Error,
    Warning,
}

/// <summary>What a rule has against an instance, or against the file as a whole.</summary>
/// <param name="Instance">Null for the file.</param>
/// <param name="Reason">A plain sentence.</param>
/// <param name="IsDoubt">Only a warning, whatever the rule's severity.</param>
internal sealed record Fault(StepInstance? Instance, string Reason, bool IsDoubt = false);

/// <summary>A demand on a model. It must cope with any model that can be read, since it runs whether or not the schema is met.</summary>
internal sealed record Rule(string Name, Func<StepModel, IEnumerable<Fault>> Faults, Severity Severity = Severity.Error)
{
    /// <summary>The schemas that it holds for, or null for all.</summary>
    public string[]? Schemas { get; init; }

    /// <summary>A demand on each instance of an entity. The judge gives the reason that one fails, or null.</summary>
    public static Rule Each(string name, string entity, Func<StepInstance, string?> judge) =>
        new(name, model => model.All(entity).Judge(judge));

    public Rule AsWarning() => this with { Severity = Severity.Warning };

    public Rule In(params string[] schemas) => this with { Schemas = schemas };
}

/// <summary>The rules from one source: the schema, buildingSMART's agreements, or a file of requirements.</summary>
internal sealed record RuleSet(string Source, IReadOnlyList<Rule> Rules);

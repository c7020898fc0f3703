using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Checking;

/// <summary>One failure. The entity and what names it are null where the fault is the file's.</summary>
internal sealed record Finding(
    Severity Severity,
    string Source,
    string Rule,
    long? Id,
    string? Entity,
    string? GlobalId,
    string? Name,
    string Reason);

/// <summary>A rule that was applied, and what came of it.</summary>
internal sealed record RuleOutcome(string Source, string Rule, int Errors, int Warnings);

/// <summary>The verdict on a model. This is the shape of <c>check --json</c>.</summary>
internal sealed record CheckReport(
    bool Passed,
    string Schema,
    int Instances,
    int Errors,
    int Warnings,
    IReadOnlyList<Finding> Findings,
    IReadOnlyList<RuleOutcome> Rules)
{
    public static CheckReport Of(StepModel model, IEnumerable<RuleSet> sets, CancellationToken cancellation = default)
    {
        var applied = sets.SelectMany(set => set.Rules.Select(rule => (Set: set, Rule: rule)))
            .Where(each => each.Rule.Schemas?.Contains(model.Schema.Name) != false)
            .ToList();
        var found = new Finding[applied.Count][];
        Parallel.For(0, applied.Count, new() { CancellationToken = cancellation }, i =>
            found[i] = [.. applied[i].Rule.Faults(model).Distinct().Select(fault => Describe(applied[i].Set, applied[i].Rule, fault))]);

        var outcomes = applied.Zip(found, (each, findings) => new RuleOutcome(
            each.Set.Source,
            each.Rule.Name,
            findings.Count(finding => finding.Severity == Severity.Error),
            findings.Count(finding => finding.Severity == Severity.Warning))).ToList();
        var (errors, warnings) = (outcomes.Sum(outcome => outcome.Errors), outcomes.Sum(outcome => outcome.Warnings));
        return new(errors == 0, model.SchemaName, model.Instances.Count, errors, warnings, [.. found.SelectMany(each => each)], outcomes);
    }

    private static Finding Describe(RuleSet set, Rule rule, Fault fault) => new(
        fault.IsDoubt ? Severity.Warning : rule.Severity,
        set.Source,
        rule.Name,
        fault.Instance?.Id,
        fault.Instance?.Entity.Name,
        fault.Instance?.Text("GlobalId"),
        fault.Instance?.Text("Name"),
        fault.Reason);
}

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
        var (findings, outcomes) = (new List<Finding>(), new List<RuleOutcome>());
        foreach (var set in sets)
        {
            foreach (var rule in set.Rules.Where(rule => rule.Schemas?.Contains(model.Schema.Name) != false))
            {
                cancellation.ThrowIfCancellationRequested();
                var found = rule.Faults(model).Distinct().Select(fault => Describe(set, rule, fault)).ToList();
                var errors = found.Count(finding => finding.Severity == Severity.Error);
                findings.AddRange(found);
                outcomes.Add(new(set.Source, rule.Name, errors, found.Count - errors));
            }
        }

        var total = outcomes.Sum(outcome => outcome.Errors);
        return new(total == 0, model.SchemaName, model.Instances.Count, total, findings.Count - total, findings, outcomes);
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

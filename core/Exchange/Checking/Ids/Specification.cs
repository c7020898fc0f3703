using InfraTwin.Exchange.Step;

namespace InfraTwin.Exchange.Checking.Ids;

internal enum Cardinality
{
    Required,
    Optional,
    Prohibited,
}

/// <summary>One specification of an IDS: the instances that it applies to, whether there must be any, and what each must have.</summary>
internal sealed record Specification(Cardinality Cardinality, Facet[] Applicability, (Facet Facet, Cardinality Cardinality)[] Requirements)
{
    public IEnumerable<Fault> Faults(StepModel model)
    {
        var context = new IdsContext(model.Schema, new(model));
        var applicable = model.All(entity => Applicability.OfType<EntityFacet>().All(facet => facet.MayMatch(entity, model.Schema)))
            .Where(instance => Applicability.All(facet => facet.Judge(instance, context).Matches == true))
            .ToList();
        var described = string.Join<Facet>(" and ", Applicability);
        return Cardinality switch
        {
            Cardinality.Required when applicable is [] => [new(null, $"The model needs something with {described}, and has nothing.")],
            Cardinality.Prohibited => applicable.Judge(_ => $"The model may have nothing with {described}."),
            _ => from instance in applicable
                 from requirement in Requirements
                 let reason = Reason(requirement.Facet, requirement.Cardinality, requirement.Facet.Judge(instance, context))
                 where reason is not null
                 select new Fault(instance, reason),
        };
    }

    private static string? Reason(Facet facet, Cardinality cardinality, Verdict verdict) => (cardinality, verdict.Matches) switch
    {
        (Cardinality.Required, not true) => $"It needs {facet}, but {verdict.Found()}.",
        (Cardinality.Optional, false) => $"It needs {facet} or none at all, but {verdict.Found()}.",
        (Cardinality.Prohibited, true) => $"It may not have {facet}, but {verdict.Found()}.",
        _ => null,
    };
}

using System.Xml.Linq;
using InfraTwin.Exchange.Step;
using static InfraTwin.Exchange.Checking.Reasons;
using static InfraTwin.Exchange.Checking.RequirementsXml;

namespace InfraTwin.Exchange.Checking.Mvd;

/// <summary>Reads the model views of an mvdXML 1.1: a rule for each concept that an exchange asks for or rules out.</summary>
internal sealed class MvdReader(RequirementsXml xml)
{
    private readonly TemplateReader _templates = new(xml);

    public IReadOnlyList<Rule> Rules()
    {
        xml.Only(xml.Root, "Templates", "Views");
        var views = xml.Only(xml.Optional(xml.Root, "Views"), "ModelView").ToList();
        var rules = views.SelectMany(view => View(view, views)).ToList();
        return rules.Count > views.Count ? rules : throw xml.Refusal(xml.Root, "no model view has a concept that an export must meet");
    }

    private static IEnumerable<Fault> Faults(StepModel model, string entity, Concept? applicability, Concept concept, bool isWanted)
    {
        var all = model.All(entity);
        var selected = applicability?.Judge(model.Schema, all).ToList() ?? [.. all.Select(instance => (instance, (bool?)true))];
        var judged = concept.Judge(model.Schema, [.. selected.Where(each => each.Holds == true).Select(each => each.Instance)]);
        return selected.Where(each => each.Holds is null).Concat(judged).Where(each => each.Holds != isWanted).Select(each => new Fault(
            each.Instance,
            each.Holds is null ? $"It could not be checked: the template takes more than {Template.MostSteps:N0} steps for it."
            : isWanted ? $"It does not meet: {concept.Text}."
            : $"It meets what is ruled out: {concept.Text}."));
    }

    private IEnumerable<Rule> View(XElement view, List<XElement> views)
    {
        xml.Only(view, "Definitions", "BaseView", "ExchangeRequirements", "Roots");

        // Every view in the file is checked, so a base view that is there needs nothing more.
        if (xml.Optional(view, "BaseView") is { } based
            && !views.Exists(each => Attribute(each, "uuid") == (Attribute(based, "ref") ?? based.Value)))
        {
            throw xml.Refusal(based, "its base view is not in the file");
        }

        var schema = xml.Required(view, "applicableSchema");
        var imports = All(xml.Optional(view, "ExchangeRequirements"), "ExchangeRequirement")
            .Where(exchange => Attribute(exchange, "applicability") == "import")
            .Select(exchange => Attribute(exchange, "uuid"))
            .ToHashSet();
        var fit = new Rule(
            Attribute(view, "name") ?? "ModelView",
            model => StepSchema.Nearest(schema) == model.Schema
                ? []
                : [new(null, $"The view is for {schema}, and the model is {model.SchemaName}.")],
            Severity.Warning);
        return xml.Only(xml.Optional(view, "Roots"), "ConceptRoot").SelectMany(root => Root(root, imports)).Prepend(fit);
    }

    private IEnumerable<Rule> Root(XElement root, HashSet<string?> imports)
    {
        xml.Only(root, "Definitions", "Applicability", "Concepts");
        var entity = _templates.TypeName(root, xml.Required(root, "applicableRootEntity"));
        var applicability = xml.Optional(root, "Applicability") is { } element ? Concept(element, entity) : null;
        return from item in xml.Only(xml.Optional(root, "Concepts"), "Concept")
               from level in Levels(item, imports)
               let concept = Concept(item, entity)
               select new Rule(
                   $"{Attribute(root, "name") ?? entity}: {xml.Required(item, "name")}",
                   model => Faults(model, entity, applicability, concept, level.IsWanted),
                   level.Severity);
    }

    /// <summary>What the exchanges ask of a concept, the strictest for it and against it. With none it is mandatory.</summary>
    private IEnumerable<(bool IsWanted, Severity Severity)> Levels(XElement concept, HashSet<string?> imports)
    {
        var requirements = xml.Only(xml.Optional(concept, "Requirements"), "Requirement").ToList();
        return requirements is [] ? [(true, Severity.Error)] : requirements
            .Where(each => Attribute(each, "applicability") != "import" && !imports.Contains(Attribute(each, "exchangeRequirement") ?? ""))
            .SelectMany(each => xml.Required(each, "requirement") switch
            {
                "mandatory" => [(IsWanted: true, Severity: Severity.Error)],
                "recommended" => [(true, Severity.Warning)],
                "excluded" => [(false, Severity.Error)],
                "not-recommended" => [(false, Severity.Warning)],
                "not-relevant" or "not relevant" or "optional" => Array.Empty<(bool IsWanted, Severity Severity)>(),
                var other => throw xml.Refusal(each, $"the requirement {Show(other)} is not one of mvdXML"),
            })
            .OrderBy(level => level.Severity)
            .DistinctBy(level => level.IsWanted);
    }

    private Concept Concept(XElement element, string entity)
    {
        xml.Only(element, "Definitions", "Template", "Requirements", "TemplateRules", "Rules");
        if (Attribute(element, "override") is "true" or "1" && Attribute(element, "baseConcept") is not null)
        {
            throw xml.Refusal(element, "a concept that overrides another is not supported");
        }

        var rules = _templates.Of(element, entity);
        var ids = rules.SelectMany(rule => rule.Ids).ToHashSet();

        // The drafts of 1.1 call it Rules.
        var stated = All(element, "TemplateRules").Concat(All(element, "Rules"))
            .Where(each => each.HasElements)
            .Select(each => ConditionOf(each, ids))
            .ToList();
        return rules is []
            ? throw xml.Refusal(element, "its template has no rules")
            : new(rules, stated is [] ? null : Condition.Of("and", stated));
    }

    private Condition ConditionOf(XElement element, HashSet<string> ids) => element.Name.LocalName == "TemplateRule"
        ? Condition.Of(ExpressionParser.Parse(xml, element, "Parameters", ids))
        : Condition.Of(
            Attribute(element, "operator") ?? "and",
            [.. xml.Only(element, "TemplateRule", "TemplateRules").Select(part => ConditionOf(part, ids))])
        ?? throw xml.Refusal(element, $"the operator {Show(Attribute(element, "operator"))} is not one of mvdXML");
}

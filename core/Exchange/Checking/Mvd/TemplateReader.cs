using System.Xml.Linq;
using InfraTwin.Exchange.Step;
using static InfraTwin.Exchange.Checking.Reasons;
using static InfraTwin.Exchange.Checking.RequirementsXml;

namespace InfraTwin.Exchange.Checking.Mvd;

/// <summary>Reads the concept templates of an mvdXML as they are needed, with the templates that they refer to put in place.</summary>
internal sealed class TemplateReader(RequirementsXml xml)
{
    /// <summary>Steps from one entity to the next, or to another template. It also ends a template that refers to itself.</summary>
    public const int LongestPath = 48;

    /// <summary>In all templates once their references are put in place, which can multiply them.</summary>
    public const int MostRules = 200_000;

    private static readonly HashSet<string> OwnValue = [""];

    private readonly ILookup<string?, XElement> _templates = xml.Root.Descendants()
        .Where(element => element.Name.LocalName == "ConceptTemplate")
        .ToLookup(template => Attribute(template, "uuid"), StringComparer.OrdinalIgnoreCase);

    private readonly Dictionary<(XElement, string), AttributeRule[]> _read = [];
    private readonly HashSet<(string, string)> _knownAttributes = [];
    private int _count;

    /// <summary>The rules of the template that an element's Template refers to, for instances of an entity.</summary>
    public AttributeRule[] Of(XElement user, string entity) => (Find(user), entity) is var key && _read.TryGetValue(key, out var rules)
        ? rules
        : _read[key] = Referenced(user, "", entity, 0);

    /// <summary>As the schema spells it.</summary>
    public string TypeName(XElement where, string name) =>
        Schemas.Select(schema => schema.FindType(name)).FirstOrDefault(type => type is not null)?.Name
        ?? throw xml.Refusal(where, $"IFC has no entity or type {Show(name)}");

    private XElement Find(XElement user)
    {
        var reference = xml.One(user, "Template");
        return _templates[xml.Required(reference, "ref")].FirstOrDefault()
            ?? throw xml.Refusal(reference, "the template that it refers to is not in the file");
    }

    private AttributeRule[] Referenced(XElement user, string prefix, string entity, int depth)
    {
        var template = Find(user);
        xml.Only(template, "Definitions", "Rules", "SubTemplates");

        // A template for a supertype may name attributes that only some of its subtypes have.
        var scope = Attribute(template, "applicableEntity") is { } own && !own.Contains(' ') ? TypeName(template, own) : entity;
        return Attributes(xml.Only(xml.Optional(template, "Rules"), "AttributeRule", "References"), prefix, scope, depth + 1);
    }

    private AttributeRule[] Attributes(IEnumerable<XElement> elements, string prefix, string entity, int depth) =>
    [
        .. elements.SelectMany(element =>
            depth > LongestPath ? throw xml.Refusal(element, $"a template refers to itself, or is more than {LongestPath} steps deep")
            : ++_count > MostRules ? throw xml.Refusal(element, $"the templates come to more than {MostRules:N0} rules")
            : element.Name.LocalName == "References" ? Referenced(element, prefix + Attribute(element, "IdPrefix"), entity, depth)
            : [AttributeRule(element, prefix, entity, depth)]),
    ];

    private AttributeRule AttributeRule(XElement element, string prefix, string entity, int depth)
    {
        xml.Only(element, "EntityRules", "Constraints");
        var name = xml.Required(element, "AttributeName");
        if (_knownAttributes.Add((entity, name)) && !Schemas.SelectMany(schema => schema.Entities.Values).Any(each =>
            each.IsA(entity) && (each.IndexOf(name) >= 0 || each.Inverses.Any(inverse => inverse.Name == name))))
        {
            throw xml.Refusal(element, $"{entity} has no explicit or inverse attribute {Show(name)}");
        }

        var entities = xml.Only(xml.Optional(element, "EntityRules"), "EntityRule").Select(rule => EntityRule(rule, prefix, depth));
        return new(name, Id(element, prefix), Count(element), [.. entities], Constraints(element));
    }

    private EntityRule EntityRule(XElement element, string prefix, int depth)
    {
        xml.Only(element, "References", "AttributeRules", "Constraints");
        var name = TypeName(element, xml.Required(element, "EntityName"));
        var rules = All(element, "References").Concat(xml.Only(xml.Optional(element, "AttributeRules"), "AttributeRule"));
        return Count(element) is not null ? throw xml.Refusal(element, "a Cardinality on an EntityRule is not supported")
            : ++_count > MostRules ? throw xml.Refusal(element, $"the templates come to more than {MostRules:N0} rules")
            : new(name, Id(element, prefix), Attributes(rules, prefix, name, depth + 1), Constraints(element));
    }

    private static string? Id(XElement rule, string prefix) => Attribute(rule, "RuleID") is { } id ? prefix + id : null;

    private Bounds? Count(XElement rule) => Attribute(rule, "Cardinality") switch
    {
        null or "_asSchema" => null,
        "Zero" => new(0, 0),
        "ZeroToOne" => new(0, 1),
        "One" => new(1, 1),
        "OneToMany" => new(1, int.MaxValue),
        var other => throw xml.Refusal(rule, $"the Cardinality {Show(other)} is not supported"),
    };

    private Expression[] Constraints(XElement rule) =>
    [
        .. xml.Only(xml.Optional(rule, "Constraints"), "Constraint").Select(constraint => ExpressionParser.Parse(
            xml,
            constraint,
            "Expression",
            Attribute(rule, "RuleID") is { } id ? [id, .. OwnValue] : OwnValue)),
    ];
}

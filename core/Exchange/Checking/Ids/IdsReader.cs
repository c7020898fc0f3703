using System.Text.RegularExpressions;
using System.Xml.Linq;
using InfraTwin.Exchange.Step;
using static InfraTwin.Exchange.Checking.Reasons;
using static InfraTwin.Exchange.Checking.RequirementsXml;

namespace InfraTwin.Exchange.Checking.Ids;

/// <summary>Reads an IDS 1.0. A name that IFC lacks is refused, since it would quietly select nothing.</summary>
internal sealed partial class IdsReader(RequirementsXml xml)
{
    private static readonly string[] Facets = ["entity", "partOf", "classification", "attribute", "property", "material"];

    private static readonly Dictionary<string, string> Limits = new()
    {
        ["minInclusive"] = "at least",
        ["minExclusive"] = "above",
        ["maxInclusive"] = "at most",
        ["maxExclusive"] = "below",
        ["length"] = "of length",
        ["minLength"] = "of length at least",
        ["maxLength"] = "of length at most",
    };

    public IReadOnlyList<Rule> Rules()
    {
        xml.Only(xml.Root, "info", "specifications");
        var specifications = xml.One(xml.Root, "specifications");
        return xml.Only(specifications, "specification")
            .Select(each => new Rule(xml.Required(each, "name"), Specification(each).Faults)).ToList()
            is [_, ..] rules ? rules : throw xml.Refusal(specifications, "there is no specification");
    }

    /// <summary>XML Schema has no anchors, and has classes of its own for the characters of names.</summary>
    private static string Translated(string pattern) => PatternPart().Replace(pattern, part => part.Value switch
    {
        "^" or "$" => $@"\{part.Value}",
        @"\i" => @"[\p{L}_:]",
        @"\I" => @"[^\p{L}_:]",
        @"\c" => @"[\w.:-]",
        @"\C" => @"[^\w.:-]",
        var other => other,
    });

    [GeneratedRegex(@"\\.|\[(?>\\.|[^\\\]])*\]?|[$^]")]
    private static partial Regex PatternPart();

    private Specification Specification(XElement element)
    {
        xml.OnlyAttributes(element, "name", "ifcVersion", "identifier", "description", "instructions");
        xml.Only(element, "applicability", "requirements");
        var applicability = xml.One(element, "applicability");
        xml.OnlyAttributes(applicability, "minOccurs", "maxOccurs");
        var cardinality = (Attribute(applicability, "minOccurs") ?? "1", Attribute(applicability, "maxOccurs") ?? "unbounded") switch
        {
            ("1", "unbounded") => Cardinality.Required,
            ("0", "unbounded") => Cardinality.Optional,
            ("0", "0") => Cardinality.Prohibited,
            var (least, most) => throw xml.Refusal(applicability, $"IDS does not allow minOccurs {least} with maxOccurs {most}"),
        };
        var specification = new Specification(
            cardinality,
            [.. xml.Only(applicability, Facets).Select(facet => Facet(facet))],
            [.. xml.Only(xml.Optional(element, "requirements"), Facets).Select(Requirement)]);
        return specification switch
        {
            { Applicability: [] } => throw xml.Refusal(applicability, "<applicability> is empty"),
            { Cardinality: Cardinality.Prohibited, Requirements: [_, ..] } =>
                throw xml.Refusal(element, "a prohibited specification has requirements"),
            _ => specification,
        };
    }

    private (Facet, Cardinality) Requirement(XElement facet) => (Facet(facet, "cardinality"), CardinalityOf(facet));

    private Cardinality CardinalityOf(XElement facet) => Attribute(facet, "cardinality") switch
    {
        null or "required" => Cardinality.Required,
        "optional" => Cardinality.Optional,
        "prohibited" => Cardinality.Prohibited,
        var other => throw xml.Refusal(facet, $"the cardinality is {Show(other)}, not required, optional or prohibited"),
    };

    private Facet Facet(XElement element, params string[] attributes)
    {
        void Allow(params string[] children)
        {
            xml.Only(element, children);
            xml.OnlyAttributes(element, ["instructions", "uri", .. attributes]);
        }

        Restriction? Optional(string name) => xml.Optional(element, name) is { } child ? Values(child) : null;
        Restriction Required(string name) => Values(xml.One(element, name));
        Restriction Known(string kind, Func<string, bool> exists)
        {
            var names = Required("name");
            return names.Options.FirstOrDefault(name => !exists(name)) is { } unknown
                ? throw xml.Refusal(element, $"IFC has no {kind} {Show(unknown)}")
                : names;
        }

        switch (element.Name.LocalName)
        {
            case "entity":
                Allow("name", "predefinedType");
                return new EntityFacet(
                    Known("entity, in capitals,", name => Schemas.Any(schema => schema.Entities.GetValueOrDefault(name)?.Keyword == name)),
                    Optional("predefinedType"));
            case "attribute":
                Allow("name", "value");
                return new AttributeFacet(
                    Known("explicit attribute", name => Schemas.Any(schema =>
                        schema.Entities.Values.Any(entity => entity.IndexOf(name) >= 0))),
                    Optional("value"));
            case "classification":
                Allow("system", "value");
                return new ClassificationFacet(Optional("system"), Optional("value"));
            case "material":
                Allow("value");
                return new MaterialFacet(Optional("value"));
            case "partOf":
                attributes = [.. attributes, "relation"];
                Allow("entity");
                return Attribute(element, "relation") is var relation && (relation is null || PartOfFacet.Steps.ContainsKey(relation))
                    ? new PartOfFacet((EntityFacet)Facet(xml.One(element, "entity")), relation)
                    : throw xml.Refusal(element, $"the relation {Show(relation)} is not one of IDS");
            default:
                attributes = [.. attributes, "dataType"];
                Allow("propertySet", "baseName", "value");
                var value = Optional("value");
                return new PropertyFacet(Required("propertySet"), Required("baseName"), DataType(element, value), value);
        }
    }

    private string? DataType(XElement property, Restriction? value)
    {
        if (Attribute(property, "dataType") is not { } name)
        {
            return null;
        }

        var type = Schemas.Select(schema => schema.FindType(name)).FirstOrDefault(found => found is not null)
            ?? throw xml.Refusal(property, $"IFC has no data type {Show(name)}");
        var unfit = value?.Options.FirstOrDefault(option => type.Kind switch
        {
            StepKind.Boolean => option is not ("true" or "false" or "1" or "0"),
            StepKind.Integer => !long.TryParse(option, out _),
            StepKind.Real or StepKind.Number => Restriction.Real(option) is null,
            _ => false,
        });
        return unfit is null ? name : throw xml.Refusal(property, $"{Show(unfit)} is not a value of an {name}");
    }

    private Restriction Values(XElement parameter)
    {
        if (xml.Only(parameter, "simpleValue", "restriction").ToList() is not [var content])
        {
            throw xml.Refusal(parameter, $"<{parameter.Name.LocalName}> needs one <simpleValue> or <xs:restriction>");
        }

        if (content.Name.LocalName == "simpleValue")
        {
            return new([content.Value], [], [], Show(content.Value));
        }

        var facets = xml.Only(content, ["annotation", "enumeration", "pattern", .. Limits.Keys])
            .Where(facet => facet.Name.LocalName != "annotation")
            .ToLookup(facet => facet.Name.LocalName, facet => facet.Attribute("value")?.Value ?? xml.Required(facet, "value"));
        var limits = Limits.Keys.SelectMany(facet => facets[facet].Select(value => (Facet: facet, Value: value))).ToArray();
        if (Array.Find(limits, limit => !Restriction.IsLimit(limit.Facet, limit.Value)) is ({ } unfit, var text))
        {
            throw xml.Refusal(content, $"the {unfit} {Show(text)} is neither a number nor a date");
        }

        string[] phrases =
        [
            .. facets.Contains("enumeration") ? [facets["enumeration"].Select(Show).Either()] : Array.Empty<string>(),
            .. facets.Contains("pattern") ? [$"matching {facets["pattern"].Select(Show).Either()}"] : Array.Empty<string>(),
            .. limits.Select(limit => $"{Limits[limit.Facet]} {limit.Value}"),
        ];
        return new(
            [.. facets["enumeration"]],
            [.. facets["pattern"].Select(pattern => xml.Pattern(content, Translated(pattern)))],
            limits,
            phrases is [] ? "of any kind" : string.Join(" and ", phrases));
    }
}

using System.Security;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using System.Xml.Schema;
using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Step;
using InfraTwin.Scans;

namespace InfraTwin.Tests.Exchange;

public class IdsTests
{
    /// <summary>A guardrail in millimetres, typed, classified, of steel, with a post, on a road part.</summary>
    public static readonly string Guardrail =
        """
        #1=Project(@,$,$,$,$,#2); #2=UnitAssignment((#3)); #3=SIUnit(*,.LENGTHUNIT.,.MILLI.,.METRE.);
        #10=Railing(@'Left',$,$,$,'G$1'); #11=RailingType(@,$,(#20),$,$,$,.GUARDRAIL.); #12=RelDefinesByType(@,(#10),#11);
        #20=PropertySet(@'Barrier',(#21,#22)); #21=PropertySingleValue('Class',$,Label('N2'));
        #22=PropertySingleValue('Height',$,LengthMeasure(700.));
        #23=PropertySet(@'Barrier',(#24,#26)); #24=PropertySingleValue('Height',$,LengthMeasure(750.));
        #26=PropertySingleValue('Built',$,Date('2019-06-01')); #25=RelDefinesByProperties(@,(#10),#23);
        #30=Classification($,$,$,'Uniclass'); #31=ClassificationReference($,'Ss_25',$,#30);
        #32=ClassificationReference($,'Ss_25_16',$,#31); #33=RelAssociatesClassification(@,(#10),#32);
        #40=Material('S235',$,'steel'); #41=RelAssociatesMaterial(@,(#11),#40);
        #50=RoadPart(@); #51=RelContainedInSpatialStructure(@,(#10),#50); #52=Member(@); #53=RelAggregates(@,#10,(#52));
        """;

    private static readonly StepModel Model = Fragments.Model(Guardrail);

    public static TheoryData<string> Requirements =>
    [
        $"<entity>{Is("name", "IFCRAILING")}{Is("predefinedType", "«HANDRAIL¦GUARDRAIL»")}</entity>",
        $"<attribute>{Is("name", "«Description¦Name»")}</attribute>",
        $"<attribute cardinality='optional'>{Is("name", "«Name¦Description»")}{Is("value", "Right")}</attribute>",
        $"<attribute cardinality='prohibited'>{Is("name", "Name")}{Is("value", "«Left¦Right»")}</attribute>",
        $"<attribute>{Is("name", "Tag")}{Within("pattern", @"«G¦\i$[^a]»")}</attribute>",
        $"<attribute>{Is("name", "Name")}{Within("maxLength", "«3¦4»")}</attribute>",
        Property("Class", Is("value", "«n2¦N2»")),
        Property("Height", Is("value", "«0.7¦0.75»")),
        Property("Height", Within("minExclusive", "«0.75¦0.749»")),
        Property("Built", Within("minInclusive", "«2020¦2019»-01-01")),
        Property("Height", "", "dataType='«IFCREAL¦IFCLENGTHMEASURE»'"),
        $"<classification>{Is("value", "«Ss_30¦Ss_25»")}{Is("system", "Uniclass")}</classification>",
        $"<material>{Is("value", "«wood¦steel»")}</material>",
        $"<partOf relation='«IFCRELNESTS¦IFCRELCONTAINEDINSPATIALSTRUCTURE»'><entity>{Is("name", "IFCROADPART")}</entity></partOf>",
    ];

    [Theory]
    [MemberData(nameof(Requirements))]
    public void A_facet_fails_the_wrong_value_and_passes_the_right_one(string requirement)
    {
        Assert.Equal(10, Assert.Single(Model.Findings(Ids(Fragments.Choose(requirement, good: false)))).Id);
        Assert.Empty(Model.Findings(Ids(Fragments.Choose(requirement, good: true))));
    }

    [Fact]
    public void A_reason_says_what_is_wanted_and_what_is_there() => Assert.Equal(
        "It needs the property 'Height' in 'Barrier' with the value at least 0.8, but Barrier.Height is IfcLengthMeasure 0.75.",
        Assert.Single(Model.Findings(Ids(Property("Height", Within("minInclusive", "0.8"))))).Reason);

    [Fact]
    public void A_part_is_contained_where_its_whole_is() => Assert.Empty(Model.Findings(
        Ids($"<partOf relation='IFCRELCONTAINEDINSPATIALSTRUCTURE'><entity>{Is("name", "IFCROADPART")}</entity></partOf>", "IFCMEMBER")));

    [Theory]
    [InlineData("IFCSIGN", "", 1)]
    [InlineData("IFCSIGN", "minOccurs='0'", 0)]
    [InlineData("IFCRAILING", "minOccurs='0' maxOccurs='0'", 1)]
    public void A_specification_may_demand_allow_or_forbid_what_it_applies_to(string entity, string occurs, int failures) =>
        Assert.Equal(failures, Model.Findings(Ids("", entity, occurs)).Count);

    [Fact]
    public void An_occurrence_of_IFC2X3_goes_by_the_name_of_its_type() => Assert.Empty(
        Fragments.Model("#1=FlowMovingDevice(@); #2=PumpType(@); #3=RelDefinesByType(@,(#1),#2);", "IFC2X3").Findings(Ids("", "IFCPUMP")));

    public static TheoryData<string, string> Unsupported => new()
    {
        { Ids("<geometry/>"), "<geometry> within <requirements> is not supported" },
        { Ids("<material minOccurs='0'/>"), "the attribute minOccurs of <material> is not supported" },
        { Ids(Property("Height", Within("fractionDigits", "2"))), "<fractionDigits> within <restriction> is not supported" },
        { Ids(Property("Height", Within("pattern", "(a"))), "the pattern '(a' is malformed" },
        { Ids(Property("Height", Is("value", "0,75"), "dataType='IFCREAL'")), "'0,75' is not a value of an IFCREAL" },
        { Ids("", "IFCGUARDRAIL", "minOccurs='0'"), "IFC has no entity, in capitals, 'IFCGUARDRAIL'" },
        { string.Concat(Enumerable.Repeat("<ids>", 200)), "nested more than 128 deep" },
        { "<!DOCTYPE ids [<!ENTITY a 'b'>]><ids>&a;</ids>", "DTD is prohibited" },
        { "<LandXML/>", "its root element is <LandXML>" },
    };

    [Theory]
    [MemberData(nameof(Unsupported))]
    public void What_cannot_be_checked_is_refused(string ids, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Model.Findings(ids)).Message);

    [Fact]
    public void A_byte_order_mark_overrules_the_declaration()
    {
        var bytes = Encoding.Unicode.GetBytes("\uFEFF<?xml version='1.0' encoding='UTF-8'?>" + Ids("").Replace("Guardrails", "Geländer"));
        Assert.Equal("Geländer", Assert.Single(RuleSets.Read(bytes.AsFile()).Rules).Name);
    }

    [Fact]
    public void A_file_beyond_the_limit_is_refused_unread()
    {
        var stream = new MemoryStream(new byte[RequirementsXml.LargestSize + 1]);
        Assert.Contains("at most 32 MiB", Assert.Throws<InputException>(() => RuleSets.Read(new("big", () => stream))).Message);
    }

    [Fact]
    public void A_random_value_written_to_a_model_and_to_an_IDS_matches_itself_alone()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            var text = string.Concat(random.GetItems(["'", "\\", "<", "&", "ß", "🚧", " ", ".*", "1"], random.Next(1, 9)));
            var metres = random.NextDouble() * Math.Pow(10, random.Next(5));
            var model = StepModel.Read(
                Fragments.File(Guardrail).Replace("750.", StepText.Of(metres * 1000)).Replace("'N2'", StepText.Quoted(text)).AsFile());
            int Failures(string name, double height) =>
                model.Findings(
                    Ids(Property("Class", Is("value", SecurityElement.Escape(name))) + Property("Height", Is("value", $"{height}")))).Count;
            Assert.Equal((0, 2), (Failures(text, metres), Failures(text + " ", metres * 1.00001 + 1e-5)));
        }
    }

    [Fact]
    public void Damage_ends_in_a_verdict_or_a_clear_error()
    {
        var ids = Ids(string.Concat(Requirements.Select(row => Fragments.Choose(row.Data, good: true))));
        Mutations.Survive(
            1500,
            random => random.Next(2) == 0
                ? Mutations.OfBytes(Encoding.UTF8.GetBytes(ids), random)
                : Mutations.OfTokens(ids, @"(?<==')[^']*(?=')|(?<=<simpleValue>)[^<]*", random, "", "(a*)*b", @"[\", "a{99999}"),
            file => CheckReport.Of(Model, [RuleSets.Read(file)]));
    }

    [Fact]
    public void The_shipped_files_are_valid_IDS()
    {
        // The schema imports XML Schema's own from the web, for the one element and the two attributes that stand in here.
        var schemas = new XmlSchemaSet { XmlResolver = null };
        var xsd = XDocument.Load(ReferenceData.At("ifc/schemas/ids.xsd")).ToString()
            .Replace("<xs:element ref=\"xs:restriction\"", "<xs:any namespace=\"##other\" processContents=\"skip\"")
            .Replace("<xs:attributeGroup ref=\"xs:occurs\" />", "<xs:attribute name=\"minOccurs\" /><xs:attribute name=\"maxOccurs\" />");
        schemas.Add(null, XmlReader.Create(new StringReader(xsd)));
        Assert.Contains("road", RuleSets.Shipped);
        Assert.All(RuleSets.Shipped, name =>
            XDocument.Parse(RuleSets.ShippedText(name)).Validate(schemas, (_, fault) => Assert.Fail(fault.Message)));
    }

    public static string Ids(string requirements, string entity = "IFCRAILING", string occurs = "") =>
        $"""
        <ids xmlns='http://standards.buildingsmart.org/IDS' xmlns:xs='http://www.w3.org/2001/XMLSchema'><specifications>
          <specification name='Guardrails' ifcVersion='IFC4X3_ADD2'>
            <applicability {occurs}><entity>{Is("name", entity)}</entity></applicability>
            <requirements>{requirements}</requirements>
          </specification>
        </specifications></ids>
        """;

    public static string Property(string name, string value, string attributes = "") =>
        $"<property {attributes}>{Is("propertySet", "Barrier")}{Is("baseName", name)}{value}</property>";

    private static string Is(string element, string value) => $"<{element}><simpleValue>{value}</simpleValue></{element}>";

    private static string Within(string facet, string value) =>
        $"<value><xs:restriction><xs:{facet} value='{value}'/></xs:restriction></value>";
}

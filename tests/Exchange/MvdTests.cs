using System.Security;
using System.Text;
using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Step;
using InfraTwin.Scans;

namespace InfraTwin.Tests.Exchange;

public class MvdTests
{
    /// <summary>Two box girders, of which the second lacks a span and has a wrong ObjectType, and a joist.</summary>
    private static readonly StepModel Bridge = Fragments.Model(
        """
        #1=Beam(@'Box 1','PRIMARY_BOX_GIRDER',$,$,'a',.USERDEFINED.); #2=Beam(@'Box 2','GIRDER',$,$,'a',.USERDEFINED.);
        #3=Beam(@'Joist',$,$,$,'b',.JOIST.);
        #10=PropertySet(@'Girder',(#11,#12)); #11=PropertySingleValue('Span',$,PositiveLengthMeasure(32.5));
        #12=PropertySingleValue('Cells',$,Integer(2)); #13=RelDefinesByProperties(@,(#1),#10);
        #20=PropertySet(@'Girder',(#12,#21)); #21=PropertySingleValue('Precast',$,Boolean(.T.));
        #22=BeamType(@,$,(#20)); #23=RelDefinesByType(@,(#2),#22);
        """);

    public static string Sample { get; } =
        Mvd(Rule("Property[Value]='Span' AND (Value[Value]>=30 OR Name[Value]=reg'Box.*')"), Rule("Tag[Unique]=TRUE"));

    [Theory]
    [InlineData("PredefinedType[Value]='USERDEFINED' AND ObjectType[Value]='PRIMARY_BOX_GIRDER'", "2 3")]
    [InlineData("Set[Value]='Girder' AND Property[Value]='Span' AND Value[Value]>30", "2 3")]
    [InlineData("Property[Value]='Cells' AND Value[Value]>30", "1 2 3")]
    [InlineData("Property[Value]='Cells' AND Value[Value]=2", "3")]
    [InlineData("Property='Precast' AND Value=TRUE", "1 3")]
    [InlineData("Value[Type]='IfcLengthMeasure'", "2 3")]
    [InlineData("Members[Size]=2 AND Name[Size]<=5", "3")]
    [InlineData("ObjectType[Exists]=FALSE", "1 2")]
    [InlineData("ObjectType[Value]!='GIRDER'", "2 3")]
    [InlineData("Tag[Unique]=TRUE", "1 2")]
    [InlineData("Name[Value]=reg'Box [0-9]'", "3")]
    [InlineData("Name='Joist' OR Name='Box 1' AND Tag='b'", "1 2")]
    [InlineData("(Name='Box 1' XOR Tag='a') and NOT Name=Tag", "1 3")]
    [InlineData("PredefinedType=JOIST;Tag=b;", "1 2")]
    public void A_statement_is_judged_on_each_path_through_its_template(string statement, string failing) =>
        Assert.Equal(failing, Failing(Mvd(Rule(statement))));

    [Theory]
    [InlineData("and", "2 3")]
    [InlineData("or", "3")]
    [InlineData("xor", "1 3")]
    [InlineData("nand", "1")]
    [InlineData("nor", "1 2")]
    [InlineData("nxor", "2")]
    public void Operators_join_statements(string name, string failing) =>
        Assert.Equal(
            failing,
            Failing(Mvd($"<TemplateRules operator='{name}'>{Rule("Property='Span'")}{Rule("Property='Cells'")}</TemplateRules>")));

    [Fact]
    public void Applicability_selects_the_instances() =>
        Assert.Equal("2", Failing(Mvd(Rule("Property='Span'"), Rule("PredefinedType='USERDEFINED'"))));

    [Fact]
    public void A_constraint_narrows_a_template() => Assert.Equal(
        "2 3",
        Failing(Mvd(Rule("Value[Exists]=TRUE")).Replace(
            "RuleID='Property'/>",
            "RuleID='Property'><Constraints><Constraint Expression=\"[Value]='Span'\"/></Constraints></AttributeRule>")));

    [Theory]
    [InlineData("recommended", "Warning 1,Warning 2")]
    [InlineData("excluded", "Error 3")]
    [InlineData("not-recommended", "Warning 3")]
    public void The_requirement_sets_the_sense_and_the_severity(string requirement, string findings) => Assert.Equal(
        findings,
        string.Join(',', Bridge.Findings(Mvd(Rule("Name='Joist'")).Replace("mandatory", requirement)).Select(f => $"{f.Severity} {f.Id}")));

    [Theory]
    [InlineData("Name=1", "Colour=1", "names 'Colour', which is no RuleID")]
    [InlineData("Name=1", "Name[Volume]=1", "the metric [Volume]")]
    [InlineData("Name=1", "(((((((((((((((((((((((((((((((((((Name=", "nested more than 32 deep")]
    [InlineData("AttributeName='Tag'", "AttributeName='Label'", "IfcBeam has no explicit or inverse attribute 'Label'")]
    [InlineData("<Template ref='set'/>", "<Template ref='elsewhere'/>", "is not in the file")]
    [InlineData("<Template ref='set'/>", "<Template ref='beam'/>", "refers to itself")]
    [InlineData("<Concept ", "<Concept baseConcept='x' override='true' ", "overrides another is not supported")]
    [InlineData("mandatory", "not-relevant", "no model view has a concept")]
    public void What_cannot_be_checked_is_refused(string good, string bad, string cause) => Assert.Contains(
        cause,
        Assert.Throws<InputException>(() => Failing(Mvd(Rule("Name=1")).Replace(good, bad))).Message);

    [Fact]
    public void A_template_whose_paths_multiply_is_reported_rather_than_followed()
    {
        var members = string.Concat(Enumerable.Range(10, 1100).Select(id => $"#{id}=PropertySingleValue('p',$,Integer({id}));"));
        var model = Fragments.Model(
            $"#1=Beam(@); #2=RelDefinesByProperties(@,(#1),#3); "
            + $"#3=PropertySet(@,(#{string.Join(",#", Enumerable.Range(10, 1100))})); {members}");
        var twice = Mvd(Rule("Value=1 AND OtherValue=1"))
            .Replace("<References>", "<References IdPrefix='Other'><Template ref='set'/></References><References>");
        Assert.Contains("could not be checked", Assert.Single(model.Findings(twice)).Reason);
    }

    [Fact]
    public void Random_statements_mean_what_they_were_built_to_mean()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            (string Text, bool Holds) Build(int depth)
            {
                if (depth == 0)
                {
                    var size = random.Next(3, 8);
                    return new[] { ($"Name[Size]<{size}", 5 < size), ($"Name[Size] >= {size}.0", 5 >= size) }[random.Next(2)];
                }

                var (a, b) = (Build(random.Next(depth)), Build(random.Next(depth)));
                var (word, holds) =
                    new[] { ("AND", a.Holds && b.Holds), ("|", a.Holds || b.Holds), ("xor", a.Holds ^ b.Holds) }[random.Next(3)];
                return ($"({a.Text} {word} {b.Text})", holds);
            }

            var (text, holds) = Build(5);
            Assert.Equal(holds ? "" : "1 2 3", Failing(Mvd(Rule(text))));
        }
    }

    [Fact]
    public void Damage_ends_in_a_verdict_or_a_clear_error() => Mutations.Survive(
        2000,
        random => random.Next(2) == 0
            ? Mutations.OfBytes(Encoding.UTF8.GetBytes(Sample), random)
            : Mutations.OfTokens(Sample, @"(?<==')[^']*(?=')|\[\w+\]|&\w+;|AND|OR", random, "", "(", "[", @"\", "IfcLabel", "beam"),
        file => CheckReport.Of(Bridge, [RuleSets.Read(file)]));

    [Theory]
    [InlineData("Body", 0)]
    [InlineData("Axis", 1)]
    public void A_view_of_buildingSMART_is_applied(string identifier, int failures) => Assert.Equal(
        failures,
        Fragments.Model(
                "#1=Project(@,$,$,$,(#2)); #2=GeometricRepresentationContext($,'Model');"
                + $"#3=GeometricRepresentationSubContext('{identifier}','Model',*,*,*,*,#2);",
                "IFC4")
            .Findings(File.ReadAllText(ReferenceData.At("ifc/samples/mvdxml/Example-CV106.xml"))).Count);

    private static string Failing(string mvd) => string.Join(' ', Bridge.Findings(mvd).Select(finding => finding.Id));

    private static string Rule(string statement) => $"<TemplateRule Parameters=\"{SecurityElement.Escape(statement)}\"/>";

    private static string Step(string attribute, string entity, string content, string id = "") =>
        $"<AttributeRule AttributeName='{attribute}' RuleID='{id}'><EntityRules><EntityRule EntityName='{entity}'>"
        + (content == "" ? "<References><Template ref='set'/></References>" : $"<AttributeRules>{content}</AttributeRules>")
        + "</EntityRule></EntityRules></AttributeRule>";

    private static string Value(string attribute, string? id = null) =>
        $"<AttributeRule AttributeName='{attribute}' RuleID='{id ?? attribute}'/>";

    private static string SetsOfType => Step("RelatingType", "IfcTypeObject", Step("HasPropertySets", "IfcPropertySet", ""));

    private static string Applicability(string rules) =>
        $"<Applicability><Template ref='beam'/><TemplateRules>{rules}</TemplateRules></Applicability>";

    private static string Mvd(string rules, string? applicability = null) =>
        $"""
        <mvdXML xmlns='http://buildingsmart-tech.org/mvd/XML/1.1'>
          <Templates>
            <ConceptTemplate uuid='beam' applicableEntity='IfcBeam'><Rules>
              {Value("Name")}{Value("Tag")}{Value("ObjectType")}{Value("PredefinedType")}
              {Step("IsDefinedBy", "IfcRelDefinesByProperties", Step("RelatingPropertyDefinition", "IfcPropertySet", ""))}
              {Step("IsTypedBy", "IfcRelDefinesByType", SetsOfType)}
            </Rules></ConceptTemplate>
            <ConceptTemplate uuid='set' applicableEntity='IfcPropertySet'><Rules>
              {Value("Name", "Set")}
              {Step("HasProperties", "IfcPropertySingleValue", Value("Name", "Property") + Value("NominalValue", "Value"), "Members")}
            </Rules></ConceptTemplate>
          </Templates>
          <Views><ModelView name='Inspection' applicableSchema='IFC4X3_ADD2'><Roots>
            <ConceptRoot name='Girder' applicableRootEntity='IfcBeam'>
              {(applicability is null ? "" : Applicability(applicability))}
              <Concepts><Concept name='Data'>
                <Template ref='beam'/>
                <Requirements><Requirement requirement='mandatory' applicability='export'/></Requirements>
                <TemplateRules operator='and'>{rules}</TemplateRules>
              </Concept></Concepts>
            </ConceptRoot>
          </Roots></ModelView></Views>
        </mvdXML>
        """;
}

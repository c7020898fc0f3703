using System.Text.RegularExpressions;
using InfraTwin.Exchange.Step;

namespace InfraTwin.Tests.Exchange;

public class StepSchemaTests
{
    public static TheoryData<string, string> Express => new() { { "IFC4X3_ADD2", "IFC4X3_ADD2.exp" }, { "IFC4", "IFC4_ADD2_TC1.exp" } };

    [Theory]
    [MemberData(nameof(Express))]
    public void The_entities_agree_with_the_EXPRESS_schema(string name, string file)
    {
        var schema = StepSchema.Nearest(name)!;
        var definitions = Regex.Matches(
            Text(file),
            @"\bENTITY (?<name>\w+)(?<head>.*?);(?<own>.*?)(?<rest>(?<=;) (DERIVE|INVERSE|UNIQUE|WHERE) .*?)? END_ENTITY");
        Assert.Equal(definitions.Count, schema.Entities.Count);
        Assert.All(definitions, definition =>
        {
            var (entity, head, rest) =
                (schema.Entities[definition.Groups["name"].Value], definition.Groups["head"].Value, definition.Groups["rest"].Value);
            Assert.Equal(Regex.Match(head, @"SUBTYPE OF \((\w+)\)").Groups[1].Value, entity.Supertype?.Name ?? "");
            Assert.Equal(head.Contains("ABSTRACT"), entity.IsAbstract);
            Assert.Equal(
                Regex.Matches(definition.Groups["own"].Value, @"(\w+) : (OPTIONAL )?(.*?)(\w+);")
                    .Select(a => (a.Groups[1].Value, a.Groups[2].Success, BoundsIn(a.Groups[3].Value), a.Groups[4].Value)),
                entity.Attributes.Skip(entity.Supertype?.Attributes.Count ?? 0)
                    .Select(a => (a.Name, a.IsOptional, Written(a.Bounds), a.Type.Name)));
            Assert.Equal(
                Regex.Matches(rest, @"SELF\\\w+\.(\w+) : ").Select(a => a.Groups[1].Value).Where(a => entity.IndexOf(a) >= 0).Order(),
                entity.Attributes.Where(a => a.IsDerived).Except(entity.Supertype?.Attributes ?? []).Select(a => a.Name).Order());
            Assert.Equal(
                Regex.Matches(rest, @"(\w+) : (SET \S+ OF )?(\w+) FOR (\w+);")
                    .Select(a => $"{a.Groups[1]} {BoundsIn(a.Groups[2].Success ? a.Groups[2].Value : "SET [1:1] OF")} "
                        + $"{a.Groups[3]}.{a.Groups[4]}"),
                entity.Inverses.Skip(entity.Supertype?.Inverses.Count ?? 0)
                    .Select(a => $"{a.Name} {Written([a.Bounds])} {a.Entity}.{a.Attribute}"));
            Assert.Equal(Regex.Count(Regex.Match(rest, " UNIQUE (.*?)( WHERE |$)").Value, ";"), entity.Keys.Count);
        });
    }

    [Theory]
    [MemberData(nameof(Express))]
    public void The_types_agree_with_the_EXPRESS_schema(string name, string file)
    {
        var schema = StepSchema.Nearest(name)!;
        var bodies = Regex.Matches(Text(file), @"\bTYPE (\w+) = (.*?);")
            .ToDictionary(type => type.Groups[1].Value, type => type.Groups[2].Value);
        IEnumerable<string> Items(string body) =>
            body[body.IndexOf('(')..].Split(['(', ')', ',', ' '], StringSplitOptions.RemoveEmptyEntries);
        IEnumerable<string> Offered(string type) =>
            bodies.GetValueOrDefault(type, "").StartsWith("SELECT", StringComparison.Ordinal)
                ? Items(bodies[type]).SelectMany(Offered)
                : [type];

        Assert.Equal(bodies.Keys.Order(), schema.TypeNames.Order());
        Assert.All(bodies, pair =>
        {
            var type = schema.FindType(pair.Key)!;
            if (type.Base is null)
            {
                Assert.Equal((type.Kind == StepKind.Select ? Offered(pair.Key) : Items(pair.Value)).Distinct().Order(), type.Items.Order());
            }
            else
            {
                Assert.Matches($@"\b{type.Base.Name}(\({type.Width?.Most}\)( FIXED)?)?$", pair.Value);
                Assert.Equal(BoundsIn(pair.Value), Written(type.Bounds));
            }
        });
    }

    [Theory]
    [InlineData("IFC2X3", 653)]
    [InlineData("IFC4", 776)]
    [InlineData("IFC4X3_ADD2", 876)]
    public void Every_name_in_a_table_is_defined_in_it(string name, int entities)
    {
        var schema = StepSchema.Nearest(name)!;
        Assert.Equal(entities, schema.Entities.Count);
        Assert.All(schema.TypeNames.Select(type => schema.FindType(type)!).Where(type => type.Kind == StepKind.Select), select =>
            Assert.All(select.Items, item => Assert.NotNull(schema.FindType(item))));
        Assert.All(schema.Entities.Values, entity =>
        {
            Assert.All(entity.Attributes, attribute => Assert.NotNull(attribute.Type));
            Assert.All(entity.Inverses, inverse => Assert.NotEqual(-1, schema.Entities[inverse.Entity].IndexOf(inverse.Attribute)));
        });
    }

    private static string Text(string file) => Regex.Replace(File.ReadAllText(ReferenceData.At($"ifc/schemas/{file}")), @"\s+", " ");

    private static string Written(Bounds[] bounds) => string.Concat(bounds.Select(each => $"[{each} {each.IsUnique}]"));

    private static string BoundsIn(string express) => Written(
    [
        .. Regex.Matches(express, @"(\w+) \[(\d+):(\S+)\] OF( UNIQUE)?").Select(match => match.Groups).Select(parts =>
        {
            var most = parts[3].Value == "?" ? int.MaxValue : int.Parse(parts[3].Value);
            return new Bounds(
                parts[1].Value == "ARRAY" ? most : int.Parse(parts[2].Value),
                most,
                parts[1].Value == "SET" || parts[4].Success);
        }),
    ]);
}

using System.CommandLine;
using System.Reflection;
using System.Text.Json.Nodes;
using InfraTwin.Cli;

namespace InfraTwin.Tests.Compatibility;

/// <summary>
/// What programs rely on, a line for each promise. A line may never leave its file. With INFRATWIN_PROMISE=1, new ones are added to it.
/// </summary>
public sealed class SurfaceTests
{
    private static readonly Command Root = CommandLine.Root(new(TextWriter.Null, TextWriter.Null));

    [Fact]
    public void Commands_and_options_stay() =>
        Kept("commands.txt", Commands(Root, "infratwin").SelectMany(each => Lines(each.Command, each.Path)));

    [Fact]
    public async Task Routes_and_their_fields_stay()
    {
        await using var server = await TestServer.Start();
        var api = JsonNode.Parse(await server.Http.GetStringAsync("openapi.json"))!;
        var routes =
            from path in api["paths"]!.AsObject()
            from operation in path.Value!.AsObject()
            from line in Lines($"{operation.Key.ToUpperInvariant()} {path.Key}", operation.Value!)
            select line;
        Kept(
            "routes.txt",
            routes.Concat(api["components"]!["schemas"]!.AsObject().SelectMany(schema => Fields(schema.Key, schema.Value!))));
    }

    [Fact]
    public void Public_types_stay() => Kept(
        "types.txt",
        DependencyTests.Layers.Select(Assembly.Load).SelectMany(assembly => assembly.GetExportedTypes())
            .Where(type => type.FullName!.StartsWith("InfraTwin.", StringComparison.Ordinal))
            .SelectMany(Lines));

    [Fact]
    public void Every_commands_help_has_an_example_that_parses() => Assert.All(Commands(Root, "infratwin"), each =>
    {
        var examples = each.Command.Description!.Split("Example: infratwin ")[1..];
        Assert.NotEmpty(examples);
        Assert.All(examples.Select(example => example.Split('\n')[0].Split(" > ")[0]), example =>
        {
            Assert.Empty(Root.Parse(example).Errors);
            Assert.StartsWith(each.Path, $"infratwin {example}");
        });
    });

    private static void Kept(string name, IEnumerable<string> lines)
    {
        var (path, now) = (Path.Combine(Repository.Root, "tests", "Compatibility", name), lines.ToList());
        if (Environment.GetEnvironmentVariable("INFRATWIN_PROMISE") is not null)
        {
            File.WriteAllLines(path, File.ReadAllLines(path).Union(now).Order(StringComparer.Ordinal));
        }

        var promised = File.ReadAllLines(path);
        Assert.False(promised.Except(now).Any(), $"This breaks a promise:\n{string.Join('\n', promised.Except(now))}");
        Assert.False(now.Except(promised).Any(), $"Run with INFRATWIN_PROMISE=1 to promise:\n{string.Join('\n', now.Except(promised))}");
    }

    private static IEnumerable<(Command Command, string Path)> Commands(Command command, string path) =>
        [(command, path), .. command.Subcommands.SelectMany(each => Commands(each, $"{path} {each.Name}"))];

    // What is required stands in its owner's line, so that requiring more is a break too.
    private static IEnumerable<string> Lines(Command command, string path)
    {
        var required = command.Arguments.Where(each => each.Arity.MinimumNumberOfValues > 0 && !each.HasDefaultValue)
            .Select(each => each.Name)
            .Concat(command.Options.Where(each => each.Required).Select(each => each.Name));
        IEnumerable<string> Symbol(string name, Type type, System.CommandLine.Symbol symbol) =>
        [
            $"{path} {name}: {Name(type)}",
            .. symbol.GetCompletions(System.CommandLine.Completions.CompletionContext.Empty)
                .Where(_ => (Nullable.GetUnderlyingType(type) ?? type) != typeof(bool))
                .Select(choice => $"{path} {name} = {choice.Label}"),
        ];
        return
        [
            $"{path} requires [{string.Join(' ', required)}]",
            .. command.Arguments.SelectMany((each, i) => Symbol($"#{i + 1}", each.ValueType, each)),
            .. command.Options.SelectMany(each => Symbol(each.Name, each.ValueType, each)),
        ];
    }

    private static IEnumerable<string> Lines(string route, JsonNode operation)
    {
        var parameters = operation["parameters"]?.AsArray().OfType<JsonNode>().ToList() ?? [];
        var required = parameters.Where(each => (bool?)each["required"] == true).Select(each => each["name"]);
        var answer = operation["responses"]!.AsObject().First(each => each.Key[0] == '2');
        static string Content(JsonNode? of) => Kind(of?["content"]?.AsObject().First().Value?["schema"]);
        return
        [
            $"{route} requires [{string.Join(' ', required)}] takes {Content(operation["requestBody"])} gives {answer.Key} {Content(answer.Value)}",
            .. parameters.Select(each => $"{route} {each["name"]}: {Kind(each["schema"])}"),
        ];
    }

    private static IEnumerable<string> Fields(string name, JsonNode schema) =>
    [
        $"{name} requires [{string.Join(' ', schema["required"]?.AsArray() ?? [])}]",
        .. schema["properties"]?.AsObject().Select(field => $"{name}.{field.Key}: {Kind(field.Value)}") ?? [],
        .. schema["enum"]?.AsArray().Select(value => $"{name} = {value}") ?? [],
    ];

    private static string Kind(JsonNode? schema) =>
        schema is null ? "nothing"
        : schema["$ref"] is { } named ? $"{named}".Split('/')[^1]
        : schema["oneOf"] is JsonArray choices ? string.Join('|', choices.Select(Kind))
        : (schema["type"] is JsonArray types ? string.Join('|', types) : $"{schema["type"] ?? "any"}")
            + (schema["items"] is { } items ? $"<{Kind(items)}>" : "");

    private static IEnumerable<string> Lines(Type type)
    {
        static string Parameters(MethodBase method) =>
            string.Join(
                ", ",
                method.GetParameters().Select(each => $"{Name(each.ParameterType)} {each.Name}{(each.IsOptional ? "?" : "")}"));
        return type.GetMembers(BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly)
            .Select(member =>
                member switch
                {
                    ConstructorInfo made => $"new({Parameters(made)})",
                    PropertyInfo property =>
                        $"{property.Name}: {Name(property.PropertyType)}{(property.SetMethod?.IsPublic == true ? " set" : "")}",
                    FieldInfo { IsLiteral: true } constant => $"{constant.Name} = {constant.GetRawConstantValue()}",
                    MethodInfo { IsSpecialName: false } method
                        when !method.IsDefined(typeof(System.Runtime.CompilerServices.CompilerGeneratedAttribute)) =>
                        $"{method.Name}({Parameters(method)}): {Name(method.ReturnType)}",
                    _ => null,
                })
            .OfType<string>()
            .Select(member => $"{type.FullName} {member}")
            .Append(type.FullName!);
    }

    private static string Name(Type type) =>
        type.IsGenericType ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GetGenericArguments().Select(Name))}>" : type.Name;
}

using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using k8s;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.Serialization;

namespace InfraTwin.Tests.Deployment;

/// <summary>The objects that a folder of k8s/ stands for. It follows only as much of kustomize as the manifests use.</summary>
internal sealed class Overlay
{
    private static readonly string[] Understood =
        ["apiVersion", "kind", "namespace", "resources", "components", "patches", "configMapGenerator", "images"];

    private readonly Func<string, string> edit;

    /// <summary>The text of every file passes through <paramref name="edit"/>, so that a test can break it.</summary>
    public Overlay(string name, Func<string, string>? edit = null)
    {
        this.edit = edit ?? (text => text);
        Add(Path.Combine(Root, name));
    }

    public static string Root { get; } = Path.Combine(Repository.Root, "k8s");

    public List<JsonNode> Documents { get; } = [];

    /// <summary>The kustomizations and all that they name.</summary>
    public List<string> Files { get; } = [];

    /// <summary>Strictly, because the schemas let a misspelt field pass.</summary>
    public List<T> All<T>() =>
        [.. Documents.SelectMany(document => KubernetesYaml.LoadAllFromString(document.ToJsonString(), strict: true)).OfType<T>()];

    private static IEnumerable<JsonNode> Items(JsonNode node, string name) => node[name]?.AsArray().OfType<JsonNode>() ?? [];

    private static void Append(JsonNode document, JsonNode operation)
    {
        var steps = $"{operation["path"]}".Split('/');
        Assert.Equal(("add", "-"), ($"{operation["op"]}", steps[^1]));
        var list = steps[1..^1].Aggregate(document, (node, step) => (node is JsonArray ? node[int.Parse(step)] : node[step])!);
        list.AsArray().Add(operation["value"]!.DeepClone());
    }

    private void Add(string folder)
    {
        var kustomization = Parse(folder, "kustomization.yaml").Single();
        Assert.All(kustomization.AsObject(), field => Assert.Contains(field.Key, Understood));
        foreach (var name in Items(kustomization, "resources").Concat(Items(kustomization, "components")).Select(item => $"{item}"))
        {
            if (Directory.Exists(Path.Combine(folder, name)))
            {
                Add(Path.Combine(folder, name));
            }
            else
            {
                Documents.AddRange(Parse(folder, name));
            }
        }

        foreach (var map in Items(kustomization, "configMapGenerator"))
        {
            var data = Items(map, "files").ToDictionary(file => $"{file}", file => Read(folder, $"{file}"));
            var generated = new { apiVersion = "v1", kind = "ConfigMap", metadata = new { name = $"{map["name"]}" }, data };
            Documents.Add(JsonSerializer.SerializeToNode(generated)!);
        }

        foreach (var patch in Items(kustomization, "patches"))
        {
            var (target, operations) = (patch["target"]!, Parse(folder, $"{patch["path"]}").Single().AsArray());
            var documents = Documents
                .Where(document => $"{document["kind"]}" == $"{target["kind"]}")
                .Where(document => Regex.IsMatch($"{document["metadata"]!["name"]}", $"^(?:{target["name"]})$"));
            foreach (var (document, operation) in documents.SelectMany(document => operations.Select(operation => (document, operation!))))
            {
                Append(document, operation);
            }
        }
    }

    private string Read(string folder, string name)
    {
        Files.Add(Path.GetFullPath(name, folder));
        return edit(File.ReadAllText(Files[^1]));
    }

    private List<JsonNode> Parse(string folder, string name)
    {
        var yaml = new DeserializerBuilder().WithAttemptingUnquotedStringTypeDeserialization().WithDuplicateKeyChecking().Build();
        var (parser, documents) = (new Parser(new StringReader(Read(folder, name))), new List<JsonNode>());
        parser.Consume<StreamStart>();
        while (parser.Accept<DocumentStart>(out _))
        {
            documents.Add(JsonSerializer.SerializeToNode(yaml.Deserialize(parser))!);
        }

        return documents;
    }
}

using System.Text.Json.Nodes;
using InfraTwin.Client;
using InfraTwin.Silo.Embedded;

namespace InfraTwin.Tests.Support;

/// <summary>Silos and gateways as processes of their own, on loopback, in a cluster of their own.</summary>
internal sealed class ProcessCluster(IReadOnlyList<string> program, string connection) : IDisposable
{
    private readonly List<Node> _nodes = [];

    public Dictionary<string, string?> Settings { get; } = new()
    {
        ["Storage__Connection"] = connection,
        ["Cluster__Name"] = $"t{Guid.NewGuid():N}",
        ["Telemetry__JsonLogs"] = "true",
    };

    public IEnumerable<Node> Silos => _nodes.Where(node => node.Port > 0 && !node.Child.Process.HasExited);

    /// <param name="port">That of a silo that was killed, to take its place; 0 for a new one.</param>
    /// <param name="prefix">A command to run it under.</param>
    public Task<Node> StartSilo(int port = 0, params string[] prefix)
    {
        port = port == 0 ? EmbeddedHosting.FreePort() : port;
        return Start(port, [.. prefix, .. program, "serve", "--silo-port", $"{port}", "--gateway-port", $"{EmbeddedHosting.FreePort()}"]);
    }

    public Task<Node> StartGateway() => Start(0, [.. program, "gateway"]);

    public void Dispose() => _nodes.ForEach(node => node.Child.Dispose());

    private async Task<Node> Start(int port, string[] command)
    {
        var child = new Child(
            [.. command, "--urls", "http://127.0.0.1:0"],
            Settings.ToDictionary(pair => $"InfraTwin__{pair.Key}", pair => pair.Value));
        var node = new Node(child, port);
        lock (_nodes)
        {
            _nodes.Add(node);
        }

        node.Address = new(await child.After("Listening on "));
        return node;
    }

    internal sealed record Node(Child Child, int Port)
    {
        public Uri Address { get; set; } = null!;

        public TwinClient Client() => new(Address);

        /// <summary>How many entries about a survey this node has logged that contain the text.</summary>
        public int Logged(string survey, string text) => Child.Lines.Where(line => line.StartsWith('{') && line.Contains(survey))
            .Select(line => JsonNode.Parse(line)!)
            .Count(entry => (string?)entry["State"]?["Survey"] == survey && ((string)entry["Message"]!).Contains(text));
    }
}

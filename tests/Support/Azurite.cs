using InfraTwin.Silo.Embedded;

namespace InfraTwin.Tests.Support;

/// <summary>Azure's storage emulator on loopback, started when it is first asked for.</summary>
public sealed class Azurite : IDisposable
{
    // An account of the tests' own, with a key that guards nothing.
    private const string Account = "twin", Key = "dGhlIHRlc3RzJyBvd24gYWNjb3VudCBrZXk=";

    private readonly string _folder = Directory.CreateTempSubdirectory("infratwin-azurite-").FullName;
    private readonly Lazy<Task<(Child Process, int Blobs, int Tables)>> _started;

    public Azurite() => _started = new(Start);

    /// <summary>A command to run it under, such as taskset.</summary>
    public IReadOnlyList<string> Prefix { get; init; } = [];

    /// <summary>Spares it the work of saving all its metadata every few seconds.</summary>
    public bool InMemory { get; init; }

    public static string ConnectionTo(int blobs, int tables) =>
        $"DefaultEndpointsProtocol=http;AccountName={Account};AccountKey={Key};"
        + $"BlobEndpoint=http://127.0.0.1:{blobs}/{Account};TableEndpoint=http://127.0.0.1:{tables}/{Account}";

    public async Task<(int Blobs, int Tables)> Ports() => ((await _started.Value).Blobs, (await _started.Value).Tables);

    public async Task<string> Connection() => ConnectionTo((await Ports()).Blobs, (await Ports()).Tables);

    public void Dispose()
    {
        if (_started is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            _started.Value.Result.Process.Dispose();
        }

        Directory.Delete(_folder, recursive: true);
    }

    private async Task<(Child, int, int)> Start()
    {
        var script = Path.Combine(NodeTools.Folder, "node_modules", "azurite", "dist", "src", "azurite.js");
        var (blobs, tables) = (EmbeddedHosting.FreePort(), EmbeddedHosting.FreePort());
        var child = new Child(
            [
                .. Prefix, "node", script, "--silent", "--skipApiVersionCheck", "--disableTelemetry",
                .. InMemory ? ["--inMemoryPersistence"] : new[] { "--location", _folder },
                "--blobHost", "127.0.0.1", "--queueHost", "127.0.0.1", "--tableHost", "127.0.0.1",
                "--blobPort", $"{blobs}", "--tablePort", $"{tables}", "--queuePort", $"{EmbeddedHosting.FreePort()}",
            ],
            [new("AZURITE_ACCOUNTS", $"{Account}:{Key}")]);
        await child.After("Table service is successfully");
        return (child, blobs, tables);
    }
}

using System.CommandLine;
using InfraTwin.Client;
using InfraTwin.Scans;
using InfraTwin.Silo;
using InfraTwin.Silo.Embedded;

namespace InfraTwin.Cli;

/// <summary>The options that say which store a command works on: an embedded one, or a server's.</summary>
internal sealed class StoreOptions
{
    private readonly Option<string> _store = StoreOption();

    private readonly Option<string> _server = new("--server")
    {
        Description = "A server to work on instead. Its API key or token is taken from $INFRATWIN_KEY.",
        HelpName = "URL",
    };

    public StoreOptions(Command command)
    {
        command.Add(_store);
        command.Add(_server);
    }

    public static string DefaultFolder =>
        Environment.GetEnvironmentVariable("INFRATWIN_STORE")
        ?? Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "infratwin");

    public static Option<string> StoreOption() => new("--store")
    {
        Description = "The embedded store's folder. Default: $INFRATWIN_STORE, or infratwin in your local application data.",
        HelpName = "DIR",
    };

    /// <summary>The option and value that name the store, as a user would type them again.</summary>
    public string Text(ParseResult parsed, string? fallback = null) =>
        Arguments(parsed, fallback) is var words && words[0] == _store.Name ? $"{words[0]} \"{words[1]}\"" : string.Join(' ', words);

    public string[] Arguments(ParseResult parsed, string? fallback = null) =>
        parsed.GetValue(_server) is { } server
            ? [_server.Name, $"{server}"]
            : [_store.Name, parsed.GetValue(_store) ?? fallback ?? DefaultFolder];

    public ITwin OpenOrCreate(ParseResult parsed, string? fallback = null) =>
        Remote(parsed) ?? (ITwin)new LocalTwin(parsed.GetValue(_store) ?? fallback ?? DefaultFolder);

    public ITwin Open(ParseResult parsed)
    {
        var folder = parsed.GetValue(_store) ?? DefaultFolder;
        return parsed.GetValue(_server) is not null || StoreFolder.Exists(folder)
            ? OpenOrCreate(parsed)
            : throw new InputException(folder, "there is no store here", "Ingest a survey first, or name the store with --store");
    }

    private TwinClient? Remote(ParseResult parsed) => parsed.GetValue(_server) switch
    {
        null => null,
        _ when parsed.GetValue(_store) is not null => throw new TwinException(400, "Give either --store or --server."),
        var text when Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https" =>
            new(url, Environment.GetEnvironmentVariable("INFRATWIN_KEY") is { Length: > 0 } key ? key : null),
        var text => throw new InputException(text, "this is not a server's address", "Give one such as http://127.0.0.1:5080"),
    };
}

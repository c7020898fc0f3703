using System.CommandLine;
using InfraTwin.Client;
using InfraTwin.Scans;
using InfraTwin.Silo;
using InfraTwin.Silo.Embedded;
using InfraTwin.Silo.Hosting;

namespace InfraTwin.Cli;

/// <summary>The options that say which store a command works on: an embedded one, or a server's. Else the settings say.</summary>
internal sealed class StoreOptions
{
    private readonly Option<string> _store = StoreOption(), _config = ConfigOption();
    private readonly Option<string> _server = new("--server")
    {
        Description = "A server to work on instead. Its API key or token is the setting Key, or $INFRATWIN_KEY.",
        HelpName = "URL",
    };

    public StoreOptions(Command command)
    {
        command.Add(_store);
        command.Add(_server);
        command.Add(_config);
    }

    public static Option<string> StoreOption() => new("--store")
    {
        Description = "The embedded store's folder. Default: the setting Store, or infratwin in your local application data.",
        HelpName = "DIR",
    };

    public static Option<string> ConfigOption() => new("--config")
    {
        Description = "A JSON file of settings. Default: $INFRATWIN_CONFIG, or infratwin/settings.json in your application data.",
        HelpName = "FILE",
    };

    /// <summary>The option and value that name the store, as a user would type them again.</summary>
    public string Text(ParseResult parsed, string? fallback = null) =>
        Arguments(parsed, fallback) is var words && words[0] == _store.Name ? $"{words[0]} \"{words[1]}\"" : string.Join(' ', words);

    public string[] Arguments(ParseResult parsed, string? fallback = null) =>
        Read(parsed, fallback) is var settings && settings.Server is { } server ? [_server.Name, server] : [_store.Name, settings.Store];

    /// <param name="parsed">The command line.</param>
    /// <param name="fallback">The store, over any setting, if no option names one.</param>
    public ITwin OpenOrCreate(ParseResult parsed, string? fallback = null) => Open(Read(parsed, fallback));

    public ITwin Open(ParseResult parsed) =>
        Read(parsed, null) is var settings && (settings.Server is not null || StoreFolder.Exists(settings.Store))
            ? Open(settings)
            : throw new InputException(settings.Store, "there is no store here", "Ingest a survey first, or name the store with --store");

    private static ITwin Open(Settings settings) => settings.Server switch
    {
        null => new LocalTwin(settings.Store, threads: settings.WorkThreads),
        var text when Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https" =>
            new TwinClient(url, settings.Key),
        var text => throw new InputException(text, "this is not a server's address", "Give one such as http://127.0.0.1:5080"),
    };

    private Settings Read(ParseResult parsed, string? fallback)
    {
        var settings = SettingsLoader.Read(parsed.GetValue(_config), []);
        (settings.Store, settings.Server) = (parsed.GetValue(_store), parsed.GetValue(_server)) switch
        {
            (not null, not null) => throw new TwinException(400, "Give either --store or --server."),
            (null, { } server) => (settings.Store, server),
            var (store, _) when (store ?? fallback) is { } folder => (folder, null),
            _ => (settings.Store, settings.Server),
        };
        return settings;
    }
}

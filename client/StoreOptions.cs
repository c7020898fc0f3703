using System.CommandLine;
using InfraTwin.Client;
using InfraTwin.Scans;
using InfraTwin.Silo;
using InfraTwin.Silo.Embedded;

namespace InfraTwin.Cli;

/// <summary>The options that say which store a command works on.</summary>
internal sealed class StoreOptions
{
    private readonly Option<string> _store = new("--store")
    {
        Description = "The embedded store's folder. Default: $INFRATWIN_STORE, or infratwin in your local application data.",
        HelpName = "DIR",
    };

    public StoreOptions(Command command) => command.Add(_store);

    public string Folder(ParseResult parsed) =>
        parsed.GetValue(_store)
        ?? Environment.GetEnvironmentVariable("INFRATWIN_STORE")
        ?? Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "infratwin");

    public ITwin OpenOrCreate(ParseResult parsed) => new LocalTwin(Folder(parsed));

    public ITwin Open(ParseResult parsed) => StoreFolder.Exists(Folder(parsed))
        ? OpenOrCreate(parsed)
        : throw new InputException(Folder(parsed), "there is no store here", "Ingest a survey first, or name the store with --store");
}

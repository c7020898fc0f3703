using System.CommandLine;
using InfraTwin.Exchange;
using InfraTwin.Silo;
using InfraTwin.Silo.Access;
using InfraTwin.Silo.Hosting;
using Microsoft.Extensions.Hosting;

namespace InfraTwin.Cli.Commands;

internal static class ServerCommands
{
    public static Command Serve(Terminal terminal) =>
        Host(
            terminal,
            isGateway: false,
            new("serve", "Run a silo with the portal and the HTTP API, alone or in a cluster.\nExample: infratwin serve --config twin.json")
        );

    public static Command Gateway(Terminal terminal) =>
        Host(
            terminal,
            isGateway: true,
            new("gateway", "Run the portal and the HTTP API alone, in front of a cluster.\nExample: infratwin gateway --config twin.json"));

    public static Command Key(Terminal terminal)
    {
        var name = new Argument<string>("NAME") { Description = "Who or what the key is for. It stands in the audit trail." };
        var role = new Option<Role>("--role") { Description = "What it allows.", HelpName = "reader|surveyor|admin", Required = true };
        var command = new Command("key", "Make an API key, and its entry for Access:Keys.\nExample: infratwin key van-1 --role surveyor")
        {
            name,
            role,
        };
        command.SetAction(parsed =>
        {
            var (key, entry) = ApiKeys.Create(Names.Checked(parsed.GetRequiredValue(name)), parsed.GetValue(role));
            terminal.Json(new { key, entry = new { entry.Name, role = Wording.Word(entry.Role), entry.Hash } });
            terminal.Note("Give the key to its user and add the entry to the server's settings. The key is stored nowhere.");
        });
        return command;
    }

    private static Command Host(Terminal terminal, bool isGateway, Command command)
    {
        var file = StoreOptions.ConfigOption();
        var settings = new Dictionary<string, Option<string>>
        {
            ["Urls"] = new("--urls") { Description = $"Where the API listens. Default: {new Settings().Urls}.", HelpName = "URL" },
            ["Storage:Connection"] = new("--storage")
            {
                Description = "The cluster's Azure Storage connection string.",
                HelpName = "CONNECTION",
            },
        };
        if (!isGateway)
        {
            settings["Store"] = StoreOptions.StoreOption();
            settings["Cluster:SiloPort"] = new("--silo-port")
            {
                Description = "In a cluster, for other silos. Default: 11111.",
                HelpName = "PORT",
            };
            settings["Cluster:GatewayPort"] = new("--gateway-port")
            {
                Description = "In a cluster, for gateways. Default: 30000.",
                HelpName = "PORT",
            };
        }

        settings.Values.Prepend(file).ToList().ForEach(command.Add);
        command.SetAction(async (parsed, cancellation) =>
        {
            var loaded = SettingsLoader.Load(
                parsed.GetValue(file),
                settings.ToDictionary(pair => pair.Key, pair => parsed.GetValue(pair.Value)));
            await using var server = await Server.Start(loaded, isGateway, cancellation: cancellation);
            if (server.App.Urls.Any(url => new Uri(url) is { Scheme: "http", IsLoopback: false }))
            {
                terminal.Warn("Keys travel unencrypted over http. Use an https address, or a proxy that adds TLS.");
            }

            terminal.Note(loaded.IsCluster ? $"In the cluster {loaded.Cluster.Name}." : $"On the store {Path.GetFullPath(loaded.Store)}.");
            terminal.Say($"Listening on {string.Join(' ', server.App.Urls)}");
            await server.App.WaitForShutdownAsync(cancellation);
        });
        return command;
    }
}

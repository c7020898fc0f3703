using System.CommandLine;
using System.Net;
using System.Net.NetworkInformation;
using InfraTwin.Assets;
using InfraTwin.Client;
using InfraTwin.Silo;
using InfraTwin.Silo.Hosting;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Bridges;
using InfraTwin.Simulation.Railways;
using InfraTwin.Simulation.Roads;
using InfraTwin.Simulation.Trusses;
using Microsoft.Extensions.Hosting;

namespace InfraTwin.Cli.Commands;

internal sealed class DemoCommand(Terminal terminal, string folder, int seed, CancellationToken stop)
{
    public static Command Create(Terminal terminal)
    {
        var output = new Option<string>("--out")
        {
            Description = "Where to put the scans, the results and, unless another is named, the store.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "infratwin-demo",
        };
        var seed = new Option<int>("--seed") { Description = "Chooses the layout.", HelpName = "N", DefaultValueFactory = _ => 1 };
        var exits = new Option<bool>("--no-serve") { Description = "End once the network is stored, as the other kinds do." };
        var kind = new Argument<string>("KIND") { Description = "Default: a whole network.", Arity = ArgumentArity.ZeroOrOne }
            .AcceptOnlyFromAmong("network", "road", "rail", "truss", "bridge", "inspection");
        var command = new Command(
            "demo",
            "Simulate a small network and serve its portal, or simulate one survey and ingest it.\nExample: infratwin demo rail --seed 7")
        {
            kind, output, seed, exits,
        };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (folder, word) = (parsed.GetRequiredValue(output), parsed.GetValue(kind) ?? "network");
            OutputFolder.Check(folder);
            var (demo, ownStore) = (new DemoCommand(terminal, folder, parsed.GetValue(seed), cancellation), Path.Combine(folder, "store"));
            var (arguments, text) = (store.Arguments(parsed, ownStore), store.Text(parsed, ownStore));

            // A store that is in use shows before anything is simulated.
            await using (var twin = store.OpenOrCreate(parsed, ownStore))
            {
                await twin.QueryAsync(new(), 1, cancellation: cancellation);
            }

            if (word == "network")
            {
                await demo.Network(arguments, parsed.GetValue(exits) ? $"infratwin serve {text}" : null);
                return;
            }

            await (word == "inspection" ? demo.Inspect(arguments) : demo.Ingest(word, () => store.OpenOrCreate(parsed, ownStore)));
            var page = Path.GetFullPath(Path.Combine(folder, "report.html"));
            terminal.Say($"The survey is simulated. Open {page} in a browser, and model.ifc in a BIM viewer.");
            terminal.Say($"Then try: infratwin {(word == "inspection" ? "defects" : "show")} \"{demo.Name(word)}\" {text}");
        });
        return command;
    }

    private string Name(string kind) => seed == 1 ? $"Demo {kind}" : $"Demo {kind} {seed}";

    /// <param name="store">The option and value that name it.</param>
    /// <param name="later">The command to suggest, in place of serving now.</param>
    private async Task Network(string[] store, string? later)
    {
        await Run(await Simulated(report => new NetworkDemo(seed, folder, Name).Simulate(report, stop)), store, lastOutput: null);
        if (store is ["--server", var address])
        {
            terminal.Paragraph($"The network is simulated. Open {address} in a browser.");
        }
        else if (later is not null)
        {
            terminal.Paragraph($"The network is simulated. To see it in the portal: {later}");
        }
        else
        {
            var settings = new Settings { Store = store[1] };
            var isTaken = IPGlobalProperties.GetIPGlobalProperties()
                .GetActiveTcpListeners()
                .Any(each => each.Port == new Uri(settings.Urls).Port);
            settings.Urls = isTaken ? $"http://{IPAddress.Loopback}:0" : settings.Urls;
            await using var server = await Server.Start(settings, cancellation: stop);
            terminal.Paragraph($"The network is simulated. Open {server.Address} in a browser; Ctrl-C ends the demo.");
            await server.App.WaitForShutdownAsync(stop);
        }
    }

    private async Task Ingest(string kind, Func<ITwin> open)
    {
        Func<string, Action<int, int>, CancellationToken, SurveyFiles> simulate = kind switch
        {
            "rail" => new RailScene(RailSpec.Showcase(seed)).Drive.Write,
            "truss" => new TrussScene(TrussSpec.Showcase(seed)).Survey.Write,
            "bridge" => new BridgeScene(BridgeSpec.Showcase(seed)).Survey.Write,
            _ => new RoadScene(RoadSpec.Showcase(seed)).Drive.Write,
        };
        var files = await Simulated(report =>
            simulate(Path.Combine(folder, "scans"), (done, total) => report("Simulating a survey", done, total), stop));
        await new Ingestion(terminal, open, folder)
            .Run(new LocalSurvey(Name(kind), kind, files.Scans, Names.Kind(kind).IsStructure() ? null : files.Trajectory), stop);
    }

    private async Task Inspect(string[] store) =>
        await Run(await Simulated(report => new InspectionDemo(seed, folder).Simulate(Name("inspection"), report, stop)), store, folder);

    /// <summary>It shows each command that it runs, and gives each a folder for its files.</summary>
    private async Task Run(List<string[]> commands, string[] store, string? lastOutput)
    {
        foreach (var (step, command) in commands.Index())
        {
            string[] words = [.. command, .. store];
            terminal.Paragraph($"$ infratwin {string.Join(' ', words.Select(word => word.Contains(' ') ? $"\"{word}\"" : word))}");
            var output = (step == commands.Count - 1 ? lastOutput : null) ?? Path.Combine(folder, $"step-{step + 1}");
            if (await CommandLine.Run([.. words, "--out", output], terminal, stop) != CommandLine.Done)
            {
                throw new TwinException(500, "The demo stops here.");
            }
        }
    }

    private Task<T> Simulated<T>(Func<ReportProgress, T> simulate) =>
        ProgressDisplay.Show(terminal, report => Task.Run(() => OutputFolder.Explained(folder, () => simulate(report))));
}

using System.CommandLine;
using InfraTwin.Assets;
using InfraTwin.Client;
using InfraTwin.Silo;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Bridges;
using InfraTwin.Simulation.Railways;
using InfraTwin.Simulation.Roads;
using InfraTwin.Simulation.Trusses;

namespace InfraTwin.Cli.Commands;

internal static class DemoCommand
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
        var kind = new Argument<string>("KIND") { Description = "Of asset.", DefaultValueFactory = _ => "road" }.AcceptOnlyFromAmong(
            "road",
            "rail",
            "truss",
            "bridge",
            "inspection");
        var command = new Command("demo", "Simulate a survey and ingest it.\nExample: infratwin demo rail --seed 7") { kind, output, seed };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var folder = parsed.GetRequiredValue(output);
            var ownStore = Path.Combine(folder, "store");
            OutputFolder.Check(folder);
            var (word, number) = (parsed.GetRequiredValue(kind), parsed.GetValue(seed));
            var asset = number == 1 ? $"Demo {word}" : $"Demo {word} {number}";
            var page = Path.GetFullPath(Path.Combine(folder, "report.html"));
            var open = () => store.OpenOrCreate(parsed, ownStore);
            await (word == "inspection"
                ? Inspect(terminal, new(number, folder), asset, folder, store.Arguments(parsed, ownStore), cancellation)
                : Ingest(terminal, new(terminal, open, folder), (asset, word, number), folder, cancellation));
            terminal.Say($"The survey is simulated. Open {page} in a browser, and model.ifc in a BIM viewer.");
            terminal.Say($"Then try: infratwin {(word == "inspection" ? "defects" : "show")} \"{asset}\" {store.Text(parsed, ownStore)}");
        });
        return command;
    }

    private static async Task Ingest(
        Terminal terminal,
        Ingestion ingestion,
        (string Asset, string Kind, int Seed) of,
        string folder,
        CancellationToken cancellation)
    {
        Func<string, Action<int, int>, CancellationToken, SurveyFiles> simulate = of.Kind switch
        {
            "rail" => new RailScene(RailSpec.Showcase(of.Seed)).Drive.Write,
            "truss" => new TrussScene(TrussSpec.Showcase(of.Seed)).Survey.Write,
            "bridge" => new BridgeScene(BridgeSpec.Showcase(of.Seed)).Survey.Write,
            _ => new RoadScene(RoadSpec.Showcase(of.Seed)).Drive.Write,
        };
        var files = await Simulated(terminal, folder, report =>
            simulate(Path.Combine(folder, "scans"), (done, total) => report("Simulating a survey", done, total), cancellation));
        await ingestion.Run(
            new LocalSurvey(of.Asset, of.Kind, files.Scans, Names.Kind(of.Kind).IsStructure() ? null : files.Trajectory),
            cancellation);
    }

    /// <summary>It shows each command that it runs, and puts the last one's files in the folder itself.</summary>
    private static async Task Inspect(
        Terminal terminal,
        InspectionDemo demo,
        string asset,
        string folder,
        string[] store,
        CancellationToken stop)
    {
        var commands = await Simulated(terminal, folder, report => demo.Simulate(asset, report, stop));
        foreach (var (step, command) in commands.Index())
        {
            terminal.Say($"\n$ infratwin {string.Join(' ', command.Select(word => word.Contains(' ') ? $"\"{word}\"" : word))}");
            var output = step == commands.Count - 1 ? folder : Path.Combine(folder, $"step-{step + 1}");
            if (await CommandLine.Run([.. command, .. store, "--out", output], terminal, stop) != CommandLine.Done)
            {
                throw new TwinException(500, "The demo stops here.");
            }
        }
    }

    private static Task<T> Simulated<T>(Terminal terminal, string folder, Func<ReportProgress, T> simulate) =>
        ProgressDisplay.Show(terminal, report => Task.Run(() => OutputFolder.Explained(folder, () => simulate(report))));
}

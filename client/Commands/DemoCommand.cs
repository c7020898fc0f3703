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
            "bridge");
        var command = new Command("demo", "Simulate a survey and ingest it.\nExample: infratwin demo rail --seed 7") { kind, output, seed };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var folder = parsed.GetRequiredValue(output);
            var (scans, ownStore) = (Path.Combine(folder, "scans"), Path.Combine(folder, "store"));
            OutputFolder.Check(folder);
            var (word, number) = (parsed.GetRequiredValue(kind), parsed.GetValue(seed));
            var asset = number == 1 ? $"Demo {word}" : $"Demo {word} {number}";
            Func<string, Action<int, int>, CancellationToken, SurveyFiles> simulate = word switch
            {
                "rail" => new RailScene(RailSpec.Showcase(number)).Drive.Write,
                "truss" => new TrussScene(TrussSpec.Showcase(number)).Survey.Write,
                "bridge" => new BridgeScene(BridgeSpec.Showcase(number)).Survey.Write,
                _ => new RoadScene(RoadSpec.Showcase(number)).Drive.Write,
            };
            var files = await ProgressDisplay.Show(terminal, report =>
                Task.Run(() =>
                    OutputFolder.Explained(folder, () =>
                        simulate(scans, (done, total) => report("Simulating a survey", done, total), cancellation))));
            await new Ingestion(terminal, () => store.OpenOrCreate(parsed, ownStore), folder)
                .Run(new LocalSurvey(asset, word, files.Scans, Names.Kind(word).IsStructure() ? null : files.Trajectory), cancellation);
            var page = Path.GetFullPath(Path.Combine(folder, "report.html"));
            terminal.Say($"The survey is simulated. Open {page} in a browser, and model.ifc in a BIM viewer.");
            terminal.Say($"Then try: infratwin show \"{asset}\" {store.Text(parsed, ownStore)}");
        });
        return command;
    }
}

using System.CommandLine;
using InfraTwin.Client;
using InfraTwin.Simulation.Roads;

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
        var seed = new Option<int>("--seed") { Description = "Chooses the road.", HelpName = "N", DefaultValueFactory = _ => 1 };
        var command = new Command("demo", "Simulate a road survey and ingest it.\nExample: infratwin demo --seed 7") { output, seed };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var folder = parsed.GetRequiredValue(output);
            var (scans, ownStore) = (Path.Combine(folder, "scans"), Path.Combine(folder, "store"));
            OutputFolder.Check(folder);
            var asset = parsed.GetValue(seed) == 1 ? "Demo road" : $"Demo road {parsed.GetValue(seed)}";
            var drive = new RoadScene(RoadSpec.Showcase(parsed.GetValue(seed))).Drive;
            var files = await ProgressDisplay.Show(terminal, report =>
                Task.Run(() =>
                    OutputFolder.Explained(folder, () =>
                        drive.Write(scans, (done, total) => report("Simulating a survey", done, total), cancellation))));
            await new Ingestion(terminal, () => store.OpenOrCreate(parsed, ownStore), folder)
                .Run(new LocalSurvey(asset, "road", files.Scans, files.Trajectory), cancellation);
            var page = Path.GetFullPath(Path.Combine(folder, "report.html"));
            terminal.Say($"The survey is simulated. Open {page} in a browser, and model.ifc in a BIM viewer.");
            terminal.Say($"Then try: infratwin show \"{asset}\" {store.Text(parsed, ownStore)}");
        });
        return command;
    }
}

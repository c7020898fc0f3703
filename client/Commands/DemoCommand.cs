using System.CommandLine;
using InfraTwin.Silo;
using InfraTwin.Simulation.Roads;

namespace InfraTwin.Cli.Commands;

internal static class DemoCommand
{
    private const string Asset = "Demo road";

    public static Command Create(Terminal terminal)
    {
        var output = new Option<string>("--out")
        {
            Description = "Where to put the scans, the store and the results.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "infratwin-demo",
        };
        var seed = new Option<int>("--seed") { Description = "Chooses the road.", HelpName = "N", DefaultValueFactory = _ => 1 };
        var command = new Command("demo", "Simulate a road survey and ingest it.\nExample: infratwin demo --seed 7") { output, seed };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var folder = parsed.GetRequiredValue(output);
                OutputFolder.Check(folder);
                var scene = new RoadScene(RoadSpec.Showcase(parsed.GetValue(seed)));
                var survey = await ProgressDisplay.Show(terminal, report =>
                    Task.Run(() =>
                        scene.Drive.Write(
                            Path.Combine(folder, "scans"),
                            (done, total) => report("Simulating a survey", done, total),
                            cancellation)));
                var store = Path.Combine(folder, "store");
                await IngestCommand.Ingest(
                    new(Asset, "road", survey.Scans, survey.Trajectory),
                    () => new LocalTwin(store),
                    folder,
                    terminal,
                    cancellation);
                var page = Path.GetFullPath(Path.Combine(folder, "report.html"));
                terminal.Say($"The survey is simulated. Open {page} in a browser, and model.ifc in a BIM viewer.");
                terminal.Say($"Then try: infratwin show \"{Asset}\" --store \"{store}\"");
            });
        return command;
    }
}

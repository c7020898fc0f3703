using System.CommandLine;
using InfraTwin.Learning;
using InfraTwin.Scans;

namespace InfraTwin.Cli.Commands;

internal static class TrainCommand
{
    public static Command Create(Terminal terminal)
    {
        var barrier = new Option<byte>("--class")
        {
            Description = "The class that barriers have in the scans.",
            HelpName = "CODE",
            DefaultValueFactory = _ => (byte)PointClass.Guardrail,
        };
        var output = new Option<string>("--out")
        {
            Description = "The classifier to write.",
            HelpName = "FILE",
            DefaultValueFactory = _ => "barriers.json",
        };
        var json = Common.Json("Print the score as JSON.");
        var command = new Command(
            "train",
            "Learn what barriers look like from a classified survey, for ingest --classifier.\n"
                + "Example: infratwin train classified --out barriers.json")
        {
            barrier, output, json,
        };
        var files = new DeliveryOptionSet(command, "Classified LAS or LAZ scans of one road, or folders of them.");
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = Path.GetFullPath(parsed.GetRequiredValue(output));
            OutputFolder.Check(Path.GetDirectoryName(path) ?? path);
            var (scans, trajectory) = files.Find(parsed, terminal);
            var delivery = Delivery.Check(
                [.. scans.Select(InputFile.At)],
                trajectory is null ? null : InputFile.At(trajectory),
                files.Options(parsed),
                cancellation);
            terminal.Note("Describing the points, and training...");
            var code = parsed.GetValue(barrier);
            var (classifier, score) = await Task.Run(() =>
                BarrierTraining.Run(BarrierSamples.Of(delivery, code, cancellation), scans[0], code));
            await OutputFolder.Save(path, stream => Task.Run(() => classifier.Write(stream)));
            if (parsed.GetValue(json))
            {
                terminal.Json(score);
                return;
            }

            terminal.Say(
                $"Trained on {score.TrainingPoints:N0} low points. On {score.HeldOutPoints:N0} from stretches that were held out:");
            terminal.Say($"  precision {score.Precision:F3}, recall {score.Recall:F3}, F-score {score.FScore:F3}");
            terminal.Say($"Use it with: infratwin ingest road SCAN --classifier \"{parsed.GetValue(output)}\"");
        });
        return command;
    }
}

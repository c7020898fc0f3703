using System.CommandLine;
using InfraTwin.Client;
using InfraTwin.Scans;
using InfraTwin.Silo;

namespace InfraTwin.Cli.Commands;

internal static class InspectCommand
{
    public static Command Create(Terminal terminal)
    {
        var asset = Common.Asset("A bridge that was ingested or imported.");
        var date = DateOption.Create("--date", "The day of the scan. Default: from its GPS time, or else today.");
        var output = OutputFolder.Option();
        var scale = new Option<bool>("--scale") { Description = "The scan's scale is unknown, as photogrammetry may leave it." };
        var pairs = new Option<string>("--pairs")
        {
            Description = "Three or more lines of x, y, z in the scan and x, y, z in the model. Default: the scan's place is searched.",
            HelpName = "FILE",
        };
        var depth = new Option<double?>("--least-depth") { Description = "Of a spall, if the noise allows. Default: 10.", HelpName = "MM" };
        var inspector = new Option<string>("--inspector") { Description = "Who made the inspection.", HelpName = "NAME" };
        var kind = new Option<string>("--kind") { Description = "Of inspection, such as principal.", HelpName = "TEXT" };
        var note = new Option<string>("--note") { Description = "For the report.", HelpName = "TEXT" };
        var command = new Command(
            "inspect",
            "Hold a new scan of a bridge against its model, and find, measure and follow lost material.\n"
                + "Example: infratwin inspect B7 scans-2026 --date 2026-06-01 --out b7")
        {
            asset, date, output, scale, pairs, depth, inspector, kind, note,
        };
        var files = new DeliveryOptionSet(
            command,
            "Scans or meshes, or folders of them; or locations on the server.",
            hasTrajectory: false);
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var name = Names.Checked(parsed.GetRequiredValue(asset));
            var inspection = new InspectionOptions
            {
                Scale = parsed.GetValue(scale),
                Pairs = parsed.GetValue(pairs) is { } path ? Pairs(path) : null,
                LeastDepth = parsed.GetValue(depth) / 1000,
                Inspector = parsed.GetValue(inspector),
                Kind = parsed.GetValue(kind),
                Note = parsed.GetValue(note),
            };
            await new Ingestion(terminal, () => store.Open(parsed), parsed.GetValue(output) ?? OutputFolder.DefaultFor(name)).Run(
                files,
                parsed,
                (name, "bridge", parsed.GetValue(date)),
                survey => survey with { Inspection = inspection },
                cancellation);
        });
        return command;
    }

    /// <summary>Read as two scans in plain text, so that it may be saved in any way that those may.</summary>
    public static List<double[]> Pairs(string path)
    {
        List<double[]> Side(string columns)
        {
            using var scan = Scan.Open(InputFile.At(path), columns);
            return
            [
                .. scan.ReadAll().SelectMany(b => Enumerable.Range(0, b.Count).Select(i => new[] { b.X[i], b.Y[i], b.Z[i] })).Take(2000),
            ];
        }

        const string Remedy = "Give three or more lines of just six numbers: x, y and z in the scan, then in the model";
        try
        {
            var (scan, model) = (Side("x,y,z,-,-,-"), Side("-,-,-,x,y,z"));
            return scan.Count >= 3 && scan.Count == model.Count
                ? [.. scan.Zip(model, double[] (from, to) => [.. from, .. to])]
                : throw new InputException(
                    path,
                    scan.Count == model.Count ? "it has too few point pairs" : "a pair lacks a number",
                    Remedy);
        }
        catch (InputException fault) when (File.Exists(path) && !fault.Message.Contains(Remedy))
        {
            throw new InputException(path, "it is not a list of point pairs", Remedy);
        }
    }
}

using System.CommandLine;
using InfraTwin.Assessment.Frames;
using InfraTwin.Assets;
using InfraTwin.Client;
using InfraTwin.Exchange.Reports;
using InfraTwin.Exchange.Results;
using InfraTwin.Exchange.Solvers;
using InfraTwin.Scans;

namespace InfraTwin.Cli.Commands;

internal static class AnalyseCommand
{
    public static Option<string> LoadsOption() =>
        new("--loads") { Description = "Loads as JSON. Default: self-weight alone.", HelpName = "FILE" };

    public static Loads ReadLoads(string? path, AssetModel model) =>
        path is null ? Loads.OwnWeight
        : JsonFile.Read<LoadsFile>(path, "a set of loads", "trusses") is [{ } file] ? file.For(path, model)
        : throw new InputException(path, "it does not hold one set of loads", "See docs/trusses.md");

    public static Command Create(Terminal terminal)
    {
        var asset = Common.Asset("A truss's name.");
        var number = Common.Revision();
        var (loads, output) = (LoadsOption(), OutputFolder.Option());
        var command = new Command(
            "analyse",
            "Screen a truss with a linear frame analysis. It is no code check.\nExample: infratwin analyse B12 --loads deck.json")
        {
            asset, number, loads, output,
        };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var twin = store.Open(parsed);
            var name = parsed.GetRequiredValue(asset);
            var revision = await twin.GetRecordsAsync(
                name,
                parsed.GetValue(number) ?? (await twin.GetModelRevisionsAsync(name, cancellation))[^1].Number,
                cancellation);
            var frame = revision.Model.Kind == AssetKind.Truss
                ? Frame.Of(revision.Model, ReadLoads(parsed.GetValue(loads), revision.Model))
                : throw new TwinException(422, $"{name} is no truss.");
            var analysis = Solved(name, frame);
            var (worst, folder) = (analysis.Beams.MaxBy(beam => beam.Stress)!, parsed.GetValue(output) ?? OutputFolder.DefaultFor(name));
            terminal.Say(
                $"{name}, revision {revision.Number}: {analysis.Mass / 1000:N1} t of steel, node {analysis.Furthest} moves "
                    + $"{analysis.Displacements[analysis.Furthest].Length * 1000:F1} mm, "
                    + $"{worst.Beam.Member.Title()} carries {worst.Stress / 1e6:F0} MPa");
            (string, Action<Stream>)[] files =
            [
                ("analysis.json", stream => FrameJson.Write(stream, revision, frame, analysis)),
                ("report.html", stream => TrussReport.Write(stream, revision, frame.Loads)),
            ];
            await OutputFolder.SaveAll(folder, files, terminal);
        });
        return command;
    }

    private static Analysis Solved(string asset, Frame frame)
    {
        try
        {
            return FrameSolver.Solve(frame);
        }
        catch (MechanismException fault)
        {
            throw new InputException(asset, fault.Message, "Check the members and supports in its report, and any corrections");
        }
    }
}

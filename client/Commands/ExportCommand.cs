using System.CommandLine;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Exchange.Solvers;
using InfraTwin.Scans.Crs;
using InfraTwin.Silo.Services;

namespace InfraTwin.Cli.Commands;

internal static class ExportCommand
{
    private static readonly string[] Forms = ["default", "alignment", "ifc4"];
    private static readonly string[] Formats = ["landxml", "geojson", "kml", "gltf", "dxf", "csv", "tables", "diana", "inp", "frame"];

    public static Command Create(Terminal terminal)
    {
        var asset = new Argument<string>("ASSET") { Description = "Its name." };
        var number = new Option<int?>("--revision") { Description = "Default: the latest.", HelpName = "N" };
        var ifc = Choices("--ifc", "IFC 4.3 for viewers, IFC 4.3 placed along the alignment, or IFC4 for older tools.", Forms);
        var format = Choices(
            "--format",
            "Other formats: csv is the inventories, tables the centreline with its offsets, and the last three a truss's frame.",
            Formats);
        var divisions = new Option<int>("--divisions")
        {
            Description = "Elements in each edge of a frame.",
            HelpName = "N",
            DefaultValueFactory = _ => 1,
        };
        var (loads, output) = (AnalyseCommand.LoadsOption(), OutputFolder.Option());
        var command = new Command(
            "export",
            "Write a revision's three files, or the formats asked for.\n"
                + "Example: infratwin export A52 --ifc ifc4 --format landxml,csv --out a52"
        )
        {
            asset, number, ifc, format, divisions, loads, output,
        };
        var inspection = DefectCommands.InspectionOption();
        command.Add(inspection);
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var twin = store.Open(parsed);
            var name = parsed.GetRequiredValue(asset);
            var (revisions, folder) = (
                await twin.GetRevisionsAsync(name, cancellation),
                parsed.GetValue(output) ?? OutputFolder.DefaultFor(name));
            var wanted = parsed.GetValue(number) ?? revisions[^1].Number;
            var revision = revisions.SingleOrDefault(revision => revision.Number == wanted)
                ?? throw new TwinException(404, $"{name} has no revision {wanted}; its latest is {revisions[^1].Number}.");
            terminal.Note($"{name}, revision {revision.Number}");
            string[] asked = [.. parsed.GetValue(ifc) ?? [], .. parsed.GetValue(format) ?? []];
            var stored = revision.Files.Where(file => asked is [] || asked.Contains("default") && file.Name == "model.ifc");
            var date = parsed.GetValue(inspection);
            revision = revision with { Files = [.. stored] };
            await (date is null
                ? OutputFolder.Fill(folder, twin, name, revision, terminal, cancellation)
                : OutputFolder.FillAsAt(folder, twin, name, revision, date.Value, terminal, cancellation));
            if (asked.Length > 0)
            {
                var records = await twin.GetRecordsAsync(name, revision.Number, cancellation);
                records = date is null ? records : AssetService.AsAt(records, date.Value);
                var solver = parsed.GetValue(divisions) is > 0 and <= SolverOptions.MostDivisions and var parts
                    ? new SolverOptions(AnalyseCommand.ReadLoads(parsed.GetValue(loads), records.Model), parts)
                    : throw new TwinException(400, $"--divisions is from 1 to {SolverOptions.MostDivisions}.");
                var exports = RevisionFiles.Exports(records, solver).Where(export => asked.Contains(export.Format)).ToList();
                if (exports.Count > 2
                    && Projection.Of(records.Model.Crs) is null
                    && exports.RemoveAll(each => each.Format is "geojson" or "kml") > 0)
                {
                    terminal.Warn("GeoJSON and KML are left out, because the asset has no known coordinate system.");
                }

                await (exports.Count > 0 || asked.Contains("default")
                    ? OutputFolder.SaveAll(folder, exports.Select(export => (export.Name, export.Write)), terminal)
                    : throw new TwinException(400, $"Only a truss has that format, and {name} is none."));
            }
        });
        return command;
    }

    private static Option<string[]> Choices(string name, string description, string[] choices) => new(name)
    {
        Description = $"{description} Several may be joined by commas.",
        HelpName = $"{string.Join('|', choices)}|all",
        Arity = ArgumentArity.OneOrMore,
        CustomParser = result =>
        {
            var words = result.Tokens.SelectMany(token => token.Value.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries))
                .ToArray();
            if (words.Except([.. choices, "all"]).FirstOrDefault() is { } unknown)
            {
                result.AddError($"{name} takes {string.Join(", ", choices)} or all, not '{unknown}'.");
            }

            return words.Contains("all") ? choices : words;
        },
    };
}

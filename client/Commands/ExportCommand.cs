using System.CommandLine;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Exchange.Solvers;
using InfraTwin.Scans.Crs;
using InfraTwin.Silo.Services;

namespace InfraTwin.Cli.Commands;

internal static class ExportCommand
{
    private static readonly string[] Forms = ["default", "alignment", "ifc4", "contexts"];
    private static readonly string[] Formats =
        ["landxml", "geojson", "kml", "gltf", "scene", "dxf", "csv", "tables", "ifczip", "bcf", "obj", "stl", "diana", "inp", "frame"];

    public static Command Create(Terminal terminal)
    {
        var asset = Common.Asset();
        var number = Common.Revision();
        var ifc = Choices(
            "--ifc",
            "IFC 4.3 for viewers, placed along the alignment, IFC4 for older tools, or with intact, defect and damaged geometry apart.",
            Forms);
        var format = Choices(
            "--format",
            "Other formats: scene is glTF with every state of damage, csv is the inventories, tables the centreline with its offsets, "
                + "ifczip the model with its photos, bcf the defects, obj and stl elements' surfaces, and the last three a truss's frame.",
            Formats);
        var elements = new Option<string[]>("--element")
        {
            Description = "For obj and stl: an element's id or name. May be repeated. Default: those that have lost material.",
            HelpName = "NAME",
        };
        var divisions = new Option<int>("--divisions")
        {
            Description = "Elements in each edge of a frame.",
            HelpName = "N",
            DefaultValueFactory = _ => 1,
        };
        var (loads, output, inspection) = (AnalyseCommand.LoadsOption(), OutputFolder.Option(), Common.Inspection());
        var command = new Command(
            "export",
            "Write a revision's three files, or the formats asked for.\n"
                + "Example: infratwin export A52 --ifc ifc4 --format landxml,csv --out a52")
        {
            asset, number, ifc, format, elements, divisions, loads, output, inspection,
        };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var twin = store.Open(parsed);
            var name = parsed.GetRequiredValue(asset);
            var revisions = await twin.GetModelRevisionsAsync(name, cancellation);
            var folder = parsed.GetValue(output) ?? OutputFolder.DefaultFor(name);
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
                var ids = parsed.GetValue(elements) is [_, ..] words
                    ? words.SelectMany(word => MeshFiles.Named(records, word)).Distinct()
                    : MeshFiles.Damaged(records.Model);
                Task Fetch(string file, Stream to) => date is null
                    ? twin.DownloadAsync(name, revision.Number, file, to, cancellation)
                    : twin.DownloadAsync(name, revision.Number, date.Value, file, to, cancellation);
                var archives = RevisionFiles.Archives(records).Where(archive => asked.Contains(archive.Format)).ToList();
                var exports = RevisionFiles.Exports(records, solver).Concat(MeshFiles.Of(records, ids))
                    .Where(export => asked.Contains(export.Format))
                    .ToList();
                if (exports.Count > 2
                    && Projection.Of(records.Model.Crs) is null
                    && exports.RemoveAll(each => each.Format is "geojson" or "kml") > 0)
                {
                    terminal.Warn("GeoJSON and KML are left out, because the asset has no known coordinate system.");
                }

                foreach (var (_, file) in archives)
                {
                    await OutputFolder.Save(Path.Combine(folder, file), stream => Fetch(file, stream));
                    terminal.Say($"  {Path.Combine(folder, file)}");
                }

                Refuse.Unless(exports.Count + archives.Count > 0 || asked.Contains("default"), WhyNot(asked[0], name));
                await OutputFolder.SaveAll(folder, exports.Select(export => (export.Name, export.Write)), terminal);
            }
        });
        return command;
    }

    private static string WhyNot(string format, string asset) => format switch
    {
        "contexts" or "bcf" => $"{asset} has not been inspected, so it has no defects to export.",
        "obj" or "stl" => $"No element of {asset} has lost material. Name one with --element.",
        _ => $"Only a truss has that format, and {asset} is none.",
    };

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

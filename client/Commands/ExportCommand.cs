using System.CommandLine;
using InfraTwin.Client;
using InfraTwin.Exchange;

namespace InfraTwin.Cli.Commands;

internal static class ExportCommand
{
    private static readonly string[] Forms = ["default", "alignment", "ifc4"];
    private static readonly string[] Formats = ["landxml", "geojson", "kml", "gltf", "dxf", "csv", "tables"];

    public static Command Create(Terminal terminal)
    {
        var asset = new Argument<string>("ASSET") { Description = "Its name." };
        var number = new Option<int?>("--revision") { Description = "Default: the latest.", HelpName = "N" };
        var ifc = Choices("--ifc", "IFC 4.3 for viewers, IFC 4.3 placed along the alignment, or IFC4 for older tools.", Forms);
        var format = Choices("--format", "Other formats: csv is the inventories, and tables the centreline with its offsets.", Formats);
        var output = OutputFolder.Option();
        var command = new Command(
            "export",
            "Write a revision's three files, or the formats asked for.\n"
                + "Example: infratwin export A52 --ifc ifc4 --format landxml,csv --out a52"
        )
        {
            asset, number, ifc, format, output,
        };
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
            await OutputFolder.Fill(folder, twin, name, revision with { Files = [.. stored] }, terminal, cancellation);
            var exports = asked is [] ? [] : RevisionFiles.Exports(await twin.GetRecordsAsync(name, revision.Number, cancellation));
            foreach (var (_, file, write) in exports.Where(export => asked.Contains(export.Format)))
            {
                await OutputFolder.Save(Path.Combine(folder, file), stream => Task.Run(() => write(stream)));
                terminal.Say($"  {Path.Combine(folder, file)}");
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

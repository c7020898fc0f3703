using System.CommandLine;
using InfraTwin.Client;
using InfraTwin.Scans;

namespace InfraTwin.Cli.Commands;

/// <summary>The commands by which a person changes an asset. Each makes a revision.</summary>
internal static class CorrectionCommands
{
    public static Command Correct(Terminal terminal)
    {
        var asset = Common.Asset();
        var file = new Argument<string?>("FILE")
        {
            Description = "Corrections as JSON. Without it, those made so far are listed.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var withdraw = new Option<int?>("--withdraw") { Description = "Take back the correction with this number.", HelpName = "N" };
        var json = Common.Json("Print the list as JSON.");
        var output = OutputFolder.Option();
        var command = new Command(
            "correct",
            "Replace an edge, delete or retype an object, or set the start station, a property, limits or a clearance profile; "
                + "confirm, reject, edit or group defects; override a rating.\n"
                + "Example: infratwin correct A52 fixes.json")
        {
            asset, file, withdraw, json, output,
        };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (name, path, number) = (parsed.GetRequiredValue(asset), parsed.GetValue(file), parsed.GetValue(withdraw));
            var requests =
                path is null ? null
                : number is null ? JsonFile.Read<NewCorrection>(path, "a list of corrections", "corrections")
                : throw new TwinException(400, "Give either a FILE or --withdraw.");
            await using var twin = store.Open(parsed);
            if (requests is not null || number is not null)
            {
                await Revise(terminal, twin, name, parsed.GetValue(output), async () =>
                {
                    try
                    {
                        return await (
                            requests is null
                                ? twin.WithdrawAsync(name, number!.Value, cancellation)
                                : twin.CorrectFilesAsync(name, requests.ConvertAll(each => Beside(path!, each)), cancellation));
                    }
                    catch (TwinException fault) when (fault.Status is 400 or 422 && path is not null)
                    {
                        throw new InputException($"{path}: {fault.Message}");
                    }
                }, cancellation);
            }
            else if (await twin.GetCorrectionsAsync(name, cancellation) is var corrections && parsed.GetValue(json))
            {
                terminal.Json(corrections);
            }
            else
            {
                var rows = corrections.Select(c => new[]
                {
                    $"{c.Number}", Exchange.Wording.Correction(c.Summary, c.OverruledBy), c.Author, $"{c.Made:yyyy-MM-dd}", c.Note ?? "",
                });
                terminal.Table(rows.Prepend(["Number", "Correction", "By", "On", "Note"]));
            }
        });
        return command;
    }

    public static Command Import(Terminal terminal)
    {
        var files = new Argument<string[]>("FILE")
        {
            Description = "IFC, zipped or not; LandXML; a centreline table and its offsets; or an inventory, which takes no --asset.",
            Arity = new(1, 2),
        };
        var asset = new Option<string>("--asset")
        {
            Description = "The asset that it becomes or belongs to. Default: the file's name.",
            HelpName = "NAME",
        };
        var alignment = new Option<string>("--alignment") { Description = "Which one, if the file has several.", HelpName = "NAME" };
        var kind = new Option<string>("--kind")
        {
            Description = "bridge takes the file's elements, road and rail its alignment alone. Default: bridge for IFC with elements, "
                + "unless the asset is something else already or --alignment is given; otherwise road.",
            HelpName = "bridge|road|rail",
        };
        var (crs, output) = (CrsOption.Create(), OutputFolder.Option());
        var command = new Command(
            "import",
            "Make an asset from an IFC model or a design alignment, or give one a design's stations and compare the two.\n"
                + "Example: infratwin import bridge.ifc --asset B7")
        {
            files, asset, alignment, kind, crs, output,
        };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var import = new NewImport(parsed.GetRequiredValue(files))
            {
                Alignment = parsed.GetValue(alignment),
                Crs = parsed.GetValue(crs),
                Kind = parsed.GetValue(kind),
            };
            var name = parsed.GetValue(asset) ?? Path.GetFileNameWithoutExtension(import.Files[0]);

            // Faults of the file show here, under its own name and before a store is made.
            InputFile[] given = [.. import.Files.Select(InputFile.At)];
            if (given is [var only] && (parsed.GetValue(asset) ?? import.Kind) is null && Exchange.Inventories.InventoryFile.IsOne(only))
            {
                await using var network = store.OpenOrCreate(parsed);
                var done = await network.ImportInventoryFileAsync(new(only.Name) { Crs = import.Crs }, cancellation);
                InventoryCommands.Tell(done, only.Name, terminal);
                return;
            }

            if (!Exchange.Import.ModelFile.IsMeant(given, import.Kind, import.Alignment))
            {
                Exchange.Designs.DesignFile.Read(given, import.Alignment, import.Crs);
            }

            await using var twin = store.OpenOrCreate(parsed);
            await Revise(
                terminal,
                twin,
                name,
                parsed.GetValue(output),
                () => twin.ImportFilesAsync(name, import, cancellation),
                cancellation);
        });
        return command;
    }

    private static async Task<Asset?> Known(ITwin twin, string asset, CancellationToken stop)
    {
        try
        {
            return await twin.GetAssetAsync(Silo.Names.Checked(asset), null, stop);
        }
        catch (TwinException fault) when (fault.Status == 404)
        {
            return null;
        }
    }

    /// <summary>A file names its attachments from its own folder.</summary>
    private static NewCorrection Beside(string file, NewCorrection correction) => correction?.Attachments is { } paths
        ? correction with { Attachments = [.. paths.Select(path => Path.Combine(Path.GetDirectoryName(file)!, path ?? ""))] }
        : correction!;

    public static async Task Revise(
        Terminal terminal,
        ITwin twin,
        string asset,
        string? folder,
        Func<Task<AssetRevision>> change,
        CancellationToken stop)
    {
        OutputFolder.Check(folder ??= OutputFolder.DefaultFor(asset));
        var latest = await Known(twin, asset, stop);
        var revision = await change();
        if (revision.Number == 0)
        {
            // An asset without a model has no files.
            terminal.Say(revision.Change ?? "");
            return;
        }

        terminal.Note(
            revision.Number == latest?.Revision ? "That is how the asset stands already; nothing has changed." : revision.Change ?? "");
        await OutputFolder.Present(folder, twin, asset, revision, terminal, stop);
    }
}

using System.CommandLine;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Scans;

namespace InfraTwin.Cli.Commands;

/// <summary>The commands that bring in what an owner holds already, and give element conditions back.</summary>
internal static class InventoryCommands
{
    public static Command Create(Terminal terminal) => new(
        "inventory",
        "Import inventories, ratings and element conditions, or export element conditions.\nExample: infratwin inventory import WV.csv")
    {
        Import(terminal), Export(terminal),
    };

    /// <summary>Rows with the same reason share a line.</summary>
    public static void Tell(InventoryImport done, string path, Terminal terminal)
    {
        done.Warnings.ToList().ForEach(terminal.Warn);
        foreach (var (verb, remarks) in new[] { ("taken in part", done.Doubts), ("skipped", done.Skipped) })
        {
            foreach (var same in remarks.GroupBy(remark => remark.Reason, remark => remark.Row))
            {
                terminal.Warn($"{Wording.Count(same.Count(), "row")} {verb} ({same.Key}): {Runs([.. same])}");
            }
        }

        terminal.Say(
            $"{Path.GetFileName(path)}, {done.Format}: {Wording.Count(done.Rows, "row")}, {done.Skipped.Count:N0} skipped; "
            + $"{Wording.Count(done.Added, "asset")} added, {done.Updated:N0} updated, {done.Unchanged:N0} unchanged.");
    }

    private static Command Import(Terminal terminal)
    {
        var file = new Argument<string>("FILE")
        {
            Description = "The US delimited bridge inventory, element conditions as XML or CSV, or any table of assets as CSV or Excel.",
        };
        var map = new Option<string[]>("--map")
        {
            Description = "What a column holds, such as asset=Number or rating:deck=Slab. It can be given several times.",
            HelpName = "MEANING=HEADER",
        };
        var date = DateOption.Create("--date", "Of rows without one.");
        var scale = new Option<string>("--scale") { Description = "Of the ratings: nbi, grade or your scheme's.", HelpName = "NAME" };
        var component = new Option<string>("--component")
        {
            Description = "What is rated in columns that do not say. Default: the whole asset.",
            HelpName = "NAME",
        };
        var prefix = new Option<string>("--prefix") { Description = "Goes before each asset's name.", HelpName = "TEXT" };
        var scheme = new Option<string>("--scheme") { Description = "Your own scales, weights and intervals.", HelpName = "FILE" };
        var (crs, json) = (CrsOption.Create(), Common.Json("Print what was done as JSON."));
        var command = new Command(
            "import",
            "Add assets without geometry, or add to their histories.\nExample: infratwin inventory import bridges.xlsx --map asset=Number")
        {
            file, map, date, scale, component, crs, prefix, scheme, json,
        };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var inventory = new NewInventory(parsed.GetRequiredValue(file))
            {
                Map = Mapping(parsed.GetValue(map) ?? []),
                Date = parsed.GetValue(date),
                Scale = parsed.GetValue(scale),
                Component = parsed.GetValue(component),
                Crs = parsed.GetValue(crs),
                Prefix = parsed.GetValue(prefix),
                Scheme = parsed.GetValue(scheme) is { } path ? SchemeCommand.Read(path).Text : null,
            };

            // A wrong path shows before a store is made.
            InputFile.At(inventory.File).Length();
            await using var twin = store.OpenOrCreate(parsed);
            var done = await twin.ImportInventoryFileAsync(inventory, cancellation);
            if (parsed.GetValue(json))
            {
                terminal.Json(done);
                return;
            }

            Tell(done, inventory.File, terminal);
        });
        return command;
    }

    private static Command Export(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "To write, ending in .xml or .csv." };
        var assets = new Option<string[]>("--asset") { Description = "Only this one; it can be given several times.", HelpName = "NAME" };
        var command = new Command(
            "export",
            "Write the element conditions of listed and modelled bridges.\nExample: infratwin inventory export elements.xml")
        {
            file, assets,
        };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = parsed.GetRequiredValue(file);
            var format = Path.GetExtension(path).ToLowerInvariant() is ".xml" or ".csv"
                ? path[^3..].ToLowerInvariant()
                : throw new InputException(path, "it ends in neither .xml nor .csv", "Give it one of them");
            await using var twin = store.Open(parsed);
            await OutputFolder.Save(
                Path.GetFullPath(path), stream => twin.DownloadElementsAsync(format, parsed.GetValue(assets) ?? [], stream, cancellation));
            terminal.Say($"Wrote {path}.");
        });
        return command;
    }

    private static Dictionary<string, string> Mapping(string[] pairs)
    {
        var map = new Dictionary<string, string>();
        foreach (var pair in pairs)
        {
            if (pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [var meaning, [_, ..] header] || !map.TryAdd(meaning, header))
            {
                throw new InputException($"--map {pair}", "each meaning is given once, with a header", "Write it as asset=Number");
            }
        }

        return map;
    }

    /// <summary>Such as "3, 7-9".</summary>
    private static string Runs(List<int> rows) => string.Join(", ", rows.Distinct().Index()
        .GroupBy(each => each.Item - each.Index, each => each.Item)
        .Select(run => run.Count() > 1 ? $"{run.First()}-{run.Last()}" : $"{run.First()}"));
}

using System.CommandLine;
using System.Text.Json;
using InfraTwin.Assessment.Conditions;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Scans;
using InfraTwin.Scans.Text;

namespace InfraTwin.Cli.Commands;

/// <summary>Prints the scheme by which condition is rated, checks an owner's, and puts it in force.</summary>
internal static class SchemeCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string?>("FILE")
        {
            Description = "Your own scheme. Without it, the built-in one or an asset's is printed; without assets, it is only checked.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var assets = new Option<string[]>("--asset") { Description = "One to rate by it; may be repeated.", HelpName = "NAME" };
        var all = new Option<bool>("--all") { Description = "Rate every asset by it." };
        var command = new Command(
            "scheme",
            "Print the scheme by which condition is rated, or put your own in force.\nExample: infratwin scheme own.jsonc --all")
        {
            file, assets, all,
        };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (own, names) = (parsed.GetValue(file) is { } path ? Read(path) : null, parsed.GetValue(assets) ?? []);
            if (names is [] && !parsed.GetValue(all))
            {
                terminal.Out.Write(own is null ? SchemeFile.BuiltInText : "It has no fault. --asset or --all puts it in force.\n");
                return;
            }

            await using var twin = store.Open(parsed);
            if (own is not null)
            {
                await Apply(own, parsed.GetValue(all) ? null : names, twin, terminal, cancellation);
                return;
            }

            var name = names is [var one] ? one : throw new TwinException(400, "Give a FILE, or one --asset to print its scheme.");
            var text = (await twin.GetSchemeAsync(name, cancellation)).Text;
            Array.ForEach(text.ReplaceLineEndings("\n").TrimEnd().Split('\n'), terminal.Say);
        });
        return command;
    }

    /// <summary>Faults of the file show here, under its own name and before a store is opened.</summary>
    public static SchemeText Read(string path)
    {
        var text = TextFile.Start(InputFile.At(path), SchemeFile.Longest + 1);
        return new(Scheme.Own(path, text).Name, text);
    }

    /// <summary>To the models and inventory records of the named assets, or else of all. A wrong name changes none.</summary>
    private static async Task Apply(SchemeText own, string[]? names, ITwin twin, Terminal terminal, CancellationToken stop)
    {
        var modelled = await (names is null
            ? twin.ListAssetsAsync(cancellation: stop).Where(asset => asset.Revision > 0).Select(asset => asset.Name)
            : names.ToAsyncEnumerable().Where(async (name, _) => await twin.GetRevisionsAsync(name, stop) is not [])).ToListAsync(stop);
        if (await twin.SetInventorySchemeAsync(new(own.Text, names), stop) is { Assets: > 0 } listed)
        {
            terminal.Say($"In force for {Wording.Count(listed.Assets, "inventory record")}.");
        }

        var correction = new NewCorrection("scheme") { Name = own.Name, Value = JsonSerializer.SerializeToElement(own.Text) };
        foreach (var name in modelled)
        {
            terminal.Say($"{name}: in force at revision {(await twin.CorrectAsync(name, [correction], stop)).Number}.");
        }
    }
}

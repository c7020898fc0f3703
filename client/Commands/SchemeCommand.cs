using System.CommandLine;
using System.Text.Json;
using InfraTwin.Assessment.Conditions;
using InfraTwin.Client;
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
        var all = new Option<bool>("--all") { Description = "Rate every asset that has a model by it." };
        var command = new Command(
            "scheme",
            "Print the scheme by which condition is rated, or put your own in force.\nExample: infratwin scheme own.jsonc --all")
        {
            file, assets, all,
        };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (request, names) = (parsed.GetValue(file) is { } path ? Read(path) : null, parsed.GetValue(assets) ?? []);
            if (names is [] && !parsed.GetValue(all))
            {
                terminal.Out.Write(request is null ? SchemeFile.BuiltInText : "It has no fault. --asset or --all puts it in force.\n");
                return;
            }

            await using var twin = store.Open(parsed);
            if (request is null)
            {
                var name = names is [var one] ? one : throw new TwinException(400, "Give a FILE to put in force, or one --asset to print its scheme.");
                (await twin.GetSchemeAsync(name, cancellation)).Text.ReplaceLineEndings("\n").TrimEnd().Split('\n').ToList().ForEach(terminal.Say);
                return;
            }

            var chosen = parsed.GetValue(all)
                ? await twin.ListAssetsAsync(cancellation: cancellation).Select(asset => asset.Name).ToArrayAsync(cancellation)
                : [];
            foreach (var name in names.Union(chosen))
            {
                terminal.Say($"{name}: in force at revision {(await twin.CorrectAsync(name, [request], cancellation)).Number}");
            }
        });
        return command;
    }

    /// <summary>Faults of the file show here, under its own name and before a store is opened.</summary>
    private static NewCorrection Read(string path)
    {
        var text = TextFile.Start(InputFile.At(path), SchemeFile.Longest + 1);
        Scheme.Own(path, text);
        return new("scheme") { Name = Path.GetFileName(path), Value = JsonSerializer.SerializeToElement(text) };
    }
}

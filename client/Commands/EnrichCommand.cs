using System.CommandLine;
using System.Text.Json;
using InfraTwin.Assessment.Enrichment.Rules;
using InfraTwin.Assets;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Scans;
using InfraTwin.Scans.Text;

namespace InfraTwin.Cli.Commands;

/// <summary>The commands that show and extend the rules by which a bridge's parts are told.</summary>
internal static class EnrichCommand
{
    public static Command Rules(Terminal terminal)
    {
        var command = new Command("rules", "Print the built-in rules that tell a bridge's parts.\nExample: infratwin rules > own.rules");
        command.SetAction(_ => terminal.Out.Write(RuleSet.BuiltInText));
        return command;
    }

    public static Command Create(Terminal terminal)
    {
        var asset = Common.Asset("A bridge's name.");
        var rules = new Option<string>("--rules") { Description = "Your own rules, in place of any given before.", HelpName = "FILE" };
        var output = OutputFolder.Option();
        var command = new Command(
            "enrich",
            "List what each part of a bridge is and by which rules, or add rules of your own.\n"
                + "Example: infratwin enrich B7 --rules own.rules")
        {
            asset, rules, output,
        };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (name, folder) = (parsed.GetRequiredValue(asset), parsed.GetValue(output));
            var request = parsed.GetValue(rules) is { } path ? Read(path) : null;
            folder ??= request is null ? null : OutputFolder.DefaultFor(name);
            if (folder is not null)
            {
                OutputFolder.Check(folder);
            }

            await using var twin = store.Open(parsed);
            var revision = request is null
                ? (await twin.GetModelRevisionsAsync(name, cancellation))[^1]
                : await twin.CorrectAsync(name, [request], cancellation);
            var model = (await twin.GetRecordsAsync(name, revision.Number, cancellation)).Model;
            Print(model.Kind == AssetKind.Bridge ? model : throw new TwinException(422, $"{name} is no bridge."), terminal);
            if (folder is not null)
            {
                await OutputFolder.Present(folder, twin, name, revision, terminal, cancellation);
            }
        });
        return command;
    }

    /// <summary>Faults of the file show here, under its own name and before a store is opened.</summary>
    private static NewCorrection Read(string path)
    {
        var text = TextFile.Start(InputFile.At(path), RuleSet.LongestFile + 1);
        RuleSet.BuiltIn.Extended(path, text);
        return new("rules") { Name = Path.GetFileName(path), Value = JsonSerializer.SerializeToElement(text) };
    }

    private static void Print(AssetModel model, Terminal terminal)
    {
        var bridge = model.Bridge;
        var reasons = string.Join(", ", bridge.Rules);
        terminal.Say(bridge.Type is null ? "No rule tells the bridge's type." : $"A {bridge.Type} bridge, by {reasons}.");
        terminal.Table(bridge.Elements
            .Select(e => new[]
            {
                e.Id, e.Title(), Wording.Word(e.Type), e.Role.ObjectType ?? "", $"{e.Role.Span}", $"{e.Role.Support}",
                string.Join(", ", e.Role.Rules),
            })
            .Prepend(["Id", "Name", "Type", "Object type", "Span", "Support", "Rules"]));
        foreach (var item in model.Review)
        {
            terminal.Say($"Review {Wording.Stations(model.Chainage.At(item.Stations))}: {item.Reason}");
        }
    }
}

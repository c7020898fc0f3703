using System.CommandLine;
using InfraTwin.Assessment.Changes;
using InfraTwin.Exchange;
using InfraTwin.Exchange.Changes;

namespace InfraTwin.Cli.Commands;

internal static class DiffCommand
{
    public static Command Create(Terminal terminal)
    {
        var asset = Common.Asset();
        var first = new Argument<int?>("FROM")
        {
            Description = "A revision. Default: the last of the survey before.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var second = new Argument<int?>("TO") { Description = "Another. Default: the latest.", Arity = ArgumentArity.ZeroOrOne };
        var (json, output) = (Common.Json("Print JSON, and draw only if --out is given."), OutputFolder.Option());
        var command = new Command("diff", "List and draw what has changed between two revisions.\nExample: infratwin diff A52 1 3")
        {
            asset, first, second, json, output,
        };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var twin = store.Open(parsed);
            var name = parsed.GetRequiredValue(asset);
            var diff = await twin.GetChangesAsync(name, parsed.GetValue(first), parsed.GetValue(second), cancellation);
            if (parsed.GetValue(json))
            {
                terminal.Json(diff);
            }
            else if (diff is { From: 1, To: 1 } && parsed.GetValue(first) is null)
            {
                terminal.Say($"{name} has only one revision, so there is nothing to compare.");
                return;
            }
            else
            {
                terminal.Say($"{name}, revision {diff.From} to {diff.To}: {Wording.Count(diff.Changes.Count, "change")}");
                var rows = diff.Changes.Select(change => new[]
                {
                    change.To - change.From < 1 ? Wording.Station(change.From) : Wording.Stations(new(change.From, change.To)),
                    change.Text,
                    change.Id,
                });
                terminal.Section(["Stations", "Change", "Object"], rows);
            }

            if ((parsed.GetValue(output) ?? (parsed.GetValue(json) ? null : OutputFolder.DefaultFor(name))) is { } folder)
            {
                var before = await twin.GetRecordsAsync(name, diff.From, cancellation);
                var after = await twin.GetRecordsAsync(name, diff.To, cancellation);
                var (path, changes) = (Path.Combine(folder, $"diff-{diff.From}-{diff.To}.html"), Differences.Between(before, after));
                await OutputFolder.Save(path, stream => Task.Run(() => ChangeReport.WriteDiff(stream, before, after, changes)));
                terminal.Note($"The picture is {path}");
            }
        });
        return command;
    }
}

using System.CommandLine;
using InfraTwin.Client;
using InfraTwin.Exchange;

namespace InfraTwin.Cli.Commands;

/// <summary>The commands that read what a store holds.</summary>
internal static class AssetCommands
{
    public static Command List(Terminal terminal)
    {
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var command = new Command("assets", "List the assets of a store.\nExample: infratwin assets --json") { json };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var twin = store.Open(parsed);
            var assets = await twin.ListAssetsAsync(cancellation: cancellation).ToListAsync(cancellation);
            if (parsed.GetValue(json))
            {
                terminal.Json(assets);
                return;
            }

            terminal.Table(
                assets.Select(a =>
                        new[]
                        {
                            a.Name,
                            a.Summary.Kind,
                            $"{a.Summary.Length:N0} m",
                            $"{a.Revision}",
                            $"{a.Date:O}",
                            $"{a.Summary.ReviewItems}",
                            a.Summary.Crs ?? "",
                        })
                    .Prepend(["Asset", "Kind", "Length", "Revision", "Surveyed", "To review", "Coordinate system"]));
        });
        return command;
    }

    public static Command Show(Terminal terminal)
    {
        var asset = new Argument<string>("ASSET") { Description = "Its name." };
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var command = new Command("show", "Describe an asset and its revisions.\nExample: infratwin show A52") { asset, json };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var twin = store.Open(parsed);
            var name = parsed.GetRequiredValue(asset);
            var revisions = await twin.GetRevisionsAsync(name, cancellation);
            if (parsed.GetValue(json))
            {
                terminal.Json(new { name, revisions });
                return;
            }

            terminal.Say($"{name}: a {revisions[^1].Summary.Kind} in {revisions[^1].Summary.Crs ?? "an unnamed coordinate system"}");
            terminal.Table(
                revisions.Select(revision =>
                        new[]
                        {
                            $"{revision.Number}",
                            $"{revision.Date:O}",
                            $"{revision.Created.UtcDateTime:yyyy-MM-dd HH:mm} UTC",
                            revision.Change ?? Figures(revision.Summary),
                        })
                    .Prepend(["Revision", "Surveyed", "Stored", "Found or changed"]));
        });
        return command;
    }

    public static string Figures(AssetSummary summary) =>
        $"{summary.Length:N0} m in {Wording.Count(summary.Elements, "element")} (residual {summary.PlanResidual * 1000:F0} mm), "
        + $"{Wording.Count(summary.Lanes, "lane")}, {Wording.Count(summary.Markings, "marking")}, "
        + $"{Wording.Count(summary.Signs, "sign")}, {summary.GuardrailLength:N0} m of guardrail, {summary.ReviewItems} to review";
}

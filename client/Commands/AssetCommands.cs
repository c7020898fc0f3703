using System.CommandLine;
using InfraTwin.Client;
using InfraTwin.Exchange;

namespace InfraTwin.Cli.Commands;

/// <summary>The commands that read what a store holds.</summary>
internal static class AssetCommands
{
    public static Command List(Terminal terminal)
    {
        var json = Common.Json();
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

            var rows = assets.Select(a => new[]
            {
                a.Name, a.Summary.Kind, $"{a.State?.Length:#,0 m}", a.Revision > 0 ? $"{a.Revision}" : "listed",
                $"{(a.Revision > 0 ? a.Date : a.State?.Date):O}", $"{a.State?.ToReview}", a.Summary.Crs ?? "",
            });
            terminal.Table(rows.Prepend(["Asset", "Kind", "Length", "Revision", "As of", "To review", "Coordinate system"]));
        });
        return command;
    }

    public static Command Show(Terminal terminal)
    {
        var asset = Common.Asset();
        var json = Common.Json();
        var command = new Command("show", "Describe an asset and its revisions.\nExample: infratwin show A52") { asset, json };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var twin = store.Open(parsed);
            var name = parsed.GetRequiredValue(asset);
            var revisions = await twin.GetRevisionsAsync(name, cancellation);
            var state = (await twin.GetAssetAsync(name, null, cancellation)).State!;
            var inventory = await twin.GetInventoryAsync(name, cancellation);
            if (parsed.GetValue(json))
            {
                terminal.Json(new { name, revisions, state, inventory });
                return;
            }

            var system = revisions is [.., var latest] ? $"in {latest.Summary.Crs ?? "an unnamed coordinate system"}" : "without a model";
            terminal.Say($"{name}: {state.Kind}, {system}");
            StateDisplay.Show(state, inventory, terminal);
            if (revisions is [])
            {
                return;
            }

            terminal.Say("");
            var rows = revisions.Select(revision => new[]
            {
                $"{revision.Number}", $"{revision.Date:O}", $"{revision.Created.UtcDateTime:yyyy-MM-dd HH:mm} UTC",
                revision.Change ?? Figures(revision.Summary),
            });
            terminal.Table(rows.Prepend(["Revision", "As of", "Stored", "Found or changed"]));
        });
        return command;
    }

    public static Command Exceedances(Terminal terminal)
    {
        var asset = Common.Asset("A railway's name.");
        var parameter = new Option<string>("--parameter") { Description = "Only this one.", HelpName = "gauge|cant|twist|versine|level" };
        var from = new Option<double?>("--from") { Description = "From this station on.", HelpName = "METRES" };
        var to = new Option<double?>("--to") { Description = "Up to this station.", HelpName = "METRES" };
        var revision = Common.Revision();
        var json = Common.Json();
        var command = new Command(
            "exceedances",
            "List where a track is beyond its limits.\nExample: infratwin exceedances L810 --parameter twist")
        {
            asset, parameter, from, to, revision, json,
        };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var twin = store.Open(parsed);
            var query = new ExceedanceQuery(
                parsed.GetValue(parameter),
                parsed.GetValue(from),
                parsed.GetValue(to),
                parsed.GetValue(revision));
            var found = await twin.GetExceedancesAsync(parsed.GetRequiredValue(asset), query, cancellation);
            if (parsed.GetValue(json))
            {
                terminal.Json(found);
                return;
            }

            var rows = found.Select(e => new[]
            {
                Wording.Stations(new(e.From, e.To)), e.Parameter, $"{e.Value:F1} ± {e.Uncertainty:F1} {e.Unit}", $"{e.Limit} {e.Unit}",
                e.IsCertain ? "yes" : "no",
            });
            terminal.Table(rows.Prepend(["Stations", "Parameter", "Peak", "Limit", "Certain"]));
        });
        return command;
    }

    public static string Figures(AssetSummary summary) =>
        ModelFigures(summary) + (summary.Damage is { } damage ? $"; {Wording.Count(damage.Present, "defect")}, {damage.Open} open" : "");

    private static string ModelFigures(AssetSummary summary) => summary.Truss is { } truss
        ? $"{summary.Length:N0} m, {truss.Pattern}, {truss.Members} members, {truss.Joints} joints, {summary.ReviewItems} to review"
        : summary.Bridge is { } bridge ? $"{summary.Length:N0} m, {BridgeFigures(bridge)}{summary.ReviewItems} to review"
        : CorridorFigures(summary);

    private static string BridgeFigures(BridgeSummary bridge) => (bridge.Type is null ? "" : $"{bridge.Type} bridge, ")
        + $"{Wording.Count(bridge.Spans.Count, "span")}, {Wording.Count(bridge.Elements, "element")}"
        + (bridge.FitError is { } error ? $" (worst fit {error * 1000:F0} mm), " : ", ");

    private static string CorridorFigures(AssetSummary summary) =>
        $"{summary.Length:N0} m in {Wording.Count(summary.Elements, "element")} (residual {summary.PlanResidual * 1000:F0} mm), "
        + (summary.Kind == "road" ? RoadFigures(summary) : summary.Rail is { } rail ? RailFigures(rail) : "")
        + $"{summary.ReviewItems} to review";

    private static string RoadFigures(AssetSummary road) =>
        $"{Wording.Count(road.Lanes, "lane")}, {Wording.Count(road.Markings, "marking")}, "
        + $"{Wording.Count(road.Signs, "sign")}, {road.GuardrailLength:N0} m of guardrail, ";

    private static string RailFigures(RailSummary rail) => $"{rail.Gauge * 1000:F0} mm gauge, {Wording.Count(rail.Tracks, "track")}, "
        + $"{Wording.Count(rail.Masts, "mast")}, {Wording.Count(rail.Exceedances, "exceedance")}, "
        + (rail.Intrusions is { } count ? $"{Wording.Count(count, "intrusion")}, " : "");
}

using InfraTwin.Cli.Commands;
using InfraTwin.Client;

namespace InfraTwin.Cli;

/// <summary>Prints how an asset stands, and what its owner's files say of it.</summary>
internal static class StateDisplay
{
    public static void Show(AssetState state, AssetInventory inventory, Terminal terminal)
    {
        (string Name, string? Value)[] lines =
        [
            ("Title", state.Title),
            ("Place", state.Longitude is null ? null : $"longitude {state.Longitude:F6}, latitude {state.Latitude:F6}"),
            ("Length", state.Revision > 0 ? null : $"{state.Length:#,0.# m}"),
            ("Traffic", $"{state.Traffic:#,0 vehicles a day}"),
            ("Condition", state.Grade is null ? null : $"{QueryCommand.Condition(state)} ({state.Basis})"),
            .. state.Due.Select(due => ("Due", (string?)$"{due.Date:O} {due.Inspection} ({due.Basis})")),
            ("Priority", state.Reasons is [] ? null : $"{state.Priority:F0}: {string.Join("; ", state.Reasons)}"),
            .. inventory.Facts.Select(fact => (fact.Key, (string?)fact.Value)),
        ];
        var rows = lines.Where(line => line.Value is not (null or "")).Select(line => new[] { $"  {line.Name}", line.Value! }).ToList();
        if (rows is not [])
        {
            terminal.Table(rows);
        }

        var components = inventory.Ratings.Select(rating => (rating.Component, rating.Scale)).Distinct().ToList();
        terminal.Section(
            ["Rated", .. components.Select(each => $"{each.Component} ({each.Scale})")],
            inventory.Ratings.GroupBy(rating => rating.Date).Select(string[] (day) =>
                [$"{day.Key:O}", .. components.Select(each => $"{day.FirstOrDefault(r => (r.Component, r.Scale) == each)?.Value}")]));
        terminal.Section(
            ["Assessed", "Element", "Total", "State 1", "State 2", "State 3", "State 4", "Health"],
            inventory.Elements.Select(string[] (e) =>
            [
                $"{e.Date:O}", $"{e.Element}{(e.Parent is null ? "" : $" on {e.Parent}")} {e.Name}", $"{e.Total:#,0.##} {e.Unit}",
                .. e.States.Select(quantity => $"{quantity:#,0.##}"), $"{e.HealthIndex:F1}",
            ]));
    }
}

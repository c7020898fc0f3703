using System.CommandLine;
using InfraTwin.Assets.Conditions;
using InfraTwin.Client;
using InfraTwin.Exchange;

namespace InfraTwin.Cli.Commands;

internal static class ConditionCommand
{
    public static Command Create(Terminal terminal)
    {
        var asset = Common.Asset();
        var all = new Option<bool>("--all") { Description = "Also list what is good or not rated." };
        var revision = Common.Revision();
        var (inspection, json) = (Common.Inspection(), Common.Json());
        var command = new Command("condition", "Show an asset's ratings, and how each was reached.\nExample: infratwin condition B7")
        {
            asset, all, revision, inspection, json,
        };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var twin = store.Open(parsed);
            var report = await twin.GetConditionAsync(
                parsed.GetRequiredValue(asset), parsed.GetValue(revision), parsed.GetValue(inspection), cancellation);
            if (parsed.GetValue(json))
            {
                terminal.Json(report);
            }
            else
            {
                Print(report, parsed.GetValue(all), terminal);
            }
        });
        return command;
    }

    private static string Word(int? grade) => Wording.Grade((Grade?)grade);

    private static void Print(ConditionReport report, bool all, Terminal terminal)
    {
        var index = report.HealthIndex is null ? "" : $", health index {report.HealthIndex:F1}";
        var inspected = report.Inspected is null ? "" : $", inspected on {report.Inspected:O}";
        terminal.Say($"{report.Asset}: grade {Word(report.Grade)}{index}{inspected}; scheme: {report.Scheme}");
        terminal.Say($"Because: {report.Basis}");
        terminal.Section(["Inspection", "Due", "Because"], report.Due.Select(due => new[] { due.Inspection, $"{due.Date:O}", due.Basis }));
        terminal.Section(
            ["Component", "Rating", "Scale", "On"],
            report.History.GroupBy(rating => rating.Component)
                .SelectMany(history => all ? history : history.TakeLast(history.Key == Rating.Whole ? 0 : 1))
                .Select(each => new[] { each.Component, $"{each.Value}", each.Scale, $"{each.Date:O}" }));
        terminal.Section(
            ["Number", "Name", "Unit", "Total", "State 1", "State 2", "State 3", "State 4", "Not inspected", "Health"],
            report.Quantities.Select(string[] (each) =>
            [
                each.Element, each.Name ?? "", each.Unit, $"{each.Total:0.#}",
                .. each.States.Append(Math.Max(0, each.Total - each.States.Sum())).Select(quantity => $"{quantity:0.#}"),
                $"{each.HealthIndex:F1}",
            ]));
        terminal.Section(
            ["Element", "Name", "Grade", "Health", "Because"],
            report.Elements.Where(each => all || each.Grade > 1).OrderByDescending(each => each.Grade)
                .Select(each => new[] { each.Id, each.Name, Word(each.Grade), $"{each.Quantities.HealthIndex:F1}", each.Basis }));
        terminal.Section(["Group", "Grade", "Because"], report.Groups.Select(each => new[] { each.Name, Word(each.Grade), each.Basis }));
        terminal.Section(
            ["Defect", "Grade", "State", "Because"],
            report.Defects.OrderByDescending(each => each.Grade)
                .Select(each => new[] { each.Id, Word(each.Grade), $"{each.State}", each.Basis }));
        terminal.Section(
            ["Item", "Sum", "Importance", "Rating", "Because"],
            report.Items.Where(each => all || each.Rating is not null)
                .Select(each => new[] { each.Name, each.Number, $"{each.Importance}", $"{each.Rating}", each.Basis }));
        terminal.Section(
            ["Sum", "Value", "Items not rated", "Maintenance, at the least"],
            report.Numbers.Where(each => each.Class is not null)
                .Select(each => new[] { each.Name, $"{each.Value:0.##}", $"{each.Unrated}", $"{each.Class} {each.Maintenance}" }));
    }
}

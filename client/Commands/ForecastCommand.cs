using System.CommandLine;
using InfraTwin.Assessment.Conditions;
using InfraTwin.Assessment.Forecasts;
using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Inspections;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Exchange.Inventories;
using InfraTwin.Scans;
using InfraTwin.Silo.Services.Conditions;

namespace InfraTwin.Cli.Commands;

internal static class ForecastCommand
{
    // What would print as 0 %.
    private const double Negligible = 0.005;

    public static Command Create(Terminal terminal)
    {
        var asset = Common.Asset("Its name, in the store or in the history file.");
        var years = new Option<int?>("--years")
        {
            Description = "How many after its latest rating. Default: until 10 years from now.",
            HelpName = "N",
        };
        var component = new Option<string>("--component") { Description = "Only this one, such as deck.", HelpName = "NAME" };
        var repairs = new Option<bool>("--repairs") { Description = "Expect repairs as often as in the past. Default: none are made." };
        var history = new Option<string>("--history") { Description = "Ratings to learn from. Default: the store's.", HelpName = "FILE" };
        var scale = new Option<string>("--scale") { Description = "That the file's ratings are on.", HelpName = "nbi|grade" };
        var json = Common.Json();
        var command = new Command(
            "forecast",
            "Give the chance of each rating by year, and when growing defects pass a limit.\nExample: infratwin forecast B7 --years 20")
        {
            asset, years, component, repairs, history, scale, json,
        };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var name = parsed.GetRequiredValue(asset);
            var file = parsed.GetValue(history) is { } path ? Read(path, parsed.GetValue(scale), terminal) : null;
            var query = new ForecastQuery
            {
                Years = parsed.GetValue(years),
                Component = parsed.GetValue(component),
                WithRepairs = parsed.GetValue(repairs),
                Histories = file is null ? null : ForecastAnswers.Pairs(Experience.Of(file.Records.Select(record => record.Ratings))),
            };

            // An asset of the file needs no store.
            AssetForecast forecast;
            if (file?.Records.FirstOrDefault(record => record.Asset == name.Trim()) is { } listed)
            {
                var today = DateOnly.FromDateTime(DateTime.UtcNow);
                forecast = ForecastAnswers.Of(listed.RatingsInForce(), Damage.None, query, Scheme.BuiltIn, today);
            }
            else
            {
                await using var twin = store.Open(parsed);
                forecast = await twin.ForecastAsync(name, query, cancellation);
            }

            forecast.Warnings.ToList().ForEach(terminal.Warn);
            if (parsed.GetValue(json))
            {
                terminal.Json(forecast);
            }
            else
            {
                Print(forecast, terminal);
            }
        });
        return command;
    }

    private static Inventory Read(string path, string? scale, Terminal terminal)
    {
        var file = InventoryFile.Read(InputFile.At(path), new() { Scale = scale });
        file.Warnings.ForEach(terminal.Warn);
        if (file.Skipped is [var first, ..])
        {
            terminal.Warn($"{path}: {Wording.Count(file.Skipped.Count, "row")} left out; in row {first.Row}, {first.Text}.");
        }

        return file;
    }

    private static void Print(AssetForecast forecast, Terminal terminal)
    {
        foreach (var (from, values, years, _, basis) in forecast.Ratings)
        {
            var shown = Enumerable.Range(0, values.Count).Where(i => years.Any(year => year.Chances[i] >= Negligible)).ToList();
            string Heading(int i) => from.Scale == Rating.Grades ? Wording.Grade((Grade)values[i]) : $"{values[i]}";
            terminal.Say($"{from.Component}, rated {from.Value} on {from.Date:O}. From {basis}.");
            terminal.Table(years
                .Select(string[] (year) => [$"{year.Year}", .. shown.Select(i => $"{100 * year.Chances[i]:F0} %")])
                .Prepend(["Year", .. shown.Select(Heading)]));
            terminal.Say("");
        }

        static string When(DateOnly? date) => date is null ? "-" : $"{date:yyyy-MM}";
        if (forecast.Defects.Count > 0)
        {
            terminal.Table(forecast.Defects
                .Select(each => new[]
                {
                    each.Id, each.Measure, DefectWording.Amount(each.Measure, each.Value), DefectWording.Amount(each.Measure, each.Rate),
                    DefectWording.Amount(each.Measure, each.Limit), When(each.Earliest), When(each.Expected), When(each.Latest),
                })
                .Prepend(["Defect", "Size", "Now", "A year", "Next limit", "Earliest", "Expected", "Latest"]));
        }
    }
}

using System.CommandLine;
using System.Text.Json;
using InfraTwin.Assets.Inspections;
using InfraTwin.Client;

namespace InfraTwin.Cli.Commands;

/// <summary>The commands that read an asset's inspections and defects.</summary>
internal static class DefectCommands
{
    public static Command Defects(Terminal terminal)
    {
        var asset = Common.Asset();
        var id = new Argument<string?>("ID") { Description = "One defect, to see its history.", Arity = ArgumentArity.ZeroOrOne };
        var element = new Option<string>("--element")
        {
            Description = "Only those on the element with this id or name.",
            HelpName = "NAME",
        };
        var save = new Option<string>("--attachments") { Description = "Save their photos and documents here.", HelpName = "DIR" };
        var (inspection, json) = (Common.Inspection(), Common.Json());
        var command = new Command("defects", "List an asset's defects, or follow one.\nExample: infratwin defects B7 defect-3")
        {
            asset, id, element, inspection, save, json,
        };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var twin = store.Open(parsed);
            var (name, one, on) = (parsed.GetRequiredValue(asset), parsed.GetValue(id), parsed.GetValue(element));
            var defects = (await twin.GetDefectsAsync(name, new(parsed.GetValue(inspection)), cancellation))
                .Where(defect => (one ?? defect.Id) == defect.Id)
                .Where(defect => on is null || on == defect.Element || on.Equals(defect.ElementName, StringComparison.OrdinalIgnoreCase))
                .ToList();
            if (one is not null && defects is [])
            {
                throw new TwinException(404, $"{name} has no {one}. `infratwin defects` lists them.");
            }

            if (parsed.GetValue(save) is { } folder)
            {
                await Save(
                    folder,
                    defects,
                    (file, stream) => twin.DownloadAttachmentAsync(name, file.Hash, stream, cancellation),
                    terminal);
            }

            if (parsed.GetValue(json))
            {
                terminal.Json<object>(one is null ? defects : defects[0]);
                return;
            }

            terminal.Table(
                defects.Select(Row).Prepend(["Defect", "Type", "Element", "Status", "Verdict", "Last measured", "Growth a year"]));
            if (one is not null)
            {
                Tell(defects[0], terminal);
            }
        });
        return command;
    }

    public static Command Inspections(Terminal terminal)
    {
        var asset = Common.Asset();
        var json = Common.Json();
        var command = new Command("inspections", "List an asset's inspections.\nExample: infratwin inspections B7") { asset, json };
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var twin = store.Open(parsed);
            var inspections = await twin.GetInspectionsAsync(parsed.GetRequiredValue(asset), cancellation);
            if (parsed.GetValue(json))
            {
                terminal.Json(inspections);
                return;
            }

            var rows =
                from inspection in inspections
                from each in inspection.Examinations
                let counts = string.Join(
                    ", ",
                    inspection.Defects.Where(_ => each == inspection.Examinations[0]).Select(count => $"{count.Value} {count.Key}"))
                select new[] { $"{inspection.Date:O}", each.Method, each.Inspector ?? "", $"{each.Defects.Count}", each.Id, counts };
            terminal.Table(rows.Prepend(["Date", "Method", "Inspector", "Findings", "Examination", "Defects on that date"]));
        });
        return command;
    }

    private static string[] Row(AssetDefect defect) =>
    [
        defect.Id,
        defect.Type,
        defect.ElementName ?? defect.Element,
        defect.Status,
        defect.Verdict,
        Listed(defect.History.LastOrDefault(state => state.Measurements.Count > 0)?.Measurements ?? []),
        Listed(
            defect.Growth.Where(_ => defect.History.Any(state => state.Status == "grown"))
                .Select(rate => Reading.Of(rate.Key, rate.Value))),
    ];

    private static void Tell(AssetDefect defect, Terminal terminal)
    {
        string?[] lines =
        [
            defect.Note, defect.Code is null ? null : $"Code {defect.Code}",
            defect.Causes.Count == 0 ? null : $"Caused by {string.Join(", ", defect.Causes)}",
            .. defect.Groups.Select(group => $"In {group.Name}: {string.Join(", ", group.Defects)}"), "",
        ];
        lines.OfType<string>().ToList().ForEach(terminal.Say);
        var rows = defect.History.Select(state => new[]
        {
            $"{state.Date:O}", state.Into is null ? state.Status : $"{state.Status} into {state.Into}", state.Source ?? "",
            Listed(state.Measurements), string.Join(", ", state.Attachments.Select(file => file.Name)),
        });
        terminal.Table(rows.Prepend(["Date", "Status", "Source", "Measurements", "Attachments"]));
    }

    private static string Listed(IEnumerable<Reading> readings) => string.Join(", ", readings.Select(reading =>
        $"{reading.Name} " + (reading.Value.ValueKind == JsonValueKind.Number && Measures.Known.TryGetValue(reading.Name, out var quantity)
            ? Figure(reading.Value.GetDouble(), quantity)
            : $"{reading.Value}")));

    private static string Figure(double value, Quantity quantity) => quantity switch
    {
        Quantity.Length => Math.Abs(value) < 0.5 ? $"{value * 1000:0.##} mm" : $"{value:0.##} m",
        Quantity.Area => $"{value:0.###} m²",
        Quantity.Volume => $"{value * 1000:0.##} l",
        Quantity.Angle => $"{double.RadiansToDegrees(value):0}°",
        _ => $"{value * 100:0.#} %",
    };

    /// <summary>
    /// A folder for each defect. A name comes from whoever attached the file, so the hash leads it and little of it is kept.
    /// </summary>
    private static async Task Save(string folder, List<AssetDefect> defects, Func<AttachedFile, Stream, Task> download, Terminal terminal)
    {
        static string Safe(string name) =>
            string.Concat(name.TakeLast(60).Select(c => char.IsLetterOrDigit(c) || c is '-' or '.' ? c : '_')).Trim('.');
        foreach (var defect in defects)
        {
            foreach (var file in defect.History.SelectMany(state => state.Attachments).Distinct())
            {
                var path = Path.Combine(folder, Safe(defect.Id), $"{Safe(file.Hash[..8])}-{Safe(file.Name)}");
                await OutputFolder.Save(path, stream => download(file, stream));
                terminal.Note($"  {path}");
            }
        }
    }
}

using System.CommandLine;
using InfraTwin.Cli.Sheets;
using InfraTwin.Client;
using InfraTwin.Exchange.Sheets;
using InfraTwin.Scans;
using InfraTwin.Silo.Services.Inspections;

namespace InfraTwin.Cli.Commands;

/// <summary>Records findings by hand. One that is given by options is read as a sheet of one row.</summary>
internal static class FindingsCommand
{
    private static readonly (string Column, string Help, string Description)[] Columns =
    [
        ("type", "TYPE", "Of one finding, in place of a FILE: crack, spalling, corrosion and so on."),
        ("element", "NAME", "What it is on, by id, name or GlobalId. Default: the nearest to --at."),
        ("defect", "ID", "The known defect that it follows up."),
        ("code", "CODE", "In your catalogue."),
        ("note", "TEXT", "A description."),
        ("group", "NAME", "The group that it belongs to."),
        ("process", "TEXT", "That group's deterioration process."),
        ("condition", "TEXT", "That group's rating."),
        ("cause", "ID,...", "The defects that caused it."),
    ];

    public static Command Create(Terminal terminal)
    {
        var asset = Common.Asset();
        var file = new Argument<string?>("FILE")
        {
            Description = "CSV or Excel, with a finding in each row.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var date = DateOption.Create("--date", "Of the inspection, for rows that do not say. Default for one finding: today.");
        var inspector = new Option<string>("--inspector") { Description = "Who made it, for rows that do not say.", HelpName = "NAME" };
        var kind = new Option<string>("--kind") { Description = "Your word for the inspection, such as principal.", HelpName = "WORD" };
        var documents = new Option<string[]>("--document")
        {
            Description = "One of the whole inspection. May be repeated.",
            HelpName = "FILE",
        };
        var cells = Array.ConvertAll(Columns, each => new Option<string>($"--{each.Column}")
        {
            Description = each.Description,
            HelpName = each.Help,
        });
        var at = new Option<string>("--at") { Description = "Its position in the model's coordinates, in metres.", HelpName = "X,Y,Z" };
        var measures = new Option<string[]>("--measure") { Description = "Such as width=0.3mm. May be repeated.", HelpName = "NAME=VALUE" };
        var attached = new Option<string[]>("--attach") { Description = "A photo or document of it. May be repeated.", HelpName = "FILE" };
        var output = OutputFolder.Option();
        var command = new Command(
            "findings",
            "Record what an inspector has found: a sheet of findings, or one.\n"
                + "Example: infratwin findings B7 --type crack --element \"Girder 1.2\" --measure width=0.3mm --attach crack.jpg")
        {
            asset, file, date, inspector, kind, documents,
        };
        Array.ForEach<Option>([.. cells, at, measures, attached, output], command.Add);
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (name, path, today) = (parsed.GetRequiredValue(asset), parsed.GetValue(file), DateOnly.FromDateTime(DateTime.Now));
            List<(string Header, string Cell)> given =
            [
                .. cells.Select(option => (option.Name[2..], parsed.GetValue(option)?.Trim() ?? "")).Where(cell => cell.Item2 is not ""),
                .. parsed.GetValue(at)?.Split(',', 3).Select((value, i) => ($"{"xyz"[i]}", value.Trim())) ?? [],
                .. parsed.GetValue(measures)?.Select(Measure) ?? [],
                .. parsed.GetValue(attached)?.Select(each => ("file", each)) ?? [],
            ];
            var sheet = (path, given) switch
            {
                (null, [_, ..]) => new FindingSheet(
                    new([.. given.Select(c => c.Header)], [new(1, [.. given.Select(c => c.Cell)])], false),
                    null),
                (not null, []) => new FindingSheet(OnlySheet(path), Path.GetDirectoryName(path)!),
                _ => throw new TwinException(400, "Give either a FILE, or one finding with --type or --defect."),
            };
            var usual = new NewExamination(today, [])
            {
                Inspector = parsed.GetValue(inspector),
                Kind = parsed.GetValue(kind),
                Documents = parsed.GetValue(documents),
                Files = path is null ? null : [Path.GetFileName(path)],
            };
            var examinations = sheet.Read(usual, parsed.GetValue(date) ?? (path is null ? today : null));
            await using var twin = store.Open(parsed);

            // Checked here first, so that the sheet's own faults and those against the model are told together, before any upload.
            var revisions = await twin.GetModelRevisionsAsync(name, cancellation);
            var records = await twin.GetRecordsAsync(name, revisions[^1].Number, cancellation);
            var reader = new ExaminationReader(
                records,
                await Enclosures.Of(examinations.SelectMany(each => each.Locations()), Enclosures.Local),
                today);
            var read = reader.Read(examinations);
            var faults = sheet.Faults.Concat(reader.Faults).Select(each => path is null ? each with { Where = "The finding" } : each);
            if (Fault.Lines(faults) is [_, ..] lines)
            {
                lines.ForEach(line => terminal.Fail(path is null ? line : $"{path}: {line}"));
                return CommandLine.BadInput;
            }

            foreach (var column in sheet.Unknown)
            {
                terminal.Warn($"'{column}' is kept as a measurement of your own.");
            }

            await CorrectionCommands.Revise(
                terminal, twin, name, parsed.GetValue(output), () => twin.RecordFilesAsync(name, examinations, cancellation), cancellation);
            var known = path is null ? await twin.GetInspectionsAsync(name, cancellation) : [];
            if (known.SelectMany(each => each.Examinations).FirstOrDefault(each => each.Id == read[0].Id) is { Defects: [var defect] })
            {
                terminal.Say($"It is {defect}.");
            }

            return CommandLine.Done;
        });
        return command;
    }

    private static (string, string) Measure(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..] name, [_, ..] value]
            ? (name, value)
            : throw new TwinException(400, $"--measure takes a name and a value, such as width=0.3mm, not '{text}'.");

    private static Sheet OnlySheet(string path) => Sheet.Read(path, FindingSheet.IsHeader).FindAll(sheet => sheet.Rows is not []) switch
    {
        [var only] => only,
        [] => throw new InputException(path, "it has no rows under a header such as type, element, date", "See docs/defects.md"),
        _ => throw new InputException(path, "more than one of its worksheets has findings", "Put them on one"),
    };
}

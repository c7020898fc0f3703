using System.Text.RegularExpressions;
using InfraTwin.Assets.Inspections;
using InfraTwin.Client;
using InfraTwin.Exchange.Sheets;
using InfraTwin.Silo.Services.Inspections;
using static InfraTwin.Silo.Services.Inspections.Vocabulary;

namespace InfraTwin.Cli.Sheets;

/// <summary>Reads a table with a finding in each row. Any column without a meaning of its own is a measurement.</summary>
/// <param name="sheet">The table.</param>
/// <param name="folder">From which it names its photos and documents; null if the user has typed it.</param>
internal sealed partial class FindingSheet(Sheet sheet, string? folder)
{
    private static readonly Dictionary<string, string> Meanings = new[]
    {
        "date inspectiondate",
        "inspector inspectedby",
        "kind inspection inspectiontype",
        "defect id defectid label",
        "type defecttype damagetype",
        "element elementid elementname globalid member",
        "x easting",
        "y northing",
        "z elevation",
        "code cataloguecode catalogcode",
        "note notes description comment comments remarks",
        "group",
        "process deteriorationprocess",
        "condition rating",
        "cause causes causedby",
        "file files photo photos document documents attachment attachments",
    }
        .Select(words => words.Split(' '))
        .SelectMany(words => words, (words, word) => (word, words[0]))
        .ToDictionary();

    private readonly Column[] _columns = Array.ConvertAll(sheet.Header, ColumnOf);

    public List<Fault> Faults { get; } = [];

    /// <summary>The headers that are taken for an owner's own measurements, which may as well be misspelt.</summary>
    public IEnumerable<string> Unknown =>
        _columns.Where(column => column is { Meaning: null, Name: not "" } && Measure(column.Name) is null).Select(column => column.Name);

    public static bool IsHeader(IReadOnlyList<string> cells) => cells.Select(cell => ColumnOf(cell).Meaning).ToList() is var meanings
        && (meanings.Contains("type") || meanings.Contains("defect")) && meanings.OfType<string>().Distinct().Count() > 1;

    /// <summary>One for each date, inspector and kind of inspection.</summary>
    /// <param name="usual">Has what holds for rows that do not say, but for the date.</param>
    /// <param name="date">Of rows without one.</param>
    public List<NewExamination> Read(NewExamination usual, DateOnly? date) =>
        [
            .. from row in sheet.Rows
            group Finding(row) by (
                Date: Date(row, date) ?? usual.Date,
                Inspector: Cell(row, "inspector") ?? usual.Inspector,
                Kind: Cell(row, "kind") ?? usual.Kind
            ) into rows
            select usual with
            {
                Date = rows.Key.Date,
                Inspector = rows.Key.Inspector,
                Kind = rows.Key.Kind,
                Findings = [.. rows],
            },
        ];

    /// <summary>"width (mm)", "Width [mm]" and "width_mm" are alike, as are "photo" and "photo 2".</summary>
    private static Column ColumnOf(string header)
    {
        var parts = WithUnit().Match(header = header.TrimStart('#').Trim());
        var (name, unit) = parts.Success ? (parts.Groups["name"].Value, parts.Groups["unit"].Value) : (header, null);
        return new(name, unit, Meanings.GetValueOrDefault(Plain(name).TrimEnd([.. "0123456789"])));
    }

    [GeneratedRegex(
        @"^(?<name>.+?)(\s*[(（\[](?<unit>[^()\[\]]+)[)）\]]|[ _](?<unit>([cdm]?m|ft|in)[23²³]?|deg|%))$",
        RegexOptions.NonBacktracking | RegexOptions.IgnoreCase
    )]
    private static partial Regex WithUnit();

    [GeneratedRegex(@"^(?<number>.*?[0-9])\s*(?<unit>[A-Za-z]+\^?[23²³]?|[%°])$", RegexOptions.NonBacktracking)]
    private static partial Regex NumberWithUnit();

    private static bool? Truth(string text) => text.ToLowerInvariant() switch
    {
        "true" or "yes" or "y" or "x" or "1" => true,
        "false" or "no" or "n" or "0" => false,
        _ => null,
    };

    private IEnumerable<(Column Column, string Text)> Cells(SheetRow row, string? meaning) =>
        _columns.Zip(row.Cells).Where(cell => cell.First.Meaning == meaning && cell.Second is not ("" or "-" or "n/a" or "N/A"));

    private string? Cell(SheetRow row, string meaning) => Cells(row, meaning).FirstOrDefault().Text;

    private List<string> List(SheetRow row, string meaning, params char[] marks) =>
        [
            .. Cells(row, meaning)
                .SelectMany(cell => cell.Text.Split(marks, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)),
        ];

    private T? Bad<T>(SheetRow row, string cause)
    {
        Faults.Add(Fault.InRow(row.Number, cause));
        return default;
    }

    private NewFinding Finding(SheetRow row) => new()
    {
        Row = row.Number,
        Type = Cell(row, "type"),
        Element = Cell(row, "element"),
        Defect = Cell(row, "defect"),
        Position = Position(row),
        Measurements = [.. Cells(row, null).Select(c => Measurement(row, c.Column, c.Text)).OfType<Reading>().OrderBy(each => each.Name)],
        Code = Cell(row, "code"),
        Note = string.Join('\n', Cells(row, "note").Select(cell => cell.Text)),
        Group = Cell(row, "group"),
        Process = Cell(row, "process"),
        Condition = Cell(row, "condition"),
        Causes = List(row, "cause", ';', ',', '|', '\n'),
        Attachments = List(row, "file", ';', '|', '\n').Select(path => Located(row, path)).OfType<string>().ToList(),
    };

    /// <summary>A sheet may come from someone else, who should not have any file of this machine sent off.</summary>
    private string? Located(SheetRow row, string name)
    {
        var path = folder is null ? name : Path.Combine(folder, name.Replace('\\', '/'));
        var leaves = Path.IsPathRooted(name.Replace('\\', '/')) || name.Split('/', '\\').Contains("..");
        return folder is not null && leaves && !new Attachment(name, "", 0).IsPhoto()
            ? Bad<string>(row, $"{Quoted(name)} is no photo, so it has to lie in the sheet's folder or below")
            : path;
    }

    private DateOnly? Date(SheetRow row, DateOnly? usual)
    {
        if (Cell(row, "date") is not { } cell)
        {
            return usual ?? Bad<DateOnly?>(row, "it has no date; fill it in, or give --date");
        }

        return CellText.Date(cell, out var fault) ?? Bad<DateOnly?>(row, $"the date {Quoted(cell)} {fault}");
    }

    private double[]? Position(SheetRow row)
    {
        var cells = "xyz".SelectMany(axis => Cells(row, $"{axis}").Take(1)).ToList();
        double[] metres =
        [
            .. cells.Select(cell => Number(cell.Text) * MeasureUnits.Factor(Quantity.Length, cell.Column.Unit ?? "m")).OfType<double>(),
        ];
        return cells is [] ? null : metres.Length == 3 ? metres : Bad<double[]>(row, "a position is three numbers, under x, y and z");
    }

    private double? Number(string text) => CellText.Number(text, sheet.HasDecimalCommas);

    private Reading? Measurement(SheetRow row, Column column, string text)
    {
        var (name, parts) = (Measure(column.Name), NumberWithUnit().Match(text));
        var (number, unit) =
            Number(text) is null && parts.Success
                ? (Number(parts.Groups["number"].Value), parts.Groups["unit"].Value)
                : (Number(text), column.Unit);
        return (name is null ? null : (Quantity?)Measures.Known[name]) switch
        {
            null when column.Name is "" => Bad<Reading>(row, $"{Quoted(text)} stands in a column without a header"),
            null => Reading.Of(column.Name, Number(text) ?? (object)text) with { Unit = column.Unit },
            Quantity.Text => Reading.Of(name!, text),
            Quantity.Truth => Reading.Of(name!, Truth(text) ?? (object)text),
            _ when number is null => Bad<Reading>(
                row,
                $"{name} needs a number{(CellText.MayGroupThousands(text) ? " without a comma" : "")}, not {Quoted(text)}"),
            { } quantity when unit is null => Bad<Reading>(
                row,
                $"{name} needs its unit, as in '{name} ({MeasureUnits.Of(quantity).Split(',')[0]})'"),
            _ => Reading.Of(name!, number) with { Unit = unit },
        };
    }

    private sealed record Column(string Name, string? Unit, string? Meaning);
}

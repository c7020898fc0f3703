using System.CommandLine;
using System.Text;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Silo.Services.Network;

namespace InfraTwin.Cli.Commands;

internal static class QueryCommand
{
    private const int RowsInTable = 50;

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "query",
            "Filter and rank the network: the worst assets, what is due, what to see to first.\nExample: infratwin query --priority");
        var filters = new QueryOptions(command);
        var format = new Option<string>("--format")
        {
            Description = "Default: by the ending of --out, or else table.",
            HelpName = "table|json|csv|geojson",
        };
        var json = Common.Json("The same as --format json.");
        var output = new Option<string>("--out") { Description = "Write to this file.", HelpName = "FILE" };
        var limit = new Option<int?>("--limit") { Description = $"Default: {RowsInTable} assets in a table, else all.", HelpName = "N" };
        var after = new Option<string>("--after") { Description = "Go on where an answer said that it ended.", HelpName = "MARK" };
        Array.ForEach<Option>([format, json, output, limit, after], command.Add);
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (query, path) = (filters.Given(parsed), parsed.GetValue(output));
            var form = parsed.GetValue(format) ?? (parsed.GetValue(json) ? "json" : Path.GetExtension(path)?.TrimStart('.') ?? "table");
            var write = Writer(form.ToLowerInvariant(), query);
            var most = parsed.GetValue(limit) ?? (form is "table" ? RowsInTable : int.MaxValue);
            await using var twin = store.Open(parsed);
            var answer = await Fetch(twin, query, most, parsed.GetValue(after), cancellation);
            using var content = new MemoryStream();
            write(content, answer);
            if (path is null)
            {
                terminal.Out.Write(Encoding.UTF8.GetString(content.ToArray()).TrimStart('\uFEFF'));
            }
            else
            {
                await OutputFolder.Save(Path.GetFullPath(path), stream => stream.WriteAsync(content.ToArray(), cancellation).AsTask());
            }

            var more = answer.Next is null ? "" : $" For more, add --after {answer.Next}";
            terminal.Note(answer.Items.Count == answer.Total
                ? $"{Wording.Count(answer.Items.Count, "asset")}."
                : $"{answer.Items.Count:N0} of {answer.Total:N0} assets.{more}");
        });
        return command;
    }

    /// <summary>Such as "4 poor, health 61.5".</summary>
    public static string Condition(AssetState asset) =>
        $"{asset.Grade} {asset.Condition}{(asset.HealthIndex is { } index ? $", health {index:F1}" : "")}".Trim(' ', ',');

    private static async Task<NetworkPage> Fetch(ITwin twin, NetworkQuery query, int most, string? after, CancellationToken cancellation)
    {
        var (items, total) = (new List<AssetState>(), (int?)null);
        do
        {
            var limit = Math.Min(most - items.Count, QueryService.LargestPage);
            var page = await twin.QueryAsync(query, limit, after, total is null, cancellation);
            items.AddRange(page.Items);
            (after, total) = (page.Next, total ?? page.Total);
        }
        while (after is not null && items.Count < most);
        return new(items, after, total);
    }

    private static Action<Stream, NetworkPage> Writer(string form, NetworkQuery query) => form switch
    {
        "csv" => (stream, answer) => NetworkFiles.WriteCsv(stream, answer.Items),
        "geojson" => (stream, answer) => NetworkFiles.WriteGeoJson(stream, answer.Items),
        "json" => (stream, answer) => Print(stream, terminal => terminal.Json(answer)),
        "table" => (stream, answer) => Print(stream, terminal => terminal.Table(Table(answer.Items, query))),
        _ => throw new TwinException(400, "The format is table, json, csv or geojson. Give one with --format."),
    };

    private static void Print(Stream stream, Action<Terminal> print)
    {
        using var text = new StreamWriter(stream, leaveOpen: true);
        print(new(text, TextWriter.Null));
    }

    /// <summary>Without the columns that would be empty.</summary>
    private static IEnumerable<string[]> Table(IReadOnlyList<AssetState> assets, NetworkQuery query)
    {
        var (isPriority, sort) = (query.Priority == true || query.Sort is "priority", query.Sort);
        static string Count(int count) => count > 0 ? $"{count:N0}" : "";
        string Unless(string cell) => isPriority ? "" : cell;
        (string Heading, Func<AssetState, string> Cell)[] all =
        [
            ("Asset", a => a.Name),
            ("Kind", a => a.Kind),
            ("Title", a => a.Title ?? ""),
            ("Condition", a => Unless(Condition(a))),
            ("Date", a => Unless($"{a.Date:O}")),
            ("Due", a => Unless(a.Due is [var due, ..] ? $"{due.Date:O} {due.Inspection}" : "")),
            ("Days overdue", a => Unless(Count(a.DaysOverdue))),
            ("Defects", a => Unless(Count(a.Defects))),
            ("Changes", a => Unless(Count(a.Changes))),
            ("Exceedances", a => Unless(Count(a.Exceedances))),
            ("To review", a => Unless(Count(a.ToReview))),
            ("Traffic", a => sort is "traffic" ? $"{a.Traffic:N0}" : ""),
            ("Length (m)", a => sort is "length" ? $"{a.Length:N0}" : ""),
            ("Points", a => isPriority ? $"{a.Priority:F0}" : ""),
            ("Why", a => isPriority ? string.Join("; ", a.Reasons) : ""),
        ];
        var columns = all.Where((column, i) => i < 2 || assets.Any(asset => column.Cell(asset) is not "")).ToArray();
        return assets.Select(asset => Array.ConvertAll(columns, column => column.Cell(asset)))
            .Prepend(Array.ConvertAll(columns, column => column.Heading));
    }
}

using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;

namespace InfraTwin.Cli;

/// <summary>Results go to standard output, and progress, warnings and errors to standard error.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive = false)
{
    private static readonly Lazy<JsonSerializerOptions> JsonOptions = new(() => new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    });

    public void Say(string line) => Out.WriteLine(Printable(line));

    /// <summary>After an empty line.</summary>
    public void Paragraph(string line) => Out.WriteLine(Environment.NewLine + Printable(line));

    public void Note(string line) => Error.WriteLine(Printable(line));

    public void Warn(string line) => Note($"warning: {line}");

    public void Fail(string line) => Note($"error: {line}");

    public void Json<T>(T value) => Out.WriteLine(JsonSerializer.Serialize(value, JsonOptions.Value));

    /// <summary>Plain aligned columns, which other programs can cut up.</summary>
    public void Table(IEnumerable<string[]> rows)
    {
        var all = rows.ToList();
        var widths = all[0].Select((_, column) => all.Max(row => row[column].Length)).ToArray();
        all.ForEach(row => Say(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd()));
        if (all.Count == 1)
        {
            Note("There are none.");
        }
    }

    /// <summary>A table after an empty line, unless it has no rows.</summary>
    public void Section(string[] headings, IEnumerable<string[]> rows)
    {
        if (rows.ToList() is [_, ..] some)
        {
            Say("");
            Table(some.Prepend(headings));
        }
    }

    /// <summary>Names come from users and files, and must not steer the terminal.</summary>
    private static string Printable(string line) => string.Concat(line.Select(letter => char.IsControl(letter) ? ' ' : letter));
}

using System.Text.Json;
using InfraTwin.Scans;
using InfraTwin.Scans.Text;

namespace InfraTwin.Cli;

/// <summary>JSON as people write it, with comments and trailing commas.</summary>
internal static class JsonFile
{
    private const int LargestFile = 16 << 20;

    private static readonly JsonSerializerOptions Lenient = new(JsonSerializerDefaults.Web)
    {
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    /// <summary>A list, or one item alone.</summary>
    /// <param name="path">Of the file.</param>
    /// <param name="what">It should hold, for a message.</param>
    /// <param name="page">Of the manual that describes it.</param>
    public static List<T> Read<T>(string path, string what, string page)
    {
        using var stream = InputFile.At(path).Open();
        try
        {
            var text = stream.Length <= LargestFile
                ? TextFile.Reader(stream).ReadToEnd()
                : throw new InputException(path, $"it is larger than {LargestFile >> 20} MiB", "Give it in parts");
            var root = JsonSerializer.Deserialize<JsonElement>(text, Lenient);
            return root.ValueKind == JsonValueKind.Array ? root.Deserialize<List<T>>(Lenient)! : [root.Deserialize<T>(Lenient)!];
        }
        catch (JsonException fault)
        {
            var cause = fault.Path is null or "$" ? $"near line {fault.LineNumber + 1}" : $"at {fault.Path}";
            throw new InputException(
                path,
                $"this is not {what}: something is misspelt or of the wrong kind {cause}",
                $"See docs/{page}.md");
        }
    }
}

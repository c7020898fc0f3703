using InfraTwin.Client;
using InfraTwin.Silo;

namespace InfraTwin.Cli;

/// <summary>The folder that a revision's files are copied to.</summary>
internal static class OutputFolder
{
    public const string Description = "Where to put model.ifc, result.json and report.html. Default: infratwin-out/<asset>.";

    public static string DefaultFor(string asset) =>
        Path.Combine(
            "infratwin-out",
            string.Concat(asset.Select(letter => char.IsLetterOrDigit(letter) || letter is '-' or ' ' ? letter : '_')));

    /// <summary>Finds out before a long job, and without leaving anything behind, whether the folder can be written to.</summary>
    public static void Check(string folder) => Explained(folder, () =>
    {
        var existing = Path.GetFullPath(folder);
        while (!Path.Exists(existing))
        {
            existing = Path.GetDirectoryName(existing)!;
        }

        File.Create(Path.Combine(existing, $".{Guid.NewGuid():N}.partial"), 1, FileOptions.DeleteOnClose).Dispose();
    });

    public static Task Fill(
        string folder,
        ITwin twin,
        string asset,
        AssetRevision revision,
        Terminal terminal,
        CancellationToken cancellation) => Task.Run(() => Explained(folder, () =>
                {
                    Directory.CreateDirectory(folder);
                    foreach (var file in revision.Files.OrderBy(file => file.Name, StringComparer.Ordinal))
                    {
                        var path = Path.Combine(folder, Path.GetFileName(file.Name));
                        Files.WriteWhole(path, folder, stream =>
                            twin.DownloadAsync(asset, revision.Number, file.Name, stream, cancellation).GetAwaiter().GetResult());
                        terminal.Say($"  {path}");
                    }
                }), cancellation);

    private static void Explained(string folder, Action write)
    {
        try
        {
            write();
        }
        catch (Exception fault)
            when (fault is IOException and not FileNotFoundException or UnauthorizedAccessException or ArgumentException)
        {
            throw Files.Explain(folder, fault);
        }
    }
}

using System.CommandLine;
using InfraTwin.Cli.Commands;
using InfraTwin.Client;
using InfraTwin.Silo;
using InfraTwin.Silo.Streams;

namespace InfraTwin.Cli;

/// <summary>The folder that a revision's files are copied to.</summary>
internal static class OutputFolder
{
    public static Option<string> Option() =>
        new("--out") { Description = "Where to put the revision's files. Default: infratwin-out/<asset>.", HelpName = "DIR" };

    public static string DefaultFor(string asset) =>
        Path.Combine(
            "infratwin-out",
            string.Concat(asset.Select(letter => char.IsLetterOrDigit(letter) || letter is '-' or ' ' ? letter : '_')));

    /// <summary>Finds out before a long job, and without leaving anything behind, whether the folder can be written to.</summary>
    public static void Check(string folder)
    {
        var existing = Explained(folder, () => Path.GetFullPath(folder));
        while (!Path.Exists(existing))
        {
            existing = Path.GetDirectoryName(existing)!;
        }

        Explained(folder, () => File.Create(Path.Combine(existing, $".{Guid.NewGuid():N}.partial"), 1, FileOptions.DeleteOnClose))
            .Dispose();
    }

    /// <summary>Writes a file whole or not at all, and its folder if need be.</summary>
    public static Task Save(string path, Func<Stream, Task> write)
    {
        var folder = Path.GetDirectoryName(path)!;
        return Blocking.Run(() => Explained(folder, () =>
        {
            Directory.CreateDirectory(folder);
            Files.WriteWhole(path, folder, stream => write(stream).GetAwaiter().GetResult());
            return path;
        }));
    }

    /// <summary>Writes files that are made here, and lists them.</summary>
    public static async Task SaveAll(string folder, IEnumerable<(string Name, Action<Stream> Write)> files, Terminal terminal)
    {
        foreach (var (name, write) in files)
        {
            await Save(Path.Combine(folder, name), stream => Task.Run(() => write(stream)));
            terminal.Say($"  {Path.Combine(folder, name)}");
        }
    }

    /// <summary>Says what a new revision holds, and writes its files.</summary>
    public static Task Present(string folder, ITwin twin, string asset, AssetRevision revision, Terminal terminal, CancellationToken stop)
    {
        revision.Warnings.ToList().ForEach(terminal.Warn);
        terminal.Say($"{asset}, revision {revision.Number}: {AssetCommands.Figures(revision.Summary)}");
        return Fill(folder, twin, asset, revision, terminal, stop);
    }

    public static async Task Fill(
        string folder,
        ITwin twin,
        string asset,
        AssetRevision revision,
        Terminal terminal,
        CancellationToken stop)
    {
        foreach (var (name, _, hash) in revision.Files.OrderBy(file => file.Name, StringComparer.Ordinal))
        {
            var path = Path.Combine(folder, Path.GetFileName(name));
            await Save(path, async stream =>
            {
                await using var copy = new HashingStream(stream);
                await twin.DownloadAsync(asset, revision.Number, name, copy, stop);
                if (copy.Hash != hash)
                {
                    throw new TwinException(502, $"{name} of {asset} was damaged on its way here. Try again.");
                }
            });
            terminal.Say($"  {path}");
        }
    }

    /// <summary>Writes a revision's files as the asset stood at one of its inspections.</summary>
    public static async Task FillAsAt(
        string folder,
        ITwin twin,
        string asset,
        AssetRevision revision,
        DateOnly inspection,
        Terminal terminal,
        CancellationToken stop)
    {
        foreach (var name in revision.Files.Select(file => file.Name).Order(StringComparer.Ordinal))
        {
            var path = Path.Combine(folder, Path.GetFileName(name));
            await Save(path, stream => twin.DownloadAsync(asset, revision.Number, inspection, name, stream, stop));
            terminal.Say($"  {path}");
        }
    }

    /// <summary>Turns a failure to write into one line about the folder.</summary>
    public static T Explained<T>(string folder, Func<T> write)
    {
        try
        {
            return write();
        }
        catch (Exception fault)
            when (fault is IOException and not FileNotFoundException or UnauthorizedAccessException or ArgumentException)
        {
            throw Files.Explain(folder, fault);
        }
    }
}

using InfraTwin.Grains.Storage;
using InfraTwin.Scans;

namespace InfraTwin.Silo;

/// <summary>Writing files so that no reader, and no crash, ever sees half of one.</summary>
internal static class Files
{
    /// <param name="path">Replaced if it exists.</param>
    /// <param name="scratch">A folder on the same volume.</param>
    /// <param name="write">Gives the content.</param>
    public static void WriteWhole(string path, string scratch, Action<Stream> write)
    {
        var partial = Path.Combine(scratch, $".{Guid.NewGuid():N}.partial");
        try
        {
            using (var stream = new FileStream(partial, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    /// <summary>The files in a folder and its subfolders, by relative path with slashes, in order. Links are passed over.</summary>
    public static IEnumerable<Listed> Below(string folder) =>
        !Directory.Exists(folder)
            ? []
            : new DirectoryInfo(folder)
                .EnumerateFiles(
                    "*",
                    new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint })
                .Select(file => new Listed(
                    Path.GetRelativePath(folder, file.FullName).Replace(Path.DirectorySeparatorChar, '/'),
                    file.Length,
                    file.LastWriteTimeUtc))
                .OrderBy(file => file.Key, StringComparer.Ordinal);

    /// <summary>ENOSPC and EDQUOT on Linux and macOS; ERROR_HANDLE_DISK_FULL and ERROR_DISK_FULL on Windows.</summary>
    public static bool IsDiskFull(Exception fault) =>
        fault is IOException { HResult: 28 or 122 or 69 or unchecked((int)0x80070027) or unchecked((int)0x80070070) };

    /// <summary>EWOULDBLOCK on Linux and macOS; ERROR_SHARING_VIOLATION on Windows.</summary>
    public static bool IsLocked(IOException fault) => fault.HResult is 11 or 35 or unchecked((int)0x80070020);

    public static InputException DiskFull(string folder) =>
        new(folder, "the disk is full", "Free some space or use another disk, and run the command again");

    /// <summary>Why a folder could not be written to.</summary>
    public static InputException Explain(string folder, Exception fault) => IsDiskFull(fault) ? DiskFull(folder)
        : File.Exists(folder) ? new(folder, "it is a file, not a folder", "Name a folder")
        : new(folder, $"it cannot be written to ({fault.Message.TrimEnd('.')})", "Check the path and its permissions");
}

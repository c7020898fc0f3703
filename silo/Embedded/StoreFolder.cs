using System.Text.Json;
using InfraTwin.Scans;

namespace InfraTwin.Silo.Embedded;

/// <summary>The folder of an embedded store, checked for its format and locked for this process.</summary>
internal sealed class StoreFolder : IDisposable
{
    /// <summary>Raised, with a migration, whenever an earlier release could not read what this one stores.</summary>
    public const int Format = 1;

    private const string MarkerName = "store.json", LockName = "lock";

    private readonly FileStream _lock;

    private StoreFolder(string path)
    {
        Path = path;
        var marker = Combine(MarkerName);
        if (!File.Exists(marker)
            && Directory.Exists(path)
            && Directory
                .EnumerateFileSystemEntries(path)
                .Any(entry => System.IO.Path.GetFileName(entry) is not (LockName or "tmp" or "lost+found")))
        {
            throw new InputException(path, "this folder holds other files and is not a store", "Give --store an empty or new folder");
        }

        Directory.CreateDirectory(path);
        _lock = Lock(path);
        try
        {
            if (File.Exists(marker))
            {
                CheckFormat(marker);
            }

            if (Directory.Exists(Blobs) && !File.Exists(Database))
            {
                throw new InputException(Database, "the store's database is missing", "Restore the store from a backup");
            }

            // What is in here was being written when an earlier process died.
            Directory.CreateDirectory(Scratch).EnumerateFiles().ToList().ForEach(file => file.Delete());
            if (!File.Exists(marker))
            {
                Files.WriteWhole(marker, Scratch, stream =>
                    stream.Write(System.Text.Encoding.ASCII.GetBytes($$"""{ "format": {{Format}} }""" + "\n")));
            }
        }
        catch
        {
            _lock.Dispose();
            throw;
        }
    }

    public string Path { get; }

    public string Database => Combine("state.db");

    public string Blobs => Combine("blobs");

    public string Scratch => Combine("tmp");

    public static bool Exists(string path) => File.Exists(System.IO.Path.Combine(path, MarkerName));

    /// <summary>Creates the store if the folder is new or empty.</summary>
    public static StoreFolder Open(string path)
    {
        try
        {
            return new(path);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Files.Explain(path, fault);
        }
    }

    public void Dispose() => _lock.Dispose();

    /// <summary>The system releases the lock however the process ends, so none is ever left behind.</summary>
    private static FileStream Lock(string path)
    {
        try
        {
            return new(System.IO.Path.Combine(path, LockName), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException fault) when (Files.IsLocked(fault))
        {
            throw new InputException(
                path, "the store is in use by another infratwin", "Wait for it to end or, if it is a server, name it with --server");
        }
    }

    private string Combine(string name) => System.IO.Path.Combine(Path, name);

    private void CheckFormat(string marker)
    {
        int format;
        try
        {
            using var json = JsonDocument.Parse(File.ReadAllText(marker));
            format = json.RootElement.GetProperty("format").GetInt32();
        }
        catch (Exception fault) when (fault is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException(marker, "it does not give the store's format", "Restore the store from a backup");
        }

        if (format != Format)
        {
            throw new InputException(
                Path,
                $"the store has format {format}, and this infratwin reads format {Format}",
                "Install a newer release");
        }
    }
}

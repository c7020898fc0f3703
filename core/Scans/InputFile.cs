using System.IO.Hashing;

namespace InfraTwin.Scans;

/// <summary>A delivered file, wherever it is kept: its name for messages, and a way to open it as a seekable stream.</summary>
internal sealed record InputFile(string Name, Func<Stream> Open)
{
    public static InputFile At(string path) => new(path, () =>
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(path, "there is no such file", "Check the path");
        }
        catch (Exception fault) when (fault is UnauthorizedAccessException or IOException)
        {
            throw Directory.Exists(path)
                ? new InputException(path, "it is a folder", "Name a file in it")
                : new InputException(path, $"it cannot be read ({fault.Message.TrimEnd('.')})", "Check its permissions");
        }
    });

    /// <summary>
    /// Identifies the content, whatever the file is called. XXH128 keeps up with any disk; it is no defence against forgery.
    /// </summary>
    public string Hash(CancellationToken cancellation)
    {
        using var stream = Open();
        var (hash, buffer) = (new XxHash128(), new byte[1 << 18]);
        while (stream.Read(buffer) is > 0 and var count)
        {
            cancellation.ThrowIfCancellationRequested();
            hash.Append(buffer.AsSpan(0, count));
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}

using System.IO.Hashing;

namespace InfraTwin.Scans;

/// <summary>A delivered file, wherever it is kept: its name for messages, and a way to open it as a seekable stream.</summary>
internal sealed record InputFile(string Name, Func<Stream> Open)
{
    /// <summary>Bytes. Files are uploaded and hashed in pieces of this size.</summary>
    public const int ChunkSize = 16 << 20;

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

    public long Length()
    {
        using var stream = Open();
        return stream.Length;
    }

    /// <summary>The hash of a file whose chunks have these hashes, so that an upload needs no second reading.</summary>
    public static string HashOfChunks(IEnumerable<string> hashes) => Hashes.OfText(string.Concat(hashes));

    /// <summary>Identifies the content, whatever the file is called.</summary>
    public string Hash(CancellationToken cancellation)
    {
        using var stream = Open();
        var (chunks, hash, buffer) = (new List<string>(), new XxHash128(), new byte[1 << 18]);
        for (var left = stream.Length; left > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            var count = (int)Math.Min(left, buffer.Length);
            stream.ReadExactly(buffer, 0, count);
            hash.Append(buffer.AsSpan(0, count));
            if ((left -= count) == 0 || stream.Position % ChunkSize == 0)
            {
                chunks.Add(Convert.ToHexStringLower(hash.GetHashAndReset()));
            }
        }

        return HashOfChunks(chunks);
    }
}

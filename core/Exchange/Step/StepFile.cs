using System.IO.Compression;
using System.Text;
using InfraTwin.Scans;

namespace InfraTwin.Exchange.Step;

/// <summary>Gets at the text of a STEP file, whatever it is wrapped in.</summary>
internal static class StepFile
{
    /// <summary>Bytes, unzipped. A model takes several times its size in memory.</summary>
    public const int LargestSize = 512 << 20;

    /// <summary>Small values take more memory for their size. These are counted by their punctuation, before any is parsed.</summary>
    public const int MostInstances = 10_000_000, MostValues = 80_000_000;

    private const string Remedy = "Export it in parts";

    public static byte[] Bytes(InputFile file)
    {
        using var stream = file.Open();
        if (!stream.CanSeek)
        {
            throw new InputException(file.Name, "it is a pipe or a device", "Save the model to a file first");
        }

        Span<byte> start = stackalloc byte[4];
        var isZip = stream.ReadAtLeast(start, 4, throwOnEndOfStream: false) == 4 && start.SequenceEqual("PK\x03\x04"u8);
        stream.Position = 0;
        var bytes = isZip ? Unzipped(file.Name, stream) : Whole(file.Name, stream, stream.Length);
        int Count(char mark) => bytes.AsSpan().Count((byte)mark);
        if (Count(';') > MostInstances || Count(',') + Count('(') > MostValues)
        {
            throw new InputException(file.Name, $"it has over {MostInstances:N0} instances or {MostValues:N0} values", Remedy);
        }

        return bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => bytes[3..],
            [0xFF, 0xFE, ..] => Encoding.Convert(Encoding.Unicode, Encoding.UTF8, bytes, 2, bytes.Length - 2),
            [0xFE, 0xFF, ..] => Encoding.Convert(Encoding.BigEndianUnicode, Encoding.UTF8, bytes, 2, bytes.Length - 2),
            _ => bytes,
        };
    }

    private static byte[] Unzipped(string name, Stream stream)
    {
        try
        {
            using var archive = new ZipArchive(stream);
            var models = archive.Entries
                .Where(entry => entry.Name.EndsWith(".ifc", StringComparison.OrdinalIgnoreCase) && !entry.Name.StartsWith('.'))
                .ToList();
            if (models is not [var model])
            {
                throw new InputException(name, $"the archive holds {models.Count} .ifc files", "Zip exactly one");
            }

            using var content = model.Open();
            return Whole(name, content, model.Length);
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or NotSupportedException)
        {
            throw InputException.Incomplete(name, "the archive is damaged or encrypted");
        }
    }

    private static byte[] Whole(string name, Stream stream, long length)
    {
        if (length is < 0 or > LargestSize)
        {
            throw new InputException(name, $"the model is larger than {LargestSize >> 20} MiB", Remedy);
        }

        var bytes = GC.AllocateUninitializedArray<byte>((int)length);
        stream.ReadExactly(bytes);
        return bytes;
    }
}

using InfraTwin.Assets.Inspections;
using InfraTwin.Grains.Models;
using InfraTwin.Grains.Storage;
using InfraTwin.Scans;
using InfraTwin.Silo.Streams;
using SkiaSharp;

namespace InfraTwin.Silo.Services.Inspections;

/// <summary>The photos and documents that one request names, by their locations.</summary>
internal sealed class Enclosures
{
    public const int MostFiles = 5000, LargestFile = 64 << 20;

    private readonly Dictionary<string, (Attachment Attachment, InputFile File)> _files = [];
    private readonly Dictionary<string, string> _faults = [];

    /// <summary>For a command, whose locations are paths.</summary>
    public static Task<InputFile> Local(string path) => Task.FromResult(InputFile.At(path));

    /// <summary>Reads each file once. What is wrong with one is told when it is asked for.</summary>
    public static async Task<Enclosures> Of(IEnumerable<string> locations, Func<string, Task<InputFile>> open)
    {
        var (enclosures, distinct) = (new Enclosures(), locations.Distinct().ToList());
        Refuse.Unless(distinct.Count <= MostFiles, $"A request has at most {MostFiles:N0} photos and documents.");
        foreach (var location in distinct)
        {
            try
            {
                var file = await open(location);
                enclosures._files[location] = (await Blocking.Run(() => Described(file)), file);
            }
            catch (InputException fault)
            {
                enclosures._faults[location] = fault.Message.TrimEnd('.');
            }
        }

        return enclosures;
    }

    public List<Attachment> Attachments(IEnumerable<string?>? locations, Action<string> fault)
    {
        List<string> given = [.. (locations ?? []).Select(location => location ?? "")];
        given.FindAll(location => !_files.ContainsKey(location))
            .ForEach(bad => fault(_faults.GetValueOrDefault(bad, "a file has no location")));
        return [.. given.Where(_files.ContainsKey).Select(location => _files[location].Attachment).Distinct()];
    }

    /// <summary>Stores the content that the asset does not have yet, in a survey's folder. It blocks.</summary>
    public Blob[] Store(IBlobStore blobs, Manifest manifest, string survey) =>
    [
        .. _files.Values.DistinctBy(each => each.Attachment.Hash)
            .Where(each => manifest.WithHash(each.Attachment.Hash) is null)
            .Select(each => Stored(blobs, survey, each.Attachment, each.File)),
    ];

    private static Blob Stored(IBlobStore blobs, string survey, Attachment attachment, InputFile file)
    {
        var blob = new Blob(BlobKeys.Attachment(survey, attachment.Hash), attachment.Size, attachment.Hash);
        using var content = file.Open();
        try
        {
            return blobs.Write(blob.Key, new CheckedStream(content, blob).CopyTo);
        }
        catch (InvalidDataException)
        {
            throw InputException.Incomplete(file.Name, "it changed while it was being stored");
        }
    }

    private static Attachment Described(InputFile file)
    {
        using var content = file.Open();
        var name = file.Name[(file.Name.LastIndexOfAny(['/', '\\', ':']) + 1)..];
        if (content.Length is 0 or > LargestFile || name.Length is 0 or > Vocabulary.LongestName || name.Any(char.IsControl))
        {
            throw new InputException($"{file.Name}: an attachment has a printable name, and from 1 byte to {LargestFile >> 20} MiB");
        }

        var attachment = new Attachment(name, HashingStream.Fill("", Stream.Null, content.CopyTo).Hash, content.Length);
        content.Position = 0;
        using var picture = attachment.IsPhoto() ? SKCodec.Create(content) : null;
        return attachment.IsPhoto() && picture is null
            ? throw new InputException($"{file.Name}: it is named as a photo, but cannot be read as one")
            : attachment;
    }
}

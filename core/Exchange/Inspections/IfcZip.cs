using System.IO.Compression;
using InfraTwin.Assets.Inspections;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;

namespace InfraTwin.Exchange.Inspections;

/// <summary>What a store holds of a revision beside its records.</summary>
/// <param name="Model">Its model.ifc.</param>
/// <param name="Attachments">Gives the content of one, or null if the store lacks it.</param>
internal sealed record Holdings(InputFile Model, Func<Attachment, byte[]?> Attachments);

/// <summary>A model zipped with its photos and documents, which lie where it refers to them.</summary>
internal static class IfcZip
{
    private const int LargestAttachment = 256 << 20;

    public static void Write(Stream stream, DamageView view, Holdings held)
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        using (var model = held.Model.Open())
        {
            zip.Add("model.ifc", model.CopyTo);
        }

        zip.Add(Dossier.Of(view, Affine.Identity).Attachments(), held);
    }

    /// <summary>Those that a file has, and that are what their hashes say.</summary>
    public static IEnumerable<(Attachment Attachment, byte[] Content)> Read(InputFile file, IEnumerable<Attachment> attachments)
    {
        using var stream = file.Open();
        using var zip = stream.ReadByte() == 'P' ? new ZipArchive(stream) : null;

        // Unzipped and zipped again, they may have come into a folder.
        var entries = zip?.Entries.ToLookup(entry => entry.Name);
        foreach (var attachment in attachments)
        {
            if (Content(entries?[Path.GetFileName(attachment.Location())].FirstOrDefault()) is { } content
                && Hashes.Of(content) == attachment.Hash)
            {
                yield return (attachment, content);
            }
        }
    }

    /// <summary>Under one date, so that an archive is the same whenever it is written.</summary>
    public static void Add(this ZipArchive zip, string name, Action<Stream> write)
    {
        var entry = zip.CreateEntry(name);
        entry.LastWriteTime = new(2000, 1, 1, 0, 0, 0, default);
        using var content = entry.Open();
        write(content);
    }

    /// <summary>Gives the locations of those that the store had.</summary>
    public static HashSet<string> Add(this ZipArchive zip, IEnumerable<Attachment> attachments, Holdings held)
    {
        var added = new HashSet<string>();
        foreach (var attachment in attachments.DistinctBy(each => each.Location()))
        {
            if (held.Attachments(attachment) is { } content)
            {
                zip.Add(attachment.Location(), entry => entry.Write(content));
                added.Add(attachment.Location());
            }
        }

        return added;
    }

    private static byte[]? Content(ZipArchiveEntry? entry)
    {
        try
        {
            using var stream = entry is { Length: <= LargestAttachment } ? entry.Open() : null;
            var bytes = stream is null ? null : new byte[entry!.Length];
            stream?.ReadExactly(bytes);
            return bytes;
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or NotSupportedException)
        {
            return null;
        }
    }
}

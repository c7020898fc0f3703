using InfraTwin.Grains.Deliveries;
using InfraTwin.Grains.Storage;
using InfraTwin.Scans;
using InfraTwin.Silo.Streams;

namespace InfraTwin.Silo.Deliveries;

/// <summary>Opens inputs by the scheme of their location. Only a command in this process can name a "file:".</summary>
internal sealed class Inputs(IBlobStore blobs, IEnumerable<IDeliveryArea> areas) : IInputs
{
    public const string File = "file:", Upload = "upload:";

    public InputFile Open(Input input) => new(input.Name, () =>
    {
        Stream? stream = null;
        try
        {
            stream = OpenAt(input.Location, input.Length);
            return stream.Length == input.Length
                ? stream
                : throw new InputException(
                    input.Name,
                    "it has changed since the survey was sent",
                    "Send the survey again once it is whole");
        }
        catch (Exception fault)
        {
            stream?.Dispose();
            if (fault is FileNotFoundException or DirectoryNotFoundException)
            {
                throw InputException.Incomplete(input.Name, "it is no longer there");
            }

            throw;
        }
    });

    public async Task<List<Input>> List(string location)
    {
        var (area, path) = Parse(location);
        return (await area.List(path)).ConvertAll(file =>
        {
            var found = $"{area.Scheme}:{file.Key}";
            return new Input(found, Hashes.OfText($"{found}\n{file.Length}\n{file.Modified.UtcTicks}"), found, file.Length);
        });
    }

    private Stream OpenAt(string location, long length)
    {
        if (location.StartsWith(File, StringComparison.Ordinal))
        {
            return InputFile.At(location[File.Length..]).Open();
        }

        if (location.StartsWith(Upload, StringComparison.Ordinal))
        {
            return new UploadReader(blobs, location[Upload.Length..], length);
        }

        var (area, path) = Parse(location);
        return area.Open(path);
    }

    private (IDeliveryArea Area, string Path) Parse(string location)
    {
        if (location.Split(':', 2) is not [var scheme and ("folder" or "blob"), var path])
        {
            throw new InputException(location, "this is not a location", "Begin it with folder: or blob:");
        }

        var area = areas.FirstOrDefault(area => area.Scheme == scheme) ?? throw new InputException(
            location, $"this server has no {scheme}s to read", scheme == "blob" ? "Give it a storage connection" : "Set its Inboxes:Root");
        path = path.TrimEnd('/');
        static bool IsPlain(string name) =>
            name.TrimEnd('.', ' ').Length > 0 && !name.Any(letter => letter is '\\' or ':' || char.IsControl(letter));
        return path.Length == 0 || path.Length <= 1024 && path.Split('/').All(IsPlain)
            ? (area, path)
            : throw new InputException(location, "a location's path is relative, with slashes, and does not lead upward", "Correct it");
    }

    /// <summary>An upload's chunks as one file.</summary>
    private sealed class UploadReader(IBlobStore blobs, string id, long length) : ReadStream
    {
        private (int Index, Stream Stream) _chunk = (-1, Null);

        public override long Length => length;

        protected override int ReadAt(long position, Span<byte> buffer)
        {
            if (position >= length)
            {
                return 0;
            }

            var (index, within) = Math.DivRem(position, InputFile.ChunkSize);
            if (index != _chunk.Index)
            {
                _chunk.Stream.Dispose();
                _chunk = ((int)index, blobs.OpenRead(BlobKeys.Chunk(id, (int)index)));
            }

            _chunk.Stream.Position = within;
            return _chunk.Stream.Read(buffer);
        }

        protected override void Dispose(bool disposing)
        {
            _chunk.Stream.Dispose();
            base.Dispose(disposing);
        }
    }
}

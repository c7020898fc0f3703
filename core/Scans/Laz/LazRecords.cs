using System.Runtime.CompilerServices;
using InfraTwin.Scans.Las;
using static System.Buffers.Binary.BinaryPrimitives;

namespace InfraTwin.Scans.Laz;

/// <summary>The point records of a LAZ or COPC file. They lie in chunks, each of which is decoded on its own.</summary>
internal sealed class LazRecords : IPointRecords
{
    public const int MostChunks = 4_000_000, LargestChunk = 1 << 28;
    private const uint VariableChunks = uint.MaxValue;
    private const int Pointwise = 2, Layered = 3;

    private readonly Stream _stream;
    private readonly LasHeader _header;

    // Each chunk's first point and byte position, and then those of the end.
    private readonly List<long> _points = [0], _positions;

    /// <param name="name">For messages.</param>
    /// <param name="stream">The file.</param>
    /// <param name="header">Its header.</param>
    /// <param name="description">The content of its LASzip record.</param>
    public LazRecords(string name, Stream stream, LasHeader header, byte[]? description)
    {
        (_stream, _header, _positions) = (stream, header, [header.PointsOffset + sizeof(long)]);
        if (description is not { Length: >= 40 })
        {
            throw new InvalidDataException("the record that describes its compression is missing");
        }

        var scheme = header.PointFormat < 6 ? Pointwise : Layered;
        var versions = description.Skip(34)
            .Chunk(6)
            .Take(ReadUInt16LittleEndian(description.AsSpan(32)))
            .Select(item => item.ElementAtOrDefault(4));
        if (header.PointFormat is 4 or 5 or > 8 || description[0] != scheme || versions.Any(version => version != scheme))
        {
            throw new InputException(
                name,
                "it has waveforms, or a kind of LAZ compression other than the usual ones",
                "Decompress it to LAS, or export it again in point format 0 to 3 or 6 to 8");
        }

        if (header.PointCount > 0)
        {
            ReadChunkTable(ReadUInt32LittleEndian(description.AsSpan(12)));
        }
    }

    public long Count => _points[^1];

    public IEnumerable<ScanPart> Split(long points)
    {
        for (var (first, end) = (0, 1); end < _points.Count; end++)
        {
            if (end + 1 == _points.Count || _points[end + 1] - _points[first] > points)
            {
                yield return new(first, end - first);
                first = end;
            }
        }
    }

    public IEnumerable<ArraySegment<byte>> Read(ScanPart part, int atATime)
    {
        var (length, bytes) = (_header.PointLength, Array.Empty<byte>());
        var records = new byte[atATime * length];
        for (var i = (int)part.First; i < part.First + part.Count; i++)
        {
            var (left, size) = (_points[i + 1] - _points[i], (int)(_positions[i + 1] - _positions[i]));
            if (left == 0)
            {
                continue;
            }

            bytes = bytes.Length < size ? new byte[size + size / 4] : bytes;
            _stream.Position = _positions[i];
            _stream.ReadExactly(bytes, 0, size);
            var content = size >= length ? new ArraySegment<byte>(bytes, 0, size) : throw new InvalidDataException("a chunk is empty");
            IChunk chunk = _header.PointFormat < 6
                ? new PointwiseChunk(content, _header.PointFormat, length)
                : new LayeredChunk(content, _header.PointFormat, length);
            var last = bytes[..length];
            last.CopyTo(records, 0);
            for (var known = 1; left > 0; known = 0, left -= atATime)
            {
                var batch = new ArraySegment<byte>(records, 0, (int)Math.Min(left, atATime) * length);
                Decode(chunk, last, batch[(known * length)..]);
                yield return batch;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Decode(IChunk chunk, Span<byte> last, Span<byte> records)
    {
        for (; !records.IsEmpty; records = records[last.Length..])
        {
            chunk.Advance(last);
            last.CopyTo(records);
        }
    }

    private void ReadChunkTable(uint chunkPoints)
    {
        // A writer that cannot seek puts the table's position at the end of the file.
        var table = ReadInt64LittleEndian(_stream.ReadAt(_header.PointsOffset, sizeof(long)));
        table = table == -1 ? ReadInt64LittleEndian(_stream.ReadAt(_stream.Length - sizeof(long), sizeof(long))) : table;
        if (table < _positions[0] || table > _stream.Length - 12)
        {
            throw new EndOfStreamException();
        }

        var count = ReadUInt32LittleEndian(_stream.ReadAt(table + sizeof(int), sizeof(int)));
        if (count > Math.Min(MostChunks, table / _header.PointLength + 1))
        {
            throw new InvalidDataException($"it claims {count:N0} chunks");
        }

        var decoder = new RangeDecoder(_stream.ReadAt(table + 8, (int)Math.Min(_stream.Length - table - 8, 16 * count + 16)));
        var (model, points, size) = (new IntegerModel(decoder, 32, 2), 0, 0);
        for (var i = 0; i < count; i++)
        {
            points = chunkPoints == VariableChunks
                ? model.Next(points, 0)
                : (int)Math.Min(chunkPoints, _header.PointCount - _points[^1]);
            size = model.Next(size, 1);
            if (points < 0 || size is < 0 or > LargestChunk || _positions[^1] + size > table)
            {
                throw new InvalidDataException($"its table of chunks is wrong, or a chunk is larger than {LargestChunk >> 20} MiB");
            }

            _points.Add(_points[^1] + points);
            _positions.Add(_positions[^1] + size);
        }
    }
}

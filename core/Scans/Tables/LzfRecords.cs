using InfraTwin.Scans.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace InfraTwin.Scans.Tables;

/// <summary>The points of a compressed PCD: field after field, in one LZF block that can only be unpacked whole.</summary>
internal sealed class LzfRecords : IPointRecords
{
    public const int LargestBlock = 1 << 29;

    // Three bytes stand for at most 264.
    private const int GreatestRatio = 88;

    private readonly Lazy<byte[]> _columns;
    private readonly int[] _sizes;

    /// <param name="file">The file.</param>
    /// <param name="start">The byte position after its header.</param>
    /// <param name="count">Of points.</param>
    /// <param name="sizes">Each field's bytes.</param>
    public LzfRecords(TextFile file, long start, long count, int[] sizes)
    {
        (Count, _sizes) = (count, sizes);
        var lengths = file.Stream.ReadAt(start, 8);
        var (packed, unpacked) = (ReadUInt32LittleEndian(lengths), ReadUInt32LittleEndian(lengths.AsSpan(4)));
        if (Math.Max(packed, unpacked) > LargestBlock)
        {
            throw new InputException(
                file.Name, $"a compressed PCD may hold at most {LargestBlock >> 20} MiB", "Save it as plain binary PCD, or in parts");
        }

        if (count > LargestBlock || unpacked != count * sizes.Sum() || unpacked > (long)packed * GreatestRatio)
        {
            throw new InvalidDataException("the size of its compressed block does not fit its points");
        }

        _columns = start + 8 + packed <= file.Stream.Length
            ? new(() => Unpack(file.Stream.ReadAt(start + 8, (int)packed), (int)unpacked))
            : throw new EndOfStreamException();
    }

    public long Count { get; }

    public IEnumerable<ArraySegment<byte>> Read(ScanPart part, int atATime)
    {
        var length = _sizes.Sum();
        var rows = new byte[atATime * length];
        for (var (first, end) = (part.First, part.First + part.Count); first < end; first += atATime)
        {
            var count = (int)Math.Min(end - first, atATime);
            for (var (field, offset) = (0, 0); field < _sizes.Length; offset += _sizes[field++])
            {
                for (var i = 0; i < count; i++)
                {
                    Array.Copy(_columns.Value, Count * offset + (first + i) * _sizes[field], rows, i * length + offset, _sizes[field]);
                }
            }

            yield return new(rows, 0, count * length);
        }
    }

    /// <summary>A byte's top three bits give the length of a copy from up to 8 KiB back, or are zero before literal bytes.</summary>
    private static byte[] Unpack(byte[] packed, int length)
    {
        var (bytes, read, written) = (new byte[length], 0, 0);
        static InvalidDataException Damaged() => new("its compressed block cannot be unpacked");
        byte Next() => read < packed.Length ? packed[read++] : throw Damaged();
        while (written < length)
        {
            var control = Next();
            var count = (control >> 5) switch { 0 => control + 1, 7 => 9 + Next(), var few => few + 2 };
            var back = control < 32 ? 0 : ((control & 31) << 8) + Next() + 1;
            for (var end = count <= length - written && back <= written ? written + count : throw Damaged(); written < end; written++)
            {
                bytes[written] = back == 0 ? Next() : bytes[written - back];
            }
        }

        return bytes;
    }
}

using System.Numerics;
using System.Runtime.InteropServices;
using static System.Buffers.Binary.BinaryPrimitives;

namespace InfraTwin.Scans.E57;

/// <summary>An E57 file's logical bytes: its pages without the checksum that ends each. Every page that is read is checked.</summary>
internal sealed class Pages(Stream stream)
{
    public const int Size = 1024, Payload = Size - sizeof(uint);

    public long Length { get; } = stream.Length / Size * Payload;

    public static long Logical(long physical) => physical / Size * Payload + physical % Size;

    /// <summary>CRC-32C, which a page stores big-endian.</summary>
    public static uint Checksum(ReadOnlySpan<byte> payload)
    {
        var sum = uint.MaxValue;
        foreach (var word in MemoryMarshal.Cast<byte, uint>(payload))
        {
            sum = BitOperations.Crc32C(sum, word);
        }

        return ~sum;
    }

    public ArraySegment<byte> Read(long position, int count)
    {
        if (position < 0 || position > Length - count)
        {
            throw new InvalidDataException("it points outside itself");
        }

        var (first, skipped) = Math.DivRem(position, Payload);
        var bytes = stream.ReadAt(first * Size, (int)((skipped + count + Payload - 1) / Payload * Size));
        for (var page = 0; page < bytes.Length / Size; page++)
        {
            var payload = bytes.AsSpan(page * Size, Payload);
            if (Checksum(payload) != ReadUInt32BigEndian(bytes.AsSpan(page * Size + Payload)))
            {
                throw new InvalidDataException($"the page at byte {(first + page) * Size:N0} fails its checksum");
            }

            payload.CopyTo(bytes.AsSpan(page * Payload));
        }

        return new(bytes, (int)skipped, count);
    }
}

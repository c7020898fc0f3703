using System.Runtime.InteropServices;

namespace InfraTwin.Scans.Tables;

/// <summary>How a number is stored: I signed, U unsigned or F floating, in 1, 2, 4 or 8 bytes.</summary>
internal readonly record struct Scalar(char Kind, int Size)
{
    public bool IsKnown => (Kind, Size) is ('I' or 'U', 1 or 2 or 4 or 8) or ('F', 4 or 8);

    public double Read(ReadOnlySpan<byte> bytes, bool bigEndian)
    {
        var bits = 0UL;
        var low = MemoryMarshal.AsBytes(new Span<ulong>(ref bits))[..Size];
        bytes[..Size].CopyTo(low);
        (bigEndian ? low : []).Reverse();
        return Kind switch
        {
            'F' => Size == 4 ? BitConverter.UInt32BitsToSingle((uint)bits) : BitConverter.UInt64BitsToDouble(bits),
            'I' => (long)(bits << (64 - 8 * Size)) >> (64 - 8 * Size),
            _ => (double)bits,
        };
    }
}

/// <summary>Points as binary records with named fields, as PLY and PCD store them.</summary>
internal sealed class BinaryScan(ScanHeader header, Quantity[] quantities, Scalar[] types, bool bigEndian, IPointRecords records)
    : IScanReader
{
    private readonly PointBatch _batch = new();

    public ScanHeader Header => header;

    /// <summary>Records that lie plainly in the file, which must be long enough for them.</summary>
    public static BinaryScan Plain(ScanHeader header, Quantity[] quantities, Scalar[] types, bool bigEndian, Stream stream, long start)
    {
        var length = types.Sum(type => type.Size);
        return header.Points <= (stream.Length - start) / length
            ? new(header, quantities, types, bigEndian, new PlainRecords(stream, start, length, header.Points))
            : throw new EndOfStreamException();
    }

    public IEnumerable<ScanPart> Split(long points) => records.Split(points);

    public IEnumerable<PointBatch> Read(ScanPart part, int atATime)
    {
        var values = new double[Quantities.Count];
        foreach (var rows in records.Read(part, atATime))
        {
            _batch.Count = 0;
            for (var at = 0; at < rows.Count; _batch.Add(values))
            {
                for (var i = 0; i < types.Length; at += types[i++].Size)
                {
                    values[(int)quantities[i]] = quantities[i] == Quantity.Ignored ? 0 : types[i].Read(rows.AsSpan(at), bigEndian);
                }
            }

            yield return _batch;
        }
    }
}

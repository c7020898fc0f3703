using InfraTwin.Geometry;
using static System.Buffers.Binary.BinaryPrimitives;

namespace InfraTwin.Scans.Las;

/// <summary>The public header block of a LAS file.</summary>
internal sealed class LasHeader
{
    private readonly byte[] _bytes;

    private LasHeader(byte[] bytes) => _bytes = bytes;

    public Version Version => new(_bytes[LasLayout.Version], _bytes[LasLayout.Version + 1]);

    public int Size => ReadUInt16LittleEndian(From(LasLayout.HeaderSize));

    public long PointsOffset => ReadUInt32LittleEndian(From(LasLayout.PointsOffset));

    public int PointFormat => _bytes[LasLayout.PointFormat] & ~LasLayout.CompressedFlags;

    public int PointLength => ReadUInt16LittleEndian(From(LasLayout.PointLength));

    /// <summary>Some writers of version 1.4 fill in only the legacy count.</summary>
    public long PointCount => IsExtended && ReadInt64LittleEndian(From(LasLayout.PointCount)) is not 0 and var count
        ? count
        : ReadUInt32LittleEndian(From(LasLayout.LegacyPointCount));

    public long RecordCount => ReadUInt32LittleEndian(From(LasLayout.RecordCount));

    public long ExtendedRecordsOffset => IsExtended ? ReadInt64LittleEndian(From(LasLayout.ExtendedRecordsOffset)) : 0;

    public long ExtendedRecordCount => IsExtended ? ReadUInt32LittleEndian(From(LasLayout.ExtendedRecordCount)) : 0;

    /// <summary>Version 1.3 has just this one record after its points; 0 for none.</summary>
    public long WaveformsOffset => Version.Minor == 3 && HasWaveforms ? ReadInt64LittleEndian(From(LasLayout.WaveformsOffset)) : 0;

    public Vec3 Scale => Vector(LasLayout.Scale);

    public Vec3 Offset => Vector(LasLayout.Offset);

    public bool HasStandardTime => Version.Minor >= 2 && (_bytes[LasLayout.GlobalEncoding] & LasLayout.StandardTimeFlag) != 0;

    public bool IsCompressed => (_bytes[LasLayout.PointFormat] & LasLayout.CompressedFlags) != 0;

    /// <summary>They may rightly lie after the points.</summary>
    public bool HasWaveforms => PointFormat is 4 or 5 or 9 or 10;

    /// <summary>As stated, and two steps wider for rounding.</summary>
    public Box Bounds
    {
        get
        {
            var (first, second) = (Vector(LasLayout.Bounds), Vector(LasLayout.Bounds + 24));
            return new(new Vec3(first.Y, second.X, second.Z) - Scale * 2, new Vec3(first.X, first.Z, second.Y) + Scale * 2);
        }
    }

    private bool IsExtended => Version.Minor >= 4 && Size >= LasLayout.Version14Header;

    public static LasHeader Read(string name, Stream stream)
    {
        var bytes = new byte[LasLayout.Version14Header];
        stream.Position = 0;
        if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < LasLayout.ShortestHeader)
        {
            throw InputException.Incomplete(name, "the file ends inside its header");
        }

        var header = new LasHeader(bytes);
        return header.Faults().ToList() is [_, ..] faults
            ? throw new InputException(name, $"the LAS header is damaged: {string.Join("; ", faults)}", "Export the scan again")
            : header;
    }

    /// <summary>The bytes from the first point to the extended records, or to the end of the file.</summary>
    public long Room(long fileLength) =>
        (ExtendedRecordCount > 0 && ExtendedRecordsOffset >= PointsOffset ? Math.Min(ExtendedRecordsOffset, fileLength) : fileLength)
        - PointsOffset;

    /// <summary>
    /// How many uncompressed points there are to read. A file that ends with a whole point has a wrong count, as a writer that
    /// filters or is stopped leaves it. One that ends inside a point has been cut short. What follows the counted points is read
    /// if it ends with a point among them, and so is no padding.
    /// </summary>
    public long PointsHeld(string name, Stream stream)
    {
        var (held, rest) = Math.DivRem(Room(stream.Length), PointLength);
        bool EndsWithPoint() => rest == 0 && IsPoint(stream.ReadAt(PointsOffset + (held - 1) * PointLength, PointLength));
        return !HasWaveforms && (PointCount == 0 || held > PointCount && EndsWithPoint()) ? Math.Max(held, 0)
            : held >= PointCount ? PointCount
            : held > 0 && rest == 0 ? held
            : throw InputException.Incomplete(
                name,
                $"the file is truncated: it holds {Math.Max(held, 0):N0} of its {PointCount:N0} points");
    }

    private IEnumerable<string> Faults()
    {
        if (Version is not { Major: 1, Minor: <= 4 })
        {
            yield return $"version {Version} is not one of 1.0 to 1.4";
        }

        if (PointFormat >= LasLayout.PointLengths.Length)
        {
            yield return $"point format {PointFormat} is not one of 0 to 10";
        }
        else if (PointLength < LasLayout.PointLengths[PointFormat])
        {
            yield return $"{PointLength} bytes are too few for a point of format {PointFormat}";
        }

        if (Size < LasLayout.ShortestHeader || PointsOffset < Size)
        {
            yield return $"the header's size is {Size} and the points begin at byte {PointsOffset}";
        }

        if (PointCount < 0)
        {
            yield return "the point count is out of range";
        }

        if (!(Scale * int.MaxValue + Offset).IsFinite || Scale.X == 0 || Scale.Y == 0 || Scale.Z == 0)
        {
            yield return "the scale or offset is not a usable number";
        }
    }

    /// <summary>The bounds are as stale as the count, so they are taken generously.</summary>
    private bool IsPoint(ReadOnlySpan<byte> record)
    {
        var steps = new Vec3(ReadInt32LittleEndian(record), ReadInt32LittleEndian(record[4..]), ReadInt32LittleEndian(record[8..]));
        return steps != default && (steps.Scaled(Scale) + Offset - Bounds.Centre).Length < 10 * Bounds.Size.Length;
    }

    private ReadOnlySpan<byte> From(int position) => _bytes.AsSpan(position);

    private Vec3 Vector(int position) =>
        new(
            ReadDoubleLittleEndian(From(position)),
            ReadDoubleLittleEndian(From(position + 8)),
            ReadDoubleLittleEndian(From(position + 16)));
}

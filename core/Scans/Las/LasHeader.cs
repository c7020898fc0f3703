using InfraTwin.Geometry;
using static System.Buffers.Binary.BinaryPrimitives;

namespace InfraTwin.Scans.Las;

/// <summary>The public header block of a LAS file, checked against the file's length.</summary>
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

    public Vec3 Scale => Vector(LasLayout.Scale);

    public Vec3 Offset => Vector(LasLayout.Offset);

    public bool HasStandardTime => Version.Minor >= 2 && (_bytes[LasLayout.GlobalEncoding] & LasLayout.StandardTimeFlag) != 0;

    private bool IsExtended => Version.Minor >= 4 && Size >= LasLayout.Version14Header;

    public static LasHeader Read(string name, Stream stream)
    {
        var bytes = new byte[LasLayout.Version14Header];
        stream.Position = 0;
        if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < LasLayout.ShortestHeader)
        {
            throw InputException.Incomplete(name, "the file ends inside its header");
        }

        if ((bytes[LasLayout.PointFormat] & LasLayout.CompressedFlags) != 0)
        {
            throw new InputException(name, "its points are compressed (LAZ)", "Decompress it to LAS");
        }

        var header = new LasHeader(bytes);
        if (header.Faults().ToList() is [_, ..] faults)
        {
            throw new InputException(name, $"the LAS header is damaged: {string.Join("; ", faults)}", "Export the scan again");
        }

        var held = Math.Max(0, stream.Length - header.PointsOffset) / header.PointLength;
        if (held < header.PointCount || stream.Length < header.Size)
        {
            throw InputException.Incomplete(name, $"the file is truncated: it holds {held:N0} of its {header.PointCount:N0} points");
        }

        // A writer that was stopped never went back to fill in the count.
        return header.PointCount == 0 && held > 0 && header.ExtendedRecordCount == 0
            ? throw new InputException(name, $"its header counts no points, though it has room for {held:N0}", "Export the scan again")
            : header;
    }

    /// <summary>How many points would fit after the counted ones. Waveforms and extended records may rightly lie there.</summary>
    public long UncountedPoints(long fileLength) => ExtendedRecordCount > 0 || PointFormat is 4 or 5 or 9 or 10
        ? 0
        : (fileLength - PointsOffset) / PointLength - PointCount;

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

    private ReadOnlySpan<byte> From(int position) => _bytes.AsSpan(position);

    private Vec3 Vector(int position) =>
        new(
            ReadDoubleLittleEndian(From(position)),
            ReadDoubleLittleEndian(From(position + 8)),
            ReadDoubleLittleEndian(From(position + 16)));
}

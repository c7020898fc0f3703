using System.Text;
using InfraTwin.Scans.Crs;
using static System.Buffers.Binary.BinaryPrimitives;

namespace InfraTwin.Scans.Las;

/// <summary>Where a variable-length record lies, its header included.</summary>
internal sealed record VariableRecord(string User, ushort Id, long Position, long Length, bool IsExtended);

/// <summary>The variable-length records of a LAS file, before and after its points, as far as they are sound.</summary>
internal sealed class VariableRecords
{
    // Real files have a handful of records, and a WKT of a few thousand bytes.
    private const int MostRecords = 10_000, LongestRecord = 1 << 16, ExtraBytesEntry = 192;

    private readonly List<(string User, ushort Id, byte[] Content)> _records = [];

    public VariableRecords(LasHeader header, Stream stream)
    {
        var before = Read(stream, header.Size, header.RecordCount, Math.Min(header.PointsOffset, stream.Length), LasLayout.RecordHeader);
        var after = Read(stream, header.ExtendedRecordsOffset, header.ExtendedRecordCount, stream.Length, LasLayout.ExtendedRecordHeader);
        AreWhole = before && after
            && Read(stream, header.WaveformsOffset, header.WaveformsOffset > 0 ? 1 : 0, stream.Length, LasLayout.ExtendedRecordHeader);
    }

    /// <summary>False if the header names records that are not there.</summary>
    public bool AreWhole { get; }

    public List<VariableRecord> All { get; } = [];

    public byte[]? Compression => Find(LasLayout.CompressionUser, 22204);

    /// <summary>How many extra bytes a point has by their descriptions; null if there are none.</summary>
    public int? ExtraBytes => _records.FindAll(record => record is ("LASF_Spec", 4, _)) is [_, ..] descriptions
        ? descriptions.SelectMany(record => record.Content.Chunk(ExtraBytesEntry)).Where(entry => entry.Length > 3).Sum(SizeOf)
        : null;

    public CoordinateSystem Crs()
    {
        var wkt = Find(LasLayout.ProjectionUser, LasLayout.WktRecord) is { } text
            ? WellKnownText.Read(Encoding.UTF8.GetString(text).Split('\0')[0])
            : null;
        var keys = Find(LasLayout.ProjectionUser, LasLayout.GeoKeysRecord) is { } directory ? GeoTiffKeys.Read(directory) : null;

        // WKT is the fuller statement. Stale keys often name another system, so they add only the units that it leaves out.
        return wkt is null ? keys ?? CoordinateSystem.Unknown
            : wkt with { Unit = wkt.Unit ?? keys?.Unit, VerticalUnit = wkt.VerticalUnit ?? keys?.VerticalUnit };
    }

    /// <summary>Type 0 gives its size in its options. Types above 10 and 20 are pairs and triples of the first ten.</summary>
    private static int SizeOf(byte[] entry) =>
        entry[2] == 0 ? entry[3] : ((ReadOnlySpan<int>)[1, 1, 2, 2, 4, 4, 8, 8, 4, 8])[(entry[2] - 1) % 10] * ((entry[2] + 9) / 10);

    private byte[]? Find(string user, ushort id) => _records.Find(record => record.User == user && record.Id == id).Content;

    private bool Read(Stream stream, long position, long count, long end, int headerSize)
    {
        for (var i = 0; i < count; i++)
        {
            if (i == MostRecords || position < LasLayout.ShortestHeader || position > end - headerSize)
            {
                return false;
            }

            var head = stream.ReadAt(position, headerSize);
            var user = Encoding.ASCII.GetString(head, 2, 16).Split('\0')[0].Trim();
            var length =
                headerSize == LasLayout.RecordHeader ? ReadUInt16LittleEndian(head.AsSpan(20)) : ReadInt64LittleEndian(head.AsSpan(20));
            position += headerSize;
            if (length < 0 || length > end - position)
            {
                return false;
            }

            All.Add(
                new(
                    user,
                    ReadUInt16LittleEndian(head.AsSpan(18)),
                    position - headerSize,
                    headerSize + length,
                    headerSize > LasLayout.RecordHeader));
            if (length <= LongestRecord && user is LasLayout.ProjectionUser or "LASF_Spec" or LasLayout.CompressionUser)
            {
                _records.Add((user, All[^1].Id, stream.ReadAt(position, (int)length)));
            }

            position += length;
        }

        return true;
    }
}

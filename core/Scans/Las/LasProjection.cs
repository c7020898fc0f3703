using System.Text;
using InfraTwin.Scans.Crs;
using static System.Buffers.Binary.BinaryPrimitives;

namespace InfraTwin.Scans.Las;

/// <summary>Finds the coordinate system among a LAS file's variable-length records, before or after the points.</summary>
internal static class LasProjection
{
    // Real files have a handful of records, and a WKT of a few thousand bytes.
    private const int MostRecords = 10_000;
    private const int LongestRecord = 1 << 16;

    public static CoordinateSystem Read(LasHeader header, Stream stream)
    {
        CoordinateSystem? wkt = null, keys = null;
        var records = Records(stream, header.Size, header.RecordCount, Math.Min(header.PointsOffset, stream.Length), LasLayout.RecordHeader)
            .Concat(
                Records(stream, header.ExtendedRecordsOffset, header.ExtendedRecordCount, stream.Length, LasLayout.ExtendedRecordHeader));
        foreach (var (id, content) in records)
        {
            if (id == LasLayout.WktRecord)
            {
                wkt ??= WellKnownText.Read(Encoding.UTF8.GetString(content).Split('\0')[0]);
            }
            else if (id == LasLayout.GeoKeysRecord)
            {
                keys ??= GeoTiffKeys.Read(content);
            }
        }

        // WKT is the fuller statement. Stale keys often name another system, so they add only the units that it leaves out.
        return wkt is null ? keys ?? CoordinateSystem.Unknown
            : wkt with { Unit = wkt.Unit ?? keys?.Unit, VerticalUnit = wkt.VerticalUnit ?? keys?.VerticalUnit };
    }

    private static IEnumerable<(ushort Id, byte[] Content)> Records(Stream stream, long position, long count, long end, int headerSize)
    {
        var head = new byte[headerSize];
        for (var i = 0; i < Math.Min(count, MostRecords) && position >= LasLayout.ShortestHeader && position <= end - headerSize; i++)
        {
            stream.Position = position;
            stream.ReadExactly(head);
            var length =
                headerSize == LasLayout.RecordHeader ? ReadUInt16LittleEndian(head.AsSpan(20)) : ReadInt64LittleEndian(head.AsSpan(20));
            position += headerSize;
            if (length < 0 || length > end - position)
            {
                yield break;
            }

            position += length;
            if (length <= LongestRecord
                && Encoding.ASCII.GetString(head, 2, 16).StartsWith(LasLayout.ProjectionUser, StringComparison.Ordinal))
            {
                var content = new byte[length];
                stream.ReadExactly(content);
                yield return (ReadUInt16LittleEndian(head.AsSpan(18)), content);
            }
        }
    }
}

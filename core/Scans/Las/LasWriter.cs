using System.Runtime.InteropServices;
using System.Text;
using InfraTwin.Geometry;
using InfraTwin.Scans.Crs;
using static System.Buffers.Binary.BinaryPrimitives;

namespace InfraTwin.Scans.Las;

/// <summary>How <see cref="LasWriter"/> lays a file out.</summary>
internal sealed record LasFormat(int MinorVersion = 4, int PointFormat = 6, double Resolution = 0.001, bool StandardTime = false)
{
    /// <summary>Of x and y, where they are not in the heights' unit.</summary>
    public double? PlanResolution { get; init; }
}

/// <summary>Streams single-return points into a LAS file. The header is complete once the writer is disposed.</summary>
internal sealed class LasWriter : IDisposable
{
    private readonly Stream _stream;
    private readonly LasFormat _format;
    private readonly Vec3 _origin, _step;
    private readonly byte[] _header;
    private readonly byte[] _point;
    private Box _bounds = Box.Empty;
    private long _count;

    /// <param name="stream">Seekable; it is left open.</param>
    /// <param name="format">The version and point format.</param>
    /// <param name="origin">Near the points, which are stored as 32-bit steps from it.</param>
    /// <param name="crs">Written as WKT where it has one, and otherwise as GeoTIFF keys.</param>
    public LasWriter(Stream stream, LasFormat format, Vec3 origin, CoordinateSystem crs)
    {
        (_stream, _format, _origin) = (new BufferedStream(stream, 1 << 16), format, origin);
        _step = new(format.PlanResolution ?? format.Resolution, format.PlanResolution ?? format.Resolution, format.Resolution);
        _point = new byte[LasLayout.PointLengths[format.PointFormat]];
        _point[LasLayout.PointReturns] = (byte)(format.PointFormat < 6 ? 0b001_001 : 0b0001_0001); // return 1 of 1
        _header = new byte[format.MinorVersion switch { 4 => LasLayout.Version14Header, 3 => 235, _ => LasLayout.ShortestHeader }];

        var projection = crs.Wkt is { } wkt ? Record(LasLayout.WktRecord, Encoding.UTF8.GetBytes(wkt + '\0'))
            : crs == CoordinateSystem.Unknown ? [] : Record(LasLayout.GeoKeysRecord, GeoTiffKeys.Write(crs));
        "LASF"u8.CopyTo(_header);
        "InfraTwin"u8.CopyTo(At(LasLayout.Software));
        _header[LasLayout.GlobalEncoding] = (byte)(
            (format.StandardTime ? LasLayout.StandardTimeFlag : 0) | (crs.Wkt is null ? 0 : LasLayout.WktFlag));
        (_header[LasLayout.Version], _header[LasLayout.Version + 1]) = (1, (byte)format.MinorVersion);
        (_header[LasLayout.PointFormat], _header[LasLayout.PointLength]) = ((byte)format.PointFormat, (byte)_point.Length);
        WriteUInt16LittleEndian(At(LasLayout.HeaderSize), (ushort)_header.Length);
        WriteInt32LittleEndian(At(LasLayout.PointsOffset), _header.Length + projection.Length);
        WriteInt32LittleEndian(At(LasLayout.RecordCount), projection.Length > 0 ? 1 : 0);
        WriteDoubles(LasLayout.Scale, _step.X, _step.Y, _step.Z, origin.X, origin.Y, origin.Z);
        _stream.Write(_header);
        _stream.Write(projection);
    }

    public bool Reaches(Vec3 position) => Steps(position).Length < int.MaxValue;

    /// <summary>The class is written in point formats from 6 on.</summary>
    public void Write(
        Vec3 position,
        ushort intensity,
        double time,
        byte pointClass = 0,
        (ushort Red, ushort Green, ushort Blue) colour = default)
    {
        var steps = Steps(position);
        steps = new(Math.Round(steps.X), Math.Round(steps.Y), Math.Round(steps.Z));
        WriteInt32LittleEndian(_point, checked((int)steps.X));
        WriteInt32LittleEndian(_point.AsSpan(4), checked((int)steps.Y));
        WriteInt32LittleEndian(_point.AsSpan(8), checked((int)steps.Z));
        WriteUInt16LittleEndian(_point.AsSpan(LasLayout.PointIntensity), intensity);
        if (LasLayout.PointTime(_format.PointFormat) is > 0 and var timeAt)
        {
            WriteDoubleLittleEndian(_point.AsSpan(timeAt), time);
        }

        if (LasLayout.PointColour(_format.PointFormat) is > 0 and var colourAt)
        {
            MemoryMarshal.AsBytes<ushort>([colour.Red, colour.Green, colour.Blue]).CopyTo(_point.AsSpan(colourAt));
        }

        _point[LasLayout.PointClass] = _format.PointFormat < 6 ? (byte)0 : pointClass;
        _stream.Write(_point);
        _bounds = _bounds.Including(steps.Scaled(_step) + _origin);
        _count++;
    }

    public void Dispose()
    {
        // Each count is followed by the counts by return number, and every point is a first return.
        if (_format.PointFormat < 6)
        {
            WriteUInt32LittleEndian(At(LasLayout.LegacyPointCount), checked((uint)_count));
            WriteUInt32LittleEndian(At(LasLayout.LegacyPointCount + 4), (uint)_count);
        }

        if (_format.MinorVersion == 4)
        {
            WriteInt64LittleEndian(At(LasLayout.PointCount), _count);
            WriteInt64LittleEndian(At(LasLayout.PointCount + 8), _count);
        }

        var (min, max) = _count > 0 ? _bounds : default;
        WriteDoubles(LasLayout.Bounds, max.X, min.X, max.Y, min.Y, max.Z, min.Z);
        _stream.Position = 0;
        _stream.Write(_header);
        _stream.Flush();
    }

    public static byte[] Record(ushort id, byte[] content)
    {
        byte[] record = [.. new byte[LasLayout.RecordHeader], .. content];
        Encoding.ASCII.GetBytes(LasLayout.ProjectionUser, record.AsSpan(2));
        WriteUInt16LittleEndian(record.AsSpan(18), id);
        WriteUInt16LittleEndian(record.AsSpan(20), checked((ushort)content.Length));
        return record;
    }

    private Vec3 Steps(Vec3 position) =>
        new((position.X - _origin.X) / _step.X, (position.Y - _origin.Y) / _step.Y, (position.Z - _origin.Z) / _step.Z);

    private Span<byte> At(int position) => _header.AsSpan(position);

    private void WriteDoubles(int position, params ReadOnlySpan<double> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            WriteDoubleLittleEndian(At(position + i * sizeof(double)), values[i]);
        }
    }
}

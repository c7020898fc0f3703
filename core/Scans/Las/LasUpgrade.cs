using System.Text;
using InfraTwin.Geometry;
using InfraTwin.Scans.Crs;
using static System.Buffers.Binary.BinaryPrimitives;

namespace InfraTwin.Scans.Las;

/// <summary>
/// Copies a LAS or LAZ file as LAS 1.4 with new classes, and all else as it was. Classes above 31 need a point format from 6
/// on, so older formats become the one with the same fields.
/// </summary>
internal sealed class LasUpgrade : IDisposable
{
    private const int LegacyCore = 20, Core = 30, WaveformPacket = 29, WaveformRecord = 65535;

    private readonly Stream _source, _copy;
    private readonly LasHeader _from;
    private readonly VariableRecords _records;
    private readonly byte[] _header = new byte[LasLayout.Version14Header], _point;
    private readonly long[] _returns = new long[16];
    private Box _bounds = Box.Empty;

    /// <param name="name">Of the source.</param>
    /// <param name="source">Read for its header and variable-length records.</param>
    /// <param name="copy">Seekable. It is complete once this is disposed.</param>
    /// <param name="crs">Stated as WKT, as these point formats must, if there is one for it.</param>
    public LasUpgrade(string name, Stream source, Stream copy, CoordinateSystem crs)
    {
        (_source, _copy, _from) = (source, new BufferedStream(copy, 1 << 16), LasHeader.Read(name, source));
        _records = new(_from, source);
        var format = _from.PointFormat switch { 0 or 1 => 6, 2 or 3 => 7, 4 => 9, 5 => 10, var same => same };
        _point = new byte[
            Math.Min(ushort.MaxValue, _from.PointLength - LasLayout.PointLengths[_from.PointFormat] + LasLayout.PointLengths[format])
        ];
        source.ReadAt(0, LasLayout.ShortestHeader).CopyTo(_header, 0);
        _copy.Write(_header);

        var wkt = Epsg.WktOf(crs);
        var kept = _records.All.Where(record => !record.IsExtended && IsKept(record, wkt)).ToList();
        kept.ForEach(record => Copy(record.Position, record.Length));
        _copy.Write(wkt is null ? [] : LasWriter.Record(LasLayout.WktRecord, Encoding.UTF8.GetBytes(wkt + '\0')));
        _header.AsSpan(LasLayout.LegacyPointCount, 24).Clear();
        (_header[LasLayout.Version + 1], _header[LasLayout.PointFormat]) = (4, (byte)format);
        _header[LasLayout.GlobalEncoding] = (byte)(
            (_from.Version.Minor >= 2 ? _header[LasLayout.GlobalEncoding] : 0) | (wkt is null ? 0 : LasLayout.WktFlag));
        WriteUInt16LittleEndian(At(LasLayout.HeaderSize), LasLayout.Version14Header);
        WriteUInt32LittleEndian(At(LasLayout.PointsOffset), (uint)_copy.Position);
        WriteInt32LittleEndian(At(LasLayout.RecordCount), kept.Count + (wkt is null ? 0 : 1));
        WriteUInt16LittleEndian(At(LasLayout.PointLength), (ushort)_point.Length);
        _records.All.RemoveAll(record => !record.IsExtended || !IsKept(record, wkt));
    }

    public void Write(PointBatch batch, ReadOnlySpan<byte> classes)
    {
        for (var i = 0; i < batch.Count; i++)
        {
            var record = batch.Records.AsSpan(i * _from.PointLength, _from.PointLength);
            if (_from.PointFormat < 6)
            {
                Upgrade(record);
            }
            else
            {
                record.CopyTo(_point);
            }

            _point[LasLayout.PointClass] = classes[i];
            _returns[_point[LasLayout.PointReturns] & 15]++;
            _bounds = _bounds.Including(batch[i]);
            _copy.Write(_point);
        }
    }

    public void Dispose()
    {
        WriteInt64LittleEndian(At(LasLayout.ExtendedRecordsOffset), _records.All.Count > 0 ? _copy.Position : 0);
        WriteInt32LittleEndian(At(LasLayout.ExtendedRecordCount), _records.All.Count);
        foreach (var record in _records.All)
        {
            if (record.Id == WaveformRecord)
            {
                WriteInt64LittleEndian(At(LasLayout.WaveformsOffset), _copy.Position);
            }

            Copy(record.Position, record.Length);
        }

        var (min, max) = _bounds;
        double[] bounds = [max.X, min.X, max.Y, min.Y, max.Z, min.Z];
        long[] counts = [_returns.Sum(), .. _returns[1..]];
        Buffer.BlockCopy(bounds, 0, _header, LasLayout.Bounds, Buffer.ByteLength(bounds));
        Buffer.BlockCopy(counts, 0, _header, LasLayout.PointCount, Buffer.ByteLength(counts));
        _copy.Position = 0;
        _copy.Write(_header);
        _copy.Flush();
    }

    private static bool IsKept(VariableRecord record, string? wkt) =>
        record.User is not (LasLayout.CompressionUser or "copc") && (record.User != LasLayout.ProjectionUser || wkt is null);

    private Span<byte> At(int position) => _header.AsSpan(position);

    private void Copy(long position, long length)
    {
        for (var end = position + length; position < end; position += 1 << 20)
        {
            _copy.Write(_source.ReadAt(position, (int)Math.Min(end - position, 1 << 20)));
        }
    }

    private void Upgrade(ReadOnlySpan<byte> old)
    {
        var point = _point.AsSpan();
        var (format, returns, flags) = (_from.PointFormat, old[14], old[15]);
        old[..14].CopyTo(point);
        point[14] = (byte)((returns & 7) | ((returns & 0x38) << 1));
        point[15] = (byte)((returns & 0xC0) | (flags >> 5) | ((flags & 31) == 12 ? 8 : 0)); // class 12 has become the overlap flag
        point[17] = old[17];
        WriteInt16LittleEndian(point[18..], (short)Math.Round((sbyte)old[16] / 0.006)); // degrees to steps of 0.006
        old[18..LegacyCore].CopyTo(point[20..]);
        old.Slice(LegacyCore, LasLayout.PointTime(format) > 0 ? sizeof(double) : 0).CopyTo(point[22..]);
        old.Slice(LasLayout.PointColour(format), LasLayout.PointColour(format) > 0 ? 6 : 0).CopyTo(point[Core..]);

        // A waveform's packet and the extra bytes end the record in both.
        var tail = old[(LasLayout.PointLengths[format] - (_from.HasWaveforms ? WaveformPacket : 0))..];
        tail.CopyTo(point[^tail.Length..]);
    }
}

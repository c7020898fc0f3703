using System.Runtime.CompilerServices;
using static System.Buffers.Binary.BinaryPrimitives;

namespace InfraTwin.Scans.Las;

/// <summary>LAS 1.0 to 1.4, point formats 0 to 10, with or without extra bytes.</summary>
internal sealed class LasReader : IScanReader
{
    private const int BufferSize = 1 << 17;

    private readonly string _name;
    private readonly Stream _stream;
    private readonly LasHeader _header;
    private readonly PointBatch _batch = new();
    private readonly byte[] _buffer = new byte[BufferSize];

    public LasReader(string name, Stream stream)
    {
        (_name, _stream, _header) = (name, stream, LasHeader.Read(name, stream));
        var uncounted = _header.UncountedPoints(stream.Length);
        Header = new(
            $"LAS {_header.Version}, point format {_header.PointFormat}",
            _header.PointCount,
            LasProjection.Read(_header, stream),
            _header.HasStandardTime,
            uncounted > 0 ? [$"{name} has room for {uncounted:N0} more points than its header counts; they are not read."] : []);
    }

    public ScanHeader Header { get; }

    public IEnumerable<PointBatch> Read(long first, long count)
    {
        var length = _header.PointLength;
        _stream.Position = _header.PointsOffset + first * length;
        for (; count > 0; count -= _batch.Count)
        {
            _batch.Count = (int)Math.Min(count, Math.Min(PointBatch.Capacity, BufferSize / length));
            if (_stream.ReadAtLeast(_buffer.AsSpan(0, _batch.Count * length), _batch.Count * length, throwOnEndOfStream: false)
                < _batch.Count * length)
            {
                throw new InputException(_name, "the file became shorter while it was being read", "Wait until it has been copied");
            }

            Decode();
            yield return _batch;
        }
    }

    public void Dispose() => _stream.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decode()
    {
        var (scale, offset, length, time) = (_header.Scale, _header.Offset, _header.PointLength, LasLayout.PointTime(_header.PointFormat));
        var (x, y, z, times, intensity) = (_batch.X, _batch.Y, _batch.Z, _batch.Time, _batch.Intensity);
        for (var i = 0; i < _batch.Count; i++)
        {
            var record = _buffer.AsSpan(i * length, 16);
            x[i] = ReadInt32LittleEndian(record) * scale.X + offset.X;
            y[i] = ReadInt32LittleEndian(record[4..]) * scale.Y + offset.Y;
            z[i] = ReadInt32LittleEndian(record[8..]) * scale.Z + offset.Z;
            intensity[i] = ReadUInt16LittleEndian(record[LasLayout.PointIntensity..]);
            times[i] = time == 0 ? 0 : ReadDoubleLittleEndian(_buffer.AsSpan(i * length + time, sizeof(double)));
        }
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using InfraTwin.Scans.Laz;
using static System.Buffers.Binary.BinaryPrimitives;

namespace InfraTwin.Scans.Las;

/// <summary>LAS 1.0 to 1.4, point formats 0 to 10, with or without extra bytes; and LAZ.</summary>
internal sealed class LasReader : IScanReader
{
    private const int BufferSize = 1 << 17;

    private readonly string _name;
    private readonly LasHeader _header;
    private readonly PointBatch _batch = new();

    public LasReader(string name, Stream stream)
    {
        (_name, _header) = (name, LasHeader.Read(name, stream));
        var described = new VariableRecords(_header, stream);
        Records = _header.IsCompressed
            ? new LazRecords(name, stream, _header, described.Compression)
            : new PlainRecords(stream, _header.PointsOffset, _header.PointLength, _header.PointsHeld(name, stream));
        var extraBytes = _header.PointLength - LasLayout.PointLengths[_header.PointFormat];
        var uncounted = _header.IsCompressed ? 0 : _header.Room(stream.Length) / _header.PointLength - Records.Count;
        (bool Applies, string Text)[] faults =
        [
            (Records.Count != _header.PointCount, $"holds {Records.Count:N0} points, though its header counts {_header.PointCount:N0}"),
            (uncounted > 0 && !_header.HasWaveforms, $"has room for {uncounted:N0} more points than its header counts; they are not read"),
            (!described.AreWhole, "lacks some of the variable-length records that its header names"),
            (
                described.ExtraBytes is { } bytes && bytes != extraBytes,
                $"describes {described.ExtraBytes} extra bytes a point but has {extraBytes}; the record length is trusted"),
        ];
        Header = new(
            $"{(_header.IsCompressed ? "LAZ" : "LAS")} {_header.Version}, point format {_header.PointFormat}",
            Records.Count,
            described.Crs())
        {
            Clock = _header.HasStandardTime ? Clock.AdjustedStandard : Clock.GpsWeek,
            PointFormat = _header.PointFormat,
            Bounds = _header.Bounds,
            Warnings = [.. faults.Where(fault => fault.Applies).Select(fault => $"{name} {fault.Text}.")],
        };
    }

    public ScanHeader Header { get; }

    public IPointRecords Records { get; }

    public IEnumerable<ScanPart> Split(long points) => Records.Split(points);

    public IEnumerable<PointBatch> Read(ScanPart part, int atATime)
    {
        var unnumbered = false;
        foreach (var records in Records.Read(part, Math.Min(atATime, BufferSize / _header.PointLength)))
        {
            Decode(_batch.Records = records);
            if (!unnumbered && (records[LasLayout.PointReturns] & (_header.PointFormat < 6 ? 7 : 15)) == 0)
            {
                unnumbered = true;
                Header.Warnings.Add($"{_name} has points with return number 0; they are read all the same.");
            }

            yield return _batch;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decode(ReadOnlySpan<byte> records)
    {
        var (scale, offset, length, time) = (_header.Scale, _header.Offset, _header.PointLength, LasLayout.PointTime(_header.PointFormat));
        var (x, y, z, times, intensity) = (_batch.X, _batch.Y, _batch.Z, _batch.Time, _batch.Intensity);
        var count = _batch.Count = records.Length / length;
        for (var i = Avx.IsSupported ? DecodeInFours(records) : 0; i < count; i++)
        {
            var record = records.Slice(i * length, 16);
            x[i] = ReadInt32LittleEndian(record) * scale.X + offset.X;
            y[i] = ReadInt32LittleEndian(record[4..]) * scale.Y + offset.Y;
            z[i] = ReadInt32LittleEndian(record[8..]) * scale.Z + offset.Z;
            intensity[i] = ReadUInt16LittleEndian(record[LasLayout.PointIntensity..]);
            times[i] = time == 0 ? 0 : ReadDoubleLittleEndian(records.Slice(i * length + time, sizeof(double)));
        }

        var (colours, at) = (_batch.Colour, LasLayout.PointColour(_header.PointFormat));
        for (var i = 0; at > 0 && i < count; i++)
        {
            var colour = records.Slice(i * length + at, 6);
            colours[i] = (ReadUInt16LittleEndian(colour), ReadUInt16LittleEndian(colour[2..]), ReadUInt16LittleEndian(colour[4..]));
        }
    }

    /// <summary>The same for as many points as make whole fours, whose number it gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int DecodeInFours(ReadOnlySpan<byte> records)
    {
        var (scale, offset, length, time) = (_header.Scale, _header.Offset, _header.PointLength, LasLayout.PointTime(_header.PointFormat));
        var x = MemoryMarshal.Cast<double, Vector256<double>>(_batch.X.AsSpan(0, _batch.Count));
        var y = MemoryMarshal.Cast<double, Vector256<double>>(_batch.Y.AsSpan());
        var z = MemoryMarshal.Cast<double, Vector256<double>>(_batch.Z.AsSpan());
        var times = MemoryMarshal.Cast<double, Vector256<double>>(_batch.Time.AsSpan());
        var intensity = MemoryMarshal.Cast<float, Vector128<float>>(_batch.Intensity.AsSpan());
        for (var i = 0; i < x.Length; i++, records = records[(4 * length)..])
        {
            // A record begins with four words: x, y, z, and intensity with flags. Four records' are transposed.
            var (a, b) = (At<Vector128<float>>(records, 0), At<Vector128<float>>(records, length));
            var (c, d) = (At<Vector128<float>>(records, 2 * length), At<Vector128<float>>(records, 3 * length));
            var (planAB, planCD, restAB, restCD) = (Sse.UnpackLow(a, b), Sse.UnpackLow(c, d), Sse.UnpackHigh(a, b), Sse.UnpackHigh(c, d));
            x[i] = Avx.ConvertToVector256Double(Sse.MoveLowToHigh(planAB, planCD).AsInt32()) * scale.X + Vector256.Create(offset.X);
            y[i] = Avx.ConvertToVector256Double(Sse.MoveHighToLow(planCD, planAB).AsInt32()) * scale.Y + Vector256.Create(offset.Y);
            z[i] = Avx.ConvertToVector256Double(Sse.MoveLowToHigh(restAB, restCD).AsInt32()) * scale.Z + Vector256.Create(offset.Z);
            intensity[i] = Vector128.ConvertToSingle(Sse.MoveHighToLow(restCD, restAB).AsInt32() & Vector128.Create(0xFFFF));
            times[i] = time == 0 ? default : Vector256.Create(
                At<double>(records, time),
                At<double>(records, time + length),
                At<double>(records, time + 2 * length),
                At<double>(records, time + 3 * length));
        }

        return 4 * x.Length;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static T At<T>(ReadOnlySpan<byte> bytes, int position)
            where T : struct => MemoryMarshal.Read<T>(bytes.Slice(position, Unsafe.SizeOf<T>()));
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using InfraTwin.Scans.Las;

namespace InfraTwin.Scans.Laz;

/// <summary>Decodes a chunk's point records, after the first, which it holds raw.</summary>
internal interface IChunk
{
    /// <summary>Turns the last record into the next one.</summary>
    void Advance(Span<byte> record);
}

/// <summary>Point formats 0 to 3: one run of bytes holds all fields, point after point.</summary>
internal sealed class PointwiseChunk : IChunk
{
    private const int Returns = 14, Class = 15, Angle = 16, UserData = 17;

    private readonly RangeDecoder _decoder;
    private readonly PositionModel _position;
    private readonly IntegerModel _intensity, _source;
    private readonly SymbolModel _changes = new(64);
    private readonly SymbolModels _returns = new(256, 256), _classes = new(256, 256), _angles = new(2, 256), _userData = new(256, 256);
    private readonly ushort[] _intensities = new ushort[16];
    private readonly List<(int Start, IFieldModel Model)> _others = [];

    public PointwiseChunk(ArraySegment<byte> bytes, int format, int length)
    {
        _decoder = new(bytes[length..]);
        (_position, _intensity, _source) = (new(_decoder, _decoder, 0), new(_decoder, 16, 4), new(_decoder, 16));
        if (LasLayout.PointTime(format) is > 0 and var time)
        {
            _others.Add((time, new TimeModel(_decoder, bytes[time..], codesRepeats: true)));
        }

        if (LasLayout.PointColour(format) is > 0 and var colour)
        {
            _others.Add((colour, new ColourModel(_decoder)));
        }

        for (int extra = LasLayout.PointLengths[format]; extra < length; extra++)
        {
            _others.Add((extra, new ExtraByteModel(_decoder)));
        }
    }

    /// <summary>The kind of return as a hexadecimal digit, by number of returns (rows) and return number.</summary>
    public static ReadOnlySpan<byte> Kinds => "FEDCBA98"u8 + "E0136AA9"u8 + "D1247BBA"u8 + "C3458CCB"u8
        + "B6789DDC"u8 + "AABCDEED"u8 + "9ABCDEFE"u8 + "89ABCDEF"u8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(Span<byte> record)
    {
        var words = MemoryMarshal.Cast<byte, ushort>(record);
        var changes = _decoder.Symbol(_changes);
        Replace(ref record[Returns], _returns, changes & 32);
        var digit = Kinds[record[Returns] & 63];
        var kind = digit - (digit < 'A' ? '0' : 'A' - 10);
        if ((changes & 16) != 0)
        {
            _intensities[kind] = (ushort)_intensity.Next(_intensities[kind], Math.Min(kind, 3));
        }

        words[LasLayout.PointIntensity / 2] = _intensities[kind];
        Replace(ref record[Class], _classes, changes & 8);
        record[Angle] += (byte)((changes & 4) == 0 ? 0 : _decoder.Symbol(_angles[(record[Returns] >> 6) & 1]));
        Replace(ref record[UserData], _userData, changes & 2);
        words[9] = (changes & 1) == 0 ? words[9] : (ushort)_source.Next(words[9]);
        _position.Advance(record, kind, (record[Returns] >> 3) & 7, record[Returns] & 7);
        foreach (var (start, model) in CollectionsMarshal.AsSpan(_others))
        {
            model.Advance(record[start..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Replace(ref byte field, SymbolModels models, int changed) =>
        field = changed == 0 ? field : (byte)_decoder.Symbol(models[field]);
}

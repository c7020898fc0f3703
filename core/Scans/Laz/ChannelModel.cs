using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Buffers.Binary.BinaryPrimitives;

namespace InfraTwin.Scans.Laz;

/// <summary>The 30 bytes that point formats 6 to 10 share, for one scanner channel.</summary>
internal sealed class ChannelModel
{
    public const int Layers = 9, ChannelChanged = 64;
    private const int SourceChanged = 32, TimeChanged = 16, AngleChanged = 8, ReturnsChanged = 4;
    private const int Intensity = 12, Returns = 14, Flags = 15, Class = 16, UserData = 17, Angle = 18, Source = 20, Time = 22, Length = 30;

    private readonly byte[] _last;
    private readonly RangeDecoder _main;
    private readonly RangeDecoder? _classLayer, _flagLayer, _userLayer;
    private readonly PositionModel _position;
    private readonly IntegerModel? _intensity, _angle, _source;
    private readonly TimeModel? _time;
    private readonly SymbolModel _channelStep = new(3), _numberStep = new(13);
    private readonly SymbolModels _changes = new(8, 128), _returns = new(16, 16), _numbers = new(16, 16);
    private readonly SymbolModels _classes = new(64, 256), _flags = new(64, 64), _userData = new(64, 256);
    private readonly ushort[] _intensities = new ushort[8];
    private int _timeChanged;

    public ChannelModel(RangeDecoder?[] layers, ReadOnlySpan<byte> first, int channel)
    {
        IntegerModel? Words(int layer, int contexts) => layers[layer] is { } decoder ? new(decoder, 16, contexts) : null;
        _last = [.. first[..Length]];
        _last[Flags] = (byte)((_last[Flags] & 0xCF) | (channel << 4));
        (_main, _classLayer, _flagLayer, _userLayer) = (layers[0]!, layers[2], layers[3], layers[6]);
        _position = new(_main, layers[1], ReadInt32LittleEndian(first[8..]));
        (_intensity, _angle, _source) = (Words(4, 4), Words(5, 2), Words(7, 1));
        _time = layers[8] is { } times ? new(times, first[Time..], codesRepeats: false) : null;
        Array.Fill(_intensities, ReadUInt16LittleEndian(first[Intensity..]));
    }

    /// <summary>The kind of return as a digit, by number of returns (rows) and return number.</summary>
    public static ReadOnlySpan<byte> Kinds => "0123453445555555"u8 + "1013333333333333"u8 + "2124444444433333"u8 + "3345444444444444"u8
        + "4344544444444444"u8 + "5344454444444444"u8 + "3344445444444444"u8 + "4344444544444444"u8
        + "4344444454444444"u8 + "5344444445444444"u8 + "5344444444544444"u8 + "5334444444455444"u8
        + "5334444444455544"u8 + "5334444444445554"u8 + "5334444444444555"u8 + "5334444444444455"u8;

    public static int ChannelOf(ReadOnlySpan<byte> record) => (record[Flags] >> 4) & 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextChanges()
    {
        var (returns, number) = (_last[Returns] >> 4, _last[Returns] & 15);
        return _main.Symbol(_changes[(number == 1 ? 1 : 0) + (number >= returns ? 2 : 0) + 4 * _timeChanged]);
    }

    public int NextChannel() => (ChannelOf(_last) + _main.Symbol(_channelStep) + 1) & 3;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(Span<byte> record, int changes)
    {
        var last = _last.AsSpan(0, Length);
        var words = MemoryMarshal.Cast<byte, ushort>(last);
        _timeChanged = (changes & TimeChanged) != 0 ? 1 : 0;
        var (returns, number) = (last[Returns] >> 4, last[Returns] & 15);
        returns = (changes & ReturnsChanged) == 0 ? returns : _main.Symbol(_returns[returns]);
        number = 15 & (changes & 3) switch
        {
            0 => number,
            1 => number + 1,
            2 => number - 1,
            _ => _timeChanged == 1 ? _main.Symbol(_numbers[number]) : number + 2 + _main.Symbol(_numberStep),
        };
        last[Returns] = (byte)((returns << 4) | number);
        _position.Advance(last, 2 * (Kinds[last[Returns]] - '0') + _timeChanged, returns, number);

        var place = (number == 1 ? 2 : 0) + (number >= returns ? 1 : 0);
        if (_classLayer is not null)
        {
            last[Class] = (byte)_classLayer.Symbol(_classes[2 * (last[Class] & 31) + (place == 3 ? 1 : 0)]);
        }

        if (_flagLayer is not null)
        {
            // The layer holds the byte without the channel's two bits.
            var flags = _flagLayer.Symbol(_flags[((last[Flags] >> 6) << 4) | (last[Flags] & 15)]);
            last[Flags] = (byte)(((flags >> 4) << 6) | (last[Flags] & 0x30) | (flags & 15));
        }

        if (_intensity is not null)
        {
            ref var intensity = ref _intensities[2 * place + _timeChanged];
            words[Intensity / 2] = intensity = (ushort)_intensity.Next(intensity, place);
        }

        if (_angle is not null && (changes & AngleChanged) != 0)
        {
            words[Angle / 2] = (ushort)_angle.Next(words[Angle / 2], _timeChanged);
        }

        if (_userLayer is not null)
        {
            last[UserData] = (byte)_userLayer.Symbol(_userData[last[UserData] / 4]);
        }

        if (_source is not null && (changes & SourceChanged) != 0)
        {
            words[Source / 2] = (ushort)_source.Next(words[Source / 2]);
        }

        if (_timeChanged == 1)
        {
            _time?.Advance(last[Time..]);
        }

        last.CopyTo(record);
    }
}

using System.Runtime.CompilerServices;

namespace InfraTwin.Scans.Laz;

/// <summary>LAZ's adaptive arithmetic decoder, over one run of bytes.</summary>
internal sealed class RangeDecoder
{
    private const uint ShortestRange = 1 << 24;

    // A sound run may end this many bytes before the decoder has stopped looking ahead.
    private const int MostOverrun = 8;

    private readonly byte[] _bytes;
    private readonly int _end;
    private int _next;
    private uint _value, _range = uint.MaxValue;

    public RangeDecoder(ArraySegment<byte> bytes)
    {
        (_bytes, _next, _end) = (bytes.Array!, bytes.Offset, bytes.Offset + bytes.Count);
        for (var i = 0; i < sizeof(uint); i++)
        {
            _value = (_value << 8) | NextByte();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Symbol(SymbolModel model)
    {
        var step = _range >> SymbolModel.Precision;
        var (symbol, from, to) = model.Take(_value / step);
        _value -= from * step;
        _range = (to == SymbolModel.End ? _range : to * step) - from * step;
        Refill();
        return symbol;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Bit(ref BitModel model)
    {
        var split = model.ChanceOfZero * (_range >> BitModel.Precision);
        var bit = _value >= split ? 1 : 0;
        (_value, _range) = bit == 0 ? (_value, split) : (_value - split, _range - split);
        model.Count(bit);
        Refill();
        return bit;
    }

    /// <summary>Up to 32 bits that no model predicts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Raw(int bits) => bits > 19 ? Few(16) | (Few(bits - 16) << 16) : Few(bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Few(int bits)
    {
        (var number, _value) = Math.DivRem(_value, _range >>= bits);
        Refill();
        return number;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Refill()
    {
        while (_range < ShortestRange)
        {
            (_value, _range) = ((_value << 8) | NextByte(), _range << 8);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint NextByte() => _next < _end ? _bytes[_next++] : Overrun();

    private uint Overrun() => _next++ < _end + MostOverrun ? 0u : throw new InvalidDataException("a chunk ends before its last point");
}

using System.Runtime.CompilerServices;

namespace InfraTwin.Scans.Laz;

/// <summary>Decodes some bytes of a point record.</summary>
internal interface IFieldModel
{
    /// <summary>Turns the last point's bytes into the next one's.</summary>
    void Advance(Span<byte> field);
}

/// <summary>Red, green and blue, a byte at a time. Green follows red's change, and blue the mean of both.</summary>
internal sealed class ColourModel(RangeDecoder decoder) : IFieldModel
{
    private const int NotGrey = 1 << 6;

    private readonly SymbolModel _changes = new(128);
    private readonly SymbolModels _bytes = new(6, 256);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(Span<byte> field)
    {
        var changes = decoder.Symbol(_changes);
        var (low, high) = (Change(field, changes, 0, 0), Change(field, changes, 1, 0));
        if ((changes & NotGrey) == 0)
        {
            (field[2], field[3], field[4], field[5]) = (field[0], field[1], field[0], field[1]);
            return;
        }

        Change(field, changes, 4, (low + Change(field, changes, 2, low)) / 2);
        Change(field, changes, 5, (high + Change(field, changes, 3, high)) / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Change(Span<byte> field, int changes, int at, int expected)
    {
        var last = field[at];
        if ((changes & (1 << at)) != 0)
        {
            field[at] = (byte)(Math.Clamp(last + expected, 0, 255) + decoder.Symbol(_bytes[at]));
        }

        return field[at] - last;
    }
}

internal sealed class InfraredModel(RangeDecoder decoder) : IFieldModel
{
    private readonly SymbolModel _changes = new(4), _low = new(256), _high = new(256);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(Span<byte> field)
    {
        var changes = decoder.Symbol(_changes);
        field[0] += (byte)((changes & 1) == 0 ? 0 : decoder.Symbol(_low));
        field[1] += (byte)((changes & 2) == 0 ? 0 : decoder.Symbol(_high));
    }
}

internal sealed class ExtraByteModel(RangeDecoder decoder) : IFieldModel
{
    private readonly SymbolModel _change = new(256);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(Span<byte> field) => field[0] += (byte)decoder.Symbol(_change);
}

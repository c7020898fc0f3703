using System.Numerics;
using System.Runtime.CompilerServices;

namespace InfraTwin.Scans.Laz;

/// <summary>The chances of a set of symbols, learnt from those seen so far. Its arithmetic is fixed by the format.</summary>
internal sealed class SymbolModel
{
    /// <summary>Chances are counted in 2^-15.</summary>
    public const int Precision = 15;

    /// <summary>Stands for the end of the last symbol's share, which takes all that rounding leaves.</summary>
    public const uint End = uint.MaxValue;

    private readonly uint[] _starts, _counts;

    // For each equal slice of the range, the symbol in whose share it begins.
    private readonly ushort[] _slices;
    private readonly int _sliceShift;
    private uint _total, _period, _untilUpdate;

    public SymbolModel(int symbols)
    {
        var sliceBits = Math.Max(4, BitOperations.Log2((uint)symbols));
        (_starts, _counts) = (new uint[symbols + 1], new uint[symbols]);
        (_slices, _sliceShift) = (new ushort[1 << sliceBits], Precision - sliceBits);
        Array.Fill(_counts, 1u);
        (_starts[symbols], _period) = (End, (uint)symbols);
        Update();
        _untilUpdate = _period = (uint)(symbols + 6) / 2;
    }

    /// <summary>The symbol whose share holds a position, with that share. It is counted as seen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Symbol, uint From, uint To) Take(uint position)
    {
        var starts = _starts;
        position = Math.Min(position, (1 << Precision) - 1);
        int symbol = _slices[position >> _sliceShift];
        while (starts[symbol + 1] <= position)
        {
            symbol++;
        }

        var share = (symbol, starts[symbol], starts[symbol + 1]);
        _counts[symbol]++;
        if (--_untilUpdate == 0)
        {
            Update();
        }

        return share;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update()
    {
        var (counts, starts, slices) = (_counts, _starts, _slices);
        if ((_total += _period) > 1 << Precision)
        {
            _total = 0;
            foreach (ref var count in counts.AsSpan())
            {
                _total += count = (count + 1) / 2;
            }
        }

        var (scale, sum) = (0x8000_0000 / _total, 0u);
        Array.Clear(slices);
        for (var symbol = 0; symbol < counts.Length; sum += counts[symbol++])
        {
            starts[symbol] = (scale * sum) >> (31 - Precision);
            var slice = (starts[symbol] + (1 << _sliceShift) - 1) >> _sliceShift;
            if (slice < slices.Length)
            {
                slices[slice] = (ushort)symbol;
            }
        }

        for (var (slice, last) = (0, 0u); slice < slices.Length; slice++)
        {
            slices[slice] = (ushort)(last = Math.Max(last, slices[slice]));
        }

        _untilUpdate = _period = Math.Min(5 * _period / 4, 8 * ((uint)counts.Length + 6));
    }
}

/// <summary>The chance of a zero bit, in 2^-13.</summary>
internal struct BitModel()
{
    public const int Precision = 13;

    private uint _zeros = 1, _total = 2, _period = 4, _untilUpdate = 4;

    public uint ChanceOfZero { get; private set; } = 1 << (Precision - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Count(int bit)
    {
        _zeros += (uint)(1 - bit);
        if (--_untilUpdate > 0)
        {
            return;
        }

        if ((_total += _period) > 1 << Precision)
        {
            _zeros = (_zeros + 1) / 2;
            _total = Math.Max((_total + 1) / 2, _zeros + 1);
        }

        ChanceOfZero = (_zeros * (0x8000_0000 / _total)) >> (31 - Precision);
        _untilUpdate = _period = Math.Min(5 * _period / 4, 64);
    }
}

/// <summary>A model for each of several contexts, made when it is first needed.</summary>
internal readonly struct SymbolModels(int contexts, int symbols)
{
    private readonly SymbolModel?[] _models = new SymbolModel[contexts];

    public SymbolModel this[int context] => _models[context] ??= new(symbols);
}

using System.Runtime.CompilerServices;
using static System.Buffers.Binary.BinaryPrimitives;

namespace InfraTwin.Scans.Laz;

/// <summary>
/// GPS times, whose bits are taken as integers: up to four interleaved sequences, each advancing by multiples of its usual step.
/// </summary>
internal sealed class TimeModel : IFieldModel
{
    private const int GreatestMultiple = 500, LeastMultiple = -10, Multiples = GreatestMultiple - LeastMultiple + 1;

    private readonly RangeDecoder _decoder;
    private readonly SymbolModel _withStep, _withoutStep;
    private readonly IntegerModel _steps;
    private readonly Sequence[] _sequences = new Sequence[4];
    private readonly int _repeatCodes;
    private int _current, _newest;

    /// <param name="decoder">Holds the times.</param>
    /// <param name="first">The chunk's first time.</param>
    /// <param name="codesRepeats">Whether an unchanged time has a code here, as it has in point formats below 6.</param>
    public TimeModel(RangeDecoder decoder, ReadOnlySpan<byte> first, bool codesRepeats)
    {
        (_decoder, _steps, _repeatCodes) = (decoder, new(decoder, 32, 9), codesRepeats ? 1 : 0);
        (_withStep, _withoutStep) = (new(Multiples + 4 + _repeatCodes), new(5 + _repeatCodes));
        _sequences[0].Time = ReadInt64LittleEndian(first);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(Span<byte> field)
    {
        // Past the codes that advance a sequence, 0 begins a new one, and 1 to 3 turn to another.
        var turn = Step();
        for (var turns = 0; turn > 0; turn = turns++ < 4 ? Step() : throw new InvalidDataException("its times cannot be decoded"))
        {
            _current = (_current + turn) & 3;
        }

        if (turn == 0)
        {
            var time = ((long)_steps.Next((int)(_sequences[_current].Time >> 32), 8) << 32) | _decoder.Raw(32);
            _current = _newest = (_newest + 1) & 3;
            _sequences[_current] = new() { Time = time };
        }

        WriteInt64LittleEndian(field, _sequences[_current].Time);
    }

    /// <summary>Negative once the current sequence has its time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Step()
    {
        ref var sequence = ref _sequences[_current];
        if (sequence.Step == 0)
        {
            var start = _decoder.Symbol(_withoutStep) - _repeatCodes;
            if (start == 0)
            {
                (sequence.Step, sequence.Misses) = (_steps.Next(0), 0);
                sequence.Time += sequence.Step;
            }

            return start - 1;
        }

        var code = _decoder.Symbol(_withStep);
        if (code >= Multiples)
        {
            return code - Multiples - _repeatCodes;
        }

        var multiple = code <= GreatestMultiple ? code : GreatestMultiple - code;
        var context = multiple switch { 1 => 1, 0 => 7, GreatestMultiple => 4, LeastMultiple => 6, < 0 => 5, < 10 => 2, _ => 3 };
        var step = _steps.Next(multiple * sequence.Step, context);
        sequence.Time += step;
        if (multiple == 1)
        {
            sequence.Misses = 0;
        }
        else if (multiple is 0 or GreatestMultiple or LeastMultiple && ++sequence.Misses > 3)
        {
            (sequence.Step, sequence.Misses) = (step, 0);
        }

        return -1;
    }

    private struct Sequence
    {
        public long Time;
        public int Step;
        public int Misses;
    }
}

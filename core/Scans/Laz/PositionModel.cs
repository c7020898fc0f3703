using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace InfraTwin.Scans.Laz;

/// <summary>A point's x and y from the recent steps of its kind of return, and z from the last height at its level of return.</summary>
/// <param name="plan">Holds x and y.</param>
/// <param name="height">Holds z; null if that never changes.</param>
/// <param name="firstHeight">What every level starts from.</param>
internal sealed class PositionModel(RangeDecoder plan, RangeDecoder? height, int firstHeight)
{
    private readonly IntegerModel _x = new(plan, 32, 2), _y = new(plan, 32, 22);
    private readonly IntegerModel? _z = height is null ? null : new(height, 32, 20);
    private readonly RunningMedian[] _xSteps = new RunningMedian[16], _ySteps = new RunningMedian[16];
    private readonly int[] _heights = [.. Enumerable.Repeat(firstHeight, 8)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(Span<byte> record, int kind, int returns, int number)
    {
        var position = MemoryMarshal.Cast<byte, int>(record[..12]);
        var single = returns == 1 ? 1 : 0;
        position[0] += _xSteps[kind].Add(_x.Next(_xSteps[kind].Median, single));
        position[1] += _ySteps[kind].Add(_y.Next(_ySteps[kind].Median, single + Math.Min(_x.Magnitude & ~1, 20)));
        if (_z is not null)
        {
            ref var last = ref _heights[Math.Min(Math.Abs(returns - number), 7)];
            position[2] = last = _z.Next(last, single + Math.Min((_x.Magnitude + _y.Magnitude) / 2 & ~1, 18));
        }
    }

    /// <summary>Five values in order. A new one displaces the greatest or the least, turning about when it falls on that side.</summary>
    internal struct RunningMedian
    {
        private int _least, _low, _high, _greatest;
        private bool _dropsLeast;

        public int Median { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Add(int value)
        {
            var (a, b, c, d) = _dropsLeast ? (_low, Median, _high, _greatest) : (_least, _low, Median, _high);
            _dropsLeast = _dropsLeast ? value > Median : value >= Median;
            (_least, _low, Median) = (Math.Min(a, value), Between(value, a, b), Between(value, b, c));
            (_high, _greatest) = (Between(value, c, d), Math.Max(d, value));
            return value;
        }

        private static int Between(int value, int low, int high) => Math.Max(low, Math.Min(value, high));
    }
}

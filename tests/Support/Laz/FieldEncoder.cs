using InfraTwin.Scans.Laz;
using static System.BitConverter;

namespace InfraTwin.Tests.Support.Laz;

/// <summary>The fields that both of LAZ's schemes code alike, for one scanner channel.</summary>
internal sealed class FieldEncoder(int firstHeight, long firstTime)
{
    private readonly PositionModel.RunningMedian[,] _steps = new PositionModel.RunningMedian[2, 16];
    private readonly int[] _heights = [.. Enumerable.Repeat(firstHeight, 8)];
    private readonly (long Time, int Step, int Misses)[] _sequences = [(firstTime, 0, 0), default, default, default];
    private int _current, _newest;

    public static void Colour(RangeEncoder coder, object key, byte[] last, byte[] next)
    {
        var isGrey = next.AsSpan(0, 4).SequenceEqual(next.AsSpan(2));
        coder.Symbol((key, "colour"), 128, Enumerable.Range(0, 6).Sum(i => last[i] == next[i] ? 0 : 1 << i) + (isGrey ? 0 : 64));
        foreach (var i in (isGrey ? [0, 1] : new[] { 0, 1, 2, 4, 3, 5 }).Where(i => last[i] != next[i]))
        {
            var expected = i < 2 ? 0 : i < 4 ? next[i - 2] - last[i - 2] : (next[i - 4] - last[i - 4] + next[i - 2] - last[i - 2]) / 2;
            coder.Symbol((key, "colour", i), 256, (byte)(next[i] - Math.Clamp(last[i] + expected, 0, 255)));
        }
    }

    public void Position(RangeEncoder plan, RangeEncoder height, byte[] last, byte[] next, int kind, int returns, int number)
    {
        var single = returns == 1 ? 1 : 0;
        int Step(int axis, int context) =>
            plan.Integer(
                (this, axis),
                32,
                _steps[axis, kind].Median,
                _steps[axis, kind].Add(ToInt32(next, 4 * axis) - ToInt32(last, 4 * axis)),
                context);
        var x = Step(0, single);
        var y = Step(1, single + Math.Min(x & ~1, 20));
        ref var level = ref _heights[Math.Min(Math.Abs(returns - number), 7)];
        height.Integer((this, 2), 32, level, level = ToInt32(next, 8), single + Math.Min((x + y) / 2 & ~1, 18));
    }

    /// <param name="coder">Takes it.</param>
    /// <param name="time">Its bits.</param>
    /// <param name="repeats">1 in the scheme that has a code for an unchanged time.</param>
    public void Time(RangeEncoder coder, long time, int repeats)
    {
        ref var now = ref _sequences[_current];
        var (hasStep, step) = (now.Step != 0, time - now.Time);
        void Code(int code) => coder.Symbol((this, hasStep), (hasStep ? 515 : 5) + repeats, code);
        if (step == 0 && repeats == 1)
        {
            Code(hasStep ? 511 : 0);
        }
        else if (step != (int)step)
        {
            var turn = Enumerable.Range(1, 3).FirstOrDefault(i => Math.Abs(time - _sequences[(_current + i) & 3].Time) < int.MaxValue);
            Code((hasStep ? 511 : 1) + repeats + turn);
            _current = (_current + turn) & 3;
            if (turn > 0)
            {
                Time(coder, time, repeats);
                return;
            }

            coder.Integer((this, "time"), 32, (int)(now.Time >> 32), (int)(time >> 32), 8);
            coder.Raw(32, (uint)time);
            _sequences[_current = _newest = (_newest + 1) & 3] = (time, 0, 0);
        }
        else if (!hasStep)
        {
            Code(repeats);
            coder.Integer((this, "time"), 32, 0, (int)step);
            now = (time, (int)step, 0);
        }
        else
        {
            var times = (int)Math.Clamp(Math.Round((double)step / now.Step), -10, 500);
            Code(times < 0 ? 500 - times : times);
            var context = times switch { 1 => 1, 0 => 7, 500 => 4, -10 => 6, < 0 => 5, < 10 => 2, _ => 3 };
            coder.Integer((this, "time"), 32, times * now.Step, (int)step, context);
            var misses = times == 1 ? 0 : now.Misses + (times is 0 or 500 or -10 ? 1 : 0);
            now = misses > 3 ? (time, (int)step, 0) : (time, now.Step, misses);
        }
    }
}

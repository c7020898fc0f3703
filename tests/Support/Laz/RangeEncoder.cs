namespace InfraTwin.Tests.Support.Laz;

/// <summary>LAZ's arithmetic coder and its models, written plainly and apart from the decoder's.</summary>
internal sealed class RangeEncoder
{
    private readonly List<byte> _bytes = [];
    private readonly Dictionary<object, Chances> _models = [];
    private readonly Dictionary<object, (uint Zeros, uint Total, uint Chance, uint Period, uint Left)> _bits = [];
    private uint _low, _range = uint.MaxValue;

    /// <summary>Equal keys share a model.</summary>
    public void Symbol(object key, int symbols, int symbol)
    {
        var model = _models[key] = _models.GetValueOrDefault(key) ?? new(symbols);
        var (step, from) = (_range >> 15, model.Starts[symbol]);
        Narrow(from * step, symbol + 1 == symbols ? _range - from * step : (model.Starts[symbol + 1] - from) * step);
        model.Count(symbol);
    }

    public void Raw(int bits, uint value)
    {
        if (bits > 19)
        {
            Raw(16, value & 0xFFFF);
            (bits, value) = (bits - 16, value >> 16);
        }

        Narrow(value * (_range >> bits), _range >> bits);
    }

    /// <summary>A value as a correction to a prediction. Gives the correction's magnitude in bits.</summary>
    public int Integer(object key, int bits, int prediction, int value, int context = 0)
    {
        var correction = bits == 16 ? (short)(value - prediction) : value - prediction;
        var magnitude = 32 - int.LeadingZeroCount(correction <= 0 ? -correction : correction - 1);
        Symbol((key, "magnitude", context), bits + 1, magnitude);
        if (magnitude == 0)
        {
            Bit(key, correction);
        }
        else if (magnitude < 32)
        {
            var (code, raw) = (correction < 0 ? correction + (1 << magnitude) - 1 : correction - 1, Math.Max(0, magnitude - 8));
            Symbol((key, "leading", magnitude), 1 << (magnitude - raw), code >> raw);
            Raw(raw, (uint)code & ((1u << raw) - 1));
        }

        return magnitude;
    }

    public byte[] Finish()
    {
        Narrow(_range / 2, 1 << 7);
        return [.. _bytes, 0];
    }

    private void Bit(object key, int bit)
    {
        var (zeros, total, chance, period, left) = _bits.GetValueOrDefault(key, (1u, 2u, 1u << 12, 4u, 4u));
        var split = chance * (_range >> 13);
        Narrow(bit == 0 ? 0 : split, bit == 0 ? split : _range - split);
        zeros += (uint)(1 - bit);
        if (--left == 0)
        {
            (zeros, total) =
                (total += period) > 1 << 13 ? ((zeros + 1) / 2, Math.Max((total + 1) / 2, (zeros + 1) / 2 + 1)) : (zeros, total);
            (chance, left) = ((zeros * (0x8000_0000 / total)) >> 18, period = Math.Min(5 * period / 4, 64));
        }

        _bits[key] = (zeros, total, chance, period, left);
    }

    private void Narrow(uint skip, uint range)
    {
        for (var carry = (_low += skip) < skip ? _bytes.Count - 1 : -1; carry >= 0;)
        {
            carry = ++_bytes[carry] == 0 ? carry - 1 : -1;
        }

        for (_range = range; _range < 1 << 24; (_low, _range) = (_low << 8, _range << 8))
        {
            _bytes.Add((byte)(_low >> 24));
        }
    }

    private sealed class Chances
    {
        private uint[] _counts;
        private int _period, _left;

        public Chances(int symbols)
        {
            (_counts, _period) = ([.. Enumerable.Repeat(1u, symbols)], _left = (symbols + 6) / 2);
            Share();
        }

        public uint[] Starts { get; private set; } = [];

        public void Count(int symbol)
        {
            _counts[symbol]++;
            if (--_left == 0)
            {
                _counts = _counts.Sum(count => count) > 1 << 15 ? Array.ConvertAll(_counts, count => (count + 1) / 2) : _counts;
                _left = _period = Math.Min(5 * _period / 4, 8 * (_counts.Length + 6));
                Share();
            }
        }

        private void Share()
        {
            var (scale, sum) = (0x8000_0000 / (uint)_counts.Sum(count => count), 0u);
            Starts = Array.ConvertAll(_counts, count => (scale * ((sum += count) - count)) >> 16);
        }
    }
}

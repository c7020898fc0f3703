namespace InfraTwin.Simulation;

/// <summary>Seeded random numbers (SplitMix64) that are the same on every platform and release of .NET.</summary>
internal sealed class Noise(long seed, long stream = 0)
{
    private ulong _state = Mixed(Mixed((ulong)seed) + (ulong)stream);

    /// <summary>From 0 up to 1.</summary>
    public double Next() => (Mixed(_state += 0x9E3779B97F4A7C15) >> 11) / (double)(1L << 53);

    public double Between(double least, double greatest) => least + (greatest - least) * Next();

    /// <summary>Normal, with mean 0 and standard deviation 1 (Box and Muller).</summary>
    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - Next())) * Math.Cos(Math.Tau * Next());

    public T Pick<T>(params ReadOnlySpan<T> choices) => choices[(int)(Next() * choices.Length)];

    private static ulong Mixed(ulong bits)
    {
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
        return bits ^ bits >> 31;
    }
}

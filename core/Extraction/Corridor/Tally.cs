namespace InfraTwin.Extraction.Corridor;

/// <summary>
/// A count of points and the sum of their intensities in one 64-bit word, so that a raster takes one addition a point.
/// Integer sums are exact, which makes rasters independent of the order of the points. Holds 16 million points.
/// </summary>
internal readonly record struct Tally(ulong Bits)
{
    private const int SumBits = 40;

    public int Count => (int)(Bits >> SumBits);

    public long Sum => (long)(Bits & ((1UL << SumBits) - 1));

    /// <summary>NaN for no points.</summary>
    public double Mean => (double)Sum / Count;

    public static Tally Of(ushort intensity) => new((1UL << SumBits) | intensity);

    /// <summary>The same points with their intensities multiplied.</summary>
    public Tally Scaled(double gain) => new(Bits - (ulong)Sum + (ulong)Math.Min(Sum * gain + 0.5, Count * (double)ushort.MaxValue));

    public static Tally operator +(Tally a, Tally b) => new(a.Bits + b.Bits);

    public static Tally operator -(Tally a, Tally b) => new(a.Bits - b.Bits);
}

using InfraTwin.Geometry;

namespace InfraTwin.Scans;

/// <summary>Consecutive points of a scan as columns, in the file's own units. Small enough to stay in the processor's cache.</summary>
internal sealed class PointBatch
{
    public const int Capacity = 4096;

    public int Count { get; set; }

    public double[] X { get; } = new double[Capacity];

    public double[] Y { get; } = new double[Capacity];

    public double[] Z { get; } = new double[Capacity];

    /// <summary>Seconds on the file's clock; 0 where it has none.</summary>
    public double[] Time { get; } = new double[Capacity];

    /// <summary>On the file's own scale, as colours are; 0 where it has none.</summary>
    public float[] Intensity { get; } = new float[Capacity];

    public (float Red, float Green, float Blue)[] Colour { get; } = new (float, float, float)[Capacity];

    /// <summary>0 where it has no such column.</summary>
    public int[] Member { get; } = new int[Capacity];

    /// <summary>The points whole, if they are from a LAS file.</summary>
    public ArraySegment<byte> Records { get; set; }

    public Vec3 this[int i] => new(X[i], Y[i], Z[i]);

    /// <summary>
    /// Adds a point from its values by <see cref="Quantity"/>. One without a finite position is invalid, and is left out.
    /// </summary>
    public void Add(ReadOnlySpan<double> values)
    {
        static float Level(double value) => float.IsFinite((float)value) ? (float)value : 0;
        (X[Count], Y[Count], Z[Count]) = (values[(int)Quantity.X], values[(int)Quantity.Y], values[(int)Quantity.Z]);
        (Time[Count], Intensity[Count]) = (values[(int)Quantity.Time], Level(values[(int)Quantity.Intensity]));
        Member[Count] = (int)values[(int)Quantity.Member];
        var packed =
            (uint)values[(int)Quantity.PackedColour] | BitConverter.SingleToUInt32Bits((float)values[(int)Quantity.FloatPackedColour]);
        Colour[Count] = packed != 0
            ? ((byte)(packed >> 16), (byte)(packed >> 8), (byte)packed)
            : (Level(values[(int)Quantity.Red]), Level(values[(int)Quantity.Green]), Level(values[(int)Quantity.Blue]));
        Count += this[Count].IsFinite ? 1 : 0;
    }
}

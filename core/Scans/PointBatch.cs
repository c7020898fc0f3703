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

    public ushort[] Intensity { get; } = new ushort[Capacity];

    public Vec3 this[int i] => new(X[i], Y[i], Z[i]);
}

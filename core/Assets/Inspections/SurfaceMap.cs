using System.IO.Compression;
using InfraTwin.Geometry;

namespace InfraTwin.Assets.Inspections;

/// <summary>A value in metres for each cube in which an element's surface was seen. Outward is positive.</summary>
/// <param name="Origin">The least corner of the first cube.</param>
/// <param name="Cell">The side of a cube.</param>
/// <param name="Packed">Deflated: for each cube in order, the step from the last one's key and its value in millimetres.</param>
internal sealed record SurfaceMap(Vec3 Origin, double Cell, byte[] Packed)
{
    private const int Bits = 20;

    /// <summary>Each cube has the mean of its samples.</summary>
    public static SurfaceMap Of(IReadOnlyCollection<(Vec3 At, double Value)> samples, double cell)
    {
        // Off the box's corner by an odd share, so that a face does not lie between two cubes.
        var map = new SurfaceMap(Box.Around(samples.Select(sample => sample.At)).Min - new Vec3(1, 1, 1) * (1.37 * cell), cell, []);
        var (packed, last) = (new MemoryStream(), 0L);
        using (var writer = new BinaryWriter(new BufferedStream(new DeflateStream(packed, CompressionLevel.Optimal))))
        {
            foreach (var cube in samples.GroupBy(sample => map.Key(sample.At), sample => sample.Value).OrderBy(cube => cube.Key))
            {
                writer.Write7BitEncodedInt64(cube.Key - last);
                writer.Write((sbyte)Math.Clamp(Math.Round(cube.Average() * 1000), -127, 127));
                last = cube.Key;
            }
        }

        return map with { Packed = packed.ToArray() };
    }

    /// <summary>Gives the value at a point of the surface; null where that was not seen. Threads may share it.</summary>
    public Func<Vec3, double?> Unpack()
    {
        var (bytes, values, key) = (new MemoryStream(), new Dictionary<long, sbyte>(), 0L);
        using (var inflated = new DeflateStream(new MemoryStream(Packed), CompressionMode.Decompress))
        {
            inflated.CopyTo(bytes);
        }

        bytes.Position = 0;
        for (var reader = new BinaryReader(bytes); bytes.Position < bytes.Length;)
        {
            key += reader.Read7BitEncodedInt64();
            values[key] = reader.ReadSByte();
        }

        return point =>
        {
            // A cube that the surface only grazes may have no sample, so those within a quarter of a side stand in.
            for (var i = -1; i < 8; i++)
            {
                var step = i < 0 ? default : new Vec3((i & 1) - 0.5, (i >> 1 & 1) - 0.5, (i >> 2) - 0.5) * (Cell / 2);
                if (values.TryGetValue(Key(point + step), out var value))
                {
                    return value / 1000.0;
                }
            }

            return null;
        };
    }

    private long Key(Vec3 point)
    {
        var (x, y, z) = (point - Origin) / Cell;
        return Math.Min(x, Math.Min(y, z)) < 0 ? -1 : (long)x << 2 * Bits | (long)y << Bits | (long)z;
    }
}

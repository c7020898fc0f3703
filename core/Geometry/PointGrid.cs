using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace InfraTwin.Geometry;

/// <summary>Points sorted into cubes, for finding those in a box.</summary>
internal sealed class PointGrid
{
    private readonly Dictionary<(int X, int Y, int Z), List<Vec3>> _cubes = [];
    private readonly double _size;

    /// <param name="points">Their order decides that of what is found.</param>
    /// <param name="size">Of a cube.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PointGrid(IEnumerable<Vec3> points, double size)
    {
        _size = size;
        foreach (var point in points)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(_cubes, CubeAt(point), out _) ??= []).Add(point);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<Vec3> In(OrientedBox box)
    {
        var (found, least, greatest) = (new List<Vec3>(), CubeAt(box.Bounds().Min), CubeAt(box.Bounds().Max));
        for (var x = least.X; x <= greatest.X; x++)
        {
            for (var y = least.Y; y <= greatest.Y; y++)
            {
                for (var z = least.Z; z <= greatest.Z; z++)
                {
                    foreach (var point in CollectionsMarshal.AsSpan(_cubes.GetValueOrDefault(new(x, y, z))))
                    {
                        if (box.Contains(point))
                        {
                            found.Add(point);
                        }
                    }
                }
            }
        }

        return found;
    }

    private (int X, int Y, int Z) CubeAt(Vec3 point) =>
        ((int)Math.Floor(point.X / _size), (int)Math.Floor(point.Y / _size), (int)Math.Floor(point.Z / _size));
}

using System.Runtime.InteropServices;
using InfraTwin.Geometry;

namespace InfraTwin.Extraction.Corridor.Objects;

/// <summary>A cube of a grid, by its place along, across and up.</summary>
internal readonly record struct Cube(int X, int Y, int Z)
{
    public override int GetHashCode() => (X * 4099 + Y) * 521 + Z;
}

/// <summary>Points sorted into cubes, for finding their neighbours.</summary>
internal sealed class Voxels
{
    private readonly Dictionary<Cube, Voxel> _voxels = [];

    /// <param name="points">Their order decides that of all that is listed.</param>
    /// <param name="size">Of a cube, in metres.</param>
    public Voxels(IEnumerable<Spot> points, double size)
    {
        Size = size;
        foreach (var point in points)
        {
            var cube = CubeAt(point.Place);
            (CollectionsMarshal.GetValueRefOrAddDefault(_voxels, cube, out _) ??= new(cube)).Add(point);
        }
    }

    public double Size { get; }

    public IReadOnlyCollection<Voxel> All => _voxels.Values;

    public Cube CubeAt(Vec3 place) =>
        new((int)Math.Floor(place.X / Size), (int)Math.Floor(place.Y / Size), (int)Math.Floor(place.Z / Size));

    /// <summary>Those within so many cubes in plan and in height, its own included.</summary>
    public List<Voxel> Around(Cube cube, int aside = 1, int up = 1) =>
        Within(new(cube.X - aside, cube.Y - aside, cube.Z - up), new(cube.X + aside, cube.Y + aside, cube.Z + up));

    /// <summary>The points of all cubes that touch a box.</summary>
    public IEnumerable<Spot> Near(Box box) => Within(CubeAt(box.Min), CubeAt(box.Max)).SelectMany(voxel => voxel.Points);

    /// <summary>Divides voxels into the groups whose members touch, or lie within so many cubes of each other.</summary>
    public IEnumerable<List<Voxel>> Groups(IReadOnlyList<Voxel> members, int reach = 1)
    {
        var left = members.ToHashSet();
        foreach (var first in members.Where(left.Remove))
        {
            List<Voxel> group = [first];
            for (var i = 0; i < group.Count; i++)
            {
                group.AddRange(Around(group[i].Cube, reach, reach).Where(left.Remove));
            }

            yield return group;
        }
    }

    private List<Voxel> Within(Cube least, Cube greatest)
    {
        var found = new List<Voxel>();
        for (var x = least.X; x <= greatest.X; x++)
        {
            for (var y = least.Y; y <= greatest.Y; y++)
            {
                for (var z = least.Z; z <= greatest.Z; z++)
                {
                    if (_voxels.TryGetValue(new(x, y, z), out var voxel))
                    {
                        found.Add(voxel);
                    }
                }
            }
        }

        return found;
    }
}

internal sealed class Voxel(Cube cube)
{
    public Cube Cube => cube;

    public List<Spot> Points { get; } = [];

    public Moments Moments { get; private set; }

    public static Moments Sum(List<Voxel> voxels) => voxels.Aggregate(default(Moments), (sum, voxel) => sum + voxel.Moments);

    public void Add(Spot point)
    {
        Points.Add(point);
        Moments += Moments.Of(point.Place);
    }
}

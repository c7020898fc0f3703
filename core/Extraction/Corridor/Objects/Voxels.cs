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
    private readonly List<Voxel> _all = [];

    // Those above one another, from the lowest up.
    private readonly Dictionary<long, List<(int Z, Voxel Voxel)>> _columns = [];

    /// <param name="points">Their order decides that of all that is listed.</param>
    /// <param name="size">Of a cube, in metres.</param>
    /// <param name="inPlan">Whether all are sorted as if they had no height.</param>
    public Voxels(IEnumerable<Spot> points, double size, bool inPlan = false)
    {
        Size = size;
        foreach (var point in points)
        {
            At(CubeAt(inPlan ? point.Plan.WithZ(0) : point.Place)).Add(point);
        }
    }

    public double Size { get; }

    public IReadOnlyCollection<Voxel> All => _all;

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

    /// <summary>A key whose halves differ, since its hash folds them together.</summary>
    private static long Column(int x, int y) => x * 0x1_0000_1003L + y;

    private Voxel At(Cube cube)
    {
        var column = CollectionsMarshal.GetValueRefOrAddDefault(_columns, Column(cube.X, cube.Y), out _) ??= [];
        var place = 0;
        while (place < column.Count && column[place].Z < cube.Z)
        {
            place++;
        }

        if (place == column.Count || column[place].Z != cube.Z)
        {
            _all.Add(new(cube));
            column.Insert(place, (cube.Z, _all[^1]));
        }

        return column[place].Voxel;
    }

    private List<Voxel> Within(Cube least, Cube greatest)
    {
        var found = new List<Voxel>();
        for (var x = least.X; x <= greatest.X; x++)
        {
            for (var y = least.Y; y <= greatest.Y; y++)
            {
                foreach (var (z, voxel) in CollectionsMarshal.AsSpan(_columns.TryGetValue(Column(x, y), out var column) ? column : null))
                {
                    if ((uint)(z - least.Z) <= (uint)(greatest.Z - least.Z))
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
    private Moments _moments;

    public Cube Cube => cube;

    public List<Spot> Points { get; } = [];

    public Moments Moments => _moments;

    public static Moments Sum(List<Voxel> voxels)
    {
        var sum = default(Moments);
        foreach (var voxel in voxels)
        {
            sum += voxel._moments;
        }

        return sum;
    }

    public void Add(Spot point)
    {
        Points.Add(point);
        _moments += Moments.Of(point.Place);
    }
}

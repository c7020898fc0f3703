using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Trusses;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Products;

/// <summary>A named colour, each part from 0 to 1.</summary>
internal sealed record Finish(string Name, double Red, double Green, double Blue);

/// <summary>A shape on the map, as rows of equally many points. Triangles are counter-clockwise from outside.</summary>
internal abstract record Body(Finish Finish)
{
    public abstract IReadOnlyList<Vec3[]> Rows { get; }

    public IEnumerable<Vec3> Vertices => Rows.SelectMany(row => row);

    /// <summary>Indices into <see cref="Vertices"/>.</summary>
    public abstract IEnumerable<int[]> Triangles();

    public double Area()
    {
        var at = Vertices.ToList();
        return Triangles().Sum(t => (at[t[1]] - at[t[0]]).Cross(at[t[2]] - at[t[0]]).Length / 2);
    }
}

/// <summary>An open surface. Its rows follow the direction of travel and run from right to left, so it faces up.</summary>
internal sealed record Sheet(IReadOnlyList<Vec3[]> Rows, Finish Finish) : Body(Finish)
{
    public override IReadOnlyList<Vec3[]> Rows { get; } = Rows;

    public override IEnumerable<int[]> Triangles()
    {
        var across = Rows[0].Length;
        foreach (var corner in Enumerable.Range(0, (Rows.Count - 1) * across).Where(corner => corner % across < across - 1))
        {
            yield return [corner, corner + across, corner + 1];
            yield return [corner + 1, corner + across, corner + across + 1];
        }
    }
}

/// <summary>A line without thickness.</summary>
internal sealed record Stroke(Vec3[] Points, Finish Finish) : Body(Finish)
{
    public override IReadOnlyList<Vec3[]> Rows => [Points];

    public override IEnumerable<int[]> Triangles() => [];
}

/// <summary>Any mesh, in one row.</summary>
internal sealed record Solid(TriangleMesh Mesh, Finish Finish) : Body(Finish)
{
    /// <summary>The same shape, if it is a prism.</summary>
    public Extrusion? Extrusion { get; init; }

    /// <summary>What its section stands for.</summary>
    public Profile? Profile { get; init; }

    public override IReadOnlyList<Vec3[]> Rows => [Mesh.Vertices];

    public override IEnumerable<int[]> Triangles() => Mesh.Corners.Chunk(3);
}

/// <summary>A solid with one profile throughout, whose corners are counter-clockwise.</summary>
internal abstract record Tube(Vec2[] Profile, Finish Finish) : Body(Finish)
{
    public sealed override IEnumerable<int[]> Triangles()
    {
        var (around, last) = (Profile.Length, (Rows.Count - 1) * Profile.Length);
        foreach (var corner in Enumerable.Range(0, last))
        {
            var next = corner - corner % around + (corner + 1) % around;
            yield return [corner, next, next + around];
            yield return [corner, next + around, corner + around];
        }

        foreach (var cap in Polygon.Triangles(Profile))
        {
            yield return [cap[0], cap[2], cap[1]];
            yield return Array.ConvertAll(cap, corner => last + corner);
        }
    }

    protected Vec3[] Ring(Vec3 origin, Vec3 x, Vec3 y) => Array.ConvertAll(Profile, corner => origin + x * corner.X + y * corner.Y);
}

/// <summary>A profile drawn straight from start to end. Its X is a unit vector square to that.</summary>
internal sealed record Prism(Vec3 Start, Vec3 End, Vec3 X, Vec2[] Profile, Finish Finish) : Tube(Profile, Finish)
{
    /// <summary>If the profile stands for a circle.</summary>
    public double? Diameter { get; init; }

    /// <summary>If it stands for a steel section.</summary>
    public Section? Section { get; init; }

    public Vec3 Axis => (End - Start).Unit;

    public double Length => (End - Start).Length;

    public override IReadOnlyList<Vec3[]> Rows => [Ring(Start, X, Axis.Cross(X)), Ring(End, X, Axis.Cross(X))];

    public static Prism Round(Vec3 start, Vec3 end, double diameter, Finish finish)
    {
        var level = Vec3.Up.Cross(end - start);
        return new(start, end, level.Length > 1e-9 ? level.Unit : new(1, 0, 0), Polygon.Circle(diameter), finish) { Diameter = diameter };
    }
}

/// <summary>An upright profile, X to the left, carried along a path in the direction of travel from about a given station.</summary>
internal sealed record Sweep(IReadOnlyList<Vec3> Path, double Station, Vec2[] Profile, Finish Finish) : Tube(Profile, Finish)
{
    public override IReadOnlyList<Vec3[]> Rows => [.. Path.Select((point, i) =>
        Ring(point, (Path[Math.Min(i + 1, Path.Count - 1)] - Path[Math.Max(i - 1, 0)]).Plan.Unit.Left.WithZ(0), Vec3.Up))];
}

namespace InfraTwin.Geometry.Meshes;

/// <summary>A surface of triangles, which are counter-clockwise from outside.</summary>
/// <param name="Vertices">Shared by the triangles.</param>
/// <param name="Corners">Three indices for each triangle.</param>
internal sealed record TriangleMesh(Vec3[] Vertices, int[] Corners)
{
    /// <summary>The closed solid through rings of equally many points, each counter-clockwise when seen from beyond the last.</summary>
    public static TriangleMesh Loft(IReadOnlyList<Vec3[]> rings)
    {
        var (around, last) = (rings[0].Length, (rings.Count - 1) * rings[0].Length);
        int Next(int corner) => corner - corner % around + (corner + 1) % around;
        return new(
            [.. rings.SelectMany(ring => ring)],
            [
                .. Enumerable.Range(0, last).SelectMany(i => new[] { i, Next(i), Next(i) + around, i, Next(i) + around, i + around }),
                .. Cap(rings[0]).SelectMany(cap => new[] { cap[0], cap[2], cap[1] }),
                .. Cap(rings[^1]).SelectMany(cap => cap.Select(corner => last + corner)),
            ]);
    }

    public static TriangleMesh Join(IEnumerable<TriangleMesh> meshes)
    {
        var (vertices, corners) = (new List<Vec3>(), new List<int>());
        foreach (var mesh in meshes)
        {
            corners.AddRange(mesh.Corners.Select(corner => corner + vertices.Count));
            vertices.AddRange(mesh.Vertices);
        }

        return new([.. vertices], [.. corners]);
    }

    public IEnumerable<Triangle> Triangles() => Corners.Chunk(3).Select(t => new Triangle(Vertices[t[0]], Vertices[t[1]], Vertices[t[2]]));

    public TriangleMesh Moved(Func<Vec3, Vec3> move) => this with { Vertices = [.. Vertices.Select(move)] };

    public Box Bounds() => Box.Around(Vertices);

    public double Area() => Triangles().Sum(triangle => triangle.Area);

    /// <summary>Of a closed mesh; negative if it is inside out.</summary>
    public double Volume() => Triangles().Sum(t => (t.A - Vertices[0]).Dot((t.B - Vertices[0]).Cross(t.C - Vertices[0]))) / 6;

    /// <summary>Of a closed mesh, in the plane at a distance along a unit vector: the shadow of what lies beyond it, by Gauss.</summary>
    public double SectionArea(Vec3 axis, double station) => Triangles().Sum(triangle =>
    {
        double[] heights = [.. new[] { triangle.A, triangle.B, triangle.C }.Select(corner => corner.Dot(axis) - station).Order()];
        var (low, middle, high) = (heights[0], heights[1], heights[2]);
        var beyond = low >= 0 ? 1
            : high <= 0 ? 0
            : middle <= 0 ? high * high / ((high - low) * (high - middle))
            : 1 - low * low / ((high - low) * (middle - low));
        return beyond * (triangle.B - triangle.A).Cross(triangle.C - triangle.A).Dot(axis) / 2;
    });

    /// <summary>Whether each edge is used as often one way as the other.</summary>
    public bool IsClosed() => Corners
        .Select((corner, i) => (From: corner, To: Corners[i - i % 3 + (i + 1) % 3]))
        .AggregateBy(edge => (Math.Min(edge.From, edge.To), Math.Max(edge.From, edge.To)), 0, (sum, edge) => sum + edge.From - edge.To)
        .All(edge => edge.Value == 0);

    private static IEnumerable<int[]> Cap(Vec3[] ring)
    {
        var normal = ring.Select((point, i) => (point - ring[0]).Cross(ring[(i + 1) % ring.Length] - ring[0])).Aggregate((a, b) => a + b);
        var x = ring.Select(point => point - ring[0]).MaxBy(away => away.Length).Unit;
        var y = normal.Cross(x).Unit;
        return Polygon.Triangles([.. ring.Select(point => new Vec2((point - ring[0]).Dot(x), (point - ring[0]).Dot(y)))]);
    }
}

namespace InfraTwin.Geometry.Meshes;

/// <summary>Makes loose triangles into a mesh whose neighbours share their corners.</summary>
internal static class Welding
{
    /// <summary>Metres within which two corners are one.</summary>
    public const double Tolerance = 1e-6;

    /// <summary>A surface with more open edges than this is not meant to be closed.</summary>
    private const int MostOpenEdges = 4000;

    /// <summary>Triangles that collapse, or lie back to back, are dropped, which never opens a closed surface.</summary>
    public static TriangleMesh Welded(this IEnumerable<Triangle> triangles)
    {
        var (vertices, known, cells) = (new List<Vec3>(), new Dictionary<Vec3, int>(), new Dictionary<Vec3, List<int>>());
        static Vec3 Cell(Vec3 point) => new(Step(point.X), Step(point.Y), Step(point.Z));
        static double Step(double value) => Math.Round(value / (64 * Tolerance) + 0.123);
        int Index(Vec3 point)
        {
            if (!known.TryGetValue(point, out var index))
            {
                var (low, high) = (Cell(point - new Vec3(1, 1, 1) * Tolerance), Cell(point + new Vec3(1, 1, 1) * Tolerance));
                index = Enumerable.Range(0, low == high ? 1 : 8)
                    .Select(i => new Vec3((i % 2 == 0 ? low : high).X, (i / 2 % 2 == 0 ? low : high).Y, (i < 4 ? low : high).Z))
                    .SelectMany(cell => cells.GetValueOrDefault(cell) ?? [])
                    .FirstOrDefault(other => (vertices[other] - point).Length <= Tolerance, vertices.Count);
                if ((known[point] = index) == vertices.Count)
                {
                    (cells[Cell(point)] = cells.GetValueOrDefault(Cell(point)) ?? []).Add(index);
                    vertices.Add(point);
                }
            }

            return index;
        }

        var faces = Net(triangles.Select(triangle => (Index(triangle.A), Index(triangle.B), Index(triangle.C))));
        var corners = Stitched(faces, vertices).SelectMany(face => new[] { face.A, face.B, face.C }).ToArray();
        var used = corners.Distinct().Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        return new([.. used.Keys.Select(index => vertices[index])], Array.ConvertAll(corners, corner => used[corner]));
    }

    public static TriangleMesh Reversed(this TriangleMesh mesh) => mesh with { Corners = [.. Enumerable.Reverse(mesh.Corners)] };

    /// <summary>Turns a closed mesh that is inside out.</summary>
    public static TriangleMesh Outward(this TriangleMesh mesh) => mesh.Volume() < 0 && mesh.IsClosed() ? mesh.Reversed() : mesh;

    private static List<(int A, int B, int C)> Net(IEnumerable<(int A, int B, int C)> faces) =>
    [
        .. faces.Where(t => t.A != t.B && t.B != t.C && t.C != t.A)
            .Select(t => t.A < t.B && t.A < t.C ? t : t.B < t.C ? (A: t.B, B: t.C, C: t.A) : (A: t.C, B: t.A, C: t.B))
            .AggregateBy(t => (t.A, B: Math.Min(t.B, t.C), C: Math.Max(t.B, t.C)), 0, (sum, t) => sum + Math.Sign(t.C - t.B))
            .SelectMany(net => Enumerable.Repeat(net.Value > 0 ? net.Key : (net.Key.A, net.Key.C, net.Key.B), Math.Abs(net.Value))),
    ];

    /// <summary>Splits open edges where the end of another lies on them, if that closes the surface.</summary>
    private static List<(int A, int B, int C)> Stitched(List<(int A, int B, int C)> faces, List<Vec3> vertices)
    {
        var open = OpenEdges(faces);
        if (open.Count is 0 or > MostOpenEdges)
        {
            return faces;
        }

        var ends = open.SelectMany(edge => new[] { edge.Low, edge.High }).Distinct().ToList();
        var stops = open.ToDictionary(edge => edge, edge =>
        {
            var (from, along) = (vertices[edge.Low], vertices[edge.High] - vertices[edge.Low]);
            double Share(int end) => (vertices[end] - from).Dot(along) / along.Dot(along);
            bool IsOn(int end) => end != edge.High && Share(end) is > 0 and < 1 and var share
                && (from + along * share - vertices[end]).Length <= 2 * Tolerance;
            return ends.Where(IsOn).OrderBy(Share).ToArray();
        });

        // A fan over the first side, and then the same for the next side of each part.
        IEnumerable<(int, int, int)> Split(int a, int b, int c, int sides)
        {
            var on = stops.GetValueOrDefault((Math.Min(a, b), Math.Max(a, b))) ?? [];
            int[] way = [a, .. a < b ? on : Enumerable.Reverse(on), b];
            return sides == 0 ? [(a, b, c)] : way.Zip(way[1..]).SelectMany(step => Split(step.Second, c, step.First, sides - 1));
        }

        var stitched = Net(faces.SelectMany(face => Split(face.A, face.B, face.C, 3)));
        return OpenEdges(stitched).Count == 0 ? stitched : faces;
    }

    private static List<(int Low, int High)> OpenEdges(List<(int A, int B, int C)> faces) =>
    [
        .. faces.SelectMany(t => new (int From, int To)[] { (t.A, t.B), (t.B, t.C), (t.C, t.A) })
            .AggregateBy(edge => (Math.Min(edge.From, edge.To), Math.Max(edge.From, edge.To)), 0, (sum, edge) => sum + edge.From - edge.To)
            .Where(edge => edge.Value != 0)
            .Select(edge => edge.Key),
    ];
}

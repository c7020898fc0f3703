using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Tests.Geometry;

public sealed class BooleanTests
{
    [Fact]
    public void Boxes_that_share_faces_edges_and_corners_give_the_volumes_of_their_cells()
    {
        for (var seed = 0; seed < 400; seed++)
        {
            // Every other seed turns them and moves them onto a map, so that faces are flush only but for rounding.
            var random = new Random(seed);
            var frame = seed % 2 == 0 ? Affine.Identity : Affine.Frame(new(512_345.678, 5_412_345.678, 321), Any(random), Any(random));
            var (solid, cells) = Block(random);
            solid = frame.Mesh(solid);
            for (var step = 0; step < 3; step++)
            {
                var (other, own) = Block(random);
                (Func<TriangleMesh, TriangleMesh> Mesh, Action<IEnumerable<Vec3>> Cells) operation = random.Next(4) switch
                {
                    0 => (solid.Intersection, cells.IntersectWith),
                    3 => (solid.Union, cells.UnionWith),
                    _ => (solid.Minus, cells.ExceptWith),
                };
                solid = operation.Mesh(frame.Mesh(other));
                operation.Cells(own);

                // The area shows any skin that is left over an opening.
                var faces = cells.Sum(cell => Sides.Count(side => !cells.Contains(cell + side)));
                Assert.True(
                    solid.IsClosed() && Math.Abs(solid.Volume() - cells.Count) < 0.01 && Math.Abs(solid.Area() - faces) < 0.01,
                    $"Seed {seed}, step {step}: volume {solid.Volume()} for {cells.Count}, area {solid.Area()} for {faces}.");
            }
        }
    }

    [Fact]
    public void Any_two_solids_part_into_closed_welded_meshes_whose_volumes_add_up()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var (a, b) = (Star(random), Star(random));
            var (less, both, either) = (a.Minus(b), a.Intersection(b), a.Union(b));
            Assert.All([less, both, either], mesh => Assert.True(IsManifold(mesh) && mesh.Volume() > 0, $"Seed {seed}"));
            Assert.Equal(a.Volume(), less.Volume() + both.Volume(), 1e-6);
            Assert.Equal(a.Volume() + b.Volume(), either.Volume() + both.Volume(), 1e-6);
        }
    }

    [Fact]
    public void Solids_that_overlap_are_each_cut_and_an_open_surface_is_trimmed()
    {
        var cutter = Cuboid(new(0.5, 0.5, 2), new(2.5, 2.5, 5));
        var cut = TriangleMesh.Join([Cuboid(new(0, 0, 0), new(2, 2, 3)), Cuboid(new(1, 1, 0), new(3, 3, 4))]).Minus(cutter);
        Assert.True(cut.IsClosed());
        Assert.Equal(12 - 2.25 + 16 - 4.5, cut.Volume(), 1e-6);
        var sheet = Triangulation.Of([[new(0, 0, 3), new(3, 0, 3), new(3, 3, 3), new(0, 3, 3)]]).Welded();
        Assert.Equal(9 - 4, sheet.Minus(cutter).Area(), 1e-6);
    }

    [Fact]
    public void A_face_of_loops_that_touch_and_cross_covers_what_an_odd_number_of_them_enclose()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            Vec2[] Loop() => [.. Enumerable.Range(0, random.Next(3, 9)).Select(_ => new Vec2(random.Next(6), random.Next(6)))];
            Vec2[][] loops = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Loop())];
            var triangles = Triangulation.Of([.. loops.Select(loop => Array.ConvertAll(loop, corner => corner.WithZ(0)))]).ToList();
            Assert.True(loops.All(loop => Polygon.Area(loop) == 0) || triangles.DistinctBy(t => Math.Sign(t.Normal.Z)).Count() <= 1);
            for (var i = 0; i < 100 && loops.Any(loop => Polygon.Area(loop) != 0); i++)
            {
                var point = new Vec2(random.NextDouble(), random.NextDouble()) * 5;
                var covering = triangles.Count(t => Polygon.Contains([t.A.Plan, t.B.Plan, t.C.Plan], point));
                Assert.True(covering == loops.Count(loop => Polygon.Contains(loop, point)) % 2, $"Seed {seed} at {point}");
            }
        }
    }

    [Fact]
    public void Welding_closes_a_solid_where_a_corner_lies_on_a_neighbours_edge()
    {
        var faces = Cuboid(default, new(1, 1, 1)).Triangles().ToList();
        var (a, b, c) = faces[0];
        var mesh = faces.Skip(1).Concat([new(a, (a + b) / 2, c), new((a + b) / 2, b, c + new Vec3(0, 0, 5e-7))]).Welded();
        Assert.Equal((true, 9), (IsManifold(mesh), mesh.Vertices.Length));
    }

    private static Vec3[] Sides { get; } = [new(1, 0, 0), new(-1, 0, 0), new(0, 1, 0), new(0, -1, 0), new(0, 0, 1), new(0, 0, -1)];

    private static Vec3 Any(Random random) => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5);

    private static bool IsManifold(TriangleMesh mesh) => mesh.IsClosed() && mesh.Vertices.Distinct().Count() == mesh.Vertices.Length
        && mesh.Triangles().SelectMany(t => new[] { (t.A, t.B), (t.B, t.C), (t.C, t.A) }).Distinct().Count() == mesh.Corners.Length;

    private static TriangleMesh Cuboid(Vec3 min, Vec3 max) => TriangleMesh.Loft(
        [.. new[] { min.Z, max.Z }.Select(z =>
            new Vec3[] { new(min.X, min.Y, z), new(max.X, min.Y, z), max with { Z = z }, new(min.X, max.Y, z) })]);

    private static (TriangleMesh Mesh, HashSet<Vec3> Cells) Block(Random random)
    {
        Vec3 Whole(int from, int to) => new(random.Next(from, to), random.Next(from, to), random.Next(from, to));
        var (min, size) = (Whole(0, 2), Whole(1, 4));
        var cells = Enumerable.Range(0, 27).Select(i => new Vec3(i % 3, i / 3 % 3, i / 9))
            .Where(c => c.X < size.X && c.Y < size.Y && c.Z < size.Z);
        return (Cuboid(min, min + size), [.. cells.Select(cell => min + cell)]);
    }

    private static TriangleMesh Star(Random random)
    {
        var outline = Array.ConvertAll(Polygon.Circle(2, random.Next(5, 30)), corner => corner * (0.5 + random.NextDouble()));
        return Affine.Frame(Any(random) * 0.4, Any(random), Any(random))
            .Mesh(TriangleMesh.Loft([.. new[] { -0.5, 0.5 }.Select(z => Array.ConvertAll(outline, corner => corner.WithZ(z)))]));
    }
}

using InfraTwin.Geometry.Meshes;
using InfraTwin.Simulation;

namespace InfraTwin.Tests.Geometry;

public class MeshTests
{
    [Fact]
    public void No_sample_of_a_triangle_is_nearer_than_its_nearest_point()
    {
        var noise = new Noise(1);
        for (var turn = 0; turn < 300; turn++)
        {
            var (triangle, point) = (new Triangle(Any(noise), Any(noise), Any(noise)), Any(noise));
            var samples = triangle.Samples(0.05).Select(sample => sample.Point).Concat([triangle.A, triangle.B, triangle.C]);
            Assert.InRange(samples.Min(sample => (sample - point).Length) - (triangle.Nearest(point) - point).Length, -1e-12, 0.3);
            Assert.Equal(triangle.Area, triangle.Samples(0.05).Sum(sample => sample.Area), 1e-9);
        }
    }

    [Fact]
    public void A_tree_finds_what_trying_every_triangle_finds()
    {
        var noise = new Noise(2);
        foreach (var count in new[] { 1, 4, 5, 33, 500 })
        {
            var triangles = Enumerable.Range(0, count).Select(_ => Any(noise) * 5)
                .Select(at => new Triangle(at + Any(noise), at + Any(noise), at + Any(noise)))
                .ToList();
            var tree = new TriangleTree(triangles);
            for (var turn = 0; turn < 200; turn++)
            {
                var point = Any(noise) * 6;
                var least = triangles.Min(triangle => (triangle.Nearest(point) - point).Length);
                Assert.Equal(least, tree.Nearest(point)!.Value.Distance, 1e-12);
                Assert.Equal(least < 2, tree.Nearest(point, 2) is not null);

                var aim = (triangles[turn % count].Centre - point).Unit;
                var first = triangles.Select(triangle => triangle.Crossing(point, aim)).Where(distance => distance >= 0).Min();
                Assert.Equal(first, tree.Cast(point, aim)!.Value.Distance, 1e-12);
                Assert.Equal(0, tree.Nearest(tree.Cast(point, aim)!.Value.Point)!.Value.Distance, 1e-9);
            }
        }
    }

    [Theory]
    [InlineData(0.4)]
    [InlineData(double.PositiveInfinity)]
    public void A_field_finds_what_a_tree_finds(double reach)
    {
        var noise = new Noise(3);
        var triangles = Enumerable.Range(0, 400).Select(i => (At: Any(noise), Size: i < 20 ? 2 : 0.1))
            .Select(each => new Triangle(each.At + Any(noise) * each.Size, each.At + Any(noise) * each.Size, each.At))
            .ToList();
        var field = new DistanceField(triangles, reach);
        Assert.All(
            Enumerable.Range(0, 5000).Select(i => Any(noise) * (i < 4000 ? 1.5 : 12)),
            point => Assert.Equal(field.Tree.Nearest(point, reach)?.Distance ?? -1, field.Nearest(point)?.Distance ?? -1, 1e-9));
    }

    [Fact]
    public void A_loft_of_a_notched_ring_is_closed_and_has_the_volume_of_its_prism()
    {
        Vec2[] ring = [new(0, 0), new(3, 0), new(3, 2), new(2, 2), new(2, 1), new(0, 1)];
        var mesh = TriangleMesh.Loft([.. new[] { 0, 1, 2.5 }.Select(z => Array.ConvertAll(ring, at => (at + new Vec2(z, 0)).WithZ(z)))]);
        Assert.True(mesh.IsClosed());
        Assert.Equal(10, mesh.Volume(), 1e-9);
        Assert.Equal(4, mesh.SectionArea(Vec3.Up, 1.7), 1e-9);
        Assert.False((mesh with { Corners = mesh.Corners[3..] }).IsClosed());
    }

    private static Vec3 Any(Noise noise) => new(noise.Normal(), noise.Normal(), noise.Normal());
}

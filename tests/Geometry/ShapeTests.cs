using InfraTwin.Simulation;

namespace InfraTwin.Tests.Geometry;

public class ShapeTests
{
    [Fact]
    public void The_principal_axes_of_a_box_are_its_own_however_it_is_turned()
    {
        var noise = new Noise(1);
        Vec3 Any() => new(noise.Normal(), noise.Normal(), noise.Normal());
        for (var round = 0; round < 200; round++)
        {
            var (x, middle, size) = (Any().Unit, Any() * 10, new Vec3(noise.Between(2, 3), noise.Between(1, 1.9), noise.Between(0, 0.9)));
            var y = x.Cross(Any()).Unit;
            var corners = Enumerable.Range(0, 8).Select(i => new Vec3(i % 2 * 2 - 1, i / 2 % 2 * 2 - 1, i / 4 * 2 - 1).Scaled(size));
            var (major, second, minor, normal) = Moments.Of(corners.Select(c => middle + x * c.X + y * c.Y + x.Cross(y) * c.Z)).InSpace();
            Assert.InRange((new Vec3(major, second, minor) - size).Length + normal.Cross(x.Cross(y)).Length, 0, 1e-6);
        }
    }

    [Fact]
    public void The_triangles_of_a_jagged_polygon_cover_it_once()
    {
        var noise = new Noise(2);
        for (var sides = 3; sides < 60; sides++)
        {
            var corners = Array.ConvertAll(Polygon.Circle(2, sides), corner => corner * noise.Between(0.2, 1));
            var areas = Polygon.Triangles(corners).Select(t => Polygon.Area([.. t.Select(i => corners[i])])).ToList();
            Assert.Equal(sides - 2, areas.Count(area => area > 0));
            Assert.Equal(Polygon.Area(corners), areas.Sum(), 1e-9);
        }
    }
}

using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Inspections;
using static InfraTwin.Assessment.Inspections.CrackClasses;
using static InfraTwin.Tests.Support.DrawnBridges;

namespace InfraTwin.Tests.Assessment;

/// <summary>A continuous slab from x = 0 to 40 and z = 6 to 7, on a cap at x = 20 whose piers stand at y = ±2.</summary>
public sealed class CrackClassTests
{
    private static readonly AssetModel Model = Bridge();

    [Theory]
    [InlineData(1, 10, 6.25, 90, Flexural)]
    [InlineData(1, 10, 6.25, 50, Flexural)]
    [InlineData(1, 10, 6.75, 90, NonStructural)]
    [InlineData(1, 10, 6.25, 0, NonStructural)]
    [InlineData(1, 1, 6.25, 90, NonStructural)]
    [InlineData(1, 2, 6.5, 45, Shear)]
    [InlineData(1, 2, 6.5, 135, NonStructural)]
    [InlineData(1, 18, 6.5, 135, Shear)]
    [InlineData(1, 22, 6.5, 35, Shear)]
    [InlineData(1, 20.5, 6.75, 90, Flexural)]
    [InlineData(1, 20.5, 6.25, 90, NonStructural)]
    [InlineData(3, 20, 0.5, 0, Flexural)]
    [InlineData(3, 20, 2.5, 0, NonStructural)]
    [InlineData(3, 20, 2.5, 45, Shear)]
    [InlineData(3, 20, 0.5, 90, NonStructural)]
    public void On_a_side_that_faces_south(int element, double x, double z, double degrees, string expected)
    {
        var (cos, sin) = Vec2.FromAngle(double.DegreesToRadians(degrees));
        Assert.Equal(expected, Class(element, new(x, element == 1 ? -5 : -2.5, z), new(0, -1, 0), new(cos, 0, sin)));
    }

    [Fact]
    public void On_a_soffit_a_top_and_a_cap()
    {
        var (east, north, down) = (new Vec3(1, 0, 0), new Vec3(0, 1, 0), Vec3.Up * -1);
        Assert.Equal(Flexural, Class(1, new(30, 0, 6), down, north));
        Assert.Equal(NonStructural, Class(1, new(30, 0, 6), down, east));
        Assert.Equal(NonStructural, Class(1, new(30, 0, 7), Vec3.Up, north));
        Assert.Equal(Flexural, Class(1, new(21, 0, 7), Vec3.Up, north));
        Assert.Equal(Flexural, Class(2, new(20.5, 0, 5.2), east, Vec3.Up));
        Assert.Equal(Flexural, Class(2, new(20.5, 2.3, 5.8), east, Vec3.Up));
        Assert.Equal(Shear, Class(2, new(20.5, 3, 5.5), east, new Vec3(0, 1, 1).Unit));
    }

    private static string? Class(int element, Vec3 centre, Vec3 normal, Vec3 along)
    {
        Sighting crack = new(DefectType.Crack, $"element-{element}", Source.Measured, 1)
        {
            Centre = centre,
            Normal = normal,
            Lines = [[centre - along * 0.2, centre + along * 0.2]],
        };
        return Classed(Model, crack).Measurements.Single(each => each.Name == Measures.CrackClass).Text;
    }

    private static AssetModel Bridge()
    {
        ElementType[] types = [ElementType.Deck, ElementType.PierCap, ElementType.Pier, ElementType.Pier];
        var model = Bare([Block(20, 0, 6, 40, 10, 1), Block(20, 0, 5, 1, 8, 1), Block(20, -2, 0, 1, 1, 5), Block(20, 2, 0, 1, 1, 5)])
            .Changed((element, i) => element with { Type = types[i] });
        return model with
        {
            Bridge = model.Bridge with
            {
                Supports = [new(1, true, 0.3, 0), new(2, false, 20, 0), new(3, true, 39.7, 0)],
                Connections = [new("element-2", "element-3", true), new("element-2", "element-4", true)],
            },
        };
    }
}

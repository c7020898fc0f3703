using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Simulation;

namespace InfraTwin.Tests.Scans;

public class ProjectionTests
{
    // The worked examples of IOGP Guidance Note 7-2, for a transverse Mercator, a Lambert in feet and an oblique stereographic.
    [Theory]
    [InlineData("EPSG:27700", 0.5, 50.5, 577_274.99, 69_740.50)]
    [InlineData("epsg:32040", -96, 28.5, 2_963_503.91, 254_759.80)]
    [InlineData("28992", 6, 53, 196_105.283, 557_057.739)]
    public void Published_examples_are_met(string code, double longitude, double latitude, double x, double y)
    {
        var projection = Projection.Of(Epsg.Parse(code)!)!;
        Assert.InRange((projection.FromDegrees(new(longitude, latitude)) - new Vec2(x, y)).Length, 0, 0.03);
        Assert.InRange((projection.ToDegrees(new(x, y)) - new Vec2(longitude, latitude)).Length, 0, 3e-7);
    }

    [Fact]
    public void Heights_may_have_a_system_of_their_own() =>
        Assert.Equal(new(1, 1, 1200.0 / 3937), Epsg.Parse("EPSG:2991+6360")!.ToMetres());

    [Fact]
    public void Scans_of_one_datum_are_brought_together_and_others_are_refused_by_name()
    {
        static InputFile At(int code, double x, int points) => Inputs.Of(
            Inputs.Las(Enumerable.Repeat(new ScanPoint(new(x, 5.4e6, 0), 0, 0), points), crs: new() { Epsg = code }), $"{code}.las");

        // The meridian between two zones lies 220.5 km from the middle of each, at this latitude.
        var delivery = Delivery.Check([At(25832, 720_500, 9), At(25833, 279_500, 5)], null, new(), default);
        Assert.Equal(25832, delivery.Crs.Epsg);
        Assert.InRange((delivery.Scans[1].Places()[0] - delivery.Scans[0].Places()[0]).Length, 0, 600);
        Assert.Matches(
            "^31468.las: it is in EPSG:31468.*25832.las is in EPSG:25832",
            Assert.Throws<InputException>(() => Delivery.Check([At(25832, 7e5, 9), At(31468, 4.3e6, 5)], null, new(), default)).Message);
    }
}

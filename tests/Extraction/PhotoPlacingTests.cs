using InfraTwin.Extraction.Damage.Photos.Placing;
using InfraTwin.Scans;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Photos;

namespace InfraTwin.Tests.Extraction;

public sealed class PhotoPlacingTests : IDisposable
{
    private readonly TempFolder _temp = new();

    [Fact]
    public void Pairs_give_any_face_on_the_map_and_the_side_that_it_is_seen_from()
    {
        var noise = new Noise(1);
        for (var i = 0; i < 100; i++)
        {
            var face = ConcreteFace.At(new(500_000, 5_000_000, 300), Any(noise), i);
            var camera = new Photograph(face, default, noise.Between(0.0002, 0.003)) { Tilt = noise.Between(-0.9, 0.9) };
            Vec2[] places = [.. Polygon.Circle(400 * camera.Pixel, 4 + i % 4), new(0, 30 * camera.Pixel)];
            var fit = Rectified.Fit(
                "p",
                [.. places[..^1].Select(at => new PixelPair(camera.Project(at), face.Frame.Point(at.WithZ(0))))],
                null);
            var hit = fit.At(camera.Project(places[^1]))!.Value;
            Assert.Equal(0, (hit.Point - face.Frame.Point(places[^1].WithZ(0))).Length, 1e-6);
            Assert.Equal(1, hit.Normal.Dot(face.Frame.Z), 1e-6);
            Assert.Equal(i % 4 == 0, fit.Residual is null);
        }
    }

    [Theory]
    [InlineData("0 0 0 1, 100 0 1 1, 100 100 1 0", "has 3 point pairs")]
    [InlineData("0 0 0 1, 50 0 0.5 1, 100 0 1 1, 100 100 1 0", "lie on a line")]
    [InlineData("0 0 0 1, 0 0 0 1, 100 0 1 1, 100 100 1 0, 100 100 1 0", "lie on a line")]
    [InlineData("5 5 1 1, 5 5 1 1, 5 5 1 1, 5 5 1 1", "lie on a line")]
    [InlineData("0 0 0 1, 100 0 1 1, 100 100 0 0, 0 90 1 0", "swapped")]
    [InlineData("0 0 0 1, 100 7 1 1, 80 100 0 0, 9 60 1 0", "swapped")]
    [InlineData("0 0 0 1, 100 0 1 1, 100 100 1 0, 0 100 0 0, 50 50 0.5 0.8", "pair 5 is out")]
    public void Pairs_that_no_photo_can_have_are_refused(string rows, string cause)
    {
        var pairs = rows.Split(", ")
            .Select(row => Array.ConvertAll(row.Split(' '), double.Parse))
            .Select(v => new PixelPair(new(v[0], v[1]), new(v[2], v[3], 0)));
        Assert.Contains(cause, Assert.Throws<InputException>(() => Rectified.Fit("p", [.. pairs], null)).Message);
    }

    /// <summary>The pixels are those of the ray (0.3, -0.4, 1), by each model's published formula.</summary>
    [Theory]
    [InlineData("SIMPLE_PINHOLE 800 600 500 400 300", 550, 100)]
    [InlineData("PINHOLE 800 600 500 600 400 300", 550, 60)]
    [InlineData("SIMPLE_RADIAL 800 600 500 400 300 -0.2", 542.5, 110)]
    [InlineData("RADIAL 800 600 500 400 300 -0.2 0.16", 544, 108)]
    [InlineData("OPENCV 800 600 500 500 400 300 -0.2 0.16 0.01 0.02", 547.1, 108.45)]
    [InlineData("FULL_OPENCV 800 600 500 500 400 300 0 0 0 0 0.64 0.04 0 0", 550, 100)]
    [InlineData("OPENCV_FISHEYE 800 600 500 500 400 300 0.1 0 0 0", 542.0844, 110.5541)]
    public void A_pixel_of_each_camera_model_gives_its_ray(string camera, double u, double v)
    {
        File.WriteAllText(_temp["cameras.txt"], $"# Cameras\n7 {camera}\n");
        var points = string.Concat(Enumerable.Repeat("1.5 2.5 -1 ", 20_000));
        File.WriteAllText(_temp["images.txt"], $"1 1 0 0 0 0 0 0 7 a.jpg\n\n2 0.5 0.5 0.5 0.5 1 2 3 7 west side/1 2.jpg\n{points}\n");
        var (name, pose) = Colmap.Read(_temp.Root)[1];
        Assert.Equal("west side/1 2.jpg", name);
        Assert.Equal(0, (pose.ToWorld.Origin - new Vec3(-2, -3, -1)).Length, 1e-9);
        Assert.Equal(0, (pose.Lens.Ray(new(u, v))!.Value - new Vec3(0.3, -0.4, 1).Unit).Length, 1e-6);
    }

    [Theory]
    [InlineData("1 FOV 800 600 1 1 1 1 1", "", "line 1 has none of the camera models")]
    [InlineData("1 PINHOLE 800 600 500 400 300", "", "line 1 lacks the size and the 4 parameters")]
    [InlineData("1 PINHOLE 800 600 500 500 400 300", "1 1 0 0 0 0 0 0 2 a.jpg", "line 1 names a camera")]
    [InlineData("1 PINHOLE 800 600 500 500 400 300", "#\n1 0 0 0 0 0 0 0 1 a.jpg", "line 2 is not an id")]
    public void A_fault_in_the_poses_is_named_with_its_line(string cameras, string images, string cause)
    {
        File.WriteAllText(_temp["cameras.txt"], cameras);
        File.WriteAllText(_temp["images.txt"], images);
        Assert.Contains(cause, Assert.Throws<InputException>(() => Colmap.Read(_temp.Root)).Message);
    }

    public void Dispose() => _temp.Dispose();

    private static Vec3 Any(Noise noise) => new(noise.Normal(), noise.Normal(), noise.Normal());
}

using InfraTwin.Extraction.Damage.Photos;
using InfraTwin.Extraction.Damage.Photos.Tracing;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;
using InfraTwin.Simulation.Photos;
using SkiaSharp;

namespace InfraTwin.Tests.Extraction;

public sealed class CrackTests : IDisposable
{
    private const double Pixel = 0.0005;

    private readonly TempFolder _temp = new();

    [Theory]
    [InlineData(0.3, 20)]
    [InlineData(0.6, 90)]
    [InlineData(1.5, 45)]
    [InlineData(4, 120)]
    [InlineData(12, 0)]
    public void A_crack_is_one_with_its_length_and_width_whatever_its_width_in_pixels(double pixels, double degrees)
    {
        var half = Vec2.FromAngle(double.DegreesToRadians(degrees)) * 0.14;
        var drawn = DrawnCrack.Between(half * -1, half, pixels * Pixel, seed: (int)degrees);
        var crack = Assert.Single(Detect(new(Face(1) with { Cracks = [drawn] }, default, Pixel)).Cracks);
        Assert.Equal(1, crack.Length() * Pixel / drawn.Length(), 0.05);
        Assert.Equal(pixels, crack.MedianWidth(), 0.1 + 0.12 * pixels);
        Assert.InRange(Math.Abs(crack.Direction().Plan.Dot(new Vec2(half.X, -half.Y).Unit)), 0.995, 1.001);
    }

    [Theory]
    [InlineData(2, 0, 0.0005)]
    [InlineData(3, 0.5, 0.0002)]
    [InlineData(4, -0.3, 0.001)]
    public void Joints_grain_and_pores_are_no_cracks_in_perspective_and_through_a_lens(int seed, double tilt, double pixel) =>
        Assert.Empty(Detect(new(Face(seed), default, pixel) { Tilt = tilt, Distortion = -0.1 }).Cracks);

    [Fact]
    public void A_crack_with_a_branch_stays_one_across_tiles_and_another_stays_apart()
    {
        var main = DrawnCrack.Between(new(-0.36, -0.15), new(0.36, 0.1), Pixel, 1);
        DrawnCrack[] drawn =
        [
            main,
            DrawnCrack.Between(main.Line[120], new(0.2, -0.17), Pixel, 2),
            DrawnCrack.Between(new(-0.3, 0.15), new(-0.1, 0.1), Pixel, 3),
        ];
        var cracks = Detect(new(Face(5) with { Cracks = drawn }, default, Pixel) { Width = 1500, Height = 760 }).Cracks;
        Assert.Equal(2, cracks.Count);
        Assert.Equal(1, cracks[0].Length() * Pixel / (main.Length() + drawn[1].Length()), 0.06);
    }

    [Fact]
    public void Every_orientation_is_read_as_a_viewer_shows_it()
    {
        // Where the stored top left corner is shown, for each value of the tag.
        (int X, int Y)[] corners = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0), (1, 0), (1, 1), (0, 1)];
        using var stored = new SKBitmap(48, 32);
        stored.Erase(SKColors.White);
        stored.Erase(SKColors.Black, new(0, 0, 16, 16));
        var jpeg = stored.Encode(SKEncodedImageFormat.Jpeg, 100).ToArray();
        foreach (var (index, (x, y)) in corners.Index())
        {
            byte[] exif =
            [
                0xFF,
                0xE1,
                0,
                34,
                .. "Exif\0\0MM\0*"u8,
                0,
                0,
                0,
                8,
                0,
                1,
                1,
                0x12,
                0,
                3,
                0,
                0,
                0,
                1,
                0,
                (byte)(index + 1),
                0,
                0,
                0,
                0,
                0,
                0,
            ];
            using var photo = Photo.Read(new("p.jpg", () => new MemoryStream([.. jpeg[..2], .. exif, .. jpeg[2..]])));
            var corner = new Vec2(x * photo.Width, y * photo.Height);
            Assert.Equal((index < 4 ? 48 : 32, default), (photo.Width, photo.Stored(corner)));
            Assert.InRange(photo.Light(0, 0, photo.Width, photo.Height).At(corner), 0, 0.01);

            using var upright = new MemoryStream();
            Pictures.WritePart(upright, photo, new(default, new(photo.Width, photo.Height, 0)));
            using var drawn = SKBitmap.Decode(upright.ToArray());
            Assert.InRange(drawn.GetPixel(x * (photo.Width - 1), y * (photo.Height - 1)).Red, 0, 20);
        }
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(700, 3)]
    [InlineData(100, 100)]
    public void A_blank_or_tiny_photo_has_no_cracks(int width, int height)
    {
        using var blank = new SKBitmap(width, height);
        blank.Erase(SKColors.Black);
        using var photo = Photo.Read(new("p.png", () => blank.Encode(SKEncodedImageFormat.Png, 100).AsStream()));
        Assert.Equal(new byte[width * height], new CrackTracer().Detect(photo, default).Labels);
    }

    [Fact]
    public void Bands_cover_any_length_and_overlap()
    {
        foreach (var length in Enumerable.Range(1, 3000))
        {
            var bands = Tiling.Of(length, 640, 96);
            Assert.Equal((0, length), (bands[0].Start, bands[^1].End));
            Assert.All(bands, band => Assert.InRange(band.Length, 1, 640));
            Assert.All(bands.Zip(bands.Skip(1)), pair => Assert.Equal(96, pair.First.End - pair.Second.Start));
        }
    }

    public void Dispose() => _temp.Dispose();

    private static ConcreteFace Face(int seed) => new(Affine.Identity, seed);

    private Detection Detect(Photograph photograph)
    {
        photograph.Save(_temp["p.jpg"]);
        using var photo = Photo.Read(InputFile.At(_temp["p.jpg"]));
        return new CrackTracer().Detect(photo, default);
    }
}

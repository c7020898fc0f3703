using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using SkiaSharp;

namespace InfraTwin.Simulation.Photos;

/// <summary>A simulated photo of a face, which fills it, with the point pairs and the pose that a user would have.</summary>
/// <param name="Face">What it shows.</param>
/// <param name="Centre">The place on the face that the camera looks at.</param>
/// <param name="Pixel">A pixel's size there, in metres.</param>
internal sealed record Photograph(ConcreteFace Face, Vec2 Centre, double Pixel)
{
    public const string PairsHeader = "photo,u,v,x,y,z";

    // The lens's blur in pixels, and the share of the light that a crack swallows.
    private const double Blur = 0.65, Darkness = 0.95;

    public int Width { get; init; } = 800;

    public int Height { get; init; } = 600;

    /// <summary>Radians by which the camera stands to the right of the face's normal.</summary>
    public double Tilt { get; init; }

    /// <summary>The lens's radial distortion, k1. A pixel's ray is found as if it were small.</summary>
    public double Distortion { get; init; }

    /// <summary>Pixels.</summary>
    public double Focal => 1.2 * Width;

    /// <summary>From the camera's frame, with X right, Y down and Z ahead, to the world.</summary>
    public Affine Camera => Face.Frame * OnFace;

    private Vec3 Back => new(Math.Sin(Tilt), 0, Math.Cos(Tilt));

    private Affine OnFace => Affine.Frame(Centre.WithZ(0) + Back * (Focal * Pixel), Back * -1);

    /// <summary>The pixel that shows a place on the face.</summary>
    public Vec2 Project(Vec2 place)
    {
        var local = OnFace.Inverse().Point(place.WithZ(0));
        var at = local.Plan / local.Z;
        return at * (Focal * (1 + Distortion * at.Dot(at))) + new Vec2(Width, Height) / 2;
    }

    /// <summary>Rows under <see cref="PairsHeader"/>: near its corners, and one more.</summary>
    public IEnumerable<string> Pairs(string name) =>
        from share in new Vec2[] { new(0.1, 0.1), new(0.9, 0.1), new(0.9, 0.9), new(0.1, 0.9), new(0.5, 0.3) }
        let pixel = new Vec2(share.X * Width, share.Y * Height)
        let point = Face.Frame.Point(Place(OnFace, pixel).WithZ(0))
        select $"{name},{pixel.X:F1},{pixel.Y:F1},{point.X:F4},{point.Y:F4},{point.Z:F4}";

    /// <summary>As PNG if its name says so, or else as JPEG.</summary>
    public void Save(string path)
    {
        var (camera, cracks) = (OnFace, Cracks());
        var pixels = new byte[Width * Height];
        Parallel.For(0, Height, y =>
        {
            var noise = new Noise(Face.Seed, y);
            for (var x = 0; x < Width; x++)
            {
                var light = Face.Albedo(Place(camera, new(x + 0.5, y + 0.5)), Blur * Pixel) * (1 - Darkness * cracks[y * Width + x]);
                pixels[y * Width + x] = (byte)
                    Math.Clamp(255 * (1.055 * Math.Pow(light, 1 / 2.4) - 0.055) + 1.5 * noise.Normal() + 0.5, 0, 255);
            }
        });
        using var image = SKImage.FromPixelCopy(new SKImageInfo(Width, Height, SKColorType.Gray8, SKAlphaType.Opaque), pixels);
        using var data = image.Encode(Path.GetExtension(path) == ".png" ? SKEncodedImageFormat.Png : SKEncodedImageFormat.Jpeg, 92);
        File.WriteAllBytes(path, data.AsSpan());
    }

    private Vec2 Place(Affine camera, Vec2 pixel)
    {
        var seen = (pixel - new Vec2(Width, Height) / 2) / Focal;
        var at = seen;
        for (var round = 0; round < 6; round++)
        {
            at = seen / (1 + Distortion * at.Dot(at));
        }

        var ray = camera.Direction(at.WithZ(1));
        return (camera.Origin - ray * (camera.Origin.Z / ray.Z)).Plan;
    }

    /// <summary>For each pixel, the share of it that is crack.</summary>
    private float[] Cracks()
    {
        var (camera, cover) = (OnFace, new float[Width * Height]);
        var pieces = Face.Cracks.SelectMany(crack => crack.Line.Zip(crack.Line.Skip(1), (a, b) => (a, b, crack.Width)));
        foreach (var (from, to, width) in pieces)
        {
            var (box, margin) = (Box.Around([Project(from).WithZ(0), Project(to).WithZ(0)]), 4 + width / Pixel);
            for (var y = (int)Math.Max(0, box.Min.Y - margin); y < Math.Min(Height, box.Max.Y + margin); y++)
            {
                for (var x = (int)Math.Max(0, box.Min.X - margin); x < Math.Min(Width, box.Max.X + margin); x++)
                {
                    var distance = new Segment(from.WithZ(0), to.WithZ(0)).DistanceTo(Place(camera, new(x + 0.5, y + 0.5)).WithZ(0));
                    cover[y * Width + x] = Math.Max(cover[y * Width + x], (float)ConcreteFace.Blurred(distance, width, Blur * Pixel));
                }
            }
        }

        return cover;
    }
}

using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;

namespace InfraTwin.Extraction.Damage.Photos.Placing;

/// <summary>A camera's inside, as COLMAP and OpenCV describe it. Its X is right, Y down and Z ahead.</summary>
/// <param name="Size">Of its photos, in pixels.</param>
/// <param name="Focal">Pixels.</param>
/// <param name="Centre">Pixels.</param>
/// <param name="Radial">k1 to k6, of which the last three divide; for a fisheye, k1 to k4.</param>
/// <param name="Tangential">p1 and p2.</param>
/// <param name="IsFisheye">Whether the distance from the centre follows a ray's angle, rather than its tangent.</param>
internal sealed record Lens(Vec2 Size, Vec2 Focal, Vec2 Centre, double[] Radial, Vec2 Tangential, bool IsFisheye)
{
    /// <summary>The way in which a pixel looks, by Newton's method; null where the distortion folds back on itself.</summary>
    public Vec3? Ray(Vec2 pixel)
    {
        const double Step = 1e-6;
        var seen = new Vec2((pixel.X - Centre.X) / Focal.X, (pixel.Y - Centre.Y) / Focal.Y);
        var at = seen;
        for (var round = 0; round < 30; round++)
        {
            var here = Distorted(at);
            var (miss, dx, dy) = (
                seen - here,
                (Distorted(at + new Vec2(Step, 0)) - here) / Step,
                (Distorted(at + new Vec2(0, Step)) - here) / Step);
            if (dx.Cross(dy) <= 0 || dx.X <= 0)
            {
                return null;
            }

            if (miss.Length < 1e-10)
            {
                return IsFisheye && at.Length > 0 ? (at.Unit * Math.Sin(at.Length)).WithZ(Math.Cos(at.Length)) : at.WithZ(1).Unit;
            }

            at += new Vec2(miss.Cross(dy), dx.Cross(miss)) / dx.Cross(dy);
        }

        return null;
    }

    private Vec2 Distorted(Vec2 at)
    {
        var (r2, (x, y), (p1, p2), terms) = (at.Dot(at), at, Tangential, IsFisheye ? 4 : 3);
        double Series(IEnumerable<double> factors) => 1 + factors.Select((k, i) => k * Math.Pow(r2, i + 1)).Sum();
        return at * (Series(Radial.Take(terms)) / Series(Radial.Skip(terms)))
            + new Vec2(2 * p1 * x * y + p2 * (r2 + 2 * x * x), 2 * p2 * x * y + p1 * (r2 + 2 * y * y));
    }
}

/// <summary>A camera, and the mapping from its own frame to the world's.</summary>
internal sealed record Pose(Lens Lens, Affine ToWorld);

/// <summary>A photo whose camera stands in the model: each pixel shows the first surface along its ray.</summary>
internal sealed class Posed : PhotoPlacement
{
    // The cosine of 75°. At a flatter view, a small error of the pose is a large one of place, and a width is a guess.
    private const double Flattest = 0.26;

    private readonly Pose _pose;
    private readonly Structure _structure;
    private readonly Func<Vec2, Vec2> _inCamera;

    /// <param name="photo">It may have been resized since the pose was found.</param>
    /// <param name="pose">In the model's coordinates.</param>
    /// <param name="structure">Of the model.</param>
    /// <param name="error">Of the mapping from the pose's own frame to the model's, in metres.</param>
    public Posed(Photo photo, Pose pose, Structure structure, double error)
    {
        (_pose, _structure, Error) = (pose, structure, error);
        var (size, upright) = (pose.Lens.Size, new Vec2(photo.Width, photo.Height));
        bool Fits(Vec2 own) => Math.Abs(own.Unit.Cross(size.Unit)) < 0.005;

        // COLMAP takes a photo as it is stored. A tool that turned it first shows by the camera's shape.
        _inCamera =
            Fits(photo.StoredSize) ? pixel => photo.Stored(pixel) * (size.Length / upright.Length)
            : Fits(upright) ? pixel => pixel * (size.Length / upright.Length)
            : throw new InputException(
                photo.Name,
                $"it has {photo.Width} × {photo.Height} pixels, but its camera {size.X} × {size.Y}",
                "Give the photo uncropped");
    }

    public override double Error { get; }

    public override Hit? At(Vec2 pixel)
    {
        if (_pose.Lens.Ray(_inCamera(pixel)) is not { } ray)
        {
            return null;
        }

        var direction = _pose.ToWorld.Direction(ray).Unit;
        return _structure.Cast(_pose.ToWorld.Origin, direction) is { } hit && -hit.Normal.Dot(direction) >= Flattest ? hit : null;
    }
}

using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;

namespace InfraTwin.Extraction.Damage.Photos.Placing;

/// <summary>One place, as a person has picked it in a photo and on a face, in metres.</summary>
internal readonly record struct PixelPair(Vec2 Pixel, Vec3 Point);

/// <summary>A photo on a flat face, from four or more point pairs.</summary>
internal sealed class Rectified : PhotoPlacement
{
    // Metres by which a face may lie off the plane of the pairs: what a tape or an as-built surface may be out by.
    private const double Reach = 0.1;

    // Of the pairs' extent: a residual that only a wrong pair explains.
    private const double WorstResidual = 0.05;

    private readonly Homography _toFace;
    private readonly Affine _face;
    private readonly Structure? _structure;
    private readonly Box _paired;

    private Rectified(Homography toFace, Affine face, Structure? structure, IReadOnlyList<PixelPair> pairs)
    {
        (_toFace, _face, _structure) = (toFace, face, structure);
        var (onFace, misses) = (pairs.Select(pair => face.Inverse().Point(pair.Point)).ToList(), new List<double>());
        misses.AddRange(pairs.Zip(onFace, (pair, point) => (toFace.Map(pair.Pixel)?.WithZ(0) - point)?.Length ?? double.PositiveInfinity));

        // Four pairs fit any homography, and only the rest can show an error.
        Residual = pairs.Count > 4 ? Math.Sqrt(misses.Sum(miss => miss * miss) / (pairs.Count - 4)) : null;
        (_paired, Worst) = (Box.Around(onFace), misses.Index().MaxBy(miss => miss.Item));
    }

    /// <summary>The root mean square miss of the pairs on the face, in metres, for each pair beyond four. Null with four.</summary>
    public double? Residual { get; }

    public override double Error => Residual ?? 0;

    private (int Pair, double Miss) Worst { get; }

    /// <param name="photo">Its name, for messages.</param>
    /// <param name="pairs">In the model's coordinates if there is a structure, or else in any.</param>
    /// <param name="structure">With one, only what lies on its faces is placed.</param>
    /// <exception cref="InputException">The pairs cannot be those of a photo of a flat face.</exception>
    public static Rectified Fit(string photo, IReadOnlyList<PixelPair> pairs, Structure? structure)
    {
        const string Swapped = "its point pairs are swapped, or on no one face", Check = "Check them against the photo";
        var moments = Moments.Of(pairs.Select(pair => pair.Point - pairs[0].Point));
        if (pairs.Count < 4)
        {
            throw new InputException(photo, $"it has {pairs.Count} point pairs", "Give four or more");
        }

        var (centre, normal) = (pairs[0].Point + moments.Mean, moments.InSpace().Normal);
        foreach (var face in new[] { Upright(centre, normal), Upright(centre, normal * -1) })
        {
            var toFace = Homography.Fit([.. pairs.Select(pair => (pair.Pixel, face.Inverse().Point(pair.Point).Plan))])
                ?? throw new InputException(photo, "all its point pairs but one lie on a line", "Spread them round the face");

            // A photo's Y is down, so seen from the camera's side it mirrors the face.
            var m = toFace.Rows;
            if (new Affine(new(m[0], m[1], m[2]), new(m[3], m[4], m[5]), new(m[6], m[7], m[8]), default).Determinant > 0)
            {
                continue;
            }

            var fit = new Rectified(toFace, face, structure, pairs);
            var isOff = fit.Worst.Miss > WorstResidual * fit._paired.Size.Length;
            return double.IsInfinity(fit.Worst.Miss) || isOff && pairs.Count == 4 ? throw new InputException(photo, Swapped, Check)
                : isOff
                    ? throw new InputException(
                        photo,
                        $"its point pairs fit no flat face: pair {fit.Worst.Pair + 1} is out by {fit.Worst.Miss:F3} m",
                        Check)
                : fit.IsOnStructure(pairs) ? fit
                : throw new InputException(
                    photo,
                    $"its point pairs are not within {Reach} m of a face of the model",
                    "Give them in the model's coordinates");
        }

        throw new InputException(photo, Swapped, Check);
    }

    /// <summary>A frame on a face whose X is level, to the right as it is seen. On a level face, X is east.</summary>
    public static Affine Upright(Vec3 origin, Vec3 normal) =>
        Affine.Frame(origin, normal, Math.Abs(normal.Z) > 0.95 ? null : Vec3.Up.Cross(normal));

    public override Hit? At(Vec2 pixel)
    {
        if (_toFace.Map(pixel) is not { } flat)
        {
            return null;
        }

        // A wall that stands square on the face is met edge on, if at all.
        var point = _face.Point(flat.WithZ(0));
        return _structure is null ? new(point, _face.Z, null)
            : _structure.Cast(point + _face.Z * Reach, _face.Z * -1, 2 * Reach) is { } hit && hit.Normal.Dot(_face.Z) > 0.9 ? hit
            : null;
    }

    /// <summary>The face as JPEG, seen square on, as far as the pairs reach and a tenth beyond.</summary>
    public void WritePicture(Stream stream, Photo photo)
    {
        var part = new Box(_paired.Min - _paired.Size / 10, _paired.Max + _paired.Size / 10);
        Pictures.WriteRectified(stream, photo, _toFace.Rows, part, Math.Sqrt(part.Size.X * part.Size.Y / photo.Width / photo.Height));
    }

    /// <summary>Pairs are often a face's very corners, so it looks between them.</summary>
    private bool IsOnStructure(IReadOnlyList<PixelPair> pairs)
    {
        var middle = new Vec2(pairs.Average(pair => pair.Pixel.X), pairs.Average(pair => pair.Pixel.Y));
        return 2 * pairs.Count(pair => At(pair.Pixel * 0.9 + middle * 0.1) is not null) > pairs.Count;
    }
}

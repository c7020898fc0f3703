using System.Globalization;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;
using InfraTwin.Scans.Text;

namespace InfraTwin.Extraction.Damage.Photos.Placing;

/// <summary>Reads cameras.txt and images.txt, which COLMAP and most other photogrammetry tools can write.</summary>
internal static class Colmap
{
    private const string Export = "Export the model as text again";

    // Whether it has a focal length for each axis, and how many parameters of distortion.
    private static readonly Dictionary<string, (bool HasTwo, int Distortions)> Models = new()
    {
        ["SIMPLE_PINHOLE"] = (false, 0),
        ["PINHOLE"] = (true, 0),
        ["SIMPLE_RADIAL"] = (false, 1),
        ["RADIAL"] = (false, 2),
        ["OPENCV"] = (true, 4),
        ["FULL_OPENCV"] = (true, 8),
        ["SIMPLE_RADIAL_FISHEYE"] = (false, 1),
        ["RADIAL_FISHEYE"] = (false, 2),
        ["OPENCV_FISHEYE"] = (true, 4),
    };

    /// <summary>Each photo's name, as the file has it, with its pose in the file's own frame.</summary>
    public static List<(string Photo, Pose Pose)> Read(string folder)
    {
        var (cameras, images) = (InputFile.At(Path.Combine(folder, "cameras.txt")), InputFile.At(Path.Combine(folder, "images.txt")));
        if (!File.Exists(cameras.Name) && File.Exists(Path.Combine(folder, "cameras.bin")))
        {
            throw new InputException(folder, "it holds a binary model", "Convert it with colmap model_converter --output_type TXT");
        }

        var lenses = new Dictionary<string, Lens>();
        foreach (var (number, fields) in Rows(cameras, 32))
        {
            lenses[fields[0]] = LensOf(fields, cause => new(cameras.Name, $"line {number} {cause}", Export));
        }

        // A photo's second line lists its points, and may be empty. It has a number where the first has the photo's name.
        var poses = new List<(string, Pose)>();
        var mayBePoints = false;
        foreach (var (number, fields) in Rows(images, 10))
        {
            if (mayBePoints && Numbers([.. fields.Take(9), fields[^1].Split()[^1]]) is not null && fields.Length is 3 or 6 or >= 9)
            {
                mayBePoints = false;
                continue;
            }

            poses.Add(
                fields is [_, .. var pose, var camera, var name]
                && Numbers(pose) is [var w, var x, var y, var z, var tx, var ty, var tz]
                && w * w + x * x + y * y + z * z > 0.5
                    ? (
                        name,
                        new(
                            lenses.GetValueOrDefault(camera)
                                ?? throw new InputException(images.Name, $"line {number} names a camera that cameras.txt lacks", Export),
                            ToCamera(w, new(x, y, z), new(tx, ty, tz)).Inverse()))
                    : throw new InputException(
                        images.Name,
                        $"line {number} is not an id, a unit quaternion, a shift, a camera and a name",
                        Export));
            mayBePoints = true;
        }

        return poses;
    }

    private static Lens LensOf(string[] fields, Func<string, InputException> fault)
    {
        if (fields.Length < 2 || !Models.TryGetValue(fields[1].ToUpperInvariant(), out var model))
        {
            throw fault($"has none of the camera models {string.Join(", ", Models.Keys)}");
        }

        var (first, isFisheye) = (model.HasTwo ? 6 : 5, fields[1].EndsWith("FISHEYE", StringComparison.OrdinalIgnoreCase));
        if (Numbers(fields[2..]) is not { } values || values.Length != first + model.Distortions || values[..(first - 2)].Min() <= 0)
        {
            throw fault($"lacks the size and the {first - 2 + model.Distortions} parameters of {fields[1]}");
        }

        // OpenCV has its two tangential parameters between the second and the third radial one.
        var k = values[first..];
        (double[] radial, Vec2 tangential) = k.Length >= 4 && !isFisheye ? ([.. k[..2], .. k[4..]], new(k[2], k[3])) : (k, default(Vec2));
        return new(
            new(values[0], values[1]),
            new(values[2], values[first - 3]),
            new(values[first - 2], values[first - 1]),
            radial,
            tangential,
            isFisheye);
    }

    /// <summary>A turn by a quaternion, and then a shift.</summary>
    private static Affine ToCamera(double w, Vec3 v, Vec3 shift) =>
        Affine.Turn(v.Length > 0 ? v.Unit * (2 * Math.Atan2(v.Length, w)) : default) with { Origin = shift };

    private static double[]? Numbers(string[] fields)
    {
        var values = Array.ConvertAll(fields, field =>
            double.TryParse(field, CultureInfo.InvariantCulture, out var value) ? value : double.NaN);
        return values.All(double.IsFinite) ? values : null;
    }

    /// <summary>The last field has all that is left of a line. A line of points can be megabytes long.</summary>
    private static IEnumerable<(int Number, string[] Fields)> Rows(InputFile file, int fields)
    {
        using var stream = file.Open();
        using var reader = TextFile.Reader(stream);
        for (var number = 1; reader.ReadLine()?.Trim().Trim('\u001A', '\uFEFF') is { } line; number++)
        {
            if (line is not ("" or ['#', ..]))
            {
                yield return (number, line.Split([' ', '\t'], fields, StringSplitOptions.RemoveEmptyEntries));
            }
        }
    }
}

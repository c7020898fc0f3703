using System.Text.Json;
using System.Text.Json.Serialization;
using InfraTwin.Extraction.Corridor.Objects;
using InfraTwin.Geometry;
using InfraTwin.Scans;

namespace InfraTwin.Extraction.Road.Roadside;

/// <summary>A regression tree. A child below zero is the complement of a leaf's index, and any other comes after its parent.</summary>
internal sealed record Tree(int[] Feature, float[] Threshold, int[] Left, int[] Right, double[] Leaves)
{
    public double Evaluate(float[] features)
    {
        var node = Feature.Length > 0 ? 0 : ~0;
        while (node >= 0)
        {
            node = features[Feature[node]] <= Threshold[node] ? Left[node] : Right[node];
        }

        return Leaves[~node];
    }

    public bool IsSound() =>
        Leaves.Length > 0
        && new[] { Threshold.Length, Left.Length, Right.Length }.All(length => length == Feature.Length)
        && Feature.All(feature => feature is >= 0 and < BarrierClassifier.FeatureCount)
        && Left.Index()
            .Concat(Right.Index())
            .All(to => to.Item < 0 ? ~to.Item < Leaves.Length : to.Item > to.Index && to.Item < Left.Length);
}

/// <summary>
/// Boosted trees that tell the points of barriers from other low points. The features are the dimensionality of a point's
/// neighbourhood (Demantké and others, 2011), its normal in the route's frame, its density, and the point's height above the ground.
/// </summary>
internal sealed record BarrierClassifier(int Format, Tree[] Trees)
{
    public const int CurrentFormat = 1, FeatureCount = 8, LargestFile = 16 << 20;

    /// <summary>Metres above the ground, up to which points are classified.</summary>
    public const double Highest = 1.6;

    // Metres. Three cubes hold as much as a sphere with a radius of 0.3 m.
    private const double CubeSize = 0.16;

    public static IEnumerable<(Spot Point, float[] Features)> Describe(Standing standing)
    {
        var voxels = new Voxels(standing.Points.Where(point => point.Above < Highest + 0.3), CubeSize);
        foreach (var voxel in voxels.All)
        {
            var near = Voxel.Sum(voxels.Around(voxel.Cube));
            var (major, middle, minor, normal) = near.InSpace();
            var shape = new Vec3(major - middle, middle - minor, minor) / Math.Max(major, 1e-6);
            double[] shared = [shape.X, shape.Y, shape.Z, Math.Abs(normal.X), Math.Abs(normal.Y), Math.Abs(normal.Z), near.Count];
            foreach (var point in voxel.Points.Where(point => point.Above < Highest))
            {
                yield return (point, [.. shared.Select(value => (float)value), point.Above]);
            }
        }
    }

    public static BarrierClassifier Read(InputFile file)
    {
        using var stream = file.Open();
        try
        {
            using var text = Scans.Text.TextFile.Reader(stream);
            var read =
                stream.Length <= LargestFile
                    ? JsonSerializer.Deserialize(text.ReadToEnd(), ClassifierJson.Default.BarrierClassifier)
                    : null;
            return read is { Format: CurrentFormat, Trees: [_, ..] } && Array.TrueForAll(read.Trees, tree => tree?.IsSound() == true)
                ? read
                : throw new JsonException();
        }
        catch (JsonException)
        {
            throw new InputException(file.Name, "this is not a classifier of this release", "Make one with `infratwin train`");
        }
    }

    public void Write(Stream stream) => JsonSerializer.Serialize(stream, this, ClassifierJson.Default.BarrierClassifier);

    public bool IsBarrier(float[] features) => Trees.Sum(tree => tree.Evaluate(features)) > 0;

    public Predicate<Spot> Test(Standing standing) =>
        Describe(standing).Where(point => IsBarrier(point.Features)).Select(point => point.Point).ToHashSet().Contains;
}

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(BarrierClassifier))]
internal sealed partial class ClassifierJson : JsonSerializerContext;

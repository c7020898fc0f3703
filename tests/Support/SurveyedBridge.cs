using System.Collections.Concurrent;
using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Extraction.Concrete;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Bridges;

namespace InfraTwin.Tests.Support;

/// <summary>A simulated concrete bridge, and what the bridge method makes of its scan without any silo.</summary>
internal sealed class SurveyedBridge
{
    private static readonly ConcurrentDictionary<int, Lazy<SurveyedBridge>> Showcases = [];

    private readonly List<(Vec3 Position, Material Material)> _points;
    private readonly Lazy<AssetModel> _model;

    public SurveyedBridge(BridgeSpec spec)
    {
        Scene = new(spec with { Step = 0.005 });
        _points = [.. Scene.Survey.Points()];
        _model = new(() => ModelOf(Points));
    }

    public BridgeScene Scene { get; }

    public AssetModel Model => _model.Value;

    public IEnumerable<Vec3> Points => _points.Select(point => point.Position);

    public static SurveyedBridge Showcase(int seed) =>
        Showcases.GetOrAdd(seed, _ => new(() => new(BridgeSpec.Showcase(seed)))).Value;

    public static AssetModel ModelOf(IEnumerable<Vec3> points)
    {
        var origin = points.First();
        return BridgeMethod.Model(SurveyedTruss.Cloud(points, origin), origin, MobileSurvey.Crs);
    }

    public IEnumerable<Vec3> PointsOf(TrueElement element) =>
        _points.Where(point => ReferenceEquals(point.Material, element.Material)).Select(point => point.Position);

    /// <summary>The one element of its type that four in five of its points lie within 3 cm of, if any.</summary>
    public Element? Match(TrueElement truth, AssetModel model)
    {
        var points = PointsOf(truth).DistinctBy(point => ((long)(point.X * 5), (long)(point.Y * 5), (long)(point.Z * 5))).ToList();
        return model.Bridge.Elements.SingleOrDefault(found =>
        {
            var tree = new TriangleTree(found.Type.ToString() == truth.Type.ToString() ? found.Mesh.Triangles() : []);
            return points.Count(point => tree.Nearest(point, 0.03) is not null) >= 0.8 * points.Count;
        });
    }
}

using InfraTwin.Assets;
using InfraTwin.Extraction.Concrete;
using InfraTwin.Extraction.Truss;
using InfraTwin.Geometry;
using InfraTwin.Scans;

namespace InfraTwin.Extraction;

internal static class PointClasses
{
    /// <summary>Gives a point its class from a finished model. It is for one thread.</summary>
    /// <param name="model">Of any kind.</param>
    /// <param name="points">All around those that will be asked for, in metres. They are passed over once, to find ground and
    /// plants.</param>
    public static Func<Vec3, PointClass> Of(AssetModel model, IEnumerable<Vec3> points) => model.Kind switch
    {
        AssetKind.Truss => new TrussClasses(model, points).Of,
        AssetKind.Bridge => new BridgeClasses(model, points).Of,
        _ => ICorridorMethod.For(model.Kind).Classes(model, points),
    };
}

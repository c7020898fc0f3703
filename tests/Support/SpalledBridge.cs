using InfraTwin.Assets.Inspections;
using InfraTwin.Extraction.Damage;
using InfraTwin.Extraction.Damage.Losses;
using InfraTwin.Extraction.Damage.Placing;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;
using InfraTwin.Simulation.Bridges;

namespace InfraTwin.Tests.Support;

/// <summary>A small simulated bridge with spalls, and the steps of an inspection without any silo.</summary>
internal static class SpalledBridge
{
    /// <summary>Its spans differ, so that it has no symmetry.</summary>
    public static DamagedBridge Bridge { get; } =
        new(new(5) { Spans = [7, 9], Width = 6, Girders = 2, Crossbeams = 1, HasFlanges = false, Headroom = 4, Step = 0.005, Bushes = 2 });

    private static readonly Lazy<List<Vec3>> LazyPoints = new(() => [.. Bridge.Survey(Spalls, 1).Points().Select(point => point.Position)]);

    public static List<TrueSpall> Spalls => Bridge.Spalls(5);

    public static List<Vec3> Points => LazyPoints.Value;

    public static List<Subject> Subjects(BridgeScene design) =>
        [.. design.Elements.Select((element, i) => new Subject($"{i}", $"{element.Type} {i}", element.Mesh, false))];

    public static Placement Place(IEnumerable<Vec3> points, List<Subject> model, Hints? hints = null) =>
        Registrar.Place(SurveyedTruss.Cloud(points, points.First()), points.First(), model, hints ?? new(false, null, []), default);

    public static List<Examination> Examine(IEnumerable<Vec3> points, List<Subject> model)
    {
        var (sorter, batch) = (new Sorter(model), new PointBatch { Count = 1 });
        var clouds = sorter.NewClouds();
        foreach (var point in points)
        {
            (batch.X[0], batch.Y[0], batch.Z[0]) = point;
            sorter.Add(batch, Affine.Identity, clouds);
        }

        return [.. model.Select((subject, i) => LossMethod.Examine(subject, clouds[i].Thin(), model, Hollows.LeastDepth))];
    }
}

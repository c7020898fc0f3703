using InfraTwin.Assets;
using InfraTwin.Assets.Trusses;
using InfraTwin.Extraction.Truss;
using InfraTwin.Scans;
using InfraTwin.Scans.Structures;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Trusses;

namespace InfraTwin.Tests.Support;

/// <summary>A simulated truss, and what the truss method makes of its raw scan without any silo.</summary>
internal sealed class SurveyedTruss
{
    private static readonly Lazy<SurveyedTruss> LazyShowcase = new(() => new(new(1, Panels: 6) { Rise = 1.2, Bent = 4, Step = 0.005 }));

    private readonly List<(Vec3 Position, Material Material)> _points;

    public SurveyedTruss(TrussSpec spec)
    {
        Scene = new(spec);
        _points = [.. Scene.Survey.Points()];
        Model = Identities.Assign(
            new TrussMethod().Model(Cloud(Points, Origin), Origin, MobileSurvey.Crs),
            null);
    }

    public static SurveyedTruss Showcase => LazyShowcase.Value;

    public TrussScene Scene { get; }

    public AssetModel Model { get; }

    public IEnumerable<Vec3> Points => _points.Select(point => point.Position);

    public Vec3 Origin => Scene.Layout.Frame.Origin;

    public static ThinCloud Cloud(IEnumerable<Vec3> points, Vec3 origin)
    {
        var (cloud, batch) = (new ThinCloud(origin), new PointBatch());
        foreach (var chunk in points.Chunk(PointBatch.Capacity))
        {
            batch.Count = chunk.Length;
            for (var i = 0; i < chunk.Length; i++)
            {
                (batch.X[i], batch.Y[i], batch.Z[i]) = chunk[i];
            }

            cloud.Add(batch, new(1, 1, 1));
        }

        return cloud;
    }

    /// <summary>A few hundred points of each member, from the middle two thirds of all but the chords.</summary>
    public List<MemberPoints> Segments()
    {
        var byMaterial = _points.ToLookup(
            point => point.Material,
            point => point.Position,
            (IEqualityComparer<Material>)ReferenceEqualityComparer.Instance);
        return
        [
            .. Scene.Layout.Members.Zip(Scene.Steel).Select((each, i) =>
            {
                var (member, points) = (each.First, byMaterial[each.Second].ToList());
                var axis = new Segment(Scene.Layout.Frame.OnMap(member.Joints[0]), Scene.Layout.Frame.OnMap(member.Joints[^1]));
                points.RemoveAll(point => member.Role != MemberRole.Chord && Math.Abs(axis.Along(point) / axis.Length - 0.5) > 0.33);
                var step = points.Count / (member.Role == MemberRole.Chord ? 3000 : 600) + 1;
                return new MemberPoints($"T_Face_{member.Role}_M{i + 1}", $"{member.Role}", [.. points.Where((_, n) => n % step == 0)]);
            }),
        ];
    }

    /// <summary>Each true member with the found one that has its ends, if any.</summary>
    public List<(TrueMember True, Member? Found)> Pairs(AssetModel model) => Scene.Layout.Members.ConvertAll(member =>
    {
        var ends = new[] { member.Joints[0], member.Joints[^1] }.Select(Scene.Layout.Frame.OnMap).ToList();
        return (member, model.Truss.Members.SingleOrDefault(found =>
            ends.TrueForAll(end => Math.Min((end - found.Points[0]).Length, (end - found.Points[^1]).Length) < 0.1)));
    });
}

using InfraTwin.Assets.Trusses;
using InfraTwin.Geometry;

namespace InfraTwin.Simulation.Trusses;

/// <summary>Builds a truss bridge with its gussets, deck, piers and bushes, and scans it from the ground and the deck.</summary>
internal sealed class TrussScene
{
    // Metres: of the ground below the bottom chords, and between tripods.
    private const double Ground = -6, Spacing = 11;

    private static readonly Material Grass = Material.Plain(0.38, roughness: 0.03), Concrete = Material.Plain(0.45, roughness: 0.002);
    private static readonly Material Plate = Material.Plain(0.25);

    private readonly TrussSpec _spec;
    private readonly Mesh _mesh = new();

    public TrussScene(TrussSpec spec)
    {
        (_spec, Layout) = (spec, new(spec));
        Steel = Layout.Members.ConvertAll(_ => Material.Plain(0.25));
        foreach (var (member, steel) in Layout.Members.Zip(Steel))
        {
            AddMember(member, steel);
        }

        AddSurroundings();
        var along = new Interval(3, Layout.Length - 3).Steps(Spacing);
        Vec3[] stations =
        [
            .. along.SelectMany(x => new[] { -7, spec.Width / 2, spec.Width + 7 }, (x, y) => new Vec3(x + y / 5, y, Ground + 1.7)),
            .. spec.IsDeckTruss ? [] : along.Select(x => Layout.At(x + 1, spec.Width / 2, 2.1)),
        ];
        Survey = new(new(_mesh), Array.ConvertAll(stations, Layout.Frame.OnMap), spec.Step, spec.Seed);
    }

    public TrussLayout Layout { get; }

    /// <summary>By member, a material of its own, by which its points can be told.</summary>
    public List<Material> Steel { get; }

    public StaticSurvey Survey { get; }

    private void Extrude(IEnumerable<Vec3> path, Vec3 x, Vec3 y, Vec2[] outline, Material material) => _mesh.Loft(
        path.Select(at =>
            outline.Append(outline[0]).Select(corner => new Vertex(Layout.Frame.OnMap(at + x * corner.X + y * corner.Y))).ToArray()),
        _ => material);

    private void Block(Vec3 from, Vec3 to, double width, double height, Material material) =>
        Extrude([from, to], new(0, 1, 0), (to - from).Unit.Cross(new(0, 1, 0)), Polygon.Rectangle(width, height), material);

    private void AddMember(TrueMember member, Material material)
    {
        foreach (var axis in member.Joints.Zip(member.Joints[1..], (from, to) => new Segment(from, to)))
        {
            var x = axis.Across(Math.Abs(axis.Direction.Z) > 0.95 ? new(0, 1, 0) : Vec3.Up.Cross(axis.Direction));
            var path = new Interval(0, 1).Steps(member.Bow == 0 ? 1 : 0.1)
                .Select(share => axis.At(share * axis.Length) + new Vec3(0, 4 * member.Bow * share * (1 - share), 0));
            Extrude(path, x, axis.Direction.Cross(x), member.Section.Outline(), material);
        }

        foreach (var joint in member.Role == MemberRole.Chord ? member.Joints : [])
        {
            var middle =
                joint
                + new Vec3(
                    0,
                    (joint.Y > 0 ? 1 : -1) * (member.Section.Width / 2 + 0.008),
                    joint.Z - Layout.At(joint.X, 0, 0).Z > 1 ? -0.15 : 0.15);
            Block(middle - new Vec3(0.45, 0, 0), middle + new Vec3(0.45, 0, 0), 0.014, 0.7, Plate);
        }
    }

    private void AddSurroundings()
    {
        var (length, middle, noise) = (Layout.Length, _spec.Width / 2, new Noise(_spec.Seed, stream: -1));
        Block(new(-12, middle, Ground - 0.5), new(length + 12, middle, Ground - 0.5), 32, 1, Grass);
        foreach (var x in new[] { 0, length })
        {
            var corners = Polygon.Rectangle(2, _spec.Width + 2)
                .Select(corner => Layout.Frame.OnMap(new(x + corner.X, middle + corner.Y, Ground)));
            _mesh.Prism([.. corners], Layout.At(x, 0, -_spec.Chord.Height / 2 - 0.2).Z - Ground, Concrete);
        }

        var (level, width) = _spec.IsDeckTruss
            ? (_spec.Depth + _spec.Chord.Height / 2 + 0.17, _spec.Width + 2.4)
            : (_spec.Strut.Height / 2 + 0.13, _spec.Width - 1);
        Block(Layout.At(-1, middle, level), Layout.At(length + 1, middle, level), width, 0.2, Concrete);
        foreach (var y in new[] { middle - width / 2 + 0.1, middle + width / 2 - 0.1 })
        {
            Block(Layout.At(0, y, level + 1.2), Layout.At(length, y, level + 1.2), 0.05, 0.05, Plate);
            Array.ForEach(new Interval(0.7, length - 0.7).Steps(1.9), x =>
                Block(Layout.At(x, y, level), Layout.At(x, y, level + 1.2), 0.04, 0.04, Plate));
        }

        foreach (var bush in Enumerable.Range(0, 4)
                .Select(_ => new Vec3(noise.Between(3, length - 3), noise.Pick(-2.5, _spec.Width + 2.5), Ground + 1.5)))
        {
            Vec3 Near(Vec3 point, double spread) => point + new Vec3(noise.Normal(), noise.Normal(), noise.Normal()) * spread;
            Vertex Corner(Vec3 leaf) => new(Layout.Frame.OnMap(Near(leaf, 0.06)));
            _mesh.Facets.AddRange(
                Enumerable.Range(0, 800)
                    .Select(_ => Near(bush, 0.7))
                    .Select(leaf => new Facet(Corner(leaf), Corner(leaf), Corner(leaf), Grass)));
        }
    }
}

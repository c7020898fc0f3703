using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Inspections;
using InfraTwin.Extraction.Damage;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Simulation;
using InfraTwin.Simulation.Bridges;

namespace InfraTwin.Tests.Extraction;

public class LossTests
{
    private static readonly TriangleMesh Beam = Prism(Polygon.Rectangle(0.5, 0.8)), Column = Prism(Polygon.Circle(0.7, 64));

    [Fact]
    public void A_scanned_bridge_gives_its_spalls_and_nothing_else()
    {
        var bridge = SpalledBridge.Bridge;
        var found = SpalledBridge.Examine(SpalledBridge.Points, SpalledBridge.Subjects(bridge.Design));

        Assert.Equal(SpalledBridge.Spalls.Count, found.Sum(element => element.Sightings.Count));
        Assert.Empty(found.SelectMany(element => element.Doubts));

        // Its points are up to 3 cm apart.
        Assert.All(SpalledBridge.Spalls, spall => AssertVolume(bridge.Lost(spall), Assert.Single(found[spall.Element].Sightings), 0.15));
        var checks = bridge.Built.Zip(found, (element, each) => (element.Type, each.Elements[0])).ToLookup(c => c.Type, c => c.Item2);
        Assert.All(checks[ElementType.Girder], girder => Assert.InRange(girder.Inspected, 0.6, 1));
        Assert.All(checks[ElementType.Abutment], abutment => Assert.InRange(abutment.Inspected, 0.1, 0.6));
    }

    [Fact]
    public void An_undamaged_bridge_as_built_has_no_defect()
    {
        var bridge = new DamagedBridge(BridgeSpec.Showcase(1) with { Spans = [8, 8], Step = 0.005, Skew = 0.3 });
        var found = SpalledBridge.Examine(bridge.Survey([], 1).Points().Select(p => p.Position), SpalledBridge.Subjects(bridge.Design));
        Assert.Empty(found.SelectMany(element => element.Sightings));
        Assert.Contains(found, element => element.Elements[0].Inspected > 0.8);
    }

    [Theory]
    [InlineData("face", 0.25, 0, 1, 0)]
    [InlineData("over an edge", 0.25, 0.33, 1, 0)]
    [InlineData("chipped edge", 0.25, 0.4, 1, 1)]
    [InlineData("across a narrow face", 0, 0.4, 0, 1)]
    [InlineData("column", 0.35, 0, 1, 0)]
    public void A_spall_has_its_volume_a_closed_mesh_and_a_cutter_that_takes_it_out(string where, double x, double y, double nx, double ny)
    {
        var design = where == "column" ? Column : Beam;
        var frame = Affine.Frame(new(x, y, 1.4), new(nx, ny, 0), where == "across a narrow face" ? new(1, 0, 0) : Vec3.Up);
        var bowl = new TrueSpall(0, frame with { X = frame.X * 0.3, Y = frame.Y * 0.16, Z = frame.Z * 0.05 }).Solid();
        var (lost, sighting) = (design.Intersection(bowl), Assert.Single(Examine(design, Scan(design.Minus(bowl))).Sightings));

        AssertVolume(lost, sighting, 0.05);

        // Smoothing blunts the ridge over a chip.
        Assert.Equal(0.05, sighting.Number(Measures.Depth)!.Value, where == "chipped edge" ? 0.007 : 0.004);
        Assert.Equal(1, sighting.Number(Measures.SectionLoss)!.Value * design.SectionArea(Vec3.Up, 1) / Widest(lost), 0.12);
        Assert.Equal(1, sighting.Number(Measures.Area)!.Value / Opening(design, lost), 0.15);
        Assert.True(sighting.Shape!.IsClosed() && sighting.Cutter!.IsClosed());
        Assert.InRange(sighting.Shape.Corners.Length / 3, 20, 1500);
        Assert.Equal(1, (design.Volume() - design.Minus(sighting.Cutter!).Volume()) / lost.Volume(), 0.15);
    }

    [Theory]
    [InlineData(2.0)]
    [InlineData(Math.PI)]
    public void A_band_that_runs_round_a_column_is_one_spall(double half)
    {
        double Depth(Vec3 at) =>
            0.04 * Math.Clamp(Math.Min((0.2 - Math.Abs(at.Z - 1.5)) * 20, (half + 0.15 - Math.Abs(at.Plan.Angle)) * 7), 0, 1);
        var sound = Column.Triangles().Where(t => Math.Abs(t.Normal.Z) < 0.5).SelectMany(t => t.Samples(0.01)).ToList();
        var sighting = Assert.Single(
            Examine(Column, Noisy(sound.Select(s => s.Point - s.Point.Plan.Unit.WithZ(0) * Depth(s.Point)))).Sightings);

        var volume = sound.Sum(each => each.Area * Depth(each.Point) * (1 - Depth(each.Point) / 0.7));
        Assert.Equal(1, sighting.Number(Measures.Volume)!.Value / volume, 0.05);
        Assert.Equal(1, sighting.Shape!.Volume() / volume, 0.15);
    }

    [Fact]
    public void Formwork_error_is_reported_as_built_and_neither_that_nor_a_chamfer_or_a_bow_is_damage()
    {
        Vec2[] half = [new(0.215, -0.4), new(0.24, -0.375), new(0.24, 0.385), new(0.215, 0.41)];
        var built = Prism([.. half, .. half.Reverse().Select(corner => corner with { X = -corner.X })]);
        var found = Examine(Beam, Scan(built).Select(at => at + new Vec3(0.03, 0.008 * Math.Cos(at.Z * Math.Tau / 3), 0)));

        Assert.Empty(found.Sightings);
        var sizes = found.Elements[0].Dimensions.ToDictionary(each => each.Name);
        Assert.Equal((0.5, 0.8), (sizes["width"].Design, sizes["length"].Design));
        Assert.Equal(0.48, sizes["width"].AsBuilt!.Value, 0.001);
        Assert.Equal(0.81, sizes["length"].AsBuilt!.Value, 0.003);
        Assert.Null(sizes["height"].AsBuilt);
        Assert.Equal(0.03, found.Elements[0].Shift.X, 0.003);
    }

    [Fact]
    public void The_threshold_follows_the_noise()
    {
        var bowl = new TrueSpall(0, new(new(0, 0.15, 0), new(0, 0, 0.2), new(0.015, 0, 0), new(0.25, 0, 1.5))).Solid();
        var (fine, rough) = (Examine(Beam, Scan(Beam.Minus(bowl))), Examine(Beam, Noisy(Scan(Beam.Minus(bowl)), 0.012)));

        Assert.Single(fine.Sightings);
        Assert.Empty(rough.Sightings);
        Assert.InRange(rough.Elements[0].Threshold!.Value, 0.02, 0.05);
    }

    [Fact]
    public void A_ghost_behind_a_face_is_no_spall()
    {
        var ghosts = Scan(Beam)
            .Where((at, i) => at is { X: > 0.24, Z: > 1 and < 1.5 } && i % 2 == 0)
            .Select(at => at - new Vec3(0.03, 0, 0));
        Assert.Empty(Examine(Beam, Scan(Beam).Concat(ghosts).Where((_, i) => i % 5 == 0)).Sightings);
    }

    [Fact]
    public void What_was_not_seen_is_not_inspected()
    {
        var check = Examine(Beam, Scan(Beam).Where(at => at.Z < 1.5)).Elements[0];
        var deviation = check.Deviations!.Unpack();

        Assert.Equal(1.5 * 2.6 / (3 * 2.6 + 0.8), check.Inspected, 0.03);
        Assert.Equal(0, deviation(new(0.25, 0.1, 1))!.Value, 0.002);
        Assert.Null(deviation(new(0.25, 0.1, 2)));

        var unseen = Examine(Beam, []).Elements[0];
        Assert.Equal((0, null, null), (unseen.Inspected, unseen.Noise, unseen.Deviations));
    }

    private static void AssertVolume(TriangleMesh lost, Sighting sighting, double share)
    {
        var volume = sighting.Measurements.Single(each => each.Name == Measures.Volume);
        Assert.Equal(lost.Volume(), volume.Number!.Value, Math.Min(share * lost.Volume(), 3 * volume.Uncertainty!.Value));
    }

    private static TriangleMesh Prism(Vec2[] outline) =>
        TriangleMesh.Loft([Array.ConvertAll(outline, at => at.WithZ(0)), Array.ConvertAll(outline, at => at.WithZ(3))]);

    /// <summary>All but its ends, a point a centimetre.</summary>
    private static IEnumerable<Vec3> Scan(TriangleMesh solid) =>
        Noisy(solid.Triangles().SelectMany(t => t.Samples(0.01)).Select(sample => sample.Point).Where(at => at.Z is > 0.001 and < 2.999));

    private static IEnumerable<Vec3> Noisy(IEnumerable<Vec3> points, double sigma = 0.002)
    {
        var noise = new Noise((int)(sigma * 1000));
        return [.. points.Select(at => at + new Vec3(noise.Normal(), noise.Normal(), noise.Normal()) * sigma)];
    }

    private static Examination Examine(TriangleMesh design, IEnumerable<Vec3> points) =>
        SpalledBridge.Examine(points, [new Subject("element-1", "Pier", design, Stands: true)])[0];

    private static double Widest(TriangleMesh lost) => new Interval(1, 1.8).Steps(0.01).Max(z => lost.SectionArea(Vec3.Up, z));

    private static double Opening(TriangleMesh design, TriangleMesh lost) =>
        new TriangleTree(design.Triangles()) is var tree
            ? lost.Triangles().Where(t => tree.Nearest(t.Centre, 1e-5) is not null).Sum(t => t.Area)
            : 0;
}

using InfraTwin.Assets.Roads;
using InfraTwin.Geometry;

namespace InfraTwin.Simulation.Roads;

/// <summary>Builds what stands beside a simulated road, and says where it is.</summary>
internal sealed class RoadsideScene(RoadSpec spec, RoadLayout road)
{
    // Metres beyond the pavement.
    private const double RailLine = 0.5, PoleLine = 1.4;

    private static readonly Material Steel = Material.Plain(0.3), Leaf = Material.Plain(0.35), Sheeting = Material.Plain(12);

    public Vec3 RailTop(double station) => Beside(station, RailLine, spec.Roadside.GuardrailHeight);

    public Vec3 PoleFoot(double station) => Beside(station, PoleLine, -0.07);

    public IEnumerable<double> Posts(Interval rail) =>
        Enumerable.Range(0, (int)(rail.Length / spec.Roadside.PostSpacing)).Select(i => rail.Start + (i + 0.5) * spec.Roadside.PostSpacing);

    public IEnumerable<Plate> Plates(SignSpec sign)
    {
        var facing = (road.At(sign.Station - 1, 0) - road.At(sign.Station, 0)).Plan.Unit.Turned(sign.Turn);
        var bottom = PoleFoot(sign.Station) + (facing * 0.07).WithZ(sign.MountingHeight);
        foreach (var (shape, width, height) in sign.Plates)
        {
            yield return new(shape, bottom + Vec3.Up * (height / 2), width, height, facing.Angle);
            bottom += Vec3.Up * (height + 0.12);
        }
    }

    public void AddTo(Mesh mesh)
    {
        var things = spec.Roadside;
        foreach (var rail in things.Guardrails)
        {
            Vertex[] Section(double station) =>
            [
                .. Enumerable.Range(0, 5)
                    .Select(i => new Vertex(Beside(station, RailLine + Dent(station) - i % 2 * 0.07, things.GuardrailHeight - i * 0.075))),
            ];
            mesh.Loft(rail.Steps(1).Select(Section), _ => Steel);
            Posts(rail)
                .ToList()
                .ForEach(station =>
                    Shaft(mesh, Beside(station, RailLine + Dent(station) + 0.08, -0.1), 0.11, things.GuardrailHeight + 0.08));
        }

        foreach (var sign in things.Signs)
        {
            var (plates, foot, upright) = (Plates(sign).ToList(), PoleFoot(sign.Station), new Mesh());
            Shaft(upright, foot, 0.076, plates[^1].Centre.Z - foot.Z);
            plates.ForEach(plate => Add(upright, plate, sign.Reflects ? Sheeting : Steel));
            var lean = sign.Lean.Turned((road.At(sign.Station + 1, 0) - road.At(sign.Station, 0)).Plan.Angle).WithZ(0);
            Vertex Leant(Vertex vertex) => new(vertex.Position + lean * (vertex.Position.Z - foot.Z));
            mesh.Facets.AddRange(upright.Facets.Select(facet => new Facet(Leant(facet.A), Leant(facet.B), Leant(facet.C), facet.Material)));
        }

        foreach (var station in things.LampPosts)
        {
            var (top, head) = (PoleFoot(station) + Vec3.Up * 8, Beside(station, -0.8, 8.3));
            Shaft(mesh, PoleFoot(station), 0.16, 8);
            mesh.Loft([Ring(top), Ring(head)], _ => Steel);
            Vertex[] Ring(Vec3 middle) =>
            [
                .. Enumerable.Range(0, 5)
                    .Select(i => new Vertex(
                        middle + (Vec2.FromAngle(road.Design.DirectionAt(station)) * (i % 2 * 0.08)).WithZ(i % 4 / 2 * 0.08))),
            ];
        }

        foreach (var station in things.Bushes)
        {
            Bush(mesh, Beside(station, RailLine, 0.6), new(spec.Seed, (long)station));
        }

        foreach (var (stations, height) in things.Overpasses)
        {
            var level = road.At(stations.Start, 0).Z + height;
            Vec3 Corner(double station, double offset) => road.At(station, offset).Plan.WithZ(level);
            mesh.Prism(
                [Corner(stations.Start, -18), Corner(stations.End, -18), Corner(stations.End, 18), Corner(stations.Start, 18)],
                1.4,
                Steel);
        }

        // Number plates reflect as signs do.
        foreach (var vehicle in spec.Traffic)
        {
            var (rear, behind) = (
                road.At(vehicle.Station - 0.02, road.LaneCentre(vehicle.Lane), 1),
                road.At(vehicle.Station - 1, road.LaneCentre(vehicle.Lane)));
            Add(mesh, new(PlateShape.Rectangle, rear, 0.52, 0.22, (behind - rear).Plan.Angle), Sheeting);
        }
    }

    private static void Shaft(Mesh mesh, Vec3 foot, double diameter, double height) =>
        mesh.Prism(Array.ConvertAll(Polygon.Circle(diameter, 8), corner => foot + corner.WithZ(0)), height, Steel);

    private static void Add(Mesh mesh, Plate plate, Material face)
    {
        var facing = Vec2.FromAngle(plate.Facing);
        foreach (var (depth, material) in new[] { (0, face), (-0.004, Steel) })
        {
            var (middle, outline) = (plate.Centre + (facing * depth).WithZ(0), plate.Outline());
            Vertex[] Ring(double size) =>
                [.. outline.Append(outline[0]).Select(c => new Vertex(middle + (facing.Left * c.X).WithZ(c.Y) * size))];
            mesh.Loft([Ring(0), Ring(1)], _ => material);
        }
    }

    private static void Bush(Mesh mesh, Vec3 middle, Noise noise)
    {
        Vec3 Scatter(double size) => new Vec3(noise.Normal(), noise.Normal(), noise.Normal() / 2) * size;
        for (var i = 0; i < 5000; i++)
        {
            var leaf = middle + Scatter(0.6);
            mesh.Facets.Add(new(new(leaf), new(leaf + Scatter(0.08)), new(leaf + Scatter(0.08)), Leaf));
        }
    }

    private double Dent(double station) => spec.Roadside.Dents.Sum(dent =>
        dent.Depth * RoadLayout.Within(new(dent.Stations.Middle, dent.Stations.Middle), station, dent.Stations.Length / 2));

    private Vec3 Beside(double station, double beyond, double up) =>
        road.At(station, road.RightEdge(station) - spec.Shoulders.Right - beyond, up);
}

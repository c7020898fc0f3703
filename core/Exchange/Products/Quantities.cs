using InfraTwin.Assets.Bridges;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Products;

/// <summary>What an element's mesh measures, in metres.</summary>
/// <param name="Length">A pier's height, a slender prism's sweep, or else the greatest extent in plan.</param>
/// <param name="Area">Of its whole surface.</param>
/// <param name="PlanArea">Of what faces up, seen from above.</param>
/// <param name="Volume">With any hollow that cannot be seen; null if the mesh is open.</param>
internal sealed record Quantities(double Length, double Area, double PlanArea, double? Volume)
{
    public static Quantities Of(Element element) => new(
        LengthOf(element),
        element.Mesh.Area(),
        element.Mesh.Triangles().Sum(t => Math.Max(0, (t.B - t.A).Plan.Cross((t.C - t.A).Plan))) / 2,
        element.Mesh.IsClosed() ? Math.Abs(element.Mesh.Volume()) : null);

    private static double LengthOf(Element element)
    {
        var (vertices, box) = (element.Mesh.Vertices, element.Mesh.Bounds());
        if (element.Type == ElementType.Pier)
        {
            return box.Size.Z;
        }

        if (element.Extrusion is { Sweep.Length: var swept } prism && prism.Outline.All(corner => (corner - prism.Outline[0]).Length < swept))
        {
            return swept;
        }

        // Along the principal axis; or along the bridge's, which is further if the element curves with it.
        var offsets = Array.ConvertAll(vertices, vertex => (vertex - box.Centre).Plan);
        var along = Vec2.FromAngle(Math.Atan2(2 * offsets.Sum(v => v.X * v.Y), offsets.Sum(v => v.X * v.X - v.Y * v.Y)) / 2);
        return Math.Max(element.Station.Length, offsets.Max(along.Dot) - offsets.Min(along.Dot));
    }
}

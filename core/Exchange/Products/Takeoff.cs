using InfraTwin.Assessment.Enrichment;
using InfraTwin.Assets.Bridges;

namespace InfraTwin.Exchange.Products;

/// <summary>What an element's mesh measures, in metres.</summary>
/// <param name="Length">A pier's height, a slender prism's sweep, or else the greatest extent in plan.</param>
/// <param name="Area">Of its whole surface.</param>
/// <param name="PlanArea">Seen from above.</param>
/// <param name="Volume">With any hollow that cannot be seen; null if the mesh is open.</param>
internal sealed record Takeoff(double Length, double Area, double PlanArea, double? Volume)
{
    public static Takeoff Of(Element element)
    {
        var (mesh, plan) = (element.Mesh, new Footprint(element.Mesh));

        // One that curves with the bridge is longer along its axis than in any one direction.
        var length = element.Type == ElementType.Pier ? plan.Bounds.Size.Z
            : element.Extrusion is var (_, _, _, outline, sweep) && outline.All(at => (at - outline[0]).Length < sweep.Length)
                ? sweep.Length
            : Math.Max(element.Station.Length, plan.Length);
        return new(length, mesh.Area(), plan.Area, mesh.IsClosed() ? Math.Abs(mesh.Volume()) : null);
    }
}

using InfraTwin.Assessment.Enrichment;
using InfraTwin.Assets;
using InfraTwin.Exchange.Designs;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;
using InfraTwin.Geometry.Meshes;
using InfraTwin.Scans;

namespace InfraTwin.Exchange.Import;

/// <summary>An imported model's axis: the stretch of its own alignment that runs along its elements, or else one along its deck.</summary>
internal static class ModelAxis
{
    public static (Axis Axis, Chainage Chainage, bool IsInferred) Of(
        ModelFile file,
        List<TriangleMesh> meshes,
        string? name,
        List<string> warnings)
    {
        var candidates = new List<(Design Design, Interval Stations, double Away)>();
        foreach (var (title, read) in new IfcAlignmentReader(file.Model).Alignments.Where(each => (name ?? each.Name) == each.Name))
        {
            try
            {
                candidates.AddRange(Beside(read(), meshes, isChosen: name is not null));
            }
            catch (InvalidDataException fault)
            {
                warnings.Add($"{file.Name}: The alignment '{title}' cannot be read: {fault.Message.TrimEnd('.')}.");
            }
        }

        if (candidates is [])
        {
            return name is null
                ? (BridgeAxis.Of(meshes), Chainage.From(0), true)
                : throw new InputException(file.Name, $"it has no alignment '{name}' beside its elements", "Leave out --alignment");
        }

        var (design, stations, _) = candidates.MinBy(candidate => candidate.Away);
        var part = design.Alignment.Part(stations);
        var top = meshes.MaxBy(mesh => mesh.Area())!.Bounds().Max.Z;
        return (
            new(design.HasProfile ? part : new(part.Horizontal, [new(0, part.Length, top, 0, 0)]), new(0, 0, 0), new(0, 0, 0), [], 1),
            new([.. design.Chainage.Knots.Select(knot => knot - new Vec2(stations.Start, 0))]),
            false);
    }

    public static (Interval Stations, Interval Offsets) Extent(Alignment alignment, TriangleMesh mesh)
    {
        var near = alignment.Locate(mesh.Bounds().Centre.Plan).Station;
        var places = mesh.Vertices.Select(vertex => alignment.Locate(vertex.Plan, near));
        var (least, most) = Box.Around(places.Select(place => new Vec3(place.Station, place.Offset, 0)));
        return (new(least.X, most.X), new(least.Y, most.Y));
    }

    /// <summary>Nothing if most elements lie far from it, or if it crosses them, as the road under a bridge does.</summary>
    private static IEnumerable<(Design, Interval, double)> Beside(Design design, List<TriangleMesh> meshes, bool isChosen)
    {
        var alignment = design.Alignment;
        var near = meshes.Select(mesh => (Mesh: mesh, Lies: Extent(alignment, mesh)))
            .Where(each => each.Lies.Offsets.Widened(Design.Reach).Contains(0)
                && each.Lies.Stations.Intersect(alignment.Stations).Length >= 0)
            .ToList();
        if (near is [])
        {
            yield break;
        }

        var stations = new Interval(near.Min(each => each.Lies.Stations.Start), near.Max(each => each.Lies.Stations.End));
        var width = near.Max(each => each.Lies.Offsets.End) - near.Min(each => each.Lies.Offsets.Start);
        var shared = stations.Intersect(alignment.Stations);
        if (shared.Length > 1 && (isChosen || 2 * near.Count > meshes.Count && shared.Length > Math.Max(width, stations.Length) / 2))
        {
            var broadest = near.MaxBy(each => each.Mesh.Area());
            var above = design.HasProfile ? alignment.HeightAt(broadest.Lies.Stations.Middle) - broadest.Mesh.Bounds().Max.Z : 0;
            yield return (design, shared, double.Hypot(broadest.Lies.Offsets.Middle, above) + width);
        }
    }
}

using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Inspections;
using InfraTwin.Assets.Trusses;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Assessment.Inspections;

/// <summary>The nearest point of an object, the way out of it there if it has a surface, and how far away that is in metres.</summary>
internal sealed record Place(string Element, Vec3 Point, Vec3? Normal, double Distance);

/// <summary>Finds where on a model's objects a position lies: on a structure's surfaces, and on the traces of anything else.</summary>
internal sealed class Places(AssetModel model)
{
    private readonly Dictionary<string, (IFinding Finding, Lazy<TriangleTree> Tree)> _objects =
        model.Findings().ToDictionary(finding => finding.Id, finding => (finding, new Lazy<TriangleTree>(() => new(Pieces(finding)))));

    /// <summary>Metres within which a position is on an object. A trace stands for all of a lane or a sign.</summary>
    public double Reach => model.Kind.IsStructure() ? 0.5 : 3;

    public IFinding? this[string id] => _objects.GetValueOrDefault(id).Finding;

    /// <summary>None for what has only a trace.</summary>
    public List<Triangle> Surface(string id) => [.. Pieces(_objects[id].Finding).Where(piece => piece.Area > 0)];

    /// <summary>Null if none is within reach.</summary>
    public Place? Nearest(Vec3 point) => _objects.Keys.Select(id => On(id, point)).OfType<Place>().MinBy(place => place.Distance);

    /// <summary>Null if the model has no such object, or that is not within reach.</summary>
    public Place? On(string id, Vec3 point)
    {
        if (_objects.GetValueOrDefault(id).Tree?.Value is not { } tree || tree.Nearest(point, Reach) is not { } foot)
        {
            return null;
        }

        return new(id, foot.Point, tree[foot.Triangle].Normal is { IsFinite: true } normal ? normal : null, foot.Distance);
    }

    /// <summary>
    /// A later survey or import may have another element where a sighting's stood. One without a position follows its defect's others.
    /// </summary>
    public List<Examination> Rehomed(IEnumerable<Examination> examinations)
    {
        var moved = examinations.Select(examination => examination.With(sighting =>
            this[sighting.Element] is null && sighting.Centre is { } centre && Nearest(centre) is { } place
                ? sighting with { Element = place.Element }
                : sighting)).ToList();
        var homes = moved.SelectMany(examination => examination.Sightings)
            .Where(sighting => sighting.Defect is not null && this[sighting.Element] is not null)
            .ToLookup(sighting => sighting.Defect, sighting => sighting.Element);
        return moved.ConvertAll(examination => examination.With(each =>
            this[each.Element] is null ? each with { Element = homes[each.Defect].LastOrDefault(each.Element) } : each));
    }

    private static IEnumerable<Triangle> Pieces(IFinding finding) => finding switch
    {
        Element element => element.Mesh.Triangles(),
        Member member => member.Pieces().SelectMany(piece =>
        {
            var x = piece.Across(member.X);
            return new Extrusion(piece.Start, x, piece.Direction.Cross(x), member.Section.Outline(), piece.End - piece.Start)
                .ToMesh().Triangles();
        }),
        _ => finding.Trace().Zip(finding.Trace().Skip(1).Concat(finding.Trace().TakeLast(1)), (a, b) => new Triangle(a, b, b)),
    };
}

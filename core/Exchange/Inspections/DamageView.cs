using InfraTwin.Assets;
using InfraTwin.Assets.Inspections;
using InfraTwin.Exchange.Ifc;
using InfraTwin.Exchange.Products;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Inspections;

/// <summary>What a defect is on.</summary>
/// <param name="Id">As the records have it.</param>
/// <param name="Key">Of its object in our own IFC.</param>
/// <param name="Name">For people.</param>
/// <param name="GlobalId">Of that object.</param>
/// <param name="Mesh">Intact. Null if it has no body, as a lane has none, or is no longer in the model.</param>
internal sealed record Host(string Id, string Key, string Name, string GlobalId, TriangleMesh? Mesh);

/// <summary>A revision's damage joined to the rest of its model, as every file shows it.</summary>
internal sealed class DamageView(Revision revision)
{
    private readonly ILookup<string, Defect> _byElement = revision.Model.Damage.Defects.ToLookup(defect => defect.Element);

    private readonly ILookup<string, DefectGroup> _groups = revision.Model.Damage.Groups
        .SelectMany(group => group.Defects, (group, id) => (group, id))
        .ToLookup(each => each.id, each => each.group);

    public Revision Revision => revision;

    public Damage Damage => revision.Model.Damage;

    /// <summary>By id. A marking or a rail may be several products, and the parts of a sign share its id.</summary>
    private ILookup<string, Host> Hosts => field ??= Presentation.Of(revision.Model).Products(revision.Model)
        .SelectMany(product => product.WithParts())
        .Select(product => new Host(product.Id ?? product.Key, product.Key, product.Name, GlobalIdOf(product), MeshOf(product)))
        .ToLookup(host => host.Id);

    /// <summary>Of several products with that id, the one that is nearest to a place.</summary>
    public Host Host(string id, Vec3? near = null) => Hosts[id].ToList() switch
    {
        [] => new(id, id, id, GlobalIds.Of(revision.Asset, id), null),
        [_, _, ..] several when near is { } place && !several.Exists(host => host.Key == id) =>
            several.MinBy(host => host.Mesh?.Vertices.Min(vertex => (vertex - place).Length) ?? double.PositiveInfinity)!,
        [var first, ..] => first,
    };

    public Host Host(Defect defect) => Host(defect.Element, defect.Latest().Centre);

    public DefectGroup? Group(Defect defect) => _groups[defect.Id].FirstOrDefault();

    /// <summary>Those on an object that were present at an inspection, or else at the last, each as it had last been seen.</summary>
    public IEnumerable<(Defect Defect, Sighting Sighting)> On(string id, DateOnly? date = null) =>
        from defect in _byElement[id]
        let then = defect.AsAt(date ?? DateOnly.MaxValue)
        where then is not null
        select (defect, then);

    /// <summary>Where it was seen or, if a person named only its element, the middle of that or of the asset.</summary>
    public Vec3 Centre(Defect defect) => defect.Latest().Centre
        ?? Host(defect).Mesh?.Bounds().Centre
        ?? revision.Model.Axis.PointAt(Stations(defect.Element).Middle);

    public StationOffset Place(Defect defect) => revision.Model.Axis.Alignment.Locate(Centre(defect).Plan);

    /// <summary>Those of the last date that has any.</summary>
    public List<Examination> LastScans() =>
    [
        .. Damage.Examinations.Where(each => each.Method == Method.Scan).GroupBy(each => each.Date).LastOrDefault()
            ?? Enumerable.Empty<Examination>(),
    ];

    /// <summary>What people are told of a defect beside its history.</summary>
    public IEnumerable<(string Name, string Value)> Facts(Defect defect)
    {
        var (sighting, place, group) = (defect.Latest(), Place(defect), Group(defect));
        var where = $"station {Wording.Station(revision.Model.Chainage.At(place.Station), 2)}, "
            + $"{Math.Abs(place.Offset):F2} m {(place.Offset < 0 ? "right" : "left")}, height {Centre(defect).Z:F2} m";
        var source = sighting.Source == Source.Person ? "by a person" : $"confidence {sighting.Confidence:F2}";
        (string Name, string? Value)[] facts =
        [
            ("Place", sighting.Centre is null ? "not given" : where),
            ("Verdict", $"{Wording.Word(defect.Verdict)}; {source}"),
            ("Change in a year", defect.Rates()),
            ("Code", defect.Code),
            ("Group", new[] { group?.Name, group?.Process }.Listed()),
            ("Caused by", defect.Causes.Listed()),
            ("Note", defect.Note ?? sighting.Note),
        ];
        return facts.Where(fact => !string.IsNullOrEmpty(fact.Value))!;
    }

    /// <summary>An element less the material that it had lost by an inspection, or else by the last. Null if it had lost none.</summary>
    public TriangleMesh? Damaged(Host host, DateOnly? date = null) =>
        host.Mesh is { } intact && On(host.Id, date).Select(each => each.Sighting.Cutter).OfType<TriangleMesh>().ToList() is [_, ..] cutters
            ? cutters.Aggregate(intact, Booleans.Minus)
            : null;

    /// <summary>Null also if the product is only a part of its finding, or nothing is left of it.</summary>
    public TriangleMesh? Damaged(Product product, DateOnly? date = null) =>
        product.Key == product.Id && product.Bodies.Count > 0 && _byElement.Contains(product.Key)
        && Damaged(Host(product.Key), date) is { Corners: [_, ..] } mesh
            ? mesh
            : null;

    private static TriangleMesh? MeshOf(Product product) =>
        product.WithParts().SelectMany(part => part.Bodies).ToList() switch
        {
            [] => null,
            [Solid only] => only.Mesh,
            var bodies => TriangleMesh.Join(
                bodies.Select(body => new TriangleMesh([.. body.Vertices], [.. body.Triangles().SelectMany(t => t)]))),
        };

    private string GlobalIdOf(Product product) => product.GlobalId ?? GlobalIds.Of(revision.Asset, product.Key);

    private Interval Stations(string id) =>
        revision.Model.Findings().FirstOrDefault(finding => finding.Id == id)?.Stations() ?? revision.Model.Axis.Alignment.Stations;
}

using InfraTwin.Assets;
using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Ifc;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Import;

/// <summary>
/// Writes an author's model unchanged, and adds to it in its own schema, units and axes. Callers give SI units and map positions.
/// All that is added has one owner history, by which a later import knows it.
/// </summary>
internal sealed class ModelAdditions : IDisposable
{
    private const string Application = "InfraTwin additions";

    private readonly ModelFile _file;
    private readonly Revision _revision;
    private readonly HashSet<string?> _globalIds;

    public ModelAdditions(Stream stream, ModelFile file, Revision revision)
    {
        (_file, _revision, Step) = (file, revision, new(stream, file.Model, file.Model.Instances));
        _globalIds = [.. file.Model.All("IfcRoot").Select(root => root.Text("GlobalId"))];
    }

    public StepWriter Step { get; }

    public StepSchema Schema => _file.Model.Schema;

    // The revision's date, not the clock, so that its file is the same whenever it is written.
    private StepRef History => field ??= NewHistory(new DateTimeOffset(_revision.Date, default, default).ToUnixTimeSeconds());

    private StepRef Context => field ??= _file.Model.All("IfcGeometricRepresentationContext")
        .OrderByDescending(context => (context.Text("ContextIdentifier") == "Body", context.Number("CoordinateSpaceDimension")))
        .FirstOrDefault()?.Copied ?? Step.Add("IfcGeometricRepresentationContext", null, "Model", 3, 1e-5, Axes(default));

    /// <summary>The instances that were added to a model by this class, and that nothing else in it has come to need.</summary>
    public static HashSet<StepInstance> In(StepModel model)
    {
        // Additions refer to nothing of the author's but rooted objects and contexts.
        static IEnumerable<StepInstance> Resources(StepInstance instance) => instance.Referred()
            .Where(other => !other.IsA("IfcRoot") && !other.IsA("IfcRepresentationContext"))
            .Concat(instance.UsedBy("IfcStyledItem", "Item"));
        HashSet<StepInstance> added =
        [
            .. from root in model.All("IfcRoot")
            where root.Ref("OwnerHistory")?.Ref("OwningApplication")?.Text("ApplicationIdentifier") == Application
            from instance in root.Reach(Resources).Prepend(root)
            select instance,
        ];
        var needed = added.Where(instance => !instance.Users.All(added.Contains)).ToList();
        added.ExceptWith(needed.SelectMany(instance => instance.Reach(each => each.Referred()).Prepend(instance)));
        return added;
    }

    /// <summary>Stands for an object of the author's.</summary>
    public static IfcObject Existing(StepInstance instance) => new(instance.Text("GlobalId") ?? $"#{instance.Id}", instance.Copied);

    public static IEnumerable<StepInstance> Sets(StepInstance? owner, string name) =>
        (owner?.Via("IfcRelDefinesByProperties", "RelatedObjects", "RelatingPropertyDefinition") ?? [])
            .Where(set => set.Text("Name") == name);

    /// <summary>A rooted object, whose GlobalId follows from its key.</summary>
    public IfcObject Add(string entity, string key, string? name, Values values)
    {
        while (!_globalIds.Add(GlobalIds.Of(_revision.Asset, key)))
        {
            key += "+";
        }

        (values["GlobalId"], values["OwnerHistory"], values["Name"]) = (GlobalIds.Of(_revision.Asset, key), History, name);
        return new(key, Step.Add(entity, values));
    }

    /// <summary>Relates one object to others, if there are any.</summary>
    public void Relate(string entity, IfcObject relating, IEnumerable<IfcObject> related, string? name = null)
    {
        var attributes = Schema.Entities[entity].Attributes;
        StepAttribute Side(string prefix) => attributes.First(attribute => attribute.Name.StartsWith(prefix, StringComparison.Ordinal));
        var isOne = Side("Related").Bounds is [];
        foreach (var others in related.Chunk(isOne ? 1 : int.MaxValue))
        {
            Add(entity, $"{relating.Key}/{entity}{(isOne ? $"/{others[0].Key}" : "")}", name, new()
            {
                [Side("Relating").Name] = relating.Ref,
                [Side("Related").Name] = isOne ? others[0].Ref : others.Select(other => other.Ref),
            });
        }
    }

    /// <summary>Sets of single values. The author's stay as they are, so one whose name is taken gets the suffix _Revised.</summary>
    public void Describe(IfcObject owner, params IEnumerable<PropertySet> sets)
    {
        foreach (var (name, values) in sets.Where(set => set.Values.Any(property => property.Value is Typed)))
        {
            var properties = values.Where(property => property.Value is Typed)
                .Select(property => Step.Add("IfcPropertySingleValue", property.Name, null, InModelUnits((Typed)property.Value!)))
                .ToList();
            var title = Sets(_file.Model[owner.Ref.Id], name).Any() ? $"{name}_Revised" : name;
            var set = Add("IfcPropertySet", $"{owner.Key}/{name}", title, new() { ["HasProperties"] = properties });
            Relate("IfcRelDefinesByProperties", set, [owner]);
        }
    }

    /// <summary>The placement and the representation of a product whose body is a closed mesh on the map.</summary>
    public Values Shaped(TriangleMesh mesh)
    {
        var placed = _file.Space.ToMap.Inverse().Mesh(mesh);
        var origin = Rounded(placed.Bounds().Centre);
        var local = placed.Moved(vertex => Rounded(vertex - origin)).Triangles().Welded().Moved(vertex => vertex / _file.Space.Unit);
        var (type, item) = Schema == StepSchema.Ifc2X3 ? ("Brep", Brep(local)) : ("Tessellation", FaceSet(local));
        var body = Step.Add("IfcShapeRepresentation", Context, "Body", type, item);
        return new()
        {
            ["ObjectPlacement"] = Step.Add("IfcLocalPlacement", null, Axes(origin / _file.Space.Unit)),
            ["Representation"] = Step.Add("IfcProductDefinitionShape", null, null, body),
        };
    }

    public void Dispose() => Step.Dispose();

    private static Vec3 Rounded(Vec3 metres) => new(Math.Round(metres.X, 5), Math.Round(metres.Y, 5), Math.Round(metres.Z, 5));

    private StepRef Axes(Vec3 origin) => Step.Add("IfcAxis2Placement3D", Step.Add("IfcCartesianPoint", origin));

    private StepRef NewHistory(long date)
    {
        var maker = Step.Add("IfcOrganization", null, "InfraTwin");
        var user = Step.Add("IfcPersonAndOrganization", Step.Add("IfcPerson", "InfraTwin", "InfraTwin"), maker);
        var application = Step.Add("IfcApplication", maker, Wording.Version, Application, Application);
        return Step.Add("IfcOwnerHistory", user, application, null, "ADDED", date, null, null, date);
    }

    private Typed InModelUnits(Typed value) => new(
        Schema.FindType(value.Type) is null ? value.Type.Replace("NonNegative", "") : value.Type,
        value.Value is double number && Units.Size(_file.Space.Units.For(value.Type)) is > 0 and var size
            ? Math.Round(number / size, 6)
            : value.Value);

    private StepRef Brep(TriangleMesh mesh)
    {
        var points = Array.ConvertAll(mesh.Vertices, vertex => Step.Add("IfcCartesianPoint", vertex));
        var faces = mesh.Corners.Chunk(3)
            .Select(t => Step.Add("IfcFace", Step.Add("IfcFaceOuterBound", Step.Add("IfcPolyLoop", t.Select(i => points[i])), true)))
            .ToList();
        return Step.Add("IfcFacetedBrep", Step.Add("IfcClosedShell", faces));
    }

    /// <summary>Closed and Normals changed places between the releases of IFC 4.3, so both are left out.</summary>
    private StepRef FaceSet(TriangleMesh mesh) => Step.Add("IfcTriangulatedFaceSet", new Values
    {
        ["Coordinates"] = Step.Add("IfcCartesianPointList3D", mesh.Vertices),
        ["CoordIndex"] = mesh.Corners.Select(corner => corner + 1).Chunk(3),
    });
}

using InfraTwin.Assets;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Ifc;

/// <summary>A placement, or null for the model's own axes, and the way from the map into it, in metres on both sides.</summary>
internal sealed record IfcAxes(StepRef? Placement, Affine FromMap);

/// <summary>An object that a file has, the axes that it is drawn in, and the spatial element that it is or lies in.</summary>
internal sealed record IfcHost(IfcObject Object, IfcAxes Axes, IfcObject? Home);

/// <summary>
/// Adds to a model, ours or an author's, in its own schema, units and axes. Callers give SI units and map positions.
/// All that is added has one owner history, by which a later import knows it.
/// </summary>
internal abstract class IfcAdditions(StepWriter step, Revision revision)
{
    protected const string Application = "InfraTwin additions";

    /// <summary>Begins the target view of a context that is added.</summary>
    protected const string ViewPrefix = "InfraTwin ";

    private const int LongestLabel = 255, Decimals = 6;

    private static readonly Dictionary<string, (string Type, string Name)> SIUnits = new()
    {
        ["IfcAreaMeasure"] = ("AREAUNIT", "SQUARE_METRE"),
        ["IfcVolumeMeasure"] = ("VOLUMEUNIT", "CUBIC_METRE"),
        ["IfcPlaneAngleMeasure"] = ("PLANEANGLEUNIT", "RADIAN"),
    };

    private readonly Dictionary<string, StepRef> _shared = [];

    public StepWriter Step => step;

    public StepSchema Schema => step.Schema;

    public abstract IfcObject? Project { get; }

    /// <summary>The model's own axes.</summary>
    public abstract IfcAxes World { get; }

    /// <summary>The spatial element for what has no other.</summary>
    public abstract IfcObject? Home { get; }

    /// <summary>For bodies.</summary>
    protected abstract StepRef Context { get; }

    protected HashSet<string?> TakenIds { get; } = [];

    // The revision's date, not the clock, so that its file is the same whenever it is written.
    private StepRef History => field ??= NewHistory(new DateTimeOffset(revision.Date, default, default).ToUnixTimeSeconds());

    private double Unit => UnitOf("IfcLengthMeasure") ?? 1;

    /// <summary>Cut to the length that a label or an identifier may have.</summary>
    public static string? Clipped(string? text) => text?.Length > LongestLabel
        ? $"{text[..(LongestLabel - (char.IsHighSurrogate(text[LongestLabel - 2]) ? 2 : 1))]}…"
        : text;

    /// <summary>Null if the file has no such object.</summary>
    public abstract IfcHost? Find(Host host);

    /// <summary>A rooted object, whose GlobalId follows from its key.</summary>
    public IfcObject Add(string entity, string key, string? name, Values values)
    {
        while (!TakenIds.Add(GlobalIds.Of(revision.Asset, key)))
        {
            key += "+";
        }

        (values["GlobalId"], values["OwnerHistory"], values["Name"]) = (GlobalIds.Of(revision.Asset, key), History, Clipped(name));
        return new(key, Step.Add(entity, values));
    }

    /// <summary>Relates one object to others, if there are any.</summary>
    public void Relate(string entity, IfcObject relating, IEnumerable<IfcObject> related, string? name = null)
    {
        var attributes = Schema.Entities[entity].Attributes;
        StepAttribute Side(string prefix) => attributes.First(attribute => attribute.Name.StartsWith(prefix, StringComparison.Ordinal));
        var isOne = Side("Related").Bounds is [];
        foreach (var others in related.Distinct().Chunk(isOne ? 1 : int.MaxValue))
        {
            Add(entity, $"{relating.Key}/{entity}{(isOne ? $"/{others[0].Key}" : "")}", name, new()
            {
                [Side("Relating").Name] = relating.Ref,
                [Side("Related").Name] = isOne ? others[0].Ref : others.Select(other => other.Ref),
            });
        }
    }

    /// <summary>Sets of single values and lists. The author's stay as they are, so one whose name is taken gets another.</summary>
    public void Describe(IfcObject owner, params IEnumerable<PropertySet> sets)
    {
        foreach (var (name, values) in sets)
        {
            var properties = values.Where(property => property.Value is Typed or List<Typed>)
                .DistinctBy(property => Clipped(property.Name))
                .Select(property => Property(Clipped(property.Name)!, property.Value!))
                .ToList();
            if (properties.Count > 0)
            {
                // A standard name is reserved, also as the start of another, and IFC2X3 lacks the sets that are added.
                var own = name.Replace("Pset_", "InfraTwin_");
                var title = HasSet(owner, name) ? $"{own}_Revised" : Schema == StepSchema.Ifc2X3 ? own : name;
                var set = Add("IfcPropertySet", $"{owner.Key}/{name}", title, new() { ["HasProperties"] = properties });
                Relate("IfcRelDefinesByProperties", set, [owner]);
            }
        }
    }

    /// <summary>The placement and the representation of a product.</summary>
    public Values Shaped(IfcAxes axes, params IReadOnlyList<StepRef> bodies) => new()
    {
        ["ObjectPlacement"] = axes.Placement,
        ["Representation"] = bodies is [] ? null : Step.Add("IfcProductDefinitionShape", null, null, bodies),
    };

    /// <summary>A placement within another, at a point of the map, because viewers draw in single precision.</summary>
    public IfcAxes Placed(IfcAxes parent, Vec3 point)
    {
        var origin = parent.FromMap.Point(point).Rounded(Decimals);
        var placement = Step.Add("IfcLocalPlacement", parent.Placement, Position(origin / Unit));
        return new(placement, parent.FromMap with { Origin = parent.FromMap.Origin - origin });
    }

    /// <param name="axes">Of its product.</param>
    /// <param name="meshes">On the map.</param>
    /// <param name="finish">Their colour, if they have one.</param>
    /// <param name="view">Names a context of its own.</param>
    /// <param name="more">Face sets that have been written.</param>
    public StepRef Body(IfcAxes axes, IEnumerable<TriangleMesh> meshes, Finish? finish = null, string? view = null, params StepRef[] more)
    {
        var local = meshes.Select(mesh => Local(axes, mesh))
            .Select(mesh => mesh.Triangles().Welded() is { Corners: [_, ..] } welded ? welded : mesh)
            .ToList();
        var type = Schema != StepSchema.Ifc2X3 ? "Tessellation" : local.TrueForAll(mesh => mesh.IsClosed()) ? "Brep" : "SurfaceModel";
        var items = type switch
        {
            "Tessellation" => local.ConvertAll(FaceSet),
            "Brep" => [.. local.SelectMany(Pieces).Select(piece => Step.Add("IfcFacetedBrep", Shell(piece)))],
            _ => [Step.Add("IfcShellBasedSurfaceModel", local.SelectMany(Pieces).Select(Shell).ToList())],
        };
        foreach (var item in finish is null ? [] : items)
        {
            Step.Add("IfcStyledItem", item, Once($"style/{finish!.Name}", () => Style(finish)));
        }

        return Step.Add("IfcShapeRepresentation", view is null ? Context : View(view), "Body", type, items.Concat(more));
    }

    /// <summary>With the mesh's own vertices, in their order. IFC2X3 has none.</summary>
    public StepRef FaceSet(IfcAxes axes, TriangleMesh mesh) => FaceSet(Local(axes, mesh));

    /// <summary>A style of a colour, and of what else is given.</summary>
    public StepRef Style(Finish finish, params StepRef[] more)
    {
        var shading = Step.Add("IfcSurfaceStyleShading", Step.Add("IfcColourRgb", null, finish.Red, finish.Green, finish.Blue));
        var style = Step.Add("IfcSurfaceStyle", finish.Name, "BOTH", more.Prepend(shading));
        return Schema == StepSchema.Ifc2X3 ? Step.Add("IfcPresentationStyleAssignment", style) : style;
    }

    /// <summary>An instance that is written when it is first needed.</summary>
    public StepRef Once(string key, Func<StepRef> write) => _shared[key] = _shared.GetValueOrDefault(key) ?? write();

    /// <summary>The size in SI of the project's unit for a measure; null if it declares none.</summary>
    protected abstract double? UnitOf(string measure);

    protected abstract bool HasSet(IfcObject owner, string name);

    protected virtual StepRef View(string name) => Context;

    protected StepRef Position(Vec3 origin) => Step.Add("IfcAxis2Placement3D", Step.Add("IfcCartesianPoint", origin));

    /// <summary>Its connected parts, since a shell is one.</summary>
    private static IEnumerable<TriangleMesh> Pieces(TriangleMesh mesh)
    {
        var links = Enumerable.Range(0, mesh.Vertices.Length).ToArray();
        int Root(int vertex)
        {
            while (links[vertex] != vertex)
            {
                vertex = links[vertex] = links[links[vertex]];
            }

            return vertex;
        }

        foreach (var (i, corner) in mesh.Corners.Index())
        {
            links[Root(corner)] = Root(mesh.Corners[i - i % 3]);
        }

        return mesh.Corners.GroupBy(Root).Select(corners => mesh with { Corners = [.. corners] });
    }

    private static TriangleMesh Local(IfcAxes axes, TriangleMesh mesh) => axes.FromMap.Mesh(mesh).Moved(vertex => vertex.Rounded(Decimals));

    private Vec3 InUnits(Vec3 metres) => (metres / Unit).Rounded(Decimals);

    private StepRef NewHistory(long date)
    {
        var maker = Step.Add("IfcOrganization", null, "InfraTwin");
        var user = Step.Add("IfcPersonAndOrganization", Step.Add("IfcPerson", "InfraTwin", "InfraTwin"), maker);
        var application = Step.Add("IfcApplication", maker, Wording.Version, Application, Application);
        return Step.Add("IfcOwnerHistory", user, application, null, "ADDED", date, null, null, date);
    }

    /// <summary>It names its own unit where the project declares none.</summary>
    private StepRef Property(string name, object value)
    {
        if (value is not Typed(var type, var bare))
        {
            return Step.Add("IfcPropertyListValue", name, null, value);
        }

        var known = Schema.FindType(type) is not null ? type : type == "IfcDate" ? "IfcLabel" : type.Replace("NonNegative", "");
        var unit = UnitOf(type) is null && SIUnits.TryGetValue(type, out var si)
            ? Once(type, () => Step.Add("IfcSIUnit", si.Type, null, si.Name))
            : null;
        var written = bare switch
        {
            double number when UnitOf(type) is { } size => Math.Round(number / size, 6),
            string text when known != "IfcText" => Clipped(text)!,
            _ => bare,
        };
        return Step.Add("IfcPropertySingleValue", name, null, new Typed(known, written), unit);
    }

    private StepRef Shell(TriangleMesh mesh)
    {
        var points = mesh.Corners.Distinct().ToDictionary(i => i, i => Step.Add("IfcCartesianPoint", InUnits(mesh.Vertices[i])));
        var faces = mesh.Corners.Chunk(3)
            .Select(t => Step.Add("IfcFace", Step.Add("IfcFaceOuterBound", Step.Add("IfcPolyLoop", t.Select(i => points[i])), true)))
            .ToList();
        return Step.Add(mesh.IsClosed() ? "IfcClosedShell" : "IfcOpenShell", faces);
    }

    /// <summary>Closed and Normals changed places between the releases of IFC 4.3, so both are left out.</summary>
    private StepRef FaceSet(TriangleMesh mesh) => Step.Add("IfcTriangulatedFaceSet", new Values
    {
        ["Coordinates"] = Step.Add("IfcCartesianPointList3D", mesh.Vertices.Select(InUnits)),
        ["CoordIndex"] = mesh.Corners.Select(corner => corner + 1).Chunk(3),
    });
}

using InfraTwin.Assets;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Ifc;

/// <summary>A rooted instance, with the key that its GlobalId and those of its relations follow from.</summary>
internal sealed record IfcObject(string Key, StepRef Ref);

/// <summary>
/// An IFC4X3_ADD2 file being written: the project, its units, contexts, georeference and site, and the means to add to them.
/// </summary>
internal sealed class IfcModel : IDisposable
{
    private readonly string _asset;
    private readonly Dictionary<string, StepRef> _contexts = [];

    /// <param name="stream">Left open.</param>
    /// <param name="revision">Names the project and gives the coordinate system.</param>
    /// <param name="near">A map position in the model. The origin is this, rounded, so that local coordinates stay small.</param>
    public IfcModel(Stream stream, Revision revision, Vec3 near)
    {
        _asset = revision.Asset;
        Origin = new(Math.Round(near.X / 100) * 100, Math.Round(near.Y / 100) * 100, Math.Round(near.Z / 100) * 100);

        // The survey's date, not the clock, so that a revision's file is the same whenever it is written.
        Step = new(
            stream,
            Schema,
            new(
                "ViewDefinition [Alignment-basedView]",
                "model.ifc",
                revision.Date.ToDateTime(default),
                $"InfraTwin - InfraTwin - {Wording.Version}"));
        var metre = Step.Add("IfcSIUnit", "LENGTHUNIT", null, "METRE");
        StepRef[] units =
        [
            metre,
            Step.Add("IfcSIUnit", "AREAUNIT", null, "SQUARE_METRE"),
            Step.Add("IfcSIUnit", "PLANEANGLEUNIT", null, "RADIAN"),
        ];
        var world = Step.Add("IfcAxis2Placement3D", Point(default(Vec3)));
        var context = Step.Add("IfcGeometricRepresentationContext", null, "Model", 3, 1e-5, world);
        foreach (var name in new[] { "Axis", "Body", "FootPrint" })
        {
            _contexts[name] = Step.Add("IfcGeometricRepresentationSubContext", name, "Model", context, null, "MODEL_VIEW");
        }

        IfcGeoreference.Write(Step, context, metre, revision.Model.Crs, Origin);
        Placement = Step.Add("IfcLocalPlacement", null, world);
        Project = Add("IfcProject", "project", revision.Asset, new()
        {
            ["Description"] = $"Revision {revision.Number}, surveyed on {revision.Date:O}",
            ["RepresentationContexts"] = context,
            ["UnitsInContext"] = Step.Add("IfcUnitAssignment", units.AsEnumerable()),
        });
        Site = Add("IfcSite", "site", revision.Asset, new() { ["ObjectPlacement"] = Placement, ["CompositionType"] = "ELEMENT" });
    }

    public static StepSchema Schema => StepSchema.Ifc4X3;

    public StepWriter Step { get; }

    /// <summary>The map position of the model's origin.</summary>
    public Vec3 Origin { get; }

    /// <summary>The identity.</summary>
    public StepRef Placement { get; }

    public IfcObject Project { get; }

    public IfcObject Site { get; }

    public IfcObject Add(string type, string key, string? name, Values values)
    {
        (values["GlobalId"], values["Name"]) = (GlobalIds.Of(_asset, key), name);
        return new(key, Step.Add(type, values));
    }

    /// <summary>Relates one object to many, if there are any. Which comes first in the entity does not matter here.</summary>
    public void Relate(string type, IfcObject relating, IEnumerable<IfcObject> related, string role = "")
    {
        if (related.Select(item => item.Ref).ToList() is [_, ..] many)
        {
            var attributes = Schema.Entities[type].Attributes;
            Add(type, $"{relating.Key}/{type}{role}", null, new()
            {
                [attributes.First(a => a.Name.StartsWith("Relating", StringComparison.Ordinal)).Name] = relating.Ref,
                [attributes.First(a => a.Name.StartsWith("Related", StringComparison.Ordinal)).Name] = many,
            });
        }
    }

    /// <summary>A property set. Null values are left out, and an array holds the chosen items of an enumeration.</summary>
    public void Describe(IfcObject owner, string set, params (string Name, object? Value)[] properties) =>
        Define(
            owner,
            "IfcPropertySet",
            set,
            new()
            {
                ["HasProperties"] = properties.Where(p => p.Value is not null)
                    .Select(p =>
                        Step.Add(p.Value is Typed[]? "IfcPropertyEnumeratedValue" : "IfcPropertySingleValue", p.Name, null, p.Value))
                    .ToList(),
            });

    /// <summary>One property set for many objects, whose properties have no values yet.</summary>
    public void Prepare(string key, List<IfcObject> owners, string set, params string[] properties)
    {
        if (owners.Count > 0)
        {
            var empty = Array.ConvertAll(properties, name => Step.Add("IfcPropertySingleValue", name));
            Relate("IfcRelDefinesByProperties", Add("IfcPropertySet", $"{key}/{set}", set, new() { ["HasProperties"] = empty }), owners);
        }
    }

    /// <summary>Base quantities: areas where the name says so, and otherwise lengths.</summary>
    public void Quantify(IfcObject owner, string set, params (string Name, double Value)[] quantities) =>
        Define(
            owner,
            "IfcElementQuantity",
            set,
            new()
            {
                ["MethodOfMeasurement"] = "BaseQuantities",
                ["Quantities"] = quantities.Select(q =>
                        Step.Add(
                            q.Name.EndsWith("Area", StringComparison.Ordinal) ? "IfcQuantityArea" : "IfcQuantityLength",
                            q.Name,
                            null,
                            null,
                            Math.Round(q.Value, 3)))
                    .ToList(),
            });

    public StepRef Point(Vec2 local) => Step.Add("IfcCartesianPoint", local);

    public StepRef Point(Vec3 local) => Step.Add("IfcCartesianPoint", local);

    public StepRef Representation(string identifier, string type, params StepRef[] items) =>
        Step.Add("IfcShapeRepresentation", _contexts[identifier], identifier, type, items);

    public StepRef Shape(params StepRef[] representations) => Step.Add("IfcProductDefinitionShape", null, null, representations);

    public void Dispose() => Step.Dispose();

    private void Define(IfcObject owner, string type, string set, Values values) =>
        Relate("IfcRelDefinesByProperties", Add(type, $"{owner.Key}/{set}", set, values), [owner]);
}

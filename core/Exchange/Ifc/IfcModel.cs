using InfraTwin.Assets;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Ifc;

/// <summary>A rooted instance, with the key that its GlobalId and those of its relations follow from.</summary>
internal sealed record IfcObject(string Key, StepRef Ref);

/// <summary>
/// An IFC file being written: the project, its units, contexts, georeference and site, and the means to add to them.
/// </summary>
internal sealed class IfcModel : IAlignmentFile, IDisposable
{
    private readonly string _asset;
    private readonly Dictionary<string, StepRef> _contexts = [];

    /// <param name="stream">Left open.</param>
    /// <param name="revision">Names the project and gives the coordinate system.</param>
    /// <param name="near">A map position in the model. The origin is this, rounded, so that local coordinates stay small.</param>
    /// <param name="form">Decides the schema.</param>
    public IfcModel(Stream stream, Revision revision, Vec3 near, IfcForm form)
    {
        (_asset, Form, Properties) = (revision.Asset, form, new(this));
        Origin = new(Math.Round(near.X / 100) * 100, Math.Round(near.Y / 100) * 100, Math.Round(near.Z / 100) * 100);

        // The survey's date, not the clock, so that a revision's file is the same whenever it is written.
        Step = new(
            stream,
            Schema,
            new(
                form == IfcForm.Ifc4 ? "ViewDefinition [ReferenceView]" : "ViewDefinition [Alignment-basedView]",
                "model.ifc",
                revision.Date.ToDateTime(default),
                $"InfraTwin - InfraTwin - {Wording.Version}"));
        var metre = Step.Add("IfcSIUnit", "LENGTHUNIT", null, "METRE");
        StepRef[] units =
        [
            metre,
            Step.Add("IfcSIUnit", "AREAUNIT", null, "SQUARE_METRE"),
            Step.Add("IfcSIUnit", "VOLUMEUNIT", null, "CUBIC_METRE"),
            Step.Add("IfcSIUnit", "PLANEANGLEUNIT", null, "RADIAN"),
            Step.Add(
                "IfcDerivedUnit",
                new[]
                {
                    Step.Add("IfcDerivedUnitElement", metre, 1),
                    Step.Add("IfcDerivedUnitElement", Step.Add("IfcSIUnit", "TIMEUNIT", null, "SECOND"), -1),
                },
                "LINEARVELOCITYUNIT"),
        ];
        var world = Step.Add("IfcAxis2Placement3D", Point(default(Vec3)));
        var context = Context = Step.Add("IfcGeometricRepresentationContext", null, "Model", 3, 1e-5, world);
        foreach (var name in new[] { "Annotation", "Axis", "Body", "FootPrint" })
        {
            var view = form == IfcForm.Contexts && name == "Body" ? "Intact" : null;
            _contexts[name] = Step.Add("IfcGeometricRepresentationSubContext", name, "Model", context, null, "MODEL_VIEW", view);
        }

        IfcGeoreference.Write(this, context, metre, revision.Model.Crs);
        Placement = Step.Add("IfcLocalPlacement", null, world);
        var isSurveyed = revision is { Points: > 0, Model.Bridge.Imported: null };
        Project = Add("IfcProject", "project", revision.Asset, new()
        {
            ["Description"] = $"Revision {revision.Number}, {(isSurveyed ? "surveyed" : "imported")} on {revision.Date:O}",
            ["RepresentationContexts"] = context,
            ["UnitsInContext"] = Step.Add("IfcUnitAssignment", units.AsEnumerable()),
        });
        Site = Add("IfcSite", "site", revision.Asset, new() { ["ObjectPlacement"] = Placement, ["CompositionType"] = "ELEMENT" });
    }

    public IfcForm Form { get; }

    public StepSchema Schema => Form == IfcForm.Ifc4 ? StepSchema.Ifc4 : StepSchema.Ifc4X3;

    public IfcProperties Properties { get; }

    /// <summary>The direction +Z.</summary>
    public StepRef Up => field ??= Step.Add("IfcDirection", Vec3.Up);

    /// <summary>The placement of parent curves.</summary>
    public StepRef PlanOrigin => field ??= Step.Add("IfcAxis2Placement2D", Point(default(Vec2)));

    public StepWriter Step { get; }

    /// <summary>The map position of the model's origin.</summary>
    public Vec3 Origin { get; }

    /// <summary>Of all representations.</summary>
    public StepRef Context { get; }

    /// <summary>The identity.</summary>
    public StepRef Placement { get; }

    public IfcObject Project { get; }

    public IfcObject Site { get; }

    /// <summary>The entity and its values are those of IFC 4.3 in every form.</summary>
    public IfcObject Add(string type, string key, string? name, Values values)
    {
        (values["GlobalId"], values["Name"]) = (values.GetValueOrDefault("GlobalId") ?? GlobalIds.Of(_asset, key), name);
        return new(key, Step.Add(Form == IfcForm.Ifc4 ? Ifc4StandIns.For(type, values) : type, values));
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

    void IAlignmentFile.Describe(IfcObject owner, PropertySet set) => Properties.Describe(owner, set);

    public StepRef Point(Vec2 local) => Step.Add("IfcCartesianPoint", local);

    public StepRef Point(Vec3 local) => Step.Add("IfcCartesianPoint", local);

    public StepRef ContextOf(string identifier) => _contexts[identifier];

    public StepRef Representation(string identifier, string type, params StepRef[] items) =>
        Step.Add("IfcShapeRepresentation", _contexts[identifier], identifier, type, items);

    public StepRef Shape(params StepRef[] representations) => Step.Add("IfcProductDefinitionShape", null, null, representations);

    public void Dispose()
    {
        Properties.Finish();
        Step.Dispose();
    }
}

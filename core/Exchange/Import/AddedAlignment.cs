using InfraTwin.Assets;
using InfraTwin.Exchange.Ifc;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Import;

/// <summary>Adds the axis that was inferred along the deck to an author's model, in that model's axes and units.</summary>
internal sealed class AddedAlignment(ModelAdditions additions, ModelFile file) : IAlignmentFile
{
    public StepWriter Step => additions.Step;

    public Vec3 Origin => default;

    public double Angle => file.Space.Angle;

    public StepRef Placement => field ??= additions.Placed(new(null, Affine.Identity), default).Placement!;

    public StepRef PlanOrigin => field ??= Step.Add("IfcAxis2Placement2D", Step.Add("IfcCartesianPoint", default(Vec2)));

    public void Write(AssetModel model, string name)
    {
        var scale = 1 / (file.Space.ToMap.X.Length * file.Space.Unit);
        var axis = model.Axis with { Alignment = Local(model.Axis.Alignment, scale) };
        var home = file.Model.All("IfcBridge") is [var bridge] ? ModelAdditions.Existing(bridge) : additions.Home;
        if (additions.Schema == StepSchema.Ifc4X3)
        {
            var chainage = new Chainage([.. model.Chainage.Knots.Select(knot => knot with { X = knot.X * scale })]);
            var written = new IfcAlignments(this, axis, chainage, name, gauge: 0).Main;
            Under("IfcRelAggregates", additions.Project, written);
            Under("IfcRelReferencedInSpatialStructure", home, written);
        }
        else
        {
            Under("IfcRelContainedInSpatialStructure", home, Annotation(axis.Alignment, scale, name));
        }
    }

    public IfcObject Add(string type, string key, string? name, Values values) => additions.Add(type, key, name, values);

    public void Relate(string type, IfcObject relating, IEnumerable<IfcObject> related, string role = "") =>
        additions.Relate(type, relating with { Key = relating.Key + role }, related);

    public void Describe(IfcObject owner, PropertySet set) => additions.Describe(owner, set);

    public StepRef Representation(string identifier, string type, params StepRef[] items) =>
        Step.Add("IfcShapeRepresentation", additions.ContextFor(identifier), identifier, type, items);

    private void Under(string relation, IfcObject? home, IfcObject written)
    {
        if (home is not null)
        {
            Relate(relation, home, [written], "/alignment");
        }
    }

    /// <summary>Each segment starts where the last ends, so that the rounding of map coordinates leaves no gap in millimetres.</summary>
    private Alignment Local(Alignment onMap, double scale)
    {
        var (toMap, plan, profile) = (file.Space.ToMap, new List<HorizontalSegment>(), new List<VerticalSegment>());
        var start = toMap.Inverse().Direction(onMap.PointAt(0) - toMap.Origin) / file.Space.Unit;
        var slope = 1 / (toMap.Z.Z * file.Space.Unit * scale);
        foreach (var (_, direction, length, from, to) in onMap.Horizontal)
        {
            var at = plan is [.., var last] ? last.PointAt(last.Length) : start.Plan;
            plan.Add(new(at, direction - toMap.X.Plan.Angle, length * scale, from / scale, to / scale));
        }

        foreach (var (station, length, _, from, to) in onMap.Vertical)
        {
            var height = profile is [.., var last] ? last.HeightAt(last.Length) : start.Z;
            profile.Add(new(station * scale, length * scale, height, from * slope, to * slope));
        }

        return new(plan, profile);
    }

    /// <summary>Stands in before IFC 4.3, as in our own IFC4. Its chords keep within 2 mm.</summary>
    private IfcObject Annotation(Alignment local, double scale, string name)
    {
        var points = Polyline.Simplified([.. local.Stations.Steps(0.5 * scale).Select(local.PointAt)], 0.002 * scale);
        var line = Step.Add("IfcPolyline", points.ConvertAll(point => Step.Add("IfcCartesianPoint", point)));
        var shape = additions.Schema == StepSchema.Ifc2X3
            ? Representation("Annotation", "GeometricCurveSet", Step.Add("IfcGeometricCurveSet", line))
            : Representation("Annotation", "Curve3D", line);
        return Add("IfcAnnotation", "alignment", name, new()
        {
            ["ObjectType"] = "IfcAlignment",
            ["ObjectPlacement"] = Placement,
            ["Representation"] = Step.Add("IfcProductDefinitionShape", null, null, shape),
        });
    }
}

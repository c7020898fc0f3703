using InfraTwin.Assets;
using InfraTwin.Exchange.Checking;
using InfraTwin.Exchange.Ifc;
using InfraTwin.Exchange.Import.Shapes;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Exchange.Step;
using InfraTwin.Scans.Crs;

namespace InfraTwin.Exchange.Import;

/// <summary>Writes an author's model unchanged, and adds to it.</summary>
internal sealed class ModelAdditions : IfcAdditions, IDisposable
{
    private readonly ModelFile _file;
    private readonly Evaluation _shapes;
    private readonly Dictionary<string, Func<IfcHost>> _hosts = [];

    public ModelAdditions(Stream stream, ModelFile file, Revision revision)
        : base(new(stream, file.Model, file.Model.Instances), revision)
    {
        (_file, _shapes) = (file, new(file.Space));
        TakenIds.UnionWith(file.Model.All("IfcRoot").Select(root => root.Text("GlobalId")));
    }

    public override IfcObject? Project => _file.Model.All("IfcProject") is [var project, ..] ? Existing(project) : null;

    public override IfcAxes World => new(null, _file.Space.ToMap.Inverse());

    public override IfcObject? Home => HomeOf([]);

    protected override StepRef Context => field ??= ContextFor("Body");

    private StepRef NewContext => field ??= Step.Add("IfcGeometricRepresentationContext", null, "Model", 3, 1e-5, Position(default));

    /// <summary>The instances that were added to a model by this class, and that nothing else in it has come to need.</summary>
    public static HashSet<StepInstance> In(StepModel model)
    {
        // Additions refer to nothing of the author's but rooted objects, contexts and the placements of its elements.
        static IEnumerable<StepInstance> Resources(StepInstance instance) => instance.Referred()
            .Where(other => !other.IsA("IfcRoot") && !other.IsA("IfcRepresentationContext"))
            .Concat(instance.UsedBy("IfcStyledItem", "Item"))
            .Concat(instance.UsedBy("IfcTextureCoordinate", "Maps"));

        static bool IsAdded(StepInstance root) =>
            root.Ref("OwnerHistory")?.Ref("OwningApplication")?.Text("ApplicationIdentifier") == Application;

        // A body in a view of ours goes too, although its element lists it.
        var views = model.All("IfcGeometricRepresentationSubContext")
            .Where(context => context.Text("UserDefinedTargetView")?.StartsWith(ViewPrefix, StringComparison.Ordinal) == true)
            .ToList();
        var bodies = views.SelectMany(view => view.UsedBy("IfcRepresentation", "ContextOfItems")).ToHashSet();
        HashSet<StepInstance> added =
            [.. views, .. model.All("IfcRoot").Where(IsAdded).Concat(bodies).SelectMany(start => start.Reach(Resources).Prepend(start))];
        var needed = added.Except(bodies).Where(instance => !instance.Users.All(added.Contains)).ToList();
        added.ExceptWith(needed.SelectMany(instance => instance.Reach(each => each.Referred().Except(bodies)).Prepend(instance)));
        return added;
    }

    /// <summary>Stands for an object of the author's.</summary>
    public static IfcObject Existing(StepInstance instance) => new(instance.Text("GlobalId") ?? $"#{instance.Id}", instance.Copied);

    public static IEnumerable<StepInstance> Sets(StepInstance? owner, string name) =>
        (owner?.Via("IfcRelDefinesByProperties", "RelatedObjects", "RelatingPropertyDefinition") ?? [])
            .Where(set => set.Text("Name") == name);

    /// <summary>The spatial element of the first of the author's elements that is in one, or else any.</summary>
    public IfcObject? HomeOf(IEnumerable<StepInstance> elements) => elements
        .SelectMany(element => element.Reach(Relations.Wholes).Prepend(element).SelectMany(Relations.Containers))
        .Concat(_file.Model.All("IfcSpatialStructureElement"))
        .Of("IfcSpatialStructureElement")
        .Select(Existing)
        .FirstOrDefault();

    /// <summary>Notes which of the author's elements an id stands for.</summary>
    public void Know(string id, StepInstance element) => _hosts[id] = () => new(
        Existing(element),
        new(element.Ref("ObjectPlacement")?.Copied, _shapes.Placement(element).Inverse() * World.FromMap),
        HomeOf([element]));

    /// <summary>Notes an element that has been added.</summary>
    public void Know(string id, IfcHost added) => _hosts[id] = () => added;

    public override IfcHost? Find(Host host) => _hosts.GetValueOrDefault(host.Id)?.Invoke();

    /// <summary>The author's for representations with that identifier, or else the one in three dimensions.</summary>
    public StepRef ContextFor(string identifier) => _file.Model.All("IfcGeometricRepresentationContext")
        .Where(context => (context.Ref("ParentContext") ?? context).Number("CoordinateSpaceDimension") != 2)
        .OrderByDescending(context => (context.Text("ContextIdentifier") == identifier, context.Number("CoordinateSpaceDimension")))
        .FirstOrDefault()?.Copied ?? NewContext;

    /// <summary>
    /// Says that the model's coordinates are that system's, unless it has a conversion or, as IFC2X3, cannot have one. A conversion has
    /// no owner history, so a later import takes it for the author's.
    /// </summary>
    public void Georeference(CoordinateSystem crs)
    {
        if (Schema == StepSchema.Ifc2X3 || (crs.Epsg is null && crs.Wkt is null) || _file.Model.All("IfcCoordinateOperation") is not [])
        {
            return;
        }

        var hasWkt = Schema == StepSchema.Ifc4X3 && _file.Model.SchemaName.Contains("_ADD", StringComparison.OrdinalIgnoreCase);
        var target = IfcGeoreference.Target(Step, Step.Add("IfcSIUnit", "LENGTHUNIT", null, "METRE"), crs, hasWkt);
        foreach (var context in _file.Model.TopContexts().Select(each => each.Copied).DefaultIfEmpty())
        {
            IfcGeoreference.Convert(Step, context ?? NewContext, target, crs, default, _file.Space.Unit);
        }
    }

    public void Dispose() => Step.Dispose();

    protected override double? UnitOf(string measure) => Units.Size(_file.Space.Units.For(measure)) is > 0 and var size ? size : null;

    protected override bool HasSet(IfcObject owner, string name) => Sets(_file.Model[owner.Ref.Id], name).Any();
}

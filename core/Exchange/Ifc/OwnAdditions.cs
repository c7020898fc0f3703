using InfraTwin.Assets;
using InfraTwin.Exchange.Inspections;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Ifc;

/// <summary>Additions to a model of our own, which is in SI units, while that is being written.</summary>
internal sealed class OwnAdditions(IfcModel model, Revision revision, IfcObject facility) : IfcAdditions(model.Step, revision)
{
    private readonly Dictionary<string, IfcHost> _hosts = [];

    public override IfcObject Project => Apart(model.Project);

    public override IfcAxes World { get; } = new(model.Placement, Affine.Identity with { Origin = model.Origin * -1 });

    public override IfcObject Home => Apart(facility);

    protected override StepRef Context => model.ContextOf("Body");

    /// <summary>Notes an object that has been written, with its frame unless it is a spatial element.</summary>
    public void Know(IfcObject written, IfcFrame? frame) => _hosts[written.Key] =
        frame is null ? new(Apart(written), World, Apart(written)) : new(Apart(written), frame.Axes(), Home);

    public override IfcHost? Find(Host host) => _hosts.GetValueOrDefault(host.Key);

    protected override double? UnitOf(string measure) => 1;

    protected override bool HasSet(IfcObject owner, string name) => false;

    protected override StepRef View(string name) => Once(
        $"view/{name}",
        () => Step.Add("IfcGeometricRepresentationSubContext", "Body", "Model", model.Context, null, "USERDEFINED", ViewPrefix + name));

    /// <summary>The GlobalIds of its own relations follow from its key, and those that are added must not repeat them.</summary>
    private static IfcObject Apart(IfcObject written) => written with { Key = $"{written.Key}/added" };
}

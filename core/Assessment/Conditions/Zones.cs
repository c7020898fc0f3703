using InfraTwin.Assessment.Inspections;
using InfraTwin.Assets;
using InfraTwin.Assets.Bridges;
using InfraTwin.Assets.Conditions;
using InfraTwin.Assets.Inspections;
using InfraTwin.Assets.Trusses;
using InfraTwin.Geometry;

namespace InfraTwin.Assessment.Conditions;

/// <summary>Finds the vulnerable zone of a structure that a defect lies in.</summary>
internal sealed class Zones(AssetModel model, ZoneTable table)
{
    private readonly List<Box> _bearings =
    [
        .. model.Bridge.Elements.Where(element => element.Type == ElementType.Bearing).Select(bearing => bearing.Mesh.Bounds()),
        .. model.Truss.Supports.Select(support => Box.Around([model.Truss.Nodes[support.Node]])),
    ];

    // A deck on girders does not span between the supports.
    private readonly bool _isSlab = model.Bridge.IsSlab();

    /// <summary>A crack's class stands over its place, since it has taken the crack's direction into account too.</summary>
    public Zone? Of(Defect defect, IFinding? host) => defect.Measured(Measures.CrackClass)?.Text?.ToLowerInvariant() switch
    {
        _ when !model.Kind.IsStructure() || !table.Types.Contains(defect.Type) => null,
        CrackClasses.Shear => Zone.Shear,
        CrackClasses.Flexural => Zone.Bending,
        CrackClasses.NonStructural => null,
        _ when host is Element { Type: ElementType.Bearing } => Zone.Bearing,
        _ => (defect.Latest().Centre ?? MiddleOf(host)) is { } point ? At(point, host) : null,
    };

    /// <summary>A web member is short beside its span, so its middle will do for a finding without a position.</summary>
    private static Vec3? MiddleOf(IFinding? host) =>
        host is Member { Role: MemberRole.Post or MemberRole.Diagonal } web ? Box.Around(web.Points).Centre : null;

    private Zone? At(Vec3 point, IFinding? host) => host switch
    {
        _ when _bearings.Exists(box => (Vec3.Max(box.Min, Vec3.Min(box.Max, point)) - point).Length < table.Bearing) => Zone.Bearing,
        Element { Type: ElementType.Girder or ElementType.Crossbeam or ElementType.PierCap } beam => In(BeamPlace.Of(model, beam, point)),
        Element { Type: ElementType.Deck } slab when _isSlab => In(BeamPlace.Of(model, slab, point)),

        // A truss's chords carry its bending, and its web its shear.
        Member { Role: MemberRole.Chord } when InTruss(point) is Zone.Bending => Zone.Bending,
        Member { Role: MemberRole.Post or MemberRole.Diagonal } when InTruss(point) is Zone.Shear => Zone.Shear,
        _ => null,
    };

    private Zone? InTruss(Vec3 point)
    {
        var frame = Truss.FrameOf(model.Axis);
        return _bearings is [] ? null : In(BeamPlace.Among(_bearings.ConvertAll(box => frame.Local(box.Centre).X - frame.Local(point).X)));
    }

    private Zone? In(BeamPlace place) => place.Share < table.Shear ? Zone.Shear : place.Share > 0.5 - table.Bending ? Zone.Bending : null;
}

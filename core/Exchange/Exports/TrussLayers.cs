using InfraTwin.Assets;
using InfraTwin.Assets.Trusses;

namespace InfraTwin.Exchange.Exports;

internal sealed class TrussLayers(AssetModel model) : Features(model)
{
    public List<Layer> All() =>
    [
        new("members", [.. Model.Truss.Members.Select(Member)]),
        new("supports", [.. Model.Truss.Supports.Select(Support)]),
    ];

    private Feature Member(Member member) => Line(
        member,
        [.. member.Points],
        ("name", member.Name ?? ""),
        ("role", Wording.Word(member.Role)),
        ("section", member.Section.Label()),
        ("width", member.Section.Width),
        ("height", member.Section.Height),
        ("assumed", string.Join("; ", member.Section.Assumptions())),
        ("bow", member.Bow ?? (object)""));

    private Feature Support(Support support) => new(
        $"node {support.Node}",
        [Model.Truss.Nodes[support.Node]],
        ("holdsAlong", support.HoldsAlong),
        ("holdsAcross", support.HoldsAcross),
        ("source", Wording.Word(support.Source)));
}

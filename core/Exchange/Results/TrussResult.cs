using InfraTwin.Assets;
using InfraTwin.Assets.Trusses;

namespace InfraTwin.Exchange.Results;

/// <summary>A truss's part of result.json.</summary>
internal sealed class TrussResult(ResultWriter json, AssetModel model) : IResultPart
{
    private readonly Truss _truss = model.Truss;

    public IEnumerable<Action> Alignments() => [];

    public void Write()
    {
        json.Text("pattern", _truss.Pattern);
        json.Objects("members", _truss.Members, Member);
        json.Points(_truss.Nodes, "nodes");
        json.Value("edges", _truss.Edges().Select(edge => new[] { edge.From, edge.To }));
        json.Objects("supports", _truss.Supports, support =>
        {
            json.Number("node", support.Node);
            json.Value("holdsAlong", support.HoldsAlong);
            json.Value("holdsAcross", support.HoldsAcross);
            json.Word("source", support.Source);
        });
        json.Objects("absent", _truss.Absent, absent =>
        {
            json.Word("role", absent.Role);
            json.Point("start", absent.Start);
            json.Point("end", absent.End);
        });
    }

    private void Member(Member member)
    {
        json.Word("role", member.Role);
        json.Finding(member);
        json.Text("name", member.Name);
        json.Point("start", member.Points[0]);
        json.Point("end", member.Points[^1]);
        json.Value("nodes", member.Nodes);
        json.Value("bow", member.Bow);
        json.Object("section", () =>
        {
            json.Text("shape", member.Section.Word());
            json.Text("name", member.Section.Name);
            json.Number("width", member.Section.Width);
            json.Number("height", member.Section.Height);
            json.Number("web", member.Section.Web, 4);
            json.Number("flange", member.Section.Flange, 4);
            json.Number("roll", double.RadiansToDegrees(member.Roll(Truss.FrameOf(model.Axis).Heading)), 1);
            json.Texts("assumed", member.Section.Assumptions());
        });
    }
}

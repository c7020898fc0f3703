using InfraTwin.Assessment.Frames;
using InfraTwin.Assets;
using InfraTwin.Assets.Trusses;
using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Ifc;

/// <summary>Maps a truss to IFC: its members and their connections, and the same again as a structural analysis model.</summary>
internal sealed class IfcTruss(IfcCorridor corridor, AssetModel asset)
{
    private readonly IfcModel _model = corridor.Model;
    private readonly StepWriter _step = corridor.Model.Step;

    public static void Write(Stream stream, Revision revision, IfcForm form)
    {
        using var corridor = new IfcCorridor(stream, revision, form, ("IfcBridge", "TRUSS"));
        var part = corridor.Part("superstructure", "Superstructure", "VERTICAL", "SUPERSTRUCTURE");
        corridor.Model.Relate("IfcRelAggregates", corridor.Facility, [part]);
        if (revision.Model.Truss.Members.Count > 0)
        {
            corridor.Contain(part, [new TrussProducts(revision.Model).Whole()]);
            foreach (var (first, second) in revision.Model.Truss.Connections())
            {
                corridor.Connect(first.Id, second.Id);
            }

            new IfcTruss(corridor, revision.Model).Structure();
        }
    }

    private void Structure()
    {
        var (truss, frame) = (asset.Truss, Frame.Of(asset, Loads.OwnWeight));
        var nodes = frame.Joints().Order().ToDictionary(node => node, node =>
        {
            var vertex = _step.Add("IfcVertexPoint", _model.Point((truss.Nodes[node] - _model.Origin).Rounded(4)));
            var values = Shaped("Vertex", vertex);
            if (truss.Supports.FirstOrDefault(support => support.Node == node) is { } held)
            {
                (values["AppliedCondition"], values["ConditionCoordinateSystem"]) = (Condition(held), Axes(frame.OnMap));
            }

            return (Vertex: vertex, Joint: _model.Add("IfcStructuralPointConnection", $"node-{node}", $"Node {node}", values));
        });
        var items = nodes.Values.Select(node => node.Joint).ToList();
        foreach (var beams in frame.Beams.GroupBy(beam => beam.Member.Id))
        {
            var curves = beams.Select((beam, i) =>
            {
                var values = Shaped("Edge", _step.Add("IfcEdge", nodes[beam.From].Vertex, nodes[beam.To].Vertex));
                values["PredefinedType"] = "RIGID_JOINED_MEMBER";
                values["Axis"] = _step.Add("IfcDirection", frame.OnMap.MapDirection(frame.Axis(beam).Direction.Cross(beam.X)).Rounded(4));
                var curve = _model.Add("IfcStructuralCurveMember", $"{beams.Key}/edge-{i + 1}", beam.Member.Title(), values);
                foreach (var (end, node) in new[] { ("from", beam.From), ("to", beam.To) })
                {
                    var ends = new Values
                    {
                        ["RelatingStructuralMember"] = curve.Ref,
                        ["RelatedStructuralConnection"] = nodes[node].Joint.Ref,
                    };
                    _model.Add("IfcRelConnectsStructuralMember", $"{curve.Key}/{end}", null, ends);
                }

                return curve;
            }).ToList();
            _model.Relate("IfcRelAssignsToProduct", corridor[beams.Key], curves);
            items.AddRange(curves);
        }

        var analysis = _model.Add(
            "IfcStructuralAnalysisModel",
            "analysis",
            "Frame",
            new() { ["PredefinedType"] = "LOADING_3D", ["SharedPlacement"] = _model.Placement });
        _model.Relate("IfcRelAssignsToGroup", analysis, items);
        _model.Relate("IfcRelDeclares", _model.Project, [analysis]);
    }

    private Values Shaped(string type, StepRef item) => new()
    {
        ["ObjectPlacement"] = _model.Placement,
        ["Representation"] = _model.Shape(_step.Add("IfcTopologyRepresentation", _model.Context, "Reference", type, item)),
    };

    private StepRef Axes(PlanFrame frame) =>
        _step.Add("IfcAxis2Placement3D", _model.Point(default(Vec3)), _model.Up, _step.Add("IfcDirection", frame.Heading.WithZ(0)));

    private StepRef Condition(Support support) => _step.Add(
        "IfcBoundaryNodeCondition",
        [
            Wording.Word(support.Source),
            .. new[] { support.HoldsAlong, support.HoldsAcross, true, false, false, false }.Select(Measure.Boolean),
        ]);
}

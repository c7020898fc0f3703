using InfraTwin.Assets.Roads;

namespace InfraTwin.Exchange.Results;

/// <summary>A road's part of result.json.</summary>
internal sealed class RoadResult(ResultWriter json, Road road) : IResultPart
{
    public IEnumerable<Action> Alignments() => road.Lanes.Select(Action (lane) => () => Lane(lane));

    public void Write()
    {
        json.Objects("markings", road.Markings, Marking);
        json.Objects("edges", road.Edges, Edge);
        json.Objects("guardrails", road.Roadside.Guardrails, Guardrail);
        json.Objects("signs", road.Roadside.Signs, Sign);
        json.Objects("lampPosts", road.Roadside.LampPosts, LampPost);
        json.Objects("overpasses", road.Roadside.Overpasses, Overpass);
    }

    private void Lane(Lane lane)
    {
        json.Text("role", "lane");
        json.Finding(lane, $"{lane.Id}/alignment");
        json.Stations("station", lane.Sections.Select(section => section.Station));
        json.Numbers("offset", lane.Sections.Select(section => section.Offset));
        json.Numbers("width", lane.Sections.Select(section => section.Width));
        json.Numbers("crossfall", lane.Sections.Select(section => section.Crossfall), 4);
        json.Points(lane.Trace());
    }

    private void Marking(Marking marking)
    {
        json.Word("type", marking.Type);
        json.Finding(marking);
        json.Number("width", marking.Width);
        json.Stretches("inferred", marking.Inferred);
        json.Optional("paint", marking.Paint?.Min());
        json.Points(marking.Points);
    }

    private void Edge(Edge edge)
    {
        json.Word("side", edge.Side);
        json.Word("type", edge.Type);
        json.Word("source", edge.Source);
        json.Number("confidence", edge.Confidence);
        json.Stations("stations", edge.Stations.Start, edge.Stations.End);
        json.Points(edge.Points);
    }

    private void Guardrail(Guardrail guardrail)
    {
        json.Word("type", guardrail.Type);
        json.Finding(guardrail);
        json.Word("side", guardrail.Side);
        json.Stretches("inferred", guardrail.Inferred);
        json.Stations("station", guardrail.Sections.Select(section => section.Station));
        json.Numbers("offset", guardrail.Sections.Select(section => section.Offset));
        json.Numbers("height", guardrail.Sections.Select(section => section.Height));
        json.Points(guardrail.Trace());
        json.Objects("posts", guardrail.Posts, post =>
        {
            json.Place(post.Place);
            json.Point("foot", post.Foot);
            json.Word("source", post.Source);
        });
    }

    private void Sign(Sign sign)
    {
        json.Finding(sign);
        json.Place(sign.Place);
        json.Point("foot", sign.Foot);
        json.Numbers("lean", [sign.Lean.X, sign.Lean.Y]);
        json.Objects("poles", sign.Poles, json.Pole);
        json.Objects("plates", sign.Plates, plate =>
        {
            json.Word("shape", plate.Shape);
            json.Point("centre", plate.Centre);
            json.Number("width", plate.Width);
            json.Number("height", plate.Height);
            json.Number("mountingHeight", sign.MountingHeight(plate), 2);
            json.Number("facing", plate.Bearing(), 0);
            if (plate.Shape == PlateShape.Triangle)
            {
                json.Value("pointsDown", plate.PointsDown);
            }
        });
    }

    private void LampPost(LampPost lamp)
    {
        json.Word("type", lamp.Type);
        json.Finding(lamp);
        json.Place(lamp.Place);
        json.Pole(lamp.Pole);
        if (lamp.Head is { } head)
        {
            json.Point("head", head);
        }
    }

    private void Overpass(Overpass overpass)
    {
        json.Finding(overpass);
        json.Objects("clearances", overpass.Clearances, clearance =>
        {
            json.Text("lane", road.Lanes[clearance.Lane].Id);
            json.Number("height", clearance.Height);
            json.Place(clearance.Place);
            json.Point("soffit", clearance.Soffit);
        });
    }
}

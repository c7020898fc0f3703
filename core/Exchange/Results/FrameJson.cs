using InfraTwin.Assessment.Frames;
using InfraTwin.Assets;

namespace InfraTwin.Exchange.Results;

/// <summary>A structural model, with its results if it has been solved. Units are metres, kilonewtons and megapascals.</summary>
internal static class FrameJson
{
    public static void Write(Stream stream, Revision revision, Frame frame, Analysis? analysis = null) =>
        ResultWriter.Write(stream, revision, json => Root(json, revision, frame, analysis));

    private static void Root(ResultWriter json, Revision revision, Frame frame, Analysis? analysis)
    {
        json.Text("asset", revision.Asset);
        json.Number("revision", revision.Number);
        json.Point("origin", frame.OnMap.Origin);
        json.Numbers("heading", [frame.OnMap.Heading.X, frame.OnMap.Heading.Y], 8);
        json.Object("material", () =>
        {
            json.Number("young", Frame.Young / 1e6);
            json.Number("poisson", Frame.Poisson);
            json.Number("density", Frame.Density);
        });
        json.Objects("nodes", frame.Nodes.Index(), node =>
        {
            json.Point("position", node.Item);
            if (analysis?.Displacements[node.Index] is var (x, y, z))
            {
                json.Numbers("displacement", [x, y, z], 7);
            }
        });
        json.Objects("beams", frame.Beams.Index(), item => Beam(json, item.Item, analysis?.Beams[item.Index]));
        json.Objects("supports", frame.Supports.Index(), item =>
        {
            json.Number("node", item.Item.Node);
            json.Value("holds", new[] { item.Item.HoldsAlong, item.Item.HoldsAcross, true });
            if (analysis is not null)
            {
                json.Point("reaction", analysis.Reactions[item.Index] / 1000);
            }
        });
        json.Value("selfWeight", frame.Loads.SelfWeight);
        json.Objects("loads", frame.Loads.AtNodes, load =>
        {
            json.Number("node", load.Node);
            json.Point("force", load.Force / 1000);
        });
    }

    private static void Beam(ResultWriter json, Beam beam, BeamResult? result)
    {
        var section = beam.Section();
        json.Text("member", beam.Member.Id);
        json.Text("name", beam.Member.Name);
        json.Value("nodes", new[] { beam.From, beam.To });
        json.Point("x", beam.X);
        json.Text("section", beam.Member.Section.Label());
        json.Number("sectionLoss", beam.Loss, 4);
        json.Number("area", section.Area, 7);
        json.Numbers("inertia", [section.Inertia.X, section.Inertia.Y], 12);
        json.Number("torsion", section.Torsion, 13);
        if (result is not null)
        {
            json.Number("axial", result.Axial / 1000);
            json.Number("moment", result.Moment / 1000);
            json.Number("stress", result.Stress / 1e6);
        }
    }
}

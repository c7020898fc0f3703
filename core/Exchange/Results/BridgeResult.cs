using InfraTwin.Assets.Bridges;
using InfraTwin.Exchange.Products;

namespace InfraTwin.Exchange.Results;

/// <summary>A bridge's part of result.json.</summary>
internal sealed class BridgeResult(ResultWriter json, Bridge bridge) : IResultPart
{
    public IEnumerable<Action> Alignments() => [];

    public void Write()
    {
        json.Text("type", bridge.Type);
        json.Texts("rules", bridge.Rules);
        json.Value("imported", bridge.Imported is var (file, schema, _, _) ? new { file, schema } : null);
        json.Objects("spans", bridge.Spans, span =>
        {
            json.Number("number", span.Number);
            json.Number("length", span.Length);
            json.Optional("clearance", span.Clearance);
        });
        json.Objects("supports", bridge.Supports, support =>
        {
            json.Number("number", support.Number);
            json.Text("type", support.IsAbutment ? "abutment" : "pier");
            json.Station(support.Station);
            json.Number("skew", double.RadiansToDegrees(support.Skew), 1);
        });
        json.Objects("elements", bridge.Elements, Element);
        json.Objects("assemblies", bridge.Assemblies, assembly =>
        {
            json.Text("name", assembly.Name);
            json.Text("type", assembly.Type.ToLowerInvariant());
            json.Text("part", assembly.IsSuperstructure ? "superstructure" : "substructure");
            json.Texts("elements", assembly.Elements);
        });
        json.Value("connections", bridge.Connections.Select(each => new { first = each.First, second = each.Second, rests = each.Rests }));
    }

    private void Element(Element element)
    {
        var quantities = Takeoff.Of(element);
        json.Word("type", element.Type);
        json.Text("name", element.Title());
        json.Finding(element, globalId: element.Authored?.GlobalId);
        json.Text("objectType", element.Role.ObjectType);
        json.Optional("span", element.Role.Span);
        json.Optional("support", element.Role.Support);
        json.Texts("rules", element.Role.Rules);
        var parameters = element.Profile?.Parameters.ToDictionary(size => size.Key, size => Math.Round(size.Value, 3));
        json.Value("profile", element.Profile is var (shape, _) ? new { shape, parameters } : null);
        json.Value("fit", element.Fit is var (error, seen) ? new { error = Math.Round(error, 4), seen = Math.Round(seen, 3) } : null);
        json.Value("authored", element.Authored is var (_, entity, type, material) ? new { entity, type, material } : null);
        json.Number("length", quantities.Length);
        json.Number("area", quantities.Area);
        json.Optional("volume", quantities.Volume);
        json.Points(element.Mesh.Vertices, "vertices");
        json.Value("triangles", element.Mesh.Corners.Chunk(3));
    }
}

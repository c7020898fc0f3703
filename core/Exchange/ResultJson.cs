using System.Text.Encodings.Web;
using System.Text.Json;
using InfraTwin.Assets;
using InfraTwin.Assets.Roads;
using InfraTwin.Exchange.Ifc;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange;

/// <summary>result.json: the model's content for scripts. Programs rely on its keys, so they are only ever added to.</summary>
internal sealed class ResultJson(Utf8JsonWriter json, string asset)
{
    public static void Write(Stream stream, Revision revision)
    {
        using var json = new Utf8JsonWriter(stream, new() { Encoder = JavaScriptEncoder.Create(System.Text.Unicode.UnicodeRanges.All) });
        new ResultJson(json, revision.Asset).Root(revision);
    }

    private void Root(Revision revision)
    {
        var model = revision.Model;
        json.WriteStartObject();
        json.WriteString("asset", revision.Asset);
        json.WriteString("kind", Wording.Word(model.Kind));
        json.WriteNumber("revision", revision.Number);
        json.WriteString("date", $"{revision.Date:O}");
        json.WriteString("crs", model.Crs.Label());
        Objects<Action>("alignments", [() => Main(model.Axis), .. model.Road.Lanes.Select(lane => (Action)(() => Lane(lane)))], write =>
            write());
        Objects("markings", model.Road.Markings, Marking);
        Objects("edges", model.Road.Edges, Edge);
        Objects("review", model.Review, item =>
        {
            Numbers("stations", [item.Stations.Start, item.Stations.End]);
            json.WriteString("reason", item.Reason);
        });
        Array("warnings", revision.Warnings, json.WriteStringValue);
        json.WriteEndObject();
    }

    private void Main(Axis axis)
    {
        var alignment = axis.Alignment;
        json.WriteString("role", "main");
        Finding(axis, "alignment", alignment.Stations);
        Number("length", alignment.Length);
        Objects("horizontal", alignment.Horizontal.Index(), item =>
        {
            json.WriteString("type", Wording.Word(item.Item.Type));
            Number("station", alignment.StartOf(item.Index));
            Number("length", item.Item.Length);
            Number("startRadius", item.Item.StartRadius);
            Number("endRadius", item.Item.EndRadius);
        });
        Objects("vertical", alignment.Vertical, segment =>
        {
            json.WriteString("type", segment.IsParabola ? "parabola" : "grade");
            Number("station", segment.Station);
            Number("length", segment.Length);
            Number("startHeight", segment.Height);
            Number("startGradient", segment.StartGradient, 6);
            Number("endGradient", segment.EndGradient, 6);
        });
        json.WriteStartObject("residuals");
        foreach (var (name, residuals) in new[] { ("plan", axis.Plan), ("height", axis.Height) })
        {
            json.WriteStartObject(name);
            Number("rms", residuals.Rms, 4);
            Number("max", residuals.Max, 4);
            Number("tolerance", residuals.Tolerance, 4);
            json.WriteEndObject();
        }

        json.WriteEndObject();
        Points(Polyline.Of(alignment.Stations, alignment.PointAt));
    }

    private void Lane(Lane lane)
    {
        json.WriteString("role", "lane");
        Finding(lane, $"{lane.Id}/alignment", lane.Stations());
        Numbers("station", lane.Sections.Select(section => section.Station));
        Numbers("offset", lane.Sections.Select(section => section.Offset));
        Numbers("width", lane.Sections.Select(section => section.Width));
        Numbers("crossfall", lane.Sections.Select(section => section.Crossfall), 4);
        Points(lane.Sections.Select(section => section.Centre));
    }

    private void Marking(Marking marking)
    {
        json.WriteString("type", Wording.Word(marking.Type));
        Finding(marking, marking.Id, marking.Stations);
        Number("width", marking.Width);
        Array("inferred", marking.Inferred, gap => Numbers(null, [gap.Start, gap.End]));
        Points(marking.Points);
    }

    private void Edge(Edge edge)
    {
        json.WriteString("side", Wording.Word(edge.Side));
        json.WriteString("type", Wording.Word(edge.Type));
        json.WriteString("source", Wording.Word(edge.Source));
        Number("confidence", edge.Confidence);
        Numbers("stations", [edge.Stations.Start, edge.Stations.End]);
        Points(edge.Points);
    }

    private void Finding(IFinding finding, string key, Interval stations)
    {
        json.WriteString("id", finding.Id);
        json.WriteString("globalId", GlobalIds.Of(asset, key));
        json.WriteString("source", Wording.Word(finding.Source));
        Number("confidence", finding.Confidence);
        Numbers("stations", [stations.Start, stations.End]);
    }

    private void Points(IEnumerable<Vec3> points) => Array("points", points, point => Numbers(null, [point.X, point.Y, point.Z], 4));

    // Adding zero turns a negative zero into a plain one.
    private void Number(string name, double value, int decimals = 3) => json.WriteNumber(name, Math.Round(value, decimals) + 0.0);

    private void Numbers(string? name, IEnumerable<double> values, int decimals = 3) =>
        Array(name, values, value => json.WriteNumberValue(Math.Round(value, decimals) + 0.0));

    private void Objects<T>(string name, IEnumerable<T> items, Action<T> write) => Array(name, items, item =>
    {
        json.WriteStartObject();
        write(item);
        json.WriteEndObject();
        if (json.BytesPending > 1 << 16)
        {
            json.Flush();
        }
    });

    private void Array<T>(string? name, IEnumerable<T> items, Action<T> write)
    {
        if (name is not null)
        {
            json.WritePropertyName(name);
        }

        json.WriteStartArray();
        foreach (var item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }
}

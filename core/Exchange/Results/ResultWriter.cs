using System.Text.Encodings.Web;
using System.Text.Json;
using InfraTwin.Assets;
using InfraTwin.Exchange.Ifc;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Meshes;

namespace InfraTwin.Exchange.Results;

/// <summary>How values are spelt in result.json. Distances along the axis come out as the owner's stations.</summary>
/// <param name="json">The file.</param>
/// <param name="revision">What it is of.</param>
/// <param name="frame">From the model's coordinates to those that positions are written in.</param>
internal sealed class ResultWriter(Utf8JsonWriter json, Revision revision, Affine frame)
{
    private readonly Chainage _chainage = revision.Model.Chainage;

    /// <summary>A whole file, which is one object.</summary>
    public static void Write(Stream stream, Revision revision, Action<ResultWriter> keys, Affine? frame = null)
    {
        using var writer = new Utf8JsonWriter(stream, new() { Encoder = JavaScriptEncoder.Create(System.Text.Unicode.UnicodeRanges.All) });
        var json = new ResultWriter(writer, revision, frame ?? Affine.Identity);
        json.Object(null, () => keys(json));
    }

    public void Text(string name, string? text) => json.WriteString(name, text);

    public void Word<T>(string name, T value)
        where T : struct, Enum => json.WriteString(name, Wording.Word(value));

    // Adding zero turns a negative zero into a plain one.
    public void Number(string name, double value, int decimals = 3) => json.WriteNumber(name, Math.Round(value, decimals) + 0.0);

    public void Optional(string name, double? value) => Value(name, value is { } known ? Math.Round(known, 3) + 0.0 : null);

    public void Value(string name, object? value)
    {
        json.WritePropertyName(name);
        JsonSerializer.Serialize(json, value);
    }

    public void Numbers(string? name, IEnumerable<double> values, int decimals = 3) =>
        Array(name, values, value => json.WriteNumberValue(Math.Round(value, decimals) + 0.0));

    public void Numbers(string name, IEnumerable<double?> values) => Array(name, values, value => JsonSerializer.Serialize(json, value));

    public void Texts(string name, IEnumerable<string> texts) => Array(name, texts, json.WriteStringValue);

    public void Point(string? name, Vec3 point) => Vector(name, frame.Point(point));

    /// <summary>It turns with the frame and keeps its length. Null is left out.</summary>
    public void Direction(string name, Vec3? direction)
    {
        if (direction is { } known)
        {
            Vector(name, frame.Direction(known) / frame.X.Length);
        }
    }

    public void Points(IEnumerable<Vec3> points, string name = "points") => Array(name, points, point => Point(null, point));

    public void Station(double distance) => Number("station", _chainage.At(distance));

    public void Stations(string? name, params IEnumerable<double> distances) => Numbers(name, distances.Select(_chainage.At));

    public void Stretches(string name, IEnumerable<Interval> stretches) => Array(name, stretches, s => Stations(null, s.Start, s.End));

    public void Place(StationOffset place)
    {
        Station(place.Station);
        Number("offset", place.Offset);
    }

    public void Pole(Pole pole)
    {
        Point("foot", pole.Foot);
        Number("height", pole.Height);
        Number("diameter", pole.Diameter);
    }

    /// <param name="finding">What it is.</param>
    /// <param name="key">Of its object in the IFC model, if that is not its id.</param>
    /// <param name="globalId">If an imported model gave it one.</param>
    public void Finding(IFinding finding, string? key = null, string? globalId = null)
    {
        Text("id", finding.Id);
        Text("globalId", globalId ?? GlobalIds.Of(revision.Asset, key ?? finding.Id));
        Word("source", finding.Source);
        Number("confidence", finding.Confidence);
        Stations("stations", finding.Stations().Start, finding.Stations().End);
    }

    public void Object(string? name, Action write)
    {
        Name(name);
        json.WriteStartObject();
        write();
        json.WriteEndObject();
        if (json.BytesPending > 1 << 16)
        {
            json.Flush();
        }
    }

    public void Objects<T>(string name, IEnumerable<T> items, Action<T> write) =>
        Array(name, items, item => Object(null, () => write(item)));

    private void Vector(string? name, Vec3 vector) => Numbers(name, [vector.X, vector.Y, vector.Z], 4);

    private void Array<T>(string? name, IEnumerable<T> items, Action<T> write)
    {
        Name(name);
        json.WriteStartArray();
        foreach (var item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }

    private void Name(string? name)
    {
        if (name is not null)
        {
            json.WritePropertyName(name);
        }
    }
}

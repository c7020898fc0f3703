using System.Text;

namespace InfraTwin.Tests.Support;

/// <summary>Writes a tiny ONNX model as protocol buffers: each class's score is a weighted sum of a pixel's colour and a bias.</summary>
internal sealed record OnnxFile(params float[][] Classes)
{
    public bool IsChannelsLast { get; init; }

    /// <summary>Whether it gives the index of the best class instead.</summary>
    public bool GivesIndices { get; init; }

    /// <summary>Null if it takes any.</summary>
    public int? Side { get; init; }

    public Dictionary<string, string> Metadata { get; init; } = [];

    public string Save(string path)
    {
        List<(string Operator, string[] Weights, byte[] Attributes)> steps = [("Conv", ["w", "b"], [])];
        if (IsChannelsLast)
        {
            steps = [("Transpose", [], Attribute("perm", 0, 3, 1, 2)), .. steps, ("Transpose", [], Attribute("perm", 0, 2, 3, 1))];
        }

        steps.AddRange(GivesIndices ? [("ArgMax", [], Attribute("axis", IsChannelsLast ? 3 : 1))] : []);
        var side = Side is { } known ? Field(1, known) : Field(2, "side");
        byte[][] shape = IsChannelsLast ? [Field(1, 1), side, side, Field(1, 3)] : [Field(1, 1), Field(1, 3), side, side];
        var nodes = steps.Select(
            (step, i) =>
                Field(
                    1,
                    [
                        Field(1, $"v{i}"),
                        .. step.Weights.Select(name => Field(1, name)),
                        Field(2, $"v{i + 1}"),
                        Field(4, step.Operator),
                        step.Attributes,
                    ]));
        var graph = Field(
            7,
            [
                .. nodes,
                Field(2, "graph"),
                Tensor("w", Classes.SelectMany(each => each[..3]), Classes.Length, 3, 1, 1),
                Tensor("b", Classes.Select(each => each[3]), Classes.Length),
                Field(11, [Field(1, "v0"), Field(2, [Field(1, [Field(1, 1), Field(2, [.. shape.Select(size => Field(1, [size]))])])])]),
                Field(12, [Field(1, $"v{steps.Count}"), Field(2, [Field(1, [Field(1, GivesIndices ? 7 : 1)])])]),
            ]);
        var metadata = Metadata.SelectMany(entry => Field(14, [Field(1, entry.Key), Field(2, entry.Value)]));
        File.WriteAllBytes(path, [.. Field(1, 8), .. graph, .. Field(8, [Field(2, 13)]), .. metadata]);
        return path;
    }

    private static byte[] Attribute(string name, params int[] values) =>
        Field(5, [Field(1, name), .. values.Select(value => Field(values is [_] ? 3 : 8, value)), Field(20, values is [_] ? 2 : 7)]);

    private static byte[] Tensor(string name, IEnumerable<float> values, params int[] shape) =>
        Field(
            5,
            [.. shape.Select(size => Field(1, size)), Field(2, 1), Field(8, name), Field(9, [.. values.Select(BitConverter.GetBytes)])]);

    private static byte[] Field(int number, int value) => [.. Varint(number << 3), .. Varint(value)];

    private static byte[] Field(int number, string text) => Field(number, [Encoding.UTF8.GetBytes(text)]);

    private static byte[] Field(int number, byte[][] parts) =>
        [.. Varint(number << 3 | 2), .. Varint(parts.Sum(part => part.Length)), .. parts.SelectMany(part => part)];

    private static byte[] Varint(int value) => value < 128 ? [(byte)value] : [(byte)(value | 128), .. Varint(value >> 7)];
}

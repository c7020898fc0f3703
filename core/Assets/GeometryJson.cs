using System.Text.Json;
using System.Text.Json.Serialization;
using InfraTwin.Geometry;

namespace InfraTwin.Assets;

/// <summary>Stores a value as a plain array of numbers.</summary>
internal abstract class NumbersJson<T> : JsonConverter<T>
{
    public sealed override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var numbers = new List<double>(4);
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            numbers.Add(reader.GetDouble());
        }

        return From(numbers);
    }

    public sealed override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
    {
        writer.WriteStartArray();
        foreach (var number in Numbers(value))
        {
            writer.WriteNumberValue(number);
        }

        writer.WriteEndArray();
    }

    protected abstract T From(List<double> numbers);

    protected abstract double[] Numbers(T value);
}

/// <summary>[x, y, z], to a tenth of a millimetre.</summary>
internal sealed class Vec3Json : NumbersJson<Vec3>
{
    protected override Vec3 From(List<double> numbers) => new(numbers[0], numbers[1], numbers[2]);

    protected override double[] Numbers(Vec3 value) => [Math.Round(value.X, 4), Math.Round(value.Y, 4), Math.Round(value.Z, 4)];
}

internal sealed class IntervalJson : NumbersJson<Interval>
{
    protected override Interval From(List<double> numbers) => new(numbers[0], numbers[1]);

    protected override double[] Numbers(Interval value) => [value.Start, value.End];
}

internal sealed class Vec2Json : NumbersJson<Vec2>
{
    protected override Vec2 From(List<double> numbers) => new(numbers[0], numbers[1]);

    protected override double[] Numbers(Vec2 value) => [value.X, value.Y];
}

using System.Numerics;
using System.Xml.Linq;
using static System.Buffers.Binary.BinaryPrimitives;

namespace InfraTwin.Scans.E57;

/// <summary>One value of a point: a float, or an integer counted from its minimum in as few bits as its range needs.</summary>
internal sealed record Field(string Name, int Bits, bool IsFloat, long Minimum = 0, double Scale = 1, double Offset = 0)
{
    public static Field Of(XElement element)
    {
        var name = element.Name.Namespace == element.Document!.Root!.Name.Namespace ? element.Name.LocalName : "";
        long Limit(string attribute, long otherwise) => element.Attribute(attribute) is not { } text ? otherwise
            : long.TryParse(text.Value, out var limit) ? limit
            : throw new InvalidDataException($"the {attribute} of {name} is not a whole number");
        if ((string?)element.Attribute("type") == "Float")
        {
            return new(name, (string?)element.Attribute("precision") == "single" ? 32 : 64, true);
        }

        var minimum = Limit("minimum", long.MinValue);
        var bits = 64 - BitOperations.LeadingZeroCount((ulong)(Limit("maximum", long.MaxValue) - minimum));
        return new(name, bits, false, minimum, Number(element.Attribute("scale")?.Value, 1), Number(element.Attribute("offset")?.Value, 0));
    }

    /// <summary>An empty element is zero.</summary>
    public static double Number(string? text, double ifAbsent) => text is null ? ifAbsent
        : string.IsNullOrWhiteSpace(text) ? 0
        : double.TryParse(text, out var number) ? number
        : throw new InvalidDataException("its XML has text where a number belongs");

    public double Value(ulong bits) => !IsFloat ? (Minimum + (long)bits) * Scale + Offset
        : Bits == 32 ? BitConverter.UInt32BitsToSingle((uint)bits)
        : BitConverter.UInt64BitsToDouble(bits);
}

/// <summary>A field's values, which run on from packet to packet, least significant bit first.</summary>
/// <param name="encoding">The field.</param>
/// <param name="skippedBits">How many belong to points before the first that is wanted.</param>
internal sealed class FieldQueue(Field encoding, long skippedBits)
{
    private const int MostBytes = 1 << 26, Slack = 16;

    private byte[] _bytes = new byte[Slack];
    private int _length;
    private long _bit = skippedBits;

    public long Count => encoding.Bits == 0 ? long.MaxValue : Math.Max(0, 8L * _length - _bit) / encoding.Bits;

    public void Append(ReadOnlySpan<byte> bytes)
    {
        if (_length + bytes.Length + Slack > _bytes.Length)
        {
            var used = (int)Math.Min(_bit / 8, _length);
            var needed = _length - used + bytes.Length + Slack;
            var room = needed > MostBytes ? throw new InvalidDataException("the values of a point lie too far apart")
                : 2 * needed > _bytes.Length ? new byte[2 * needed]
                : _bytes;
            _bytes.AsSpan(used.._length).CopyTo(room);
            (_bytes, _length, _bit) = (room, _length - used, _bit - 8L * used);
        }

        bytes.CopyTo(_bytes.AsSpan(_length));
        _length += bytes.Length;
    }

    public double Next()
    {
        var bits = encoding.Bits == 0 ? 0 : (ulong)(ReadUInt128LittleEndian(_bytes.AsSpan((int)(_bit / 8))) >> (int)(_bit % 8));
        _bit += encoding.Bits;
        return encoding.Value(bits & (ulong.MaxValue >> (64 - encoding.Bits)));
    }
}

using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Text;

namespace InfraTwin.Scans.Tables;

/// <summary>The vertices of a PLY file, as text or as binary of either byte order.</summary>
internal static class Ply
{
    public const int MostHeaderLines = 1000;

    public static IScanReader Open(TextFile file)
    {
        var (encoding, elements, start) = ReadHeader(file);
        var before = elements.TakeWhile(element => element.Name != "vertex").ToList();
        var vertices = elements.ElementAtOrDefault(before.Count) ?? throw new InvalidDataException("it has no vertex element");
        var quantities = Quantities.Of(vertices.Properties.Select(property => property.Name));
        if (!quantities.HasMapPosition() || vertices.Properties.Exists(property => property.Length is not null))
        {
            throw new InputException(file.Name, "its vertices have no x, y and z, or have lists", "Export it again with plain vertices");
        }

        var header = new ScanHeader($"PLY, {encoding.Replace('_', ' ')}", vertices.Count, CoordinateSystem.Unknown);
        if (encoding == "ascii")
        {
            return TextScan.OpenCounted(file, header, quantities, start, before.Sum(element => element.Count));
        }

        var bigEndian = encoding == "binary_big_endian";
        before.ForEach(element => start = After(element, file.Stream, start, bigEndian));
        return BinaryScan.Plain(
            header,
            quantities,
            [.. vertices.Properties.Select(property => property.Type)],
            bigEndian,
            file.Stream,
            start);
    }

    public static (string Encoding, List<Element> Elements, long End) ReadHeader(TextFile file)
    {
        string? encoding = null;
        var elements = new List<Element>();
        foreach (var line in file.Lines().Take(MostHeaderLines))
        {
            switch (line.Text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
            {
                case ["format", ("ascii" or "binary_little_endian" or "binary_big_endian") and var name, ..]:
                    encoding = name;
                    break;
                case ["element", var name, var number] when long.TryParse(number, out var count) && count is >= 0 and <= Scan.MostPoints:
                    elements.Add(new(name, count, []));
                    break;
                case ["property", "list", var length, var type, var name] when elements.Count > 0:
                    elements[^1].Properties.Add(new(name, TypeOf(type), TypeOf(length)));
                    break;
                case ["property", var type, var name] when elements.Count > 0:
                    elements[^1].Properties.Add(new(name, TypeOf(type), null));
                    break;
                case ["end_header"] when encoding is not null:
                    return (encoding, elements, line.End);
                case ["format" or "element" or "property" or "end_header", ..]:
                    throw file.Fault(line, "of its header cannot be understood", "Export it again");
            }
        }

        throw new InvalidDataException($"its header does not end within {MostHeaderLines:N0} lines");
    }

    private static Scalar TypeOf(string name) => name switch
    {
        "char" or "int8" => new('I', 1),
        "uchar" or "uint8" => new('U', 1),
        "short" or "int16" => new('I', 2),
        "ushort" or "uint16" => new('U', 2),
        "int" or "int32" => new('I', 4),
        "uint" or "uint32" => new('U', 4),
        "int64" => new('I', 8),
        "uint64" => new('U', 8),
        "float" or "float32" => new('F', 4),
        "double" or "float64" => new('F', 8),
        _ => throw new InvalidDataException("its header names an unknown type of number"),
    };

    /// <summary>The byte position after an element. Lists have to be walked.</summary>
    public static long After(Element element, Stream file, long position, bool bigEndian)
    {
        if (element.Properties.TrueForAll(property => property.Length is null))
        {
            return position + element.Count * element.Properties.Sum(property => property.Type.Size);
        }

        var stream = new BufferedStream(file, 1 << 16);
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        var end = file.Length;
        for (var row = 0L; row < element.Count; row++)
        {
            foreach (var (_, type, length) in element.Properties)
            {
                stream.Position = position <= end ? position : throw new EndOfStreamException();
                stream.ReadExactly(bytes[..(length?.Size ?? 0)]);
                position = stream.Position + type.Size * (long)(uint)(length?.Read(bytes, bigEndian) ?? 1);
            }
        }

        return position;
    }

    public sealed record Element(string Name, long Count, List<Property> Properties);

    /// <summary>A list has a type for its length.</summary>
    public sealed record Property(string Name, Scalar Type, Scalar? Length);
}

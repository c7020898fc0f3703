using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Text;

namespace InfraTwin.Scans.Tables;

/// <summary>The Point Cloud Library's format, as text, binary or compressed binary.</summary>
internal static class Pcd
{
    public const int MostValues = 1024;
    private const int MostHeaderLines = 200;

    public static IScanReader Open(TextFile file)
    {
        var (entries, start) = ReadHeader(file);
        string[] Entry(string key) => entries.GetValueOrDefault(key, []);
        long Number(string? text, long most) => long.TryParse(text, out var value) && value >= 0 && value <= most
            ? value
            : throw new InvalidDataException($"its header lacks a number, or has one above {most:N0}");
        long Single(string key, long most) => Number(Entry(key).FirstOrDefault(), most);

        var fields = Quantities.Of(Entry("FIELDS"))
            .Select(
                (quantity, i) =>
                    (
                        Quantity: quantity,
                        Type: new Scalar(
                            Entry("TYPE").ElementAtOrDefault(i)?[0] ?? 'F',
                            (int)Number(Entry("SIZE").ElementAtOrDefault(i) ?? "4", 8)),
                        Count: (int)Number(Entry("COUNT").ElementAtOrDefault(i) ?? "1", MostValues)))
            .ToList();
        if (fields.Sum(field => field.Count) > MostValues || !fields.TrueForAll(field => field.Type.IsKnown))
        {
            throw new InvalidDataException($"a point has an unknown type of number, or more than {MostValues:N0} numbers");
        }

        // Colour is four bytes, whatever type they are said to be. Only in text does the type tell how they were printed.
        var encoding = Entry("DATA").FirstOrDefault();
        (Quantity Quantity, Scalar Type)[] values = fields.SelectMany(field => Enumerable.Range(0, field.Count).Select(i => field switch
        {
            _ when i > 0 => (Quantity.Ignored, field.Type),
            (Quantity.PackedColour, ('F', _), _) when encoding == "ascii" => (Quantity.FloatPackedColour, field.Type),
            (Quantity.PackedColour, _, _) => (Quantity.PackedColour, field.Type with { Kind = 'U' }),
            _ => (field.Quantity, field.Type),
        })).ToArray();
        var (quantities, types) = (Array.ConvertAll(values, value => value.Quantity), Array.ConvertAll(values, value => value.Type));
        var points = entries.ContainsKey("POINTS")
            ? Single("POINTS", Scan.MostPoints)
            : Single("WIDTH", int.MaxValue) * Single("HEIGHT", int.MaxValue);
        var header = new ScanHeader($"PCD, {encoding?.Replace('_', ' ')}", points, CoordinateSystem.Unknown);
        return encoding switch
        {
            _ when !quantities.HasMapPosition() => throw new InputException(file.Name, "its points have no x, y and z", "Export it again"),
            "ascii" => TextScan.OpenCounted(file, header, quantities, start, 0),
            "binary" => BinaryScan.Plain(header, quantities, types, false, file.Stream, start),
            "binary_compressed" => new BinaryScan(
                header,
                quantities,
                types,
                false,
                new LzfRecords(file, start, points, [.. fields.Select(field => field.Count * field.Type.Size)])),
            _ => throw new InvalidDataException("its header names an unknown encoding"),
        };
    }

    private static (Dictionary<string, string[]> Entries, long End) ReadHeader(TextFile file)
    {
        var entries = new Dictionary<string, string[]>();
        foreach (var line in file.Lines().Take(MostHeaderLines))
        {
            if (line.Text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is [var key, .. var values])
            {
                entries[key] = values;
                if (key == "DATA")
                {
                    return (entries, line.End);
                }
            }
        }

        throw new InvalidDataException("its header has no DATA line");
    }
}

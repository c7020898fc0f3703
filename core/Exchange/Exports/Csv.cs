using System.Text;
using InfraTwin.Assets;
using InfraTwin.Assets.Railways;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Exports;

/// <summary>Tables by RFC 4180.</summary>
internal static class Csv
{
    /// <summary>A row for each feature, with the place of its point or of its line's start. The byte-order mark is for Excel.</summary>
    public static void WriteInventory(Stream stream, string asset, Layer layer)
    {
        var names = layer.Features.SelectMany(feature => feature.Values.Select(value => value.Name)).Distinct().ToList();
        var rows = layer.Features.Select(object?[] (feature) =>
        [
            asset, feature.Id, feature.Points[0].X, feature.Points[0].Y, feature.Points[0].Z,
            .. names.Select(name => Array.Find(feature.Values, value => value.Name == name).Value),
        ]);
        stream.Write(Encoding.UTF8.Preamble);
        Write(stream, ["asset", "id", "x", "y", "z", .. names], rows);
    }

    /// <summary>The first of the two tables of Justo Domínguez (2023): the main alignment as points.</summary>
    public static void WriteCentreline(Stream stream, AssetModel model) =>
        Write(stream, ["x", "y", "z"], Distances(model).Select(model.Axis.Alignment.PointAt).Select(object?[] (p) => [p.X, p.Y, p.Z]));

    /// <summary>The second: each lane's centre to the left of and above those points, which are counted from 1.</summary>
    public static void WriteOffsets(Stream stream, AssetModel model)
    {
        var lanes = model.Road.Lanes.Select(lane => (
            Stations: lane.Stations().Widened(0.01),
            Offsets: lane.Sections.Select(section => new Vec2(section.Station, section.Offset)).ToArray(),
            Heights: lane.Sections.Select(section => new Vec2(section.Station, section.Centre.Z)).ToArray())).ToList();
        var rows =
            from point in Distances(model).Index()
            from lane in lanes
            where lane.Stations.Contains(point.Item)
            select new object?[]
            {
                lane.Offsets.At(point.Item),
                lane.Heights.At(point.Item) - model.Axis.Alignment.HeightAt(point.Item),
                point.Index + 1,
            };
        Write(stream, ["OffsetXY", "OffsetZ", "Offset_id"], rows);
    }

    /// <summary>The main track at each metre. A reading that would rest on unseen rail is left empty.</summary>
    public static void WriteTrackGeometry(Stream stream, AssetModel model)
    {
        var names = Enum.GetValues<TrackParameter>()
            .Select(p =>
                (Name: p == TrackParameter.Gauge ? "gauge_deviation" : Wording.Word(p), Unit: TrackGeometry.Unit(p).Replace("/", "_per_")));
        var rows = TrackGeometry.Of(model).Zip(model.Railway.Tracks[0].Sections, object?[] (sample, section) =>
        [
            model.Chainage.At(sample.Station), section.Centre().X, section.Centre().Y, section.Centre().Z,
            .. sample.Readings.SelectMany(reading => new object?[] { reading?.Value, reading?.Uncertainty }),
        ]);
        Write(stream, ["station", "x", "y", "z", .. names.SelectMany(n => new[] { $"{n.Name}_{n.Unit}", $"{n.Name}_sd_{n.Unit}" })], rows);
    }

    public static void Write(Stream stream, IEnumerable<string> headings, IEnumerable<object?[]> rows)
    {
        using var text = new StreamWriter(stream, leaveOpen: true);
        foreach (var row in rows.Prepend([.. headings]))
        {
            text.Write(string.Join(',', row.Select(Cell)) + "\r\n");
        }
    }

    private static double[] Distances(AssetModel model) => model.Axis.Alignment.Stations.Steps(1);

    private static string Cell(object? value) => value switch
    {
        double number => $"{Math.Round(number, 4) + 0.0:0.####}",
        bool truth => truth ? "true" : "false",

        // A spreadsheet would run such text as a formula; after an apostrophe it does not.
        string text when text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] => Cell($"'{text}"),
        string text when text.Any(",;\"\t\r\n".Contains) => $"\"{text.Replace("\"", "\"\"")}\"",
        _ => $"{value}",
    };
}

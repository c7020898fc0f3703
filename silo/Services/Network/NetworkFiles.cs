using System.Text;
using System.Text.Json;
using InfraTwin.Client;
using InfraTwin.Exchange.Exports;

namespace InfraTwin.Silo.Services.Network;

/// <summary>A query's answer for a spreadsheet or a GIS, with the same flat columns in both.</summary>
internal static class NetworkFiles
{
    private static readonly (string Name, Func<AssetState, object?> Value)[] Columns =
    [
        ("name", a => a.Name), ("title", a => a.Title), ("kind", a => a.Kind), ("revision", a => a.Revision), ("length", a => a.Length),
        ("traffic", a => a.Traffic), ("date", a => a.Date?.ToString("O")), ("grade", a => a.Grade), ("condition", a => a.Condition),
        ("basis", a => a.Basis), ("healthIndex", a => a.HealthIndex), ("due", a => a.Due is [var due, ..] ? $"{due.Date:O}" : null),
        ("inspection", a => a.Due is [var due, ..] ? due.Inspection : null), ("daysOverdue", a => a.DaysOverdue),
        ("defects", a => a.Defects), ("changes", a => a.Changes), ("exceedances", a => a.Exceedances), ("toReview", a => a.ToReview),
        ("priority", a => a.Priority), ("reasons", a => string.Join("; ", a.Reasons)),
    ];

    /// <summary>The byte-order mark is for Excel. Degrees are decimals, which keep all their places.</summary>
    public static void WriteCsv(Stream stream, IEnumerable<AssetState> assets)
    {
        stream.Write(Encoding.UTF8.Preamble);
        Csv.Write(
            stream,
            [.. Columns.Select(column => column.Name), "longitude", "latitude"],
            assets.Select(object?[] (a) => [.. Columns.Select(column => column.Value(a)), (decimal?)a.Longitude, (decimal?)a.Latitude]));
    }

    /// <summary>A point for each asset. One without a place has no geometry.</summary>
    public static void WriteGeoJson(Stream stream, IEnumerable<AssetState> assets)
    {
        var features = assets.Select(asset => new
        {
            type = "Feature",
            geometry = asset.Longitude is null ? null : new { type = "Point", coordinates = new[] { asset.Longitude, asset.Latitude } },
            properties = Columns.ToDictionary(column => column.Name, column => column.Value(asset)),
        });
        JsonSerializer.Serialize(stream, new { type = "FeatureCollection", features });
    }
}

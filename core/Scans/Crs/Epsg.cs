using System.Collections.Concurrent;
using System.IO.Compression;
using System.Text.RegularExpressions;

namespace InfraTwin.Scans.Crs;

/// <summary>The systems of the EPSG dataset. Each line of epsg.tsv.gz is a code, a tab and its WKT; see NOTICE.md.</summary>
internal static partial class Epsg
{
    private static readonly ConcurrentDictionary<int, CoordinateSystem?> Found = [];

    public static CoordinateSystem Wgs84 { get; } = new() { Epsg = 4326, Unit = CoordinateUnit.Degree };

    /// <summary>Null for an unknown code. A vertical system has only its unit.</summary>
    public static CoordinateSystem? Find(int code) => code is <= 0 or > short.MaxValue ? null : Found.GetOrAdd(code, Search);

    /// <summary>WKT, or a code such as EPSG:25832, or EPSG:2903+6360 with that of the heights. Null if it is neither.</summary>
    public static CoordinateSystem? Parse(string text)
    {
        if (Codes().Match(text) is not { Success: true, Groups: var codes })
        {
            return WellKnownText.Read(text);
        }

        var (plan, height) = (Find(int.Parse(codes[1].Value)), codes[2].Success ? Find(int.Parse(codes[2].Value)) : null);
        return plan?.Unit is null || codes[2].Success && height?.VerticalUnit is null
            ? null
            : plan with { VerticalUnit = height?.VerticalUnit ?? plan.VerticalUnit };
    }

    /// <summary>A WKT that says all that is known of a system, its units included; null if there is none.</summary>
    public static string? WktOf(CoordinateSystem crs)
    {
        var wkt = crs.Wkt ?? Find(crs.Epsg ?? 0)?.Wkt;
        var said = WellKnownText.Read(wkt ?? "");
        return said is null || said.Unit != crs.Unit ? null
            : said.ToMetres() == crs.ToMetres() ? wkt
            : said.VerticalUnit is not null ? null
            : $"""COMPD_CS["{said.Name}",{wkt},VERT_CS["unknown",VERT_DATUM["unknown",2005],"""
                + $"""UNIT["{crs.VerticalUnit.Text()}",{crs.VerticalUnit.Metres()}]]]""";
    }

    private static CoordinateSystem? Search(int code)
    {
        using var table = new StreamReader(
            new GZipStream(typeof(Epsg).Assembly.GetManifestResourceStream("epsg.tsv.gz")!, CompressionMode.Decompress));
        var key = $"{code}\t";
        while (table.ReadLine() is { } line)
        {
            if (line.StartsWith(key, StringComparison.Ordinal))
            {
                return WellKnownText.Read(line[key.Length..]) ?? new() { VerticalUnit = WellKnownText.VerticalUnit(line[key.Length..]) };
            }
        }

        return null;
    }

    [GeneratedRegex(@"^\s*(?:EPSG:+)?([0-9]{4,5})(?:\+(?:EPSG:)?([0-9]{4,5}))?\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex Codes();
}

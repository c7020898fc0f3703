using System.Globalization;
using System.Runtime.InteropServices;
using System.Xml;
using InfraTwin.Geometry;
using InfraTwin.Scans.Text;

namespace InfraTwin.Scans.Trajectories;

/// <summary>Reads a trajectory as delimited text, SBET or GPX, by its content.</summary>
internal static class TrajectoryFile
{
    public const int MostRows = 20_000_000;
    private const string Option = "--trajectory-columns";

    // An SBET record is this many doubles: time, latitude and longitude in radians, height, and what is not needed here.
    private const int SbetValues = 17, SbetRecord = SbetValues * sizeof(double);

    /// <param name="file">The trajectory.</param>
    /// <param name="columns">Their names, if it is text, in place of any that it has.</param>
    public static Trajectory Read(InputFile file, string? columns = null)
    {
        using var stream = file.Open();
        var text = new TextFile(file.Name, stream);
        try
        {
            var (rows, areDegrees) = IsSbet(stream) ? (Sbet(stream), true)
                : text.BeginsWith("<") ? (Gpx(file.Name, stream), true)
                : Delimited(text, columns);
            var fixes = rows.Take(MostRows + 1).ToList();
            return fixes.Count switch
            {
                < 2 => throw new InputException(file.Name, "the trajectory has fewer than two positions", "Export it again"),
                > MostRows => throw TooLong(),
                _ => new(
                    file.Name,
                    fixes.Exists(fix => double.IsNaN(fix.Time)) ? fixes.ConvertAll(Untimed) : InOrderOfTime(fixes),
                    areDegrees),
            };
        }
        catch (XmlException fault)
        {
            throw new InputException(file.Name, $"the GPX is damaged: {fault.Message.TrimEnd('.')}", "Export it again");
        }

        InputException TooLong() => new(file.Name, $"the trajectory has more than {MostRows:N0} rows", "Export it at a lower rate");
    }

    private static Fix Untimed(Fix fix) => fix with { Time = double.NaN };

    /// <summary>It has no signature, but text read as doubles is never of these sizes.</summary>
    private static bool IsSbet(Stream stream) => stream.Length >= SbetRecord
        && MemoryMarshal.Cast<byte, double>(stream.ReadAt(0, SbetRecord)) is [0 or > 1e-3 and < 2e9, var latitude, var longitude, ..]
        && Math.Abs(latitude) is > 1e-12 and <= Math.PI / 2
        && Math.Abs(longitude) is > 1e-12 and <= Math.Tau;

    private static IEnumerable<Fix> Sbet(Stream stream)
    {
        var count = stream.Length / SbetRecord;
        return new PlainRecords(stream, 0, SbetRecord, count).Read(new(0, count), 1024)
            .SelectMany(records => MemoryMarshal.Cast<byte, double>(records).ToArray().Chunk(SbetValues))
            .Select(row => new Fix(row[0], new(double.RadiansToDegrees(row[2]), double.RadiansToDegrees(row[1]), row[3])))
            .Where(fix => fix.Position.IsFinite);
    }

    private static IEnumerable<Fix> Gpx(string name, Stream stream)
    {
        using var reader = Xml.Open(stream);
        double Number(string? text) => double.TryParse(text, out var value) && double.IsFinite(value)
            ? value
            : throw new InputException(
                name,
                $"the point at line {((IXmlLineInfo)reader).LineNumber} lacks its latitude, longitude or elevation",
                "Export it with them, or ingest the scans without a trajectory");

        var (point, element) = (new Dictionary<string, string?>(), "");
        while (reader.Next())
        {
            var isPoint = reader.LocalName is "trkpt" or "rtept";
            if (reader.NodeType == XmlNodeType.Element)
            {
                (element, point) = (reader.LocalName, isPoint ? new() { ["lon"] = reader["lon"], ["lat"] = reader["lat"] } : point);
            }
            else if (reader.NodeType == XmlNodeType.Text && element is "ele" or "time")
            {
                point[element] = reader.Value;
            }

            if (isPoint && (reader.NodeType == XmlNodeType.EndElement || reader.IsEmptyElement))
            {
                var isTimed = DateTimeOffset.TryParse(
                    point.GetValueOrDefault("time"),
                    null,
                    DateTimeStyles.AssumeUniversal,
                    out var moment);
                yield return new(
                    isTimed ? (moment - DateTimeOffset.UnixEpoch).TotalSeconds : double.NaN,
                    new(Number(point["lon"]), Number(point["lat"]), Number(point.GetValueOrDefault("ele"))));
            }
        }
    }

    /// <summary>Three bare numbers are x, y and z, unless the line above may have said otherwise.</summary>
    private static (IEnumerable<Fix> Rows, bool AreDegrees) Delimited(TextFile file, string? names)
    {
        var table = TextTable.Of(file);
        var columns = table?.Named(names, Option)
            ?? (table is { Above: null, Rows: [[_, _, _], ..] } ? new Columns(table.Delimiter, [Quantity.X, Quantity.Y, Quantity.Z]) : null)
            ?? throw new InputException(
                file.Name,
                "no header names its columns for all of x, y and z, or of latitude, longitude and height",
                $"Name them in order, such as {Option} time,x,y,z");
        IEnumerable<Fix> Rows()
        {
            var values = new double[Quantities.Count];
            values[(int)Quantity.Time] = double.NaN;
            foreach (var line in file.Lines(table!.Start))
            {
                if (table.IsRow(line.Text) && columns.Read(file, line, values, allowsNaN: false))
                {
                    yield return new(
                        values[(int)Quantity.Time],
                        new Vec3(values[(int)Quantity.X], values[(int)Quantity.Y], values[(int)Quantity.Z]));
                }
            }
        }

        return (Rows(), columns.AreDegrees);
    }

    /// <summary>Sorts rows by time, unless the clock only wrapped round at midnight or at the end of the GPS week.</summary>
    private static List<Fix> InOrderOfTime(List<Fix> fixes)
    {
        var wraps = Enumerable.Range(1, fixes.Count - 1).Where(i => fixes[i].Time < fixes[i - 1].Time).Take(2).ToList();
        if (wraps is [var at]
            && new[] { GpsTime.Day, GpsTime.Week }.FirstOrDefault(period => Math.Abs(fixes[at - 1].Time - fixes[at].Time - period) < 60)
                is > 0
                    and var lost)
        {
            return [.. fixes.Select((fix, i) => i < at ? fix : fix with { Time = fix.Time + lost })];
        }

        return wraps.Count == 0 ? fixes : [.. fixes.OrderBy(fix => fix.Time)];
    }
}

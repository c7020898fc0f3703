using InfraTwin.Assets;
using InfraTwin.Geometry;
using InfraTwin.Geometry.Alignments.Fitting;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Text;
using InfraTwin.Scans.Trajectories;

namespace InfraTwin.Exchange.Designs;

/// <summary>The tables of Justo Domínguez (2023): a centreline as points, lanes as OffsetXY, OffsetZ and Offset_id from them.</summary>
internal static class OffsetTables
{
    // Metres that a lane may move sideways from one row to the next, and be missing for.
    private const double Gate = 1, LongestGap = 20;

    private static readonly string[] Names = ["offsetxy", "offsetz", "offsetid"];

    /// <param name="files">The centreline and, in either order, perhaps the offsets.</param>
    /// <param name="crs">Gives their unit.</param>
    public static Design Read(IReadOnlyList<InputFile> files, CoordinateSystem crs)
    {
        var tables = files.Select(file => (File: file, Offsets: Offsets(file))).OrderBy(table => table.Offsets is not null).ToList();
        if (tables is not ([{ Offsets: null }] or [{ Offsets: null }, { Offsets: not null }]))
        {
            throw new InputException(
                string.Join(" and ", files.Select(file => file.Name)),
                "one table of x, y and z is needed, and at most one of OffsetXY, OffsetZ and Offset_id",
                "Give the centreline and its offsets");
        }

        var table = Centreline(tables[0].File);
        var points = table.Fixes.Select(fix => fix.Position.Scaled(crs.ToMetres())).ToList();
        var route = table.ToRoute(crs.ToMetres(), []);

        // The route fills in between sparse points, but smooths what dense ones show.
        var isDense = points.Zip(points.Skip(1)).All(pair => (pair.Second - pair.First) is { Plan.Length: > 0.2, Length: < 2 })
            && Math.Abs(Passes.Length(points) - route.Length) < 2;
        var fitted = isDense ? points : [.. route.Vertices];
        var alignment = AlignmentFitter.Fit(fitted, [.. fitted.Select(_ => 1.0)], new() { LeastTolerance = 0.0005 }).Alignment;

        var (lanes, distance) = (new List<List<Vec3>>(), 0.0);
        var offsets = tables[^1].Offsets ?? [];
        var first = offsets.Exists(row => row.Z == 0) ? 0 : 1;
        foreach (var (i, rows) in offsets.GroupBy(row => (int)row.Z - first).OrderBy(rows => rows.Key).Select(rows => (rows.Key, rows)))
        {
            var point = i < points.Count ? points[i] : throw new InputException(
                tables[1].File.Name,
                $"it names point {i + first:N0} of a centreline that has {points.Count:N0}",
                "Give the two tables of one road");
            var (along, aside) = lanes.Count > 0 ? alignment.Locate(point.Plan, distance) : alignment.Locate(point.Plan);
            distance = Math.Clamp(along, 0, alignment.Length);
            foreach (var row in rows)
            {
                var place = new Vec3(distance, aside + row.X * crs.ToMetres().X, point.Z + row.Y * crs.ToMetres().Z);
                var lane = lanes.FindLast(lane => place.X - lane[^1].X is > 0 and < LongestGap && Math.Abs(place.Y - lane[^1].Y) < Gate);
                if (lane is null)
                {
                    lanes.Add([place]);
                }
                else
                {
                    lane.Add(place);
                }
            }
        }

        return new(Path.GetFileNameWithoutExtension(tables[0].File.Name), alignment, Chainage.From(0), true, crs)
        {
            Lanes = [.. lanes.Where(lane => lane[^1].X - lane[0].X > 1).Select(lane => Polyline.Simplified(lane, 0.001).ToArray())],
        };
    }

    /// <summary>It is read as a trajectory is, but has no option to name its columns.</summary>
    private static Trajectory Centreline(InputFile file)
    {
        using var stream = file.Open();
        return TextTable.Of(new(file.Name, stream)) is { Rows: [{ Length: >= 3 }, _, ..] } table
            && (table.Header is not null || table.Rows[0].Length == 3)
            ? TrajectoryFile.Read(file)
            : throw new InputException(
                file.Name,
                "it is not LandXML, IFC, or a table of two or more points",
                "Give a centreline the columns x, y and z, under those names");
    }

    /// <summary>Null unless its header names offsets or, without one, every row has two small numbers and an index.</summary>
    private static List<Vec3>? Offsets(InputFile file)
    {
        using var stream = file.Open();
        var (text, rows, columns) = (new TextFile(file.Name, stream), new List<Vec3>(), (int[]?)null);
        foreach (var line in text.Lines().Take(TrajectoryFile.MostRows))
        {
            if (Columns.AsRow(line.Text) is not var (_, values))
            {
                var headings = Fields.Delimiters.Select(delimiter => Fields.Split(line.Text.ToLowerInvariant().Replace("_", ""), delimiter))
                    .Select(names =>
                        Array.ConvertAll(Names, name => names.FindIndex(given => given.StartsWith(name, StringComparison.Ordinal))));
                if (columns is not null && line.Text.Any(char.IsDigit) && !Columns.IsComment(line.Text))
                {
                    throw text.Fault(line, "is not three numbers", "Correct or remove that line");
                }

                columns ??= headings.FirstOrDefault(found => found.Distinct().Count() == 3 && found.Min() >= 0);
                continue;
            }

            var cells = Array.ConvertAll(columns ?? [0, 1, 2], column => column < values.Length ? values[column] : double.NaN);
            if (cells is not [> -200 and < 200, > -50 and < 50, >= 0 and < 1e9]
                || !double.IsInteger(cells[2])
                || columns is null && Columns.FromHeader(text.Lines().First().Text) is not null)
            {
                return columns is null ? null : throw text.Fault(line, "is not two offsets and an index", "Correct or remove that line");
            }

            rows.Add(new(cells[0], cells[1], cells[2]));
        }

        return rows.Count > 0 ? rows
            : columns is null ? null
            : throw new InputException(file.Name, "the table of offsets has no rows", "Give the centreline alone");
    }
}

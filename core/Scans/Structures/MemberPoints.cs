using System.Buffers.Binary;
using InfraTwin.Geometry;
using InfraTwin.Scans.Las;
using InfraTwin.Scans.Text;

namespace InfraTwin.Scans.Structures;

/// <summary>Some of the points of one member, as a user has segmented them. Its type is the user's word, if there is one.</summary>
internal sealed record MemberPoints(string Name, string? Type, List<Vec3> Points)
{
    /// <summary>A line of a table must fit <see cref="TextFile.LongestLine"/> as well.</summary>
    public const int MostMembers = 10_000, MostPoints = 20_000_000;

    /// <summary>Whether a file is a table with three columns a member, headed Truss_Face_Type_Name (Justo Domínguez 2023).</summary>
    public static bool IsTable(InputFile file)
    {
        using var stream = file.Open();
        try
        {
            return Scan.AsText(file.Name, stream) is { } text && Heading(text) is not null;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>In the file's own units.</summary>
    public static List<MemberPoints> FromTable(InputFile file)
    {
        using var stream = file.Open();
        var text = new TextFile(file.Name, stream);
        var (header, delimiter, headings) = Heading(text)!.Value;
        var (members, total) = (headings.Chunk(3).Select(columns => Named(file.Name, columns)).ToList(), 0);
        if (members.GroupBy(member => member.Name).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InputException(file.Name, $"two members are named {twice.Key}", "Give each a name of its own");
        }

        foreach (var line in text.Lines(header.End).Where(line => !Columns.IsComment(line.Text) && line.Text != header.Text))
        {
            foreach (var (i, cells) in Fields.Split(line.Text, delimiter).Chunk(3).Index().Where(at => at.Item.Any(cell => !IsBlank(cell))))
            {
                var values = Array.ConvertAll(cells, cell =>
                    Fields.TryNumber(cell, out var value) && Math.Abs(value) < 1e9 ? value : double.NaN);
                if (i >= members.Count || values.Length < 3 || values.Any(double.IsNaN))
                {
                    throw text.Fault(
                        line,
                        i < members.Count ? $"does not have three numbers for {members[i].Name}" : "has more columns than the header",
                        "Give a point's x, y and z, or leave all three empty");
                }

                members[i].Points.Add(++total <= MostPoints ? new(values[0], values[1], values[2]) : throw TooMany(file.Name));
            }
        }

        return members;
    }

    /// <summary>In the survey's system and in metres. Points whose id is 0 or less belong to no member.</summary>
    /// <param name="scans">Their ids are a column of their own or, in LAS, the point source ids.</param>
    /// <param name="cancellation">Stops it.</param>
    public static List<MemberPoints> FromIds(IEnumerable<CheckedScan> scans, CancellationToken cancellation)
    {
        var (members, total) = (new SortedDictionary<int, List<Vec3>>(), 0);
        foreach (var scan in scans)
        {
            using var open = scan.Open();
            var place = scan.Conversion.PreparePlace();
            foreach (var batch in open.ReadAll())
            {
                cancellation.ThrowIfCancellationRequested();
                for (var i = 0; i < batch.Count; i++)
                {
                    var id = scan.Header.PointFormat is { } format
                        ? BinaryPrimitives.ReadUInt16LittleEndian(
                            batch.Records[(batch.Records.Count / batch.Count * i + LasLayout.PointSource(format))..])
                        : batch.Member[i];
                    if (id > 0)
                    {
                        (members[id] = members.GetValueOrDefault(id) ?? []).Add(place(batch[i]));
                        _ = ++total <= MostPoints && members.Count <= MostMembers ? total : throw TooMany(scan.File.Name);
                    }
                }
            }
        }

        return [.. members.Select(member => new MemberPoints($"member {member.Key}", null, member.Value))];
    }

    private static InputException TooMany(string name) =>
        new(
            name,
            $"it has more than {MostMembers:N0} members or {MostPoints:N0} points of members",
            "Thin it, or ingest one span at a time");

    // Columns of unequal length are padded in any of these ways.
    private static bool IsBlank(string cell) => cell.ToLowerInvariant() is "" or "nan" or "na" or "null";

    private static (Line Line, char Delimiter, List<string> Headings)? Heading(TextFile text) =>
        (from line in text.Lines().Take(20)
         from delimiter in Fields.Delimiters.Except([' '])
         let fields = Fields.Split(line.Text.TrimStart('#', ' '), delimiter)
         where fields.Count >= 3 && 4 * fields.Count(field => field.Count('_') >= 3) >= fields.Count && fields[0].Count('_') >= 3
         select ((Line, char, List<string>)?)(line, delimiter, fields[..Whole(fields)]))
        .FirstOrDefault();

    /// <summary>Up to the end of the last member that is named.</summary>
    private static int Whole(List<string> fields) => Math.Min(fields.Count, (fields.FindLastIndex(field => field.Length > 0) / 3 + 1) * 3);

    /// <summary>The three headings are alike, but for an axis or a number that a program has added; or only the first is given.</summary>
    private static MemberPoints Named(string file, string[] headings)
    {
        static string Bare(string heading) =>
            heading is [.., '_' or '.' or ' ', 'x' or 'X' or 'y' or 'Y' or 'z' or 'Z'] or [.., '.', '1' or '2'] ? heading[..^2] : heading;
        var name = headings.Distinct().Count() == 1 ? headings[0] : Bare(headings[0]);
        var areAlike = headings.Skip(1).All(heading => heading.Length == 0 || heading == name || Bare(heading) == name);
        return
            headings.Length == 3 && areAlike && name.Split('_') is { Length: >= 4 } parts && name.Length <= 200 && !name.Any(char.IsControl)
            ? new(name, parts[2], [])
            : throw new InputException(
                file,
                $"the columns from '{headings[0][..Math.Min(200, headings[0].Length)]}' on are not three under one heading "
                    + "like Truss_Face_Type_Name",
                "Give each member its x, y and z");
    }
}

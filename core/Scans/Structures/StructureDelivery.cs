using InfraTwin.Scans.Crs;

namespace InfraTwin.Scans.Structures;

/// <summary>The files of a structure's survey: tables of members, scans whose points carry their member's id, or raw scans.</summary>
/// <param name="Scans">With no scans in it if tables were given.</param>
/// <param name="Tables">Of members.</param>
/// <param name="IsSegmented">Whether its points are divided among members.</param>
internal sealed record StructureDelivery(Delivery Scans, List<InputFile> Tables, bool IsSegmented)
{
    /// <param name="files">Of the survey.</param>
    /// <param name="options">What the user says of them.</param>
    /// <param name="hasSourceIds">Whether the point source ids of LAS files are those of members.</param>
    /// <param name="cancellation">Stops it.</param>
    public static StructureDelivery Check(
        IReadOnlyList<InputFile> files,
        DeliveryOptions options,
        bool hasSourceIds,
        CancellationToken cancellation)
    {
        if (files.Where(MemberPoints.IsTable).ToList() is [_, ..] tables)
        {
            var crs = SurveySystem.Given(options.Crs) ?? CoordinateSystem.Unknown;
            List<string> warnings =
            [
                .. files.Except(tables).Select(file => $"{file.Name} is left out, because a table of members is given."),
                .. crs.Unit is null ? ["A table names no coordinate system; metres are assumed. --crs names one."] : Array.Empty<string>(),
            ];
            return crs.Unit == CoordinateUnit.Degree
                ? throw new InputException(tables[0].Name, "a table of members cannot be in degrees", "Project it")
                : new(new(null, crs, [], warnings), tables, true);
        }

        var delivery = Delivery.Check(files, null, options with { SeeksPaint = false }, cancellation);
        return new(delivery, [], hasSourceIds || delivery.Scans.All(scan => scan.HasMembers));
    }

    /// <summary>In metres.</summary>
    public List<MemberPoints> Members(CancellationToken cancellation) =>
        Tables.Count == 0
            ? MemberPoints.FromIds(Scans.Scans, cancellation)
            :
            [
                .. Tables
                    .SelectMany(MemberPoints.FromTable)
                    .Select(member => member with { Points = member.Points.ConvertAll(point => point.Scaled(Scans.Crs.ToMetres())) }),
            ];
}

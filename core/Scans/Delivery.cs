using InfraTwin.Geometry;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Meshes;
using InfraTwin.Scans.Trajectories;

namespace InfraTwin.Scans;

/// <summary>What a user may say of a delivery that its files do not.</summary>
/// <param name="Crs">Of all the scans.</param>
/// <param name="Columns">Of scans that are plain text.</param>
/// <param name="TrajectoryColumns">Of a trajectory that is.</param>
/// <param name="SeeksPaint">Whether a scan without intensity is worth a warning.</param>
internal sealed record DeliveryOptions(
    string? Crs = null,
    string? Columns = null,
    string? TrajectoryColumns = null,
    bool SeeksPaint = true);

/// <summary>The scans and trajectory of one survey, checked against each other from their headers and a sample of their points.</summary>
/// <param name="Route">In metres; null until it is recovered, if there is no trajectory.</param>
/// <param name="Crs">The survey's.</param>
/// <param name="Scans">Those that have points.</param>
/// <param name="Warnings">One line each.</param>
internal sealed record Delivery(Route? Route, CoordinateSystem Crs, IReadOnlyList<CheckedScan> Scans, List<string> Warnings)
{
    /// <summary>The day of the scan, where its times tell.</summary>
    public DateOnly? Date =>
        Scans.Min(scan => scan is { Header.Clock: Clock.AdjustedStandard, Times: { } times } ? GpsTime.DateOf(times.Start) : null);

    public static Delivery Check(
        IReadOnlyList<InputFile> files,
        InputFile? trajectoryFile,
        DeliveryOptions options,
        CancellationToken cancellation)
    {
        var (scans, warnings) = (new List<CheckedScan>(), new List<string>());
        var companions = new Companions(files.Where(file => Companions.IsOne(file.Name)));
        foreach (var file in files.Where(file => !Companions.IsOne(file.Name)).DefaultIfEmpty(files[0]))
        {
            cancellation.ThrowIfCancellationRequested();
            var scan = CheckedScan.Of(file, options.Columns, companions, SurveySystem.Given(options.Crs)?.Unit);
            scans.AddRange(scan.Sample.Length > 0 ? [scan] : []);
            warnings.AddRange(scan.Header.WarningsAfter(file.Name, Box.Around(scan.Sample)));
        }

        if (scans.Count == 0)
        {
            throw new InputException(files[0].Name, "the scan has no points", "Export it again");
        }

        (var crs, scans) = SurveySystem.Settle(scans, options.Crs, warnings);
        scans = WithBrightness(scans, options.SeeksPaint ? warnings : []);
        var trajectory = trajectoryFile is null ? null : TrajectoryFile.Read(trajectoryFile, options.TrajectoryColumns);
        return new(trajectory is null ? null : TrajectoryMatch.RouteOf(trajectory, crs, scans, warnings), crs, scans, warnings);
    }

    /// <summary>Amid the scans, on a grid so coarse that how they are split into files hardly ever matters.</summary>
    public Vec3 Middle()
    {
        const double Grid = 128;
        var places = Scans.SelectMany(scan => scan.Places()).ToList();
        double Of(Func<Vec3, double> axis) => Math.Round(places.Select(axis).Median() / Grid) * Grid;
        return new(Of(place => place.X), Of(place => place.Y), Of(place => place.Z));
    }

    /// <summary>Without a trajectory, this reads every point.</summary>
    public Route FindRoute(CancellationToken cancellation) => Route ?? RecoveredRoute.Of(Scans, Warnings, cancellation);

    /// <summary>Scans of one format share a scale, so that no seam between them looks like the edge of paint.</summary>
    private static List<CheckedScan> WithBrightness(List<CheckedScan> scans, List<string> warnings)
    {
        var scales = scans.Where(scan => scan.Shades.Values.Length > 0)
            .GroupBy(scan => (scan.Shades.FromColour, scan.Header.Format))
            .ToDictionary(kind => kind.Key, kind => Brightness.Of(kind.Key.FromColour, [.. kind.SelectMany(scan => scan.Shades.Values)]));
        warnings.AddRange(scans.Where(scan => scan.Shades.Values.Length == 0)
            .Select(scan => $"{scan.File.Name} has no intensity or colour, so no markings can be found in it."));

        // The intensities of LAS need nothing done to them.
        return scans.ConvertAll(scan => scan.Header.IsLas && !scan.Shades.FromColour ? scan : scan with
        {
            Conversion = scan.Conversion with
            {
                Brightness = scales.GetValueOrDefault((scan.Shades.FromColour, scan.Header.Format), new(false, 0, 0)),
            },
        });
    }
}

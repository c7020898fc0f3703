using System.CommandLine;
using InfraTwin.Client;
using InfraTwin.Scans;
using InfraTwin.Scans.Meshes;
using InfraTwin.Silo;

namespace InfraTwin.Cli.Commands;

internal static class IngestCommand
{
    public static Command Create(Terminal terminal)
    {
        var scans = new Argument<string[]>("SCAN")
        {
            Description =
                "Scans (LAS, LAZ, E57, PLY, PCD, PTS, XYZ, CSV, OBJ) or folders of them; or blob: or folder: locations on the server.",
            Arity = ArgumentArity.OneOrMore,
        };
        var trajectory = new Option<string>("--trajectory")
        {
            Description =
                "The scanner's path as text, SBET or GPX, or none to find it from the points. Default: the one beside the scans, if any.",
            HelpName = "FILE",
        };
        var crs = new Option<string>("--crs")
        {
            Description = "The scans' coordinate system, over what they say: EPSG:25832, EPSG:2903+6360, or a file of WKT.",
            HelpName = "SYSTEM",
        };
        var columns = InfoCommand.ColumnsOption();
        var trajectoryColumns = new Option<string>("--trajectory-columns")
        {
            Description = "The columns of a trajectory without a header, such as time,lat,lon,z.",
            HelpName = "NAMES",
        };
        var asset = new Option<string>("--asset")
        {
            Description = "The asset that gains a revision. Default: the name of the scan or its folder.",
            HelpName = "NAME",
        };
        var date = DateOption.Create("--date", "The day of the survey. Default: from the scans' GPS time, or else today.");
        var output = new Option<string>("--out") { Description = OutputFolder.Description, HelpName = "DIR" };
        var classified = new Option<bool>("--classified") { Description = "Also write the scans as LAS 1.4 with a class for each point." };
        var road = new Command(
            "road",
            "Model a carriageway: alignment, lanes, markings and pavement.\nExample: infratwin ingest road scans --asset A52 --out a52")
        {
            scans,
            trajectory,
            crs,
            columns,
            trajectoryColumns,
            asset,
            date,
            output,
            classified,
        };
        var store = new StoreOptions(road);
        road.SetAction(async (parsed, cancellation) =>
        {
            var given = parsed.GetRequiredValue(scans);
            if (Array.Find(given, path => path.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(path)) is { } unknown)
            {
                throw new TwinException(400, $"There is no option {unknown}. See `infratwin ingest road --help`.");
            }

            var name = Names.Checked(parsed.GetValue(asset) ?? NameOf(given));
            var ingestion = new Ingestion(
                terminal,
                () => store.OpenOrCreate(parsed),
                parsed.GetValue(output) ?? OutputFolder.DefaultFor(name))
            {
                Classifies = parsed.GetValue(classified),
            };
            T WithOptions<T>(T survey)
                where T : SurveyOptions => (T)((SurveyOptions)survey with
                {
                    Crs = TextOf(parsed.GetValue(crs)),
                    Columns = parsed.GetValue(columns),
                    TrajectoryColumns = parsed.GetValue(trajectoryColumns),
                });
            if (Array.TrueForAll(given, IsLocation))
            {
                await ingestion.Run(
                    WithOptions(new NewSurvey(name, road.Name, given, parsed.GetValue(trajectory), parsed.GetValue(date))),
                    cancellation);
                return;
            }

            var path = parsed.GetValue(trajectory);
            var files = given.SelectMany(scan => DeliveryFolder.ScansAt(scan, parsed.GetValue(columns)))
                .ExceptBy(File.Exists(path) ? [Path.GetFullPath(path)] : [], Path.GetFullPath)
                .DefaultIfEmpty(given[0])
                .ToList();
            path = path is null ? FindTrajectory(given, files, terminal) : path == DeliveryFolder.NoTrajectory ? null : path;
            files.AddRange(FindCompanions(files));
            await ingestion.Run(WithOptions(new LocalSurvey(name, road.Name, files, path, parsed.GetValue(date))), cancellation);
        });
        return new("ingest", "Turn a survey into a new revision of an asset.") { road };
    }

    /// <summary>The content of a small file of that name, such as a .prj, or else the text itself.</summary>
    private static string? TextOf(string? given) =>
        File.Exists(given) && new FileInfo(given).Length < 1 << 16 ? File.ReadAllText(given) : given;

    private static bool IsLocation(string scan) => scan.Split(':') is ["blob" or "folder" or "upload", _, ..] && !Path.Exists(scan);

    private static string NameOf(string[] given)
    {
        var path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(IsLocation(given[0]) ? '/' + given[0].Split(':', 2)[1] : given[0]));
        var name =
            given.Length > 1 ? Path.GetFileName(Path.GetDirectoryName(path))
            : Directory.Exists(path) ? Path.GetFileName(path)
            : Path.GetFileNameWithoutExtension(path);

        // Two deliveries' folders of this kind would otherwise become one asset.
        var folder = given.Length > 1 ? Path.GetDirectoryName(path) : path;
        name = name?.ToLowerInvariant() is "las" or "laz" or "scan" or "scans" or "data" or "points" or "pointclouds"
            ? Path.GetFileName(Path.GetDirectoryName(folder))
            : name;
        return string.IsNullOrWhiteSpace(name) ? "road" : name[..Math.Min(name.Length, Names.Longest)];
    }

    /// <summary>A mesh's pictures lie beside it, or in a folder beside it.</summary>
    private static IEnumerable<string> FindCompanions(List<string> scans) =>
        scans.Where(scan => Companions.None.NamedBy(InputFile.At(scan)).Count > 0)
            .GroupBy(scan => Path.GetDirectoryName(Path.GetFullPath(scan))!, InputFile.At)
            .SelectMany(meshes => DeliveryFolder.CompanionsAmong(DeliveryFolder.FilesIn(meshes.Key, depth: 1).Select(InputFile.At), meshes))
            .Select(file => file.Name)
            .Except(scans.Select(Path.GetFullPath))
            .ToList();

    private static string? FindTrajectory(string[] given, List<string> scans, Terminal terminal)
    {
        var beside = given.Where(Path.Exists).SelectMany(path => Directory.Exists(path)
            ? DeliveryFolder.FilesIn(path)
            : DeliveryFolder.FilesIn(Path.GetDirectoryName(path) is { Length: > 0 } folder ? folder : ".", depth: 0));
        var found = DeliveryFolder.TrajectoryAmong(
            beside.ExceptBy(scans.Select(Path.GetFullPath), Path.GetFullPath),
            given[0],
            "Name it with --trajectory, or say --trajectory none");
        terminal.Note(
            found is null ? "No trajectory lies beside the scans; finding the route from the points" : $"Using the trajectory {found}");
        return found;
    }
}

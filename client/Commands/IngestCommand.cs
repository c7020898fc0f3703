using System.CommandLine;
using InfraTwin.Client;
using InfraTwin.Silo;

namespace InfraTwin.Cli.Commands;

internal static class IngestCommand
{
    public static Command Create(Terminal terminal) => new("ingest", "Turn a survey into a new revision of an asset.") { Road(terminal) };

    private static Command Road(Terminal terminal)
    {
        var asset = new Option<string>("--asset")
        {
            Description = "The asset that gains a revision. Default: the name of the scan or its folder.",
            HelpName = "NAME",
        };
        var date = DateOption.Create("--date", "The day of the survey. Default: from the scans' GPS time, or else today.");
        var output = OutputFolder.Option();
        var classified = new Option<bool>("--classified") { Description = "Also write the scans as LAS 1.4 with a class for each point." };
        var classifier = new Option<string>("--classifier")
        {
            Description = "Find barriers with what `infratwin train` made.",
            HelpName = "FILE",
        };
        var command = new Command(
            "road",
            "Model a carriageway: alignment, lanes, markings, pavement and roadside.\n"
                + "Example: infratwin ingest road scans --asset A52 --out a52"
        )
        {
            asset, date, output, classified, classifier,
        };
        var files = new DeliveryOptionSet(
            command,
            "Scans (LAS, LAZ, E57, PLY, PCD, PTS, XYZ, CSV, OBJ) or folders of them; or blob: or folder: locations on the server.");
        var store = new StoreOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (given, (crs, columns, trajectoryColumns)) = (files.Given(parsed), files.Options(parsed));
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
                    Crs = crs,
                    Columns = columns,
                    TrajectoryColumns = trajectoryColumns,
                    Classifier = parsed.GetValue(classifier),
                });
            if (Array.TrueForAll(given, IsLocation))
            {
                await ingestion.Run(
                    WithOptions(new NewSurvey(name, command.Name, given, files.Trajectory(parsed), parsed.GetValue(date))),
                    cancellation);
                return;
            }

            var (scans, trajectory) = files.Find(parsed, terminal);
            await ingestion.Run(WithOptions(new LocalSurvey(name, command.Name, scans, trajectory, parsed.GetValue(date))), cancellation);
        });
        return command;
    }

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
}

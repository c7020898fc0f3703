using System.CommandLine;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Scans;
using InfraTwin.Silo;

namespace InfraTwin.Cli.Commands;

internal static class IngestCommand
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200);

    public static Command Create(Terminal terminal)
    {
        var scans = new Argument<string[]>("SCAN") { Description = "LAS files, or folders of them.", Arity = ArgumentArity.OneOrMore };
        var trajectory = new Option<string>("--trajectory")
        {
            Description = "The scanner's path as CSV with columns x, y, z and optionally time. Default: the one beside the scans.",
            HelpName = "FILE",
        };
        var asset = new Option<string>("--asset")
        {
            Description = "The asset that gains a revision. Default: the name of the scan or its folder.",
            HelpName = "NAME",
        };
        var date = DateOption.Create("--date", "The day of the survey. Default: from the scans' GPS time, or else today.");
        var output = new Option<string>("--out") { Description = OutputFolder.Description, HelpName = "DIR" };
        var road = new Command(
            "road",
            "Model a carriageway: alignment, lanes, markings and pavement.\nExample: infratwin ingest road scans --asset A52 --out a52")
        {
            scans,
            trajectory,
            asset,
            date,
            output,
        };
        var store = new StoreOptions(road);
        road.SetAction(
            async (parsed, cancellation) =>
            {
                var given = parsed.GetRequiredValue(scans);
                if (Array.Find(given, path => path.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(path)) is { } unknown)
                {
                    throw new TwinException(400, $"There is no option {unknown}. See `infratwin ingest road --help`.");
                }

                var files = given.SelectMany(DeliveryFolder.ScansAt).DistinctBy(Path.GetFullPath).ToList();
                var survey = new LocalSurvey(
                    Names.Asset(parsed.GetValue(asset) ?? NameOf(given)),
                    road.Name,
                    files,
                    parsed.GetValue(trajectory) ?? FindTrajectory(given, files, terminal),
                    parsed.GetValue(date));
                await Ingest(
                    survey,
                    () => store.OpenOrCreate(parsed),
                    parsed.GetValue(output) ?? OutputFolder.DefaultFor(survey.Asset),
                    terminal,
                    cancellation);
            });
        return new("ingest", "Turn a survey into a new revision of an asset.") { road };
    }

    public static async Task Ingest(LocalSurvey survey, Func<ITwin> open, string output, Terminal terminal, CancellationToken cancellation)
    {
        // Most faults show here, before a store is opened or a file is read whole.
        OutputFolder.Check(output);
        Delivery.Check([.. survey.Scans.Select(InputFile.At)], InputFile.At(survey.Trajectory), cancellation);

        await using var twin = open();
        var (known, status) = await ProgressDisplay.Show(terminal, async report =>
        {
            report(Caption("checking"), 0, 0);
            var status = await twin.SubmitAsync(survey, cancellation);
            var known = status.State == SurveyState.Done;
            for (; status.State == SurveyState.Running; status = await twin.GetSurveyAsync(status.Id, ProgressInterval, cancellation))
            {
                report(Caption(status.Stage), status.Done, status.Total);
            }

            return status.Revision is null ? throw new TwinException(status.IsBadInput ? 422 : 500, status.Error!) : (known, status);
        });

        var revision = (await twin.GetRevisionsAsync(survey.Asset, cancellation)).Single(revision => revision.Number == status.Revision);
        if (known || status.ReusedTiles > 0)
        {
            terminal.Note(
                known
                    ? "This survey was ingested before; nothing has changed."
                    : $"Went on from an earlier run, which had finished {Wording.Count(status.ReusedTiles, "tile")}.");
        }

        revision.Warnings.ToList().ForEach(terminal.Warn);
        terminal.Say($"{survey.Asset}, revision {revision.Number}: {AssetCommands.Figures(revision.Summary)}");
        await OutputFolder.Fill(output, twin, survey.Asset, revision, terminal, cancellation);
    }

    private static string Caption(string stage) => stage switch
    {
        "checking" => "Checking the files",
        "tiling" => "Sorting points into tiles",
        "examining" => "Examining tiles",
        "fitting" => "Fitting the alignment",
        _ => "Writing the model",
    };

    private static string NameOf(string[] given)
    {
        var path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(given[0]));
        var name =
            given.Length > 1 ? Path.GetFileName(Path.GetDirectoryName(path))
            : Directory.Exists(path) ? Path.GetFileName(path)
            : Path.GetFileNameWithoutExtension(path);
        return string.IsNullOrWhiteSpace(name) ? "road" : name[..Math.Min(name.Length, Names.Longest)];
    }

    private static string FindTrajectory(string[] given, List<string> scans, Terminal terminal)
    {
        // A scan that cannot be read is the better thing to report.
        IScanReader.Open(InputFile.At(scans[0])).Dispose();
        var beside = given.SelectMany(path => Directory.Exists(path)
            ? DeliveryFolder.FilesIn(path, SearchOption.AllDirectories)
            : DeliveryFolder.FilesIn(Path.GetDirectoryName(path) is { Length: > 0 } folder ? folder : ".", SearchOption.TopDirectoryOnly));
        var found = DeliveryFolder.TrajectoryAmong(beside.DistinctBy(Path.GetFullPath), given[0], "Name it with --trajectory");
        terminal.Note($"Using the trajectory {found}");
        return found;
    }
}

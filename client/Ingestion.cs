using System.CommandLine;
using InfraTwin.Assets;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Scans;
using InfraTwin.Scans.Structures;
using InfraTwin.Silo;

namespace InfraTwin.Cli;

/// <summary>Sends a survey, shows its progress, and puts its revision's files in a folder.</summary>
internal sealed class Ingestion(Terminal terminal, Func<ITwin> open, string output)
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200);

    /// <summary>Whether local scans are also written again, classified.</summary>
    public bool Classifies { get; init; }

    /// <summary>The survey that a command line names, with the options that only its command has.</summary>
    public Task Run(
        DeliveryOptionSet files,
        ParseResult parsed,
        (string Asset, string Kind, DateOnly? Date) of,
        Func<SurveyOptions, SurveyOptions> withOwn,
        CancellationToken cancellation)
    {
        var (given, (crs, columns, trajectoryColumns, _)) = (files.Given(parsed), files.Options(parsed));
        T WithOptions<T>(T survey)
            where T : SurveyOptions => (T)(withOwn(survey) with { Crs = crs, Columns = columns, TrajectoryColumns = trajectoryColumns });
        if (Array.TrueForAll(given, DeliveryOptionSet.IsLocation))
        {
            return Run(WithOptions(new NewSurvey(of.Asset, of.Kind, given, files.Trajectory(parsed), of.Date)), cancellation);
        }

        var (scans, trajectory) = files.Find(parsed, terminal);
        return Run(WithOptions(new LocalSurvey(of.Asset, of.Kind, scans, trajectory, of.Date)), cancellation);
    }

    public Task Run(LocalSurvey survey, CancellationToken cancellation)
    {
        // Most faults show here, before a store is opened or a file is read whole.
        var (files, options) = (
            survey.Scans.Select(InputFile.At).ToList(),
            new DeliveryOptions(survey.Crs, survey.Columns, survey.TrajectoryColumns));
        var delivery = Names.Kind(survey.Kind) switch
        {
            AssetKind.Truss => StructureDelivery.Check(files, options, survey.SourceIds, cancellation).Scans,
            AssetKind.Bridge => Delivery.Check(files, null, options with { SeeksPaint = false }, cancellation),
            _ => Delivery.Check(files, survey.Trajectory is { } path ? InputFile.At(path) : null, options, cancellation),
        };
        return Run((twin, sent) => twin.SubmitAsync(survey, sent, cancellation), Classifies ? delivery : null, cancellation);
    }

    public Task Run(NewSurvey survey, CancellationToken cancellation) => Classifies
        ? throw new TwinException(400, "--classified needs the scans on this machine. Name their files rather than a location.")
        : Run((twin, _) => twin.SubmitAsync(survey, cancellation), null, cancellation);

    private static string Caption(string stage) => stage switch
    {
        "tiling" => "Sorting points into tiles",
        "examining" => "Examining tiles",
        "fitting" => "Fitting the model",
        "registering" => "Laying the scans on the model",
        "sorting" => "Sorting points by element",
        "measuring" => "Measuring the elements",
        _ => "Writing the model",
    };

    private async Task Run(Func<ITwin, IProgress<double>, Task<Survey>> submit, Delivery? toClassify, CancellationToken cancellation)
    {
        OutputFolder.Check(output);
        await using var twin = open();
        var (wasDone, survey) = await ProgressDisplay.Show(terminal, async report =>
        {
            var sending = twin is TwinClient ? "Sending the files" : "Checking the files";
            report(sending, 0, 0);
            var survey = await submit(twin, new Relay(share => report(sending, (long)(share * 1000), 1000)));
            var wasDone = survey.State == SurveyState.Done;
            for (; survey.State == SurveyState.Running; survey = await twin.GetSurveyAsync(survey.Id, ProgressInterval, cancellation))
            {
                if (survey.Stage != "checking")
                {
                    report(Caption(survey.Stage), survey.Done, survey.Total);
                }
            }

            return survey.State == SurveyState.Done
                ? (wasDone, survey)
                : throw new TwinException(survey.IsBadInput ? 422 : 500, survey.Error ?? "The survey was cancelled.");
        });

        if (wasDone)
        {
            terminal.Note("This survey was ingested before; nothing has changed.");
        }
        else if (survey.ReusedTiles > 0)
        {
            terminal.Note($"Went on from an earlier run, which had finished {Wording.Count(survey.ReusedTiles, "tile")}.");
        }

        var revision = (await twin.GetRevisionsAsync(survey.Asset, cancellation)).Single(revision => revision.Number == survey.Revision);
        var inspections = revision.Summary.Damage is null ? [] : await twin.GetInspectionsAsync(survey.Asset, cancellation);
        if (inspections.FirstOrDefault(each => each.Examinations.Any(scan => scan.Id == survey.Id)) is { } inspection)
        {
            await Present(twin, survey, revision, inspection, inspection == inspections[^1], cancellation);
            return;
        }

        await OutputFolder.Present(output, twin, survey.Asset, revision, terminal, cancellation);
        await (toClassify is null ? Task.CompletedTask : ClassifiedScans.Write(toClassify, twin, survey, output, terminal, cancellation));
    }

    /// <summary>
    /// As the asset stood then, with result.json in the scan's coordinates. Of the last inspection, the other files are stored.
    /// </summary>
    private async Task Present(
        ITwin twin,
        Survey survey,
        AssetRevision revision,
        AssetInspection inspection,
        bool isLast,
        CancellationToken stop)
    {
        var error = inspection.Examinations.First(scan => scan.Id == survey.Id).RegistrationError;
        var counts = inspection.Defects.Where(each => each.Value > 0)
            .Select(each => $"{each.Value} {Wording.Heading(each.Key).ToLowerInvariant()}");
        revision.Warnings.ToList().ForEach(terminal.Warn);
        terminal.Say($"{survey.Asset}, revision {revision.Number}, inspection of {inspection.Date:O}: registered to {error * 1000:F1} mm; "
            + $"defects: {string.Join(", ", counts.DefaultIfEmpty("none"))}");
        var files = revision.Files.ToLookup(file => isLast && file.Name != "result.json");
        await OutputFolder.Fill(output, twin, survey.Asset, revision with { Files = [.. files[true]] }, terminal, stop);
        await OutputFolder.FillAsAt(
            output,
            twin,
            survey.Asset,
            revision with
            {
                Files = [.. files[false]],
            },
            inspection.Date,
            terminal,
            stop);
    }
}

using InfraTwin.Assets;
using InfraTwin.Client;
using InfraTwin.Exchange;
using InfraTwin.Extraction.Rail.Tracks;
using InfraTwin.Grains;
using InfraTwin.Grains.Deliveries;
using InfraTwin.Grains.Models;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Surveys;
using InfraTwin.Grains.Work;
using InfraTwin.Scans;
using InfraTwin.Silo.Deliveries;
using InfraTwin.Silo.Services.Inspections;

namespace InfraTwin.Silo.Services;

/// <summary>Starts, watches and cancels ingestions.</summary>
internal sealed class SurveyService(IGrainFactory grains, IInputs inputs, IBlobStore blobs, UploadService uploads, AuditTrail audit)
{
    /// <summary>Well inside Orleans' time-out for a call.</summary>
    public const double LongestWait = 20;

    public const int MostScans = 20_000;

    public async Task<Survey> Start(NewSurvey survey, string actor)
    {
        var (asset, kind) = (Names.Checked(survey.Asset), Names.Kind(survey.Kind));
        Refuse.Unless(
            survey.Scans.Count is > 0 and <= MostScans && !survey.Scans.Contains(null!),
            $"A survey has 1 to {MostScans:N0} scans.");
        var (scans, beside) = (new List<Input>(), new List<Input>());
        foreach (var location in survey.Scans.Distinct())
        {
            var files = await Resolve(location);
            var isFolder = files is not [var only] || only.Location != location;
            scans.AddRange(isFolder ? await Blocking.Run(() => inputs.ScansAmong(files, survey.Columns)) : files);
            beside.AddRange(isFolder ? files : []);
        }

        Refuse.Unless(
            scans.Count is > 0 and <= MostScans,
            $"{survey.Scans[0]}: a survey has 1 to {MostScans:N0} scans, not {scans.Count:N0}.",
            422);
        var named = kind.IsStructure() ? null : survey.Trajectory
            ?? DeliveryFolder.TrajectoryAmong(beside.Except(scans).Select(file => file.Name), survey.Scans[0], "Name its location");
        var trajectory = named is null or DeliveryFolder.NoTrajectory ? null : await ResolveFile(named);
        var classifier = survey.Classifier is null ? null : await ResolveFile(survey.Classifier);
        var catalogue = survey.Catalogue is null ? null : await ResolveFile(survey.Catalogue);
        var request = await Request(survey, (asset, kind, survey.Date), [.. scans], (trajectory, classifier, catalogue));
        var used = scans.Append(trajectory).Append(request.Classifier).Append(request.Catalogue).OfType<Input>();
        foreach (var upload in used.Where(input => input.Location.StartsWith(Inputs.Upload, StringComparison.Ordinal)))
        {
            await uploads.Use(upload.Location[Inputs.Upload.Length..], request.SurveyId());
        }

        await audit.Record(actor, "survey.start", $"{asset}: {request.SurveyId()}");
        return await Start(request);
    }

    public Task<SurveyRequest> Request(
        SurveyOptions options,
        (string Asset, AssetKind Kind, DateOnly? Date) of,
        Input[] scans,
        (Input? Trajectory, Input? Classifier, Input? Catalogue) files) =>
        new SurveyRequest(
            of.Asset,
            of.Kind,
            scans,
            files.Trajectory,
            of.Date,
            options.Crs,
            options.Columns,
            options.TrajectoryColumns,
            files.Classifier,
            options.Gauge,
            files.Catalogue,
            options.SourceIds)
        {
            Replaces = options.Replace,
        }.With(options.Inspection, grains, blobs);

    public async Task<Survey> Start(SurveyRequest request)
    {
        Refuse.Unless(request.Classifier is null || request.Kind == AssetKind.Road, "Only a road takes a classifier.");
        Refuse.Unless(
            request is { Catalogue: null, SourceIds: false } or { Kind: AssetKind.Truss },
            "Only a truss takes a catalogue of sections, or members' ids.");
        Refuse.Unless(
            request.Gauge is not { } gauge || request.Kind == AssetKind.Rail && Gauges.Range.Contains(gauge),
            $"Only a railway has a gauge, and it is from {Gauges.Range.Start} to {Gauges.Range.End} m.");
        var revisions = await grains.GetGrain<IModelGrain>(request.Asset).Revisions();
        Reviser.RefuseOtherKind(request.Asset, revisions.LastOrDefault(), request.Kind);
        return Describe(request.SurveyId(), await Grain(request.SurveyId()).Start(request));
    }

    public async Task<Survey> Watch(string id, double seconds)
    {
        Refuse.Unless(seconds is >= 0 and <= LongestWait, $"The wait is from 0 to {LongestWait} seconds.");
        return Describe(id, await Grain(id).Watch(TimeSpan.FromSeconds(seconds)));
    }

    public async Task<Survey> Cancel(string id, string actor)
    {
        var survey = await Watch(id, 0);
        Refuse.Unless(
            survey.Revision is null,
            $"The survey has become revision {survey.Revision} of {survey.Asset}, and revisions never change.",
            409);
        await audit.Record(actor, "survey.cancel", $"{survey.Asset}: {id}");
        return Describe(id, await Grain(id).Cancel());
    }

    public async Task<Input> ResolveFile(string location) =>
        await Resolve(location) is [var one] ? one : throw new InputException(location, "it is a folder", "Name the file in it");

    private static Survey Describe(string id, SurveyProgress? progress) => progress is null ? throw Unknown(id) : new(
        id,
        progress.Asset,
        progress.HasEnded ? Enum.Parse<Client.SurveyState>(progress.Stage.ToString()) : Client.SurveyState.Running,
        Wording.Word(progress.Stage),
        progress.Done,
        progress.Total,
        progress.ReusedTiles,
        progress.Revision,
        progress.Failure?.Message,
        progress.Failure?.Blame == Blame.Input);

    private static TwinException Unknown(string id) => new(404, $"There is no survey {id}.");

    private ISurveyGrain Grain(string id) => Hashes.IsOne(id) ? grains.GetGrain<ISurveyGrain>(id) : throw Unknown(id);

    private async Task<List<Input>> Resolve(string location) =>
        location.StartsWith(Inputs.Upload, StringComparison.Ordinal) ? [await uploads.Finished(location[Inputs.Upload.Length..])]
        : await inputs.List(location) is [_, ..] files ? files
        : throw new InputException(location, "there is nothing there", "Check the location");
}

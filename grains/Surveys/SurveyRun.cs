using System.Diagnostics;
using InfraTwin.Assets;
using InfraTwin.Exchange;
using InfraTwin.Extraction;
using InfraTwin.Extraction.Truss;
using InfraTwin.Geometry;
using InfraTwin.Grains.Deliveries;
using InfraTwin.Grains.Models;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Work;
using InfraTwin.Scans;
using InfraTwin.Scans.Crs;
using InfraTwin.Scans.Meshes;
using InfraTwin.Scans.Structures;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Grains.Surveys;

/// <summary>What a survey needs from its silo.</summary>
internal sealed record SurveyServices(
    IGrainFactory Grains,
    IBlobStore Blobs,
    IInputs Inputs,
    WorkPool Pool,
    Dispatcher Dispatcher,
    TimeProvider Time,
    ServiceOptions Options);

/// <summary>
/// One run through a survey's stages. It keeps nothing itself: after an interruption a new run starts from the top, and
/// every grain that has done its step answers at once.
/// </summary>
internal sealed class SurveyRun(string id, SurveyRequest request, SurveyServices services)
{
    // Scanners see far beyond the corridor, so a few points outside it are no news.
    private const double NotableOutside = 0.25;

    private readonly Input[] _scans = request.DistinctScans();
    private readonly InspectionRun? _inspection = request.Inspection is null ? null : new(id, request, services);
    private readonly ActivityContext _trace = Activity.Current?.Context ?? default;
    private (Activity? Span, long Start) _stage;

    public SurveyProgress Progress { get; private set; } = new(request.Asset, Stage.Checking);

    /// <param name="planned">Told how many parts and tiles there are, before any of them stores anything.</param>
    /// <param name="cancellation">Stops the run, but not jobs that other grains have begun.</param>
    public async Task<StoredRevision> Run(Func<StepCounts, Task> planned, CancellationToken cancellation)
    {
        try
        {
            Enter(Stage.Checking, 0);
            var revisions = await services.Dispatcher.Retry("Reading the asset", Model.Revisions, cancellation);
            var revision = await (
                Array.Exists(revisions, revision => revision.Survey == id) ? Republish(cancellation) : Stages(planned, cancellation));
            await (_inspection?.Tidy(cancellation) ?? Task.CompletedTask);
            return revision;
        }
        finally
        {
            LeaveStage();
        }
    }

    /// <summary>The catalogue may not have heard of a revision whose silo died just after storing it.</summary>
    private async Task<StoredRevision> Republish(CancellationToken cancellation) =>
        (await services.Dispatcher.Retry("Listing the revision", () => Model.Withdraw(id), cancellation))!;

    private async Task<StoredRevision> Stages(Func<StepCounts, Task> planned, CancellationToken cancellation)
    {
        var (delivery, route, origin, tileCount, jobs) = await services.Dispatcher.Retry(
            "Checking the files",
            () =>
                services.Pool.Run(
                    () => request.Kind.IsStructure() ? CheckStructure(cancellation) : CheckCorridor(cancellation),
                    cancellation),
            cancellation);
        await planned(new(jobs.Count, tileCount));

        Enter(Stage.Tiling, jobs.Count);
        var parts = await services.Dispatcher.RunAll(
            jobs.Count, i => $"Reading {jobs[i].Scan.Name}", i => Part(i).Run(jobs[i]), _ => Advance(0), cancellation);
        var tiles = route is null ? [] : await Examine(parts, cancellation);
        var date = request.Date ?? delivery.Date ?? DateOnly.FromDateTime(services.Time.GetUtcNow().Date);
        string[] names = [.. _scans.Select(scan => Path.GetFileName(scan.Name)).Order(StringComparer.Ordinal)];
        string[] warnings = [.. Warnings(delivery, jobs, parts, tiles)];
        var (cloud, points) = (
            new StructureJob(request, [.. parts.Select(part => part.Points)], [origin.X, origin.Y, origin.Z]),
            parts.Sum(part => part.Count));
        if (_inspection is not null)
        {
            Enter(Stage.Registering, 1);
            var placed = await _inspection.Place(new(cloud, jobs[0].Plan, RevisionFile.ToText(delivery.Crs)), cancellation);
            Enter(Stage.Sorting, jobs.Count);
            var sorted = await _inspection.Sort(placed, jobs, () => Advance(0), cancellation);
            Enter(Stage.Measuring, placed.Elements.Length);
            var elements = await _inspection.Measure(placed, sorted, () => Advance(0), cancellation);
            Enter(Stage.Writing, 1);
            var examined = new Examined(id, placed.Examination)
            {
                Kept = cloud.Parts,
                Warnings = warnings,
                Scans = names,
                PointCount = points,
            };
            return await _inspection.Record(placed, elements, date, examined, cancellation);
        }

        Enter(Stage.Fitting, 1);
        var (model, morePoints) = route is null
            ? (await services.Dispatcher.Run("Finding the structure", () => Structure.Run(cloud), cancellation)).Result!
            : new(await Fit(delivery, route, tiles, cancellation), 0);

        Enter(Stage.Writing, 1);
        var draft = new Draft(id, date, model, route, tiles, parts, names, points + morePoints, warnings)
        {
            Replaces = request.Replaces,
            Origin = route is null ? cloud.Origin : null,
        };
        return (await services.Dispatcher.Run("Writing the revision", () => Model.Publish(draft), cancellation)).Result!;
    }

    private async Task<Blob> Fit(Delivery delivery, Blob route, ExaminedTile[] tiles, CancellationToken cancellation)
    {
        Blob[] findings = [.. tiles.Select(tile => tile.Findings)];
        var job = new FitJob(id, request.Kind, route, RevisionFile.ToText(delivery.Crs), findings, request.Blamed(), request.Gauge);
        return (await services.Dispatcher.Run("Fitting the alignment", () => Alignment.Fit(job), cancellation)).Result!;
    }

    /// <summary>Removes all that the survey has stored. If its revision has appeared after all, removes nothing and gives that.</summary>
    public async Task<StoredRevision?> Discard(StepCounts counts)
    {
        if (await Model.Withdraw(id) is { } revision)
        {
            return revision;
        }

        // The blobs go first: on a full disk, nothing else can be changed until they have.
        var steps = Enumerable.Range(0, counts.Parts)
            .Select(IStepGrain (i) => Part(i))
            .Concat(Enumerable.Range(0, counts.Tiles).Select(TileAt))
            .Concat(_inspection?.Steps(counts.Parts) ?? (request.Kind.IsStructure() ? [Structure] : []))
            .Chunk(64)
            .ToList();
        await (_inspection?.StopElements() ?? Alignment.Stop(id));
        foreach (var batch in steps)
        {
            await Task.WhenAll(batch.Select(step => step.Stop()));
        }

        await services.Blobs.DeleteFolderAsync(BlobKeys.Folder(id));
        foreach (var batch in steps)
        {
            await Task.WhenAll(batch.Select(step => step.Forget()));
        }

        return null;
    }

    private IAlignmentGrain Alignment => services.Grains.GetGrain<IAlignmentGrain>(request.Asset);

    private IModelGrain Model => services.Grains.GetGrain<IModelGrain>(request.Asset);

    private IPartGrain Part(int index) => services.Grains.GetGrain<IPartGrain>(index, id);

    private ITileGrain TileAt(int index) => services.Grains.GetGrain<ITileGrain>(index, id);

    private IStructureGrain Structure => services.Grains.GetGrain<IStructureGrain>(0, id);

    private Plan CheckCorridor(CancellationToken cancellation)
    {
        // A bad classifier is refused before any tile needs it.
        _ = ICorridorMethod.For(request.Kind, request.Classifier is null ? null : services.Inputs.Open(request.Classifier));
        var files = _scans.Select(services.Inputs.Open).ToList();
        var trajectory = request.Trajectory is null ? null : services.Inputs.Open(request.Trajectory);
        var delivery = Delivery.Check(files, trajectory, request.Options(), cancellation);
        var route = delivery.FindRoute(cancellation);
        var stored = services.Blobs.Write(BlobKeys.Route(id), stream => RouteFile.Write(stream, route));
        return new(delivery, stored, default, TileGrid.Count(route), Jobs(files, delivery, stored, default));
    }

    private Plan CheckStructure(CancellationToken cancellation)
    {
        _ = new TrussMethod(request.Catalogue is null ? null : services.Inputs.Open(request.Catalogue));
        var files = _scans.Select(services.Inputs.Open).ToList();
        var (delivery, _, isSegmented) = request.CheckStructure(files, cancellation);
        delivery = _inspection?.Scaled(delivery) ?? delivery;
        var origin = isSegmented ? default : delivery.Middle();
        return new(delivery, null, origin, 0, isSegmented ? [] : Jobs(files, delivery, null, origin));
    }

    private List<PartJob> Jobs(List<InputFile> files, Delivery delivery, Blob? route, Vec3 origin)
    {
        var (inputs, companions) = (files.Zip(_scans).ToDictionary(), Array.FindAll(_scans, file => Companions.IsOne(file.Name)));
        return
        [
            .. from scan in delivery.Scans
            from part in scan.Split(PartJob.MostPoints)
            select new PartJob(inputs[scan.File], request.Columns, new PartPlan(part, scan.Conversion, origin).ToJson(), route, companions),
        ];
    }

    private Task<ExaminedTile[]> Examine(TiledPart[] parts, CancellationToken cancellation)
    {
        var tiles = parts.SelectMany(part => part.Runs).GroupBy(run => run.Tile).OrderBy(runs => runs.Key).ToList();
        Enter(Stage.Examining, tiles.Count);
        return services.Dispatcher.RunAll(
            tiles.Count,
            i => $"The tile from {Wording.Stations(TileGrid.Core(tiles[i].Key))}",
            i => TileAt(tiles[i].Key).Run(new(request.Kind, [.. tiles[i]], request.Classifier)),
            wasDone => Advance(wasDone ? 1 : 0),
            cancellation);
    }

    private IEnumerable<string> Warnings(Delivery delivery, List<PartJob> jobs, TiledPart[] parts, ExaminedTile[] tiles)
    {
        var missing = tiles.Length == 0 ? 0 : (tiles[^1].Tile - tiles[0].Tile + 1 - tiles.Length) * TileGrid.Length;
        var total = parts.Sum(part => part.Count);
        var outside = jobs.Zip(parts).GroupBy(part => part.First.Scan)
            .Where(scan => 100 * scan.Sum(part => part.Second.Outside) > total / _scans.Length)
            .Select(scan => (scan.Key.Name, Share: (double)scan.Sum(part => part.Second.Outside) / scan.Sum(part => part.Second.Count)));
        var limit = request.Kind.IsStructure() ? $"{ThinCloud.Reach} m from the rest" : $"{TileGrid.Reach} m from the route";
        (bool Applies, string Text)[] notes =
        [
            (
                request.Date is null && delivery.Date is null,
                "The scans' times give no date, so today's is used. The same command with --date corrects it."),
            (missing > 0, $"At least {missing:N0} m in the middle of the route have no points. A scan may be missing."),
            .. request.Scans.Except(_scans).Select(copy => (true, $"{copy.Name} is a copy of another scan, and is left out.")),
            .. outside.Select(scan =>
                (
                    scan.Share > NotableOutside,
                    $"{scan.Name}: {scan.Share * 100:F0}% of its points lie more than {limit}, and are left out."
                )),
        ];
        var read = jobs.Zip(parts).ToLookup(part => part.First.Scan.Name, part => part.Second.Count);

        // An inspection's scans take their place from the model.
        return delivery.Warnings.Where(warning => _inspection is null || warning != SurveySystem.Unnamed).Concat(
                delivery.Scans.Where(_ => jobs.Count > 0)
                    .SelectMany(scan => scan.Header.Shortfall(scan.File.Name, read[scan.File.Name].Sum())))
            .Concat(notes.Where(note => note.Applies).Select(note => note.Text));
    }

    private void Enter(Stage stage, int jobs)
    {
        LeaveStage();
        Progress = Progress with { Stage = stage, Done = 0, Total = jobs };
        _stage = (Telemetry.Source.StartActivity(Wording.Word(stage), ActivityKind.Internal, _trace), services.Time.GetTimestamp());
    }

    private void LeaveStage()
    {
        if (_stage.Start != 0)
        {
            _stage.Span?.Dispose();
            Telemetry.StageSeconds.Record(
                services.Time.GetElapsedTime(_stage.Start).TotalSeconds,
                new KeyValuePair<string, object?>("stage", Wording.Word(Progress.Stage)));
        }
    }

    private void Advance(int reusedTiles) =>
        Progress = Progress with { Done = Progress.Done + 1, ReusedTiles = Progress.ReusedTiles + reusedTiles };

    /// <summary>A corridor has a route and tiles, and a structure an origin.</summary>
    private sealed record Plan(Delivery Delivery, Blob? Route, Vec3 Origin, int Tiles, List<PartJob> Jobs);
}

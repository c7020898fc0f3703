using InfraTwin.Assets;
using InfraTwin.Exchange;
using InfraTwin.Grains.Models;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Work;
using InfraTwin.Scans;
using InfraTwin.Scans.Tiles;

namespace InfraTwin.Grains.Surveys;

/// <summary>What a survey needs from its silo.</summary>
internal sealed record SurveyServices(
    IGrainFactory Grains,
    IBlobStore Blobs,
    IInputs Inputs,
    WorkPool Pool,
    Dispatcher Dispatcher,
    TimeProvider Time);

/// <summary>
/// One run through a survey's stages. It keeps nothing itself: after an interruption a new run starts from the top, and
/// every grain that has done its step answers at once.
/// </summary>
internal sealed class SurveyRun(string id, SurveyRequest request, SurveyServices services)
{
    // Scanners see far beyond the corridor, so a few points outside it are no news.
    private const double NotableOutside = 0.25;

    private readonly Input[] _scans = request.DistinctScans();
    private int _parts, _tiles;

    public SurveyProgress Progress { get; private set; } = new(request.Asset, Stage.Checking);

    public async Task<StoredRevision> Run(CancellationToken cancellation)
    {
        var (delivery, route) = await services.Pool.Run(() => Check(cancellation), cancellation);
        var parts = await Tile(delivery, route, cancellation);
        var tiles = await Examine(parts, cancellation);

        Enter(Stage.Fitting, 1);
        var blamed = request.Scans[0].Name + (_scans.Length > 1 ? $" and {Wording.Count(_scans.Length - 1, "other scan")}" : "");
        var fit = new FitJob(id, request.Kind, route, RevisionFile.ToText(delivery.Crs), [.. tiles.Select(tile => tile.Findings)], blamed);
        var model = await services.Dispatcher.Run("Fitting the alignment", () => Alignment.Fit(fit), cancellation);

        Enter(Stage.Writing, 1);
        var date = request.Date ?? delivery.Date ?? DateOnly.FromDateTime(services.Time.GetUtcNow().Date);
        string[] names = [.. _scans.Select(scan => Path.GetFileName(scan.Name)).Order(StringComparer.Ordinal)];
        var draft = new Draft(id, date, model.Result!, route, tiles, parts, names, delivery.Points.Sum(), [.. Warnings(delivery, parts)]);
        return (await services.Dispatcher.Run("Writing the revision", () => Model.Publish(draft), cancellation)).Result!;
    }

    /// <summary>Removes all that the survey has stored. If its revision has appeared after all, removes nothing and gives that.</summary>
    public async Task<StoredRevision?> Discard()
    {
        if (await Model.Withdraw(id) is { } revision)
        {
            return revision;
        }

        // The blobs go first: on a full disk, nothing else can be changed until they have.
        var steps = Enumerable.Range(0, _parts)
            .Select(IStepGrain (i) => Part(i))
            .Concat(Enumerable.Range(0, _tiles).Select(TileAt))
            .Chunk(64)
            .ToList();
        await Alignment.Stop(id);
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

    private (Delivery Delivery, Blob Route) Check(CancellationToken cancellation)
    {
        var delivery = Delivery.Check([.. _scans.Select(services.Inputs.Open)], services.Inputs.Open(request.Trajectory), cancellation);
        return (delivery, services.Blobs.Write(BlobKeys.Route(id), stream => RouteFile.Write(stream, delivery.Route)));
    }

    private Task<TiledPart[]> Tile(Delivery delivery, Blob route, CancellationToken cancellation)
    {
        var unit = delivery.Crs.ToMetres();
        var jobs = _scans.Zip(delivery.Points)
            .SelectMany(scan =>
            {
                var count = (scan.Second + PartJob.MostPoints - 1) / PartJob.MostPoints;
                long Start(long part) => scan.Second * part / count;
                return Enumerable.Range(0, (int)count)
                    .Select(part => new PartJob(scan.First, Start(part), Start(part + 1) - Start(part), unit.X, unit.Z, route));
            })
            .ToList();
        (_parts, _tiles) = (jobs.Count, TileGrid.Count(delivery.Route));
        Enter(Stage.Tiling, jobs.Count);
        return services.Dispatcher.RunAll(
            jobs.Count,
            i => $"Reading {jobs[i].Scan.Name}",
            i => Part(i).Run(jobs[i]),
            _ => Advance(0),
            cancellation);
    }

    private Task<ExaminedTile[]> Examine(TiledPart[] parts, CancellationToken cancellation)
    {
        var tiles = parts.SelectMany(part => part.Runs).GroupBy(run => run.Tile).OrderBy(runs => runs.Key).ToList();
        Enter(Stage.Examining, tiles.Count);
        return services.Dispatcher.RunAll(
            tiles.Count,
            i => $"The tile from {Wording.Stations(TileGrid.Core(tiles[i].Key))}",
            i => TileAt(tiles[i].Key).Run(new(request.Kind, [.. tiles[i]])),
            wasDone => Advance(wasDone ? 1 : 0),
            cancellation);
    }

    private IEnumerable<string> Warnings(Delivery delivery, TiledPart[] parts)
    {
        var (outside, points) = (parts.Sum(part => part.Outside), delivery.Points.Sum());
        return
        [
            .. delivery.Warnings,
            .. request.Scans.Except(_scans).Select(copy => $"{copy.Name} is a copy of another scan, and is left out."),
            .. outside > NotableOutside * points
                ? [$"{outside:N0} of {points:N0} points lie more than {TileGrid.Reach} m from the trajectory, and are left out."]
                : Array.Empty<string>(),
        ];
    }

    private void Enter(Stage stage, int jobs) => Progress = Progress with { Stage = stage, Done = 0, Total = jobs };

    private void Advance(int reusedTiles) =>
        Progress = Progress with { Done = Progress.Done + 1, ReusedTiles = Progress.ReusedTiles + reusedTiles };
}

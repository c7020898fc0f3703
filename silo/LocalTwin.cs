using System.Runtime.CompilerServices;
using InfraTwin.Client;
using InfraTwin.Grains.Deliveries;
using InfraTwin.Grains.Models;
using InfraTwin.Scans;
using InfraTwin.Silo.Deliveries;
using InfraTwin.Silo.Embedded;
using InfraTwin.Silo.Hosting;
using InfraTwin.Silo.Maintenance;
using InfraTwin.Silo.Services;
using InfraTwin.Silo.Services.Conditions;
using InfraTwin.Silo.Services.Inspections;
using InfraTwin.Silo.Services.Network;

namespace InfraTwin.Silo;

/// <summary>An embedded store, through a silo in this process. The silo starts in the background, while files are being hashed.</summary>
internal sealed class LocalTwin : ITwin
{
    private static readonly string Actor = $"command of {Environment.UserName}";

    private readonly StoreFolder _store;
    private readonly Task<IHost> _host;

    /// <param name="folder">Created if it is new.</param>
    /// <param name="configure">Replaces services, such as the work pool.</param>
    /// <param name="threads">See <see cref="Settings.WorkThreads"/>.</param>
    public LocalTwin(string folder, Action<IServiceCollection>? configure = null, int threads = 0)
    {
        _store = StoreFolder.Open(folder);
        _host = Task.Run(() => CommandSilo.Start(_store, new() { WorkThreads = threads }, configure));
    }

    public async Task<Survey> SubmitAsync(LocalSurvey survey, IProgress<double>? sent = null, CancellationToken cancellation = default)
    {
        var (asset, kind) = (Names.Checked(survey.Asset), Names.Kind(survey.Kind));
        Input Hashed(string path, int done)
        {
            sent?.Report(done / (survey.Scans.Count + 1.0));
            return new(path, InputFile.At(path).Hash(cancellation), Inputs.File + Path.GetFullPath(path), InputFile.At(path).Length());
        }

        // Starting the silo keeps only one core busy.
        _ = Blocking.Run(Reviser.LoadTables);
        var scans = await Blocking.Run(() => survey.Scans.Select(Hashed).ToArray());
        var trajectory = survey.Trajectory is { } path ? await Blocking.Run(() => Hashed(path, scans.Length)) : null;
        var classifier = survey.Classifier is null ? null : await Blocking.Run(() => Hashed(survey.Classifier, scans.Length));
        var catalogue = survey.Catalogue is null ? null : await Blocking.Run(() => Hashed(survey.Catalogue, scans.Length));
        var service = await Service<SurveyService>();
        return await service.Start(await service.Request(survey, (asset, kind, survey.Date), scans, (trajectory, classifier, catalogue)));
    }

    public async Task<Survey> SubmitAsync(NewSurvey survey, CancellationToken cancellation = default) =>
        await (await Service<SurveyService>()).Start(survey, Actor);

    public async Task<Survey> GetSurveyAsync(string id, TimeSpan wait = default, CancellationToken cancellation = default) =>
        await (await Service<SurveyService>()).Watch(id, wait.TotalSeconds).WaitAsync(cancellation);

    public async IAsyncEnumerable<Asset> ListAssetsAsync(
        AssetQuery? query = null,
        [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        await foreach (var asset in (await Service<AssetService>()).All(query ?? new()))
        {
            yield return asset;
        }
    }

    public async Task<Asset> GetAssetAsync(string asset, DateOnly? date = null, CancellationToken cancellation = default) =>
        await (await Service<AssetService>()).At(asset, date);

    public async Task<NetworkPage> QueryAsync(
        NetworkQuery query, int limit = 100, string? after = null, bool total = false, CancellationToken cancellation = default) =>
        await (await Service<QueryService>()).Find(query, limit, after, total);

    public async Task<InventoryImport> ImportInventoryFileAsync(NewInventory inventory, CancellationToken cancellation = default) =>
        await (await Service<InventoryService>()).Import(InputFile.At(inventory.File), inventory, Actor);

    public async Task<AssetInventory> GetInventoryAsync(string asset, CancellationToken cancellation = default) =>
        await (await Service<InventoryService>()).Of(asset);

    public async Task DownloadElementsAsync(
        string format, IReadOnlyList<string> assets, Stream destination, CancellationToken cancellation = default) =>
        await destination.WriteAsync(await (await Service<InventoryService>()).Elements(format, assets), cancellation);

    public async Task<IReadOnlyList<AssetRevision>> GetRevisionsAsync(string asset, CancellationToken cancellation = default) =>
        await (await Service<AssetService>()).Revisions(asset);

    public async Task<AssetDiff> GetChangesAsync(
        string asset,
        int? from = null,
        int? to = null,
        CancellationToken cancellation = default) => await (await Service<ChangeService>()).Between(asset, from, to);

    public async Task<IReadOnlyList<Exceedance>> GetExceedancesAsync(
        string asset,
        ExceedanceQuery? query = null,
        CancellationToken cancellation = default) => await (await Service<AssetService>()).Exceedances(asset, query ?? new());

    public async Task DownloadAsync(string asset, int revision, string file, Stream destination, CancellationToken cancellation = default)
    {
        await using var source = (await (await Service<AssetService>()).OpenFile(asset, revision, file)).Content;
        await source.CopyToAsync(destination, cancellation);
    }

    public async Task DownloadAsync(
        string asset,
        int revision,
        DateOnly inspection,
        string file,
        Stream destination,
        CancellationToken cancellation = default)
    {
        await using var source = (await (await Service<AssetService>()).OpenFile(asset, revision, file, inspection)).Content;
        await source.CopyToAsync(destination, cancellation);
    }

    public async Task<IReadOnlyList<AssetCorrection>> GetCorrectionsAsync(string asset, CancellationToken cancellation = default) =>
        await (await Service<CorrectionService>()).List(asset);

    public async Task<AssetRevision> CorrectAsync(
        string asset,
        IReadOnlyList<NewCorrection> corrections,
        CancellationToken cancellation = default) => await (await Service<CorrectionService>()).Add(asset, corrections, Actor);

    public async Task<AssetRevision> CorrectFilesAsync(
        string asset,
        IReadOnlyList<NewCorrection> corrections,
        CancellationToken cancellation = default
    ) => await (await Service<CorrectionService>()).Add(asset, corrections, Actor, Enclosures.Local);

    public async Task<AssetRevision> WithdrawAsync(string asset, int correction, CancellationToken cancellation = default) =>
        await (await Service<CorrectionService>()).Withdraw(asset, correction, Actor);

    public async Task<AssetRevision> ImportFilesAsync(string asset, NewImport import, CancellationToken cancellation = default) =>
        await (await Service<CorrectionService>()).Import(asset, [.. import.Files.Select(InputFile.At)], import, Actor);

    public async Task<AssetRevision> RecordFilesAsync(
        string asset,
        IReadOnlyList<NewExamination> examinations,
        CancellationToken cancellation = default
    ) => await (await Service<InspectionService>()).Record(asset, examinations, Actor, Enclosures.Local);

    public async Task<IReadOnlyList<AssetInspection>> GetInspectionsAsync(string asset, CancellationToken cancellation = default) =>
        await (await Service<InspectionService>()).Inspections(asset, null);

    public async Task<IReadOnlyList<AssetDefect>> GetDefectsAsync(
        string asset,
        DefectQuery? query = null,
        CancellationToken cancellation = default) => await (await Service<InspectionService>()).Defects(asset, query ?? new());

    public async Task<ConditionReport> GetConditionAsync(
        string asset, int? revision = null, DateOnly? inspection = null, CancellationToken cancellation = default) =>
        await (await Service<ConditionService>()).Condition(asset, revision, inspection);

    public async Task<SchemeText> GetSchemeAsync(string asset, CancellationToken cancellation = default) =>
        await (await Service<ConditionService>()).SchemeOf(asset);

    public async Task<SchemeTaken> SetInventorySchemeAsync(InventoryScheme scheme, CancellationToken cancellation = default) =>
        await (await Service<ConditionService>()).RateInventories(scheme, Actor);

    public async Task<AssetForecast> ForecastAsync(string asset, ForecastQuery? query = null, CancellationToken cancellation = default) =>
        await (await Service<ConditionService>()).Forecast(asset, query ?? new());

    public async Task DownloadAttachmentAsync(string asset, string hash, Stream destination, CancellationToken cancellation = default)
    {
        await using var source = (await (await Service<InspectionService>()).OpenAttachment(asset, hash)).Content;
        await source.CopyToAsync(destination, cancellation);
    }

    public async Task BackupAsync(Stream destination, CancellationToken cancellation = default) =>
        await (await Service<Backups>()).Write(destination, Actor, cancellation);

    public async Task<Restored> RestoreAsync(Stream backup, CancellationToken cancellation = default) =>
        await (await Service<Backups>()).Read(backup, Actor, cancellation);

    public async IAsyncEnumerable<Verified> VerifyAsync([EnumeratorCancellation] CancellationToken cancellation = default)
    {
        await foreach (var revision in (await Service<Verifier>()).Verify(cancellation))
        {
            yield return revision;
        }
    }

    public async Task<Pruned> PruneAsync(double olderThanDays = 7, bool dryRun = false, CancellationToken cancellation = default) =>
        await (await Service<Pruner>()).Prune(olderThanDays, dryRun, Actor);

    public async Task<T> Service<T>()
        where T : notnull => (await _host).Services.GetRequiredService<T>();

    public async ValueTask DisposeAsync()
    {
        await ((Task)_host).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_host.IsCompletedSuccessfully)
        {
            await _host.Result.StopAsync();
            _host.Result.Dispose();
        }

        _store.Dispose();
    }
}

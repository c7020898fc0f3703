namespace InfraTwin.Client;

/// <summary>What the commands need of a store, whether it is embedded or behind a server. See <see cref="TwinClient"/>.</summary>
internal interface ITwin : IAsyncDisposable
{
    /// <summary>Starts an ingestion, or goes on with an interrupted one. Sending a survey again changes nothing.</summary>
    Task<Survey> SubmitAsync(LocalSurvey survey, IProgress<double>? sent = null, CancellationToken cancellation = default);

    Task<Survey> SubmitAsync(NewSurvey survey, CancellationToken cancellation = default);

    /// <summary>How a survey stands, as soon as it ends or the wait is over.</summary>
    Task<Survey> GetSurveyAsync(string id, TimeSpan wait = default, CancellationToken cancellation = default);

    /// <summary>In order of name.</summary>
    IAsyncEnumerable<Asset> ListAssetsAsync(AssetQuery? query = null, CancellationToken cancellation = default);

    Task<Asset> GetAssetAsync(string asset, DateOnly? date = null, CancellationToken cancellation = default);

    Task<NetworkPage> QueryAsync(
        NetworkQuery query, int limit = 100, string? after = null, bool total = false, CancellationToken cancellation = default);

    /// <summary>Its file is a path on this machine.</summary>
    Task<InventoryImport> ImportInventoryFileAsync(NewInventory inventory, CancellationToken cancellation = default);

    Task<AssetInventory> GetInventoryAsync(string asset, CancellationToken cancellation = default);

    Task DownloadElementsAsync(string format, IReadOnlyList<string> assets, Stream destination, CancellationToken cancellation = default);

    /// <summary>Oldest first; none if only an inventory has the asset.</summary>
    Task<IReadOnlyList<AssetRevision>> GetRevisionsAsync(string asset, CancellationToken cancellation = default);

    Task<AssetDiff> GetChangesAsync(string asset, int? from = null, int? to = null, CancellationToken cancellation = default);

    Task<IReadOnlyList<Exceedance>> GetExceedancesAsync(
        string asset,
        ExceedanceQuery? query = null,
        CancellationToken cancellation = default);

    Task DownloadAsync(string asset, int revision, string file, Stream destination, CancellationToken cancellation = default);

    Task DownloadAsync(
        string asset,
        int revision,
        DateOnly inspection,
        string file,
        Stream destination,
        CancellationToken cancellation = default);

    Task<IReadOnlyList<AssetCorrection>> GetCorrectionsAsync(string asset, CancellationToken cancellation = default);

    Task<AssetRevision> CorrectAsync(string asset, IReadOnlyList<NewCorrection> corrections, CancellationToken cancellation = default);

    /// <summary>Their attachments are paths on this machine.</summary>
    Task<AssetRevision> CorrectFilesAsync(string asset, IReadOnlyList<NewCorrection> corrections, CancellationToken cancellation = default);

    Task<AssetRevision> WithdrawAsync(string asset, int correction, CancellationToken cancellation = default);

    /// <summary>The import's files are paths on this machine.</summary>
    Task<AssetRevision> ImportFilesAsync(string asset, NewImport import, CancellationToken cancellation = default);

    /// <summary>Their attachments, textures and documents are paths on this machine.</summary>
    Task<AssetRevision> RecordFilesAsync(
        string asset,
        IReadOnlyList<NewExamination> examinations,
        CancellationToken cancellation = default);

    Task<IReadOnlyList<AssetInspection>> GetInspectionsAsync(string asset, CancellationToken cancellation = default);

    Task<IReadOnlyList<AssetDefect>> GetDefectsAsync(string asset, DefectQuery? query = null, CancellationToken cancellation = default);

    Task<ConditionReport> GetConditionAsync(
        string asset, int? revision = null, DateOnly? inspection = null, CancellationToken cancellation = default);

    Task<SchemeText> GetSchemeAsync(string asset, CancellationToken cancellation = default);

    Task<SchemeTaken> SetInventorySchemeAsync(InventoryScheme scheme, CancellationToken cancellation = default);

    Task<AssetForecast> ForecastAsync(string asset, ForecastQuery? query = null, CancellationToken cancellation = default);

    Task DownloadAttachmentAsync(string asset, string hash, Stream destination, CancellationToken cancellation = default);

    Task BackupAsync(Stream destination, CancellationToken cancellation = default);

    Task<Restored> RestoreAsync(Stream backup, CancellationToken cancellation = default);

    IAsyncEnumerable<Verified> VerifyAsync(CancellationToken cancellation = default);

    Task<Pruned> PruneAsync(double olderThanDays = 7, bool dryRun = false, CancellationToken cancellation = default);
}

namespace InfraTwin.Client;

/// <summary>The assets of one store.</summary>
internal interface ITwin : IAsyncDisposable
{
    /// <summary>Starts an ingestion, or goes on with an interrupted one. Sending a survey again changes nothing.</summary>
    Task<Survey> SubmitAsync(LocalSurvey survey, CancellationToken cancellation = default);

    /// <summary>How a survey stands, as soon as it ends or the wait is over.</summary>
    Task<Survey> GetSurveyAsync(string id, TimeSpan wait = default, CancellationToken cancellation = default);

    /// <summary>In order of name.</summary>
    IAsyncEnumerable<Asset> ListAssetsAsync(CancellationToken cancellation = default);

    /// <summary>Oldest first.</summary>
    Task<IReadOnlyList<AssetRevision>> GetRevisionsAsync(string asset, CancellationToken cancellation = default);

    Task DownloadAsync(string asset, int revision, string file, Stream destination, CancellationToken cancellation = default);
}

namespace InfraTwin.Client;

// Ratings, their schemes, and forecasts.
public sealed partial class TwinClient
{
    /// <summary>By default of the latest revision, after all its inspections.</summary>
    public Task<ConditionReport> GetConditionAsync(
        string asset, int? revision = null, DateOnly? inspection = null, CancellationToken cancellation = default) =>
        Get<ConditionReport>(
            $"assets/{Escaped(asset)}/condition{Query(("revision", revision), ("inspection", inspection?.ToString("O")))}", cancellation);

    public Task<SchemeText> GetSchemeAsync(string asset, CancellationToken cancellation = default) =>
        Get<SchemeText>($"assets/{Escaped(asset)}/scheme", cancellation);

    /// <summary>For inventory records. A model takes its scheme as a correction of the type "scheme".</summary>
    public Task<SchemeTaken> SetInventorySchemeAsync(InventoryScheme scheme, CancellationToken cancellation = default) =>
        _transport.Json<SchemeTaken>(HttpMethod.Put, "inventories/scheme", scheme, cancellation);

    public Task<AssetForecast> ForecastAsync(string asset, ForecastQuery? query = null, CancellationToken cancellation = default) =>
        _transport.Json<AssetForecast>(HttpMethod.Post, $"assets/{Escaped(asset)}/forecast", query ?? new(), cancellation);
}

namespace InfraTwin.Client;

// Queries across the network, and inventories.
public sealed partial class TwinClient
{
    /// <summary>A page of at most 1,000 assets, after the <see cref="NetworkPage.Next"/> of the one before, and their total.</summary>
    public Task<NetworkPage> QueryAsync(
        NetworkQuery query, int limit = 100, string? after = null, bool total = false, CancellationToken cancellation = default) =>
        Get<NetworkPage>($"query{Query([.. Parameters(query), ("limit", limit), ("after", after), ("total", total)])}", cancellation);

    /// <summary>All of a query's answer, as "csv" or "geojson".</summary>
    public Task DownloadQueryAsync(NetworkQuery query, string format, Stream destination, CancellationToken cancellation = default) =>
        Copy($"query.{Escaped(format)}{Query(Parameters(query))}", destination, cancellation);

    /// <summary>Adds assets without geometry, or adds to their histories. Importing a file again changes nothing.</summary>
    public Task<InventoryImport> ImportInventoryAsync(NewInventory inventory, CancellationToken cancellation = default) =>
        _transport.Json<InventoryImport>(HttpMethod.Post, "inventories", inventory, cancellation);

    /// <summary>The same with a path on this machine for its location. The file is uploaded.</summary>
    public async Task<InventoryImport> ImportInventoryFileAsync(NewInventory inventory, CancellationToken cancellation = default) =>
        await ImportInventoryAsync(inventory with { File = await UploadAsync(inventory.File, null, cancellation) }, cancellation);

    /// <summary>Empty if no inventory has the asset.</summary>
    public Task<AssetInventory> GetInventoryAsync(string asset, CancellationToken cancellation = default) =>
        Get<AssetInventory>($"assets/{Escaped(asset)}/inventory", cancellation);

    /// <summary>The element conditions of some assets or, with none named, of all, as "xml" or "csv".</summary>
    public Task DownloadElementsAsync(
        string format, IReadOnlyList<string> assets, Stream destination, CancellationToken cancellation = default) =>
        Copy(
            $"inventories/elements.{Escaped(format)}{Query([.. assets.Select(asset => ("asset", (object?)asset))])}",
            destination,
            cancellation);

    private static (string Name, object? Value)[] Parameters(NetworkQuery query) =>
    [
        ("search", query.Search), ("kind", query.Kind), ("minGrade", query.MinGrade), ("maxGrade", query.MaxGrade),
        ("maxHealth", query.MaxHealth), ("defect", query.Defect), ("defectStatus", query.DefectStatus), ("minArea", query.MinArea),
        ("minDepth", query.MinDepth), ("minWidth", query.MinWidth), ("minLength", query.MinLength), ("changed", query.Changed),
        ("exceeding", query.Exceeding), ("review", query.Review), ("dueBy", query.DueBy?.ToString("O")), ("overdue", query.Overdue),
        ("asAt", query.AsAt?.ToString("O")), ("since", query.Since?.ToString("O")), ("until", query.Until?.ToString("O")),
        ("box", query.Box), ("near", query.Near), ("radius", query.Radius), ("crs", query.Crs), ("priority", query.Priority),
        ("sort", query.Sort), ("reverse", query.Reverse),
    ];
}

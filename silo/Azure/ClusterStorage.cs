using System.Net;
using Azure;
using Azure.Core;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using InfraTwin.Grains.Storage;
using InfraTwin.Scans;
using InfraTwin.Silo.Deliveries;
using InfraTwin.Silo.Embedded;
using InfraTwin.Silo.Hosting;
using Orleans.Configuration;

namespace InfraTwin.Silo.Azure;

/// <summary>
/// A cluster's share of an Azure storage account: two containers for blobs and grain state, two tables for members and reminders.
/// </summary>
internal sealed class ClusterStorage
{
    private const string Setting = "Storage:Connection";

    private readonly Settings _settings;
    private readonly BlobServiceClient _blobs;
    private readonly TableServiceClient _tables;

    public ClusterStorage(Settings settings)
    {
        _settings = settings;
        try
        {
            _blobs = new(settings.Storage.Connection, Impatient(new BlobClientOptions()));
            _tables = new(settings.Storage.Connection, Impatient(new TableClientOptions()));
        }
        catch (Exception fault) when (fault is FormatException or ArgumentException or InvalidOperationException)
        {
            throw new InputException(Setting, "this is not a connection string for blobs and tables", "Copy it from the storage account");
        }
    }

    private string Name => _settings.Cluster.Name;

    private BlobContainerClient Container => _blobs.GetBlobContainerClient(Name);

    /// <summary>Creates the store if it is new, and checks its format.</summary>
    public async Task Open()
    {
        try
        {
            await Container.CreateIfNotExistsAsync(metadata: new Dictionary<string, string> { ["format"] = $"{StoreFolder.Format}" });
            if (!(await Container.GetPropertiesAsync()).Value.Metadata.TryGetValue("format", out var format)
                || format != $"{StoreFolder.Format}")
            {
                var cause = format is null
                    ? "it is not a store"
                    : $"the store has format {format}, and this infratwin reads format {StoreFolder.Format}";
                throw new InputException($"The container {Name}", cause, "Install a newer release, or choose another Cluster:Name");
            }
        }
        catch (Exception fault) when (AzureCalls.IsOutage(fault))
        {
            throw new StorageUnavailableException(fault);
        }
        catch (RequestFailedException fault)
        {
            throw new InputException(Setting, $"the storage refuses it ({fault.ErrorCode})", "Check its key and its rights");
        }
    }

    public void Join(ISiloBuilder silo)
    {
        var cluster = _settings.Cluster;
        AddTo(silo.Services);
        silo.ConfigureEndpoints(IPAddress.Parse(cluster.Address), cluster.SiloPort, cluster.GatewayPort)
            .UseAzureStorageClustering(options => (options.TableServiceClient, options.TableName) = (_tables, $"{Name}members"))
            .UseAzureTableReminderService(options => (options.TableServiceClient, options.TableName) = (_tables, $"{Name}reminders"))
            .AddAzureBlobGrainStorageAsDefault(options => (options.BlobServiceClient, options.ContainerName) = (_blobs, $"{Name}-state"))
            .Configure<ClusterMembershipOptions>(options => options.ProbeTimeout = TimeSpan.FromSeconds(cluster.ProbeSeconds))
            .Configure<ReminderOptions>(options =>
                options.RefreshReminderListPeriod = TimeSpan.FromSeconds(2 * _settings.Inboxes.TickSeconds));
        if (cluster.Kubernetes)
        {
            silo.UseKubernetesHosting();
        }
    }

    public void Connect(IClientBuilder client)
    {
        AddTo(client.Services);
        client.UseAzureStorageClustering(options => (options.TableServiceClient, options.TableName) = (_tables, $"{Name}members"))
            .Configure<GatewayOptions>(options =>
                options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2 * _settings.Cluster.ProbeSeconds))
            .UseConnectionRetryFilter(async (_, stopping) =>
            {
                // A gateway may well start before the silos.
                await Task.Delay(TimeSpan.FromSeconds(1), stopping);
                return true;
            });
    }

    /// <summary>Surveys wait out an outage themselves, and a request should learn of one before Orleans' call times out.</summary>
    private static T Impatient<T>(T options)
        where T : ClientOptions
    {
        (options.Retry.MaxRetries, options.Retry.Delay, options.Retry.NetworkTimeout) = (
            2,
            TimeSpan.FromMilliseconds(300),
            TimeSpan.FromSeconds(20));
        return options;
    }

    private void AddTo(IServiceCollection services) => services
        .AddSingleton<IBlobStore>(new AzureBlobStore(Container))
        .AddSingleton<IDeliveryArea>(new BlobArea(_blobs.GetBlobContainerClient(_settings.Storage.Deliveries)))
        .Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = Name);
}

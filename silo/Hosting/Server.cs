using System.Net.Sockets;
using InfraTwin.Scans;
using InfraTwin.Silo.Api;
using InfraTwin.Silo.Azure;
using InfraTwin.Silo.Embedded;
using Microsoft.AspNetCore.Hosting;

namespace InfraTwin.Silo.Hosting;

/// <summary>The HTTP API with a silo behind it, or, as a gateway, with a connection to a cluster.</summary>
internal sealed class Server(WebApplication app, StoreFolder? store) : IAsyncDisposable
{
    private static readonly TimeSpan LongestDrain = TimeSpan.FromSeconds(55);

    public WebApplication App => app;

    public Uri Address => new(app.Urls.First());

    /// <param name="settings">Without a storage connection they name the embedded store.</param>
    /// <param name="isGateway">Whether to leave the grains to other processes.</param>
    /// <param name="configure">Replaces services.</param>
    /// <param name="cancellation">Gives up starting.</param>
    public static async Task<Server> Start(
        Settings settings, bool isGateway = false, Action<IServiceCollection>? configure = null, CancellationToken cancellation = default)
    {
        if (isGateway && !settings.IsCluster)
        {
            throw new InputException(
                "A gateway",
                "it needs the storage connection of a cluster",
                "Give --storage, or use `infratwin serve`");
        }

        var cluster = settings.IsCluster ? new ClusterStorage(settings) : null;
        await (cluster?.Open() ?? Task.CompletedTask);
        var store = cluster is null ? StoreFolder.Open(settings.Store) : null;
        WebApplication? app = null;
        try
        {
            var builder = WebApplication.CreateEmptyBuilder(new() { ApplicationName = typeof(Server).Assembly.GetName().Name });
            AddOrleans(builder, settings, isGateway, cluster, store);
            AddKestrel(builder, settings);
            builder.AddObservability(settings.Telemetry);
            builder.Services.AddTwinServices(settings, isService: true).AddApi(settings)
                .Configure<HostOptions>(host => host.ShutdownTimeout = LongestDrain);
            configure?.Invoke(builder.Services);
            app = builder.Build();
            app.Services.GetService<StateDatabase>();
            app.UseApi(settings);
            await app.StartAsync(cancellation);
            return new(app, store);
        }
        catch (Exception fault)
        {
            await (app is null ? ValueTask.CompletedTask : new Server(app, null).DisposeAsync());
            store?.Dispose();
            if (fault.GetBaseException() is SocketException socket)
            {
                var addresses =
                    settings.Urls
                    + (
                        cluster is null || isGateway ? "" : $" or silo ports {settings.Cluster.SiloPort} and {settings.Cluster.GatewayPort}"
                    );
                throw new InputException(addresses, $"it cannot listen there ({socket.Message})", "Choose another address");
            }

            throw;
        }
    }

    /// <summary>Stops taking requests, lets those that have begun and the running jobs end, and leaves the cluster.</summary>
    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
        store?.Dispose();
    }

    private static void AddOrleans(
        WebApplicationBuilder builder,
        Settings settings,
        bool isGateway,
        ClusterStorage? cluster,
        StoreFolder? store)
    {
        var tls = cluster is not null && settings.Cluster.Tls.Certificate is not null ? Certificates.Mutual(settings.Cluster.Tls) : null;
        var isTraced = settings.Telemetry.Endpoint is not null;
        if (isGateway)
        {
            builder.UseOrleansClient(client =>
            {
                cluster!.Connect(client);
                _ = tls is null ? client : client.UseTls(tls);
                _ = isTraced ? client.AddActivityPropagation() : client;
            });
            return;
        }

        builder.UseOrleans(silo =>
        {
            cluster?.Join(silo);
            _ = store is null ? silo : silo.UseEmbeddedStore(store);
            _ = tls is null ? silo : silo.UseTls(tls);
            _ = isTraced ? silo.AddActivityPropagation() : silo;
            silo.AddPipeline(settings, isService: true);
        });
    }

    private static void AddKestrel(WebApplicationBuilder builder, Settings settings) => builder.WebHost
        .UseKestrelCore()
        .UseKestrelHttpsConfiguration()
        .UseUrls(settings.Urls)
        .ConfigureKestrel(kestrel =>
        {
            (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, settings.Limits.JsonBytes);
            if (settings.Https.Certificate is not null)
            {
                kestrel.ConfigureHttpsDefaults(https => https.ServerCertificate = Certificates.Load(settings.Https));
            }
        });
}

using System.Net;
using System.Net.Sockets;
using InfraTwin.Grains.Storage;
using InfraTwin.Grains.Surveys;
using InfraTwin.Grains.Work;
using InfraTwin.Silo.Embedded;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Providers;
using Orleans.Runtime.Hosting;
using Orleans.Storage;

namespace InfraTwin.Silo.Hosting;

/// <summary>A cluster of one silo in this process, on loopback, that keeps everything in a store folder.</summary>
internal static class EmbeddedSilo
{
    /// <param name="store">Stays the caller's.</param>
    /// <param name="configure">Replaces services, such as the work pool.</param>
    public static async Task<IHost> Start(StoreFolder store, Action<IServiceCollection>? configure = null)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { DisableDefaults = true });
        builder.UseOrleans(silo => silo.UseLocalhostClustering(FreePort(), gatewayPort: 0));
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>()
            .AddSingleton(store)
            .AddSingleton<StateDatabase>()
            .AddSingleton<IBlobStore, FileBlobStore>()
            .AddSingleton<IGrainStorageSerializer, OrleansGrainStorageSerializer>()
            .AddGrainStorage(ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME, (services, _) =>
                ActivatorUtilities.CreateInstance<SqliteGrainStorage>(services))
            .AddSingleton<IInputs, LocalInputs>()
            .AddSingleton(_ => new WorkPool(WorkPool.DefaultThreads))
            .AddSingleton(TimeProvider.System)
            .AddSingleton<Dispatcher>()
            .AddSingleton<SurveyServices>()
            .AddSingleton<AssetService>();
        configure?.Invoke(builder.Services);
        var host = builder.Build();
        try
        {
            // Opened now, so that a damaged store is reported as such rather than as a grain that fails to activate.
            host.Services.GetRequiredService<StateDatabase>();
            await host.StartAsync();
            return host;
        }
        catch
        {
            host.Dispose();
            throw;
        }
    }

    /// <summary>Orleans refuses port 0 for a silo.</summary>
    public static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    /// <summary>Leaves Ctrl-C to the command that started the silo.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}

using System.Net;
using System.Net.Sockets;
using InfraTwin.Grains.Storage;
using Orleans.Providers;
using Orleans.Runtime.Hosting;

namespace InfraTwin.Silo.Embedded;

internal static class EmbeddedHosting
{
    /// <summary>A cluster of one silo, on loopback, that keeps everything in a store folder. The folder stays the caller's.</summary>
    public static ISiloBuilder UseEmbeddedStore(this ISiloBuilder silo, StoreFolder store)
    {
        silo.UseLocalhostClustering(FreePort(), gatewayPort: 0)
            .AddReminders()
            .Services.AddSingleton(store)
            .AddSingleton<StateDatabase>()
            .AddSingleton<IBlobStore, FileBlobStore>()
            .AddSingleton<IReminderTable, SqliteReminderTable>()
            .AddGrainStorage(ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME, (services, _) =>
                ActivatorUtilities.CreateInstance<SqliteGrainStorage>(services));
        return silo;
    }

    /// <summary>Orleans refuses port 0 for a silo.</summary>
    public static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }
}

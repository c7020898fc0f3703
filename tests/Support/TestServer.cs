using InfraTwin.Client;
using InfraTwin.Grains.Storage;
using InfraTwin.Silo.Embedded;
using InfraTwin.Silo.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace InfraTwin.Tests.Support;

/// <summary>A server in this process, on loopback, with a store and an inbox root of its own. It can be restarted.</summary>
internal sealed class TestServer : IAsyncDisposable
{
    private readonly TempFolder _folder = new();
    private Action<IServiceCollection>? _configure;
    private Server? _server;

    public Settings Settings { get; } = new() { Urls = "http://127.0.0.1:0", Inboxes = { TickSeconds = 0.2, SettleSeconds = 0.5 } };

    public Server Server => _server!;

    public TwinClient Client { get; private set; } = null!;

    public HttpClient Http { get; private set; } = null!;

    /// <param name="connection">Of a cluster's storage; null for the embedded store.</param>
    /// <param name="settings">Changes them.</param>
    /// <param name="configure">Replaces services.</param>
    public static async Task<TestServer> Start(
        string? connection = null, Action<Settings>? settings = null, Action<IServiceCollection>? configure = null)
    {
        var server = new TestServer { _configure = configure };
        (server.Settings.Store, server.Settings.Storage.Connection) = (server._folder["store"], connection);
        server.Settings.Inboxes.Root = Directory.CreateDirectory(server._folder["root"]).FullName;
        var cluster = server.Settings.Cluster;
        (cluster.Name, cluster.SiloPort, cluster.GatewayPort) = (
            $"t{Guid.NewGuid():N}",
            EmbeddedHosting.FreePort(),
            EmbeddedHosting.FreePort());
        server.Settings.Storage.Deliveries = $"{cluster.Name}-in";
        settings?.Invoke(server.Settings);
        await server.Resume();
        return server;
    }

    public T Service<T>()
        where T : notnull => Server.App.Services.GetRequiredService<T>();

    public async Task Resume()
    {
        _server = await Server.Start(Settings, configure: services =>
        {
            services.RemoveLogs();
            _configure?.Invoke(services);
        });
        (Client, Http) = (new(Server.Address), new() { BaseAddress = new(Server.Address, "api/v1/") });
    }

    public async Task Stop()
    {
        if (Interlocked.Exchange(ref _server, null) is { } server)
        {
            Http.Dispose();
            await Client.DisposeAsync();
            await server.DisposeAsync();
        }
    }

    /// <summary>Copies files into a folder under the inbox root.</summary>
    public string Deliver(string folder, params IEnumerable<string> files)
    {
        var target = Directory.CreateDirectory(Path.Combine(Settings.Inboxes.Root!, folder)).FullName;
        files.ToList().ForEach(file => File.Copy(file, Path.Combine(target, Path.GetFileName(file)), overwrite: true));
        return target;
    }

    public async ValueTask DisposeAsync()
    {
        await Stop();
        _folder.Dispose();
    }
}

internal static class TestServices
{
    public static void RemoveLogs(this IServiceCollection services) => services.AddLogging(logs => logs.ClearProviders());

    /// <summary>Calls <paramref name="beforeWrite"/> with the key of each blob, whichever store there is.</summary>
    public static void WatchBlobs(this IServiceCollection services, Action<string> beforeWrite)
    {
        var store = services.Last(service => service.ServiceType == typeof(IBlobStore));
        services.AddSingleton<IBlobStore>(provider => new WatchedBlobs(
            (IBlobStore)(store.ImplementationInstance ?? ActivatorUtilities.CreateInstance(provider, store.ImplementationType!)),
            beforeWrite));
    }
}

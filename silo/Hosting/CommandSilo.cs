using InfraTwin.Silo.Embedded;

namespace InfraTwin.Silo.Hosting;

/// <summary>The silo that a command runs for as long as it lasts: on the embedded store, with no API, and silent.</summary>
internal static class CommandSilo
{
    public static async Task<IHost> Start(StoreFolder store, Settings settings, Action<IServiceCollection>? configure)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { DisableDefaults = true });
        builder.UseOrleans(silo => silo.UseEmbeddedStore(store).AddPipeline(settings, isService: false));
        builder.Services.AddTwinServices(settings, isService: false);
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
}

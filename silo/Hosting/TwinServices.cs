using InfraTwin.Grains;
using InfraTwin.Grains.Deliveries;
using InfraTwin.Grains.Surveys;
using InfraTwin.Grains.Work;
using InfraTwin.Silo.Deliveries;
using InfraTwin.Silo.Maintenance;
using InfraTwin.Silo.Services;
using InfraTwin.Silo.Services.Conditions;
using InfraTwin.Silo.Services.Inspections;
using InfraTwin.Silo.Services.Network;
using InfraTwin.Silo.Services.Views;
using Orleans.Storage;

namespace InfraTwin.Silo.Hosting;

/// <summary>What every kind of host is made of, whichever store it has.</summary>
internal static class TwinServices
{
    /// <summary>For silos and gateways alike.</summary>
    public static IServiceCollection AddTwinServices(this IServiceCollection services, Settings settings, bool isService)
    {
        if (settings.Inboxes.Root is { } root)
        {
            services.AddSingleton<IDeliveryArea>(new FolderArea(Path.GetFullPath(root)));
        }

        var (tick, settle) = (TimeSpan.FromSeconds(settings.Inboxes.TickSeconds), TimeSpan.FromSeconds(settings.Inboxes.SettleSeconds));
        var webhooks = settings.Webhooks.ConvertAll(webhook => new Webhook(new(webhook.Url), SettingsLoader.SigningKey(webhook)!));
        return services
            .AddSingleton(settings)
            .AddSingleton(new ServiceOptions(isService, tick, settle, webhooks))
            .AddSingleton(TimeProvider.System)
            .AddSingleton<IHostLifetime, CallersLifetime>()
            .AddSingleton<IInputs, Inputs>()
            .AddSingleton<AuditTrail>()
            .AddSingleton<AssetService>()
            .AddSingleton<ChangeService>()
            .AddSingleton<ReportService>()
            .AddSingleton<ViewService>()
            .AddSingleton<CorrectionService>()
            .AddSingleton<ListedCorrections>()
            .AddSingleton<InspectionService>()
            .AddSingleton<ConditionService>()
            .AddSingleton<QueryService>()
            .AddSingleton<InventoryService>()
            .AddSingleton<UploadService>()
            .AddSingleton<SurveyService>()
            .AddSingleton<ScheduleService>()
            .AddSingleton<Backups>()
            .AddSingleton<Verifier>()
            .AddSingleton<Pruner>();
    }

    /// <summary>What the grains need.</summary>
    public static ISiloBuilder AddPipeline(this ISiloBuilder silo, Settings settings, bool isService)
    {
        silo.Services
            .AddSingleton<IGrainStorageSerializer, OrleansGrainStorageSerializer>()
            .AddSingleton(_ => new WorkPool(settings.WorkThreads > 0 ? settings.WorkThreads : WorkPool.DefaultThreads, yields: isService))
            .AddSingleton<Dispatcher>()
            .AddSingleton<SurveyServices>()
            .Configure<ReminderOptions>(reminders => reminders.MinimumReminderPeriod = TimeSpan.FromSeconds(settings.Inboxes.TickSeconds));
        return silo;
    }

    /// <summary>Leaves Ctrl-C and SIGTERM to the command that started the host.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}

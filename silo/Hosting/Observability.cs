using InfraTwin.Exchange;
using InfraTwin.Grains;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace InfraTwin.Silo.Hosting;

internal static class Observability
{
    /// <summary>Logs to standard error; and traces, metrics and logs to a collector if one is set.</summary>
    public static void AddObservability(this WebApplicationBuilder builder, TelemetrySettings settings)
    {
        builder.Logging.SetMinimumLevel(LogLevel.Warning)
            .AddFilter(Telemetry.Name, LogLevel.Information)
            // These warn at every start of choices made on purpose: the workstation collector, and ticks under a minute.
            .AddFilter("Orleans.Runtime.Silo", LogLevel.Error)
            .AddFilter("Orleans.Hosting", LogLevel.Error)
            .AddFilter("Orleans.Runtime.Watchdog", LogLevel.Error)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None); // a failure to start is reported in one line instead
        builder.Services.Configure<ConsoleLoggerOptions>(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        _ = settings.JsonLogs
            ? builder.Logging.AddJsonConsole(json => (json.IncludeScopes, json.UseUtcTimestamp, json.TimestampFormat) = (true, true, "O"))
            : builder.Logging.AddSimpleConsole(text => (text.SingleLine, text.TimestampFormat) = (true, "HH:mm:ss "));
        builder.Logging.Configure(logs => logs.ActivityTrackingOptions = ActivityTrackingOptions.TraceId | ActivityTrackingOptions.SpanId);
        if (settings.Endpoint is { } endpoint)
        {
            builder.Services.AddOpenTelemetry()
                .ConfigureResource(resource => resource.AddService("infratwin", serviceVersion: Wording.Version))
                .UseOtlpExporter(OtlpExportProtocol.HttpProtobuf, new(endpoint))
                .WithLogging()
                .WithMetrics(metrics =>
                    metrics.AddMeter(Telemetry.Name, "Microsoft.Orleans", "System.Runtime").AddAspNetCoreInstrumentation())
                .WithTracing(traces =>
                    traces.AddSource(Telemetry.Name, "Microsoft.Orleans.Application")
                        .AddAspNetCoreInstrumentation(http => http.Filter = context => !context.Request.Path.StartsWithSegments("/health"))
                );
        }
    }
}

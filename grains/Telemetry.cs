using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace InfraTwin.Grains;

/// <summary>The spans and metrics of a silo. Dashboards rely on these names.</summary>
internal static class Telemetry
{
    public const string Name = "InfraTwin";

    private static readonly Meter Meter = new(Name);

    public static ActivitySource Source { get; } = new(Name);

    public static Counter<long> Points { get; } = Meter.CreateCounter<long>("infratwin.points", "{point}", "Points sorted into tiles");

    public static UpDownCounter<long> QueuedJobs { get; } =
        Meter.CreateUpDownCounter<long>("infratwin.jobs.queued", "{job}", "Jobs waiting for a work thread");

    public static Counter<long> Failures { get; } =
        Meter.CreateCounter<long>("infratwin.jobs.failures", "{attempt}", "Failed attempts, by blame");

    public static Counter<long> Surveys { get; } =
        Meter.CreateCounter<long>("infratwin.surveys", "{survey}", "Surveys that ended, by state");

    public static Histogram<double> StageSeconds { get; } = Meter.CreateHistogram(
        "infratwin.stage.duration", "s", "Time a survey spent in a stage", null, new InstrumentAdvice<double>
        {
            HistogramBucketBoundaries = [0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3000, 10_000],
        });
}

using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Diagnostics.Metrics;

/// <summary>
/// The runtime calls this in the measured program before its own code. It notes each stage's name, start and end from the program's
/// telemetry, in ticks of a clock that all processes share.
/// </summary>
[SuppressMessage("Design", "CA1050", Justification = "The runtime looks for this name outside any namespace.")]
internal static class StartupHook
{
    /// <summary>The variable that names the file for the notes.</summary>
    public const string Log = "BENCH_STAGE_LOG";

    private static readonly MeterListener Listener = new();

    public static void Initialize()
    {
        Listener.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Name == "infratwin.stage.duration")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        Listener.SetMeasurementEventCallback<double>((_, seconds, tags, _) =>
        {
            var end = Stopwatch.GetTimestamp();
            var line = $"{tags[0].Value} {end - (long)(seconds * Stopwatch.Frequency)} {end}\n";
            File.AppendAllText(Environment.GetEnvironmentVariable(Log)!, line);
        });
        Listener.Start();
    }
}
